from benchmarks.roles import measure
from manual import pin
from shared_data import shared


def test_roles_are_found_without_their_mnemonics():
    trials = measure(shared("data/SOURCES.tsv").parent)
    rates = {
        title: (count, 1 - (len(missed) + len(wrong)) / count, len(wrong) / count)
        for title, (count, missed, wrong) in trials.items()
    }
    assert rates["hidden"][1] >= 0.95
    assert all(wrong < 0.01 for _, _, wrong in rates.values())
    pin("docs/accuracy.md", "| Mnemonic taken out of the list | {} | {} | {} |", *rates["hidden"])
    pin("docs/accuracy.md", "| No name at all | {} | {} | {} |", *rates["nameless"])
    count, _, wrong = trials["look-alikes"]
    pin("docs/accuracy.md", "Of the {} other curves, {} get a main role", count, len(wrong))
