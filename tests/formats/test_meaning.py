"""Files whose numbers parse but whose meaning is easy to miss, run as a user would."""

import csv
import json
from pathlib import Path

import pytest

from echolith.cli.main import main

CASES = Path(__file__).parent / "meaning"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def columns_of(path):
    names, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    names = ["depth", *(name.split(" ")[0] for name in names[1:])]
    return dict(zip(names, zip(*rows, strict=True), strict=True))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_what_is_expected(name, tmp_path, monkeypatch, capsys):
    case, output = EXPECTED[name], tmp_path / "out.csv"
    monkeypatch.chdir(CASES)
    status = main(["process", *case["args"], "--units", "metric", "-o", str(output)])
    said = capsys.readouterr().err
    if "refuse" in case:
        assert status != 0
        (refusal,) = said.strip().splitlines()
        # The file's own name may hold the word.
        for argument in case["args"]:
            refusal = refusal.replace(argument, "")
        assert case["refuse"] in refusal
        assert not output.exists()
        return
    assert status == 0, said
    columns = columns_of(output)
    for curve, values in case["expect"].items():
        found = [float(cell or "nan") for cell in columns[curve]]
        assert found == pytest.approx(values, rel=1e-5, abs=1e-5), curve
