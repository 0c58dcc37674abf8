import json
from dataclasses import replace
from pathlib import Path

import pytest

from echolith.batch import folder, receipts
from echolith.batch.job import Plots, Settings, run_job
from echolith.cli.main import main
from echolith.errors import InputError
from echolith.formats.saved.aliases import remember_alias
from echolith.formats.saved.layout_file import default_layout
from echolith.model.display.layout import Layout
from echolith.model.display.plot import PlotOptions
from echolith.model.recipe import Recipe
from echolith.model.roles import all_roles

PLAIN = Settings(Recipe())
ROWS = "".join(f"{1000 + row / 2} {80 + row % 7}\n" for row in range(40))
LAS = f"~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. A:\n~C\nDEPT.M:\nDT.US/F:\n~A\n{ROWS}"


def drawing(suffix=".png"):
    def draw(result, layout, options, path):
        path.write_text(f"{suffix} {options}")

    return Plots(suffix, Layout(), PlotOptions(), draw)


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ECHOLITH_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(folder, "on_cores", lambda jobs, _: (run_job(job) for job in jobs))
    for name in ("in", "out"):
        Path(name).mkdir()
    Path("in/A.las").write_text(LAS)


def run(**changes):
    outcomes = folder.run_batch(Path("in"), Path("out"), replace(PLAIN, **changes))
    return [outcome.cause or ("resumed" if outcome.resumed else "done") for outcome in outcomes]


def outputs():
    return {path.name: path.read_bytes() for path in Path("out").glob("*") if path.is_file()}


@pytest.mark.parametrize("edited", [False, True])
@pytest.mark.parametrize("name", ["A.las", "summary.csv"])
def test_a_users_file_is_replaced_only_on_request(name, edited, capsys):
    if edited:
        run()
    with Path("out", name).open("a") as file:
        file.write("mine")
    assert main(["batch", "in", "-o", "out"]) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert outputs()[name].endswith(b"mine")
    assert main(["batch", "in", "-o", "out", "--overwrite"]) == 0
    assert not outputs()[name].endswith(b"mine")


def test_a_users_picture_is_kept_and_our_own_is_remembered():
    Path("out/A.svg").write_text("mine")
    assert "A.svg" in run(plots=drawing(".svg"))[0]
    assert run(plots=drawing()) + run() + run(plots=drawing(), units="metric") == ["done"] * 3
    assert outputs()["A.svg"] == b"mine"


def test_overwrite_never_replaces_an_input():
    Path("in/B.las").write_text(LAS)
    Path("out/A.las").symlink_to(Path("in/B.las").absolute())
    assert "never replaced" in run(overwrite=True)[0]
    assert Path("in/B.las").read_text() == LAS


def test_a_failed_rerun_keeps_every_old_output():
    def fail(result, layout, options, path):
        raise InputError(path, "the disk is full")

    run(plots=drawing())
    before = outputs()
    assert "A.png: the disk is full" in run(plots=replace(drawing(), draw=fail), units="metric")[0]
    Path("in/A.las").write_text("nonsense")
    assert "not from this run" in run(plots=drawing())[0]
    assert outputs() | {"summary.csv": b""} == before | {"summary.csv": b""}


def test_a_run_stopped_just_after_its_receipt_still_owns_the_old_output(monkeypatch):
    save = receipts.Receipt.save

    def stop(receipt, path):
        save(receipt, path)
        raise KeyboardInterrupt

    run()
    with monkeypatch.context() as patch:
        patch.setattr(receipts.Receipt, "save", stop)
        with pytest.raises(KeyboardInterrupt):
            run(units="metric")
    assert run(units="metric") == ["done"]


def test_every_input_has_a_name_of_its_own_on_any_system():
    for name in ("a.las", "A.csv.las", "\u00e9.las", "e\u0301.las"):
        Path("in", name).write_text(LAS)
    Path("in/A.csv").write_text("DEPT [m],DT [us/ft]\n" + ROWS.replace(" ", ","))
    assert run() + run() == ["done"] * 6 + ["resumed"] * 6
    stems = {"A.csv", "A.las", "a.las-2", "A.csv.las", "e\u0301.las", "\u00e9.las-2"}
    assert set(outputs()) == {f"{stem}.las" for stem in stems} | {"summary.csv"}


def test_resume_notices_whatever_changes_a_result(monkeypatch):
    tops = Path("tops.csv")
    tops.write_text("well,name,depth [m]\nA,Salt,1005\n")
    chosen = {"tops": tops, "plots": drawing()}
    for change in (
        lambda: None,
        lambda: remember_alias("XX", next(iter(all_roles()))),
        lambda: tops.write_text("well,name,depth [m]\nA,Salt,1006\n"),
        lambda: chosen.update(units="metric"),
        lambda: chosen.update(plots=replace(drawing(), layout=default_layout())),
        lambda: monkeypatch.setattr(receipts, "__version__", "99"),
        lambda: monkeypatch.setattr(receipts, "_program", lambda: "other code"),
    ):
        change()
        assert run(**chosen) + run(**chosen) == ["done", "resumed"]


def test_a_file_named_by_the_recipe_counts_by_its_content():
    settings, seen = Settings(Recipe({"lithology.model": "model.json"})), set()
    for content in "ab":
        Path("model.json").write_text(content)
        seen.add(settings.fingerprint())
    assert len(seen) == 2


def test_what_the_first_release_wrote_is_ours():
    Path("out/.echolith-batch").mkdir()
    written = [Path("out/A.las"), Path("out/A.png")]
    for path in written:
        path.write_text(f"old {path}")
    receipt = {"key": ["a", "b"], "outputs": receipts.digests(written), "figures": [None] * 7}
    Path("out/.echolith-batch/A.json").write_text(json.dumps(receipt))
    Path("out/summary.csv").write_text(
        "file,status,well,top [m],base [m],velocity [m/s],porosity [v/v],main lithology,warnings,cause\n"
        "A.las,done,A,1000,1019.5,3672,0.2,,,\n"
    )
    assert run(plots=drawing()) == ["done"]
