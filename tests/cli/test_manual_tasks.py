"""The commands and scripts of the manual's tasks, run as printed and held to the synthetic field's truth."""

import csv

import numpy as np
import pytest
from openpyxl import load_workbook

from echolith import api
from echolith.cli.main import main
from echolith.demo import field
from echolith.formats import read_well
from manual import pin


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_examples_replace_no_file(examples, capsys):
    (examples / "wells/old.las").unlink()
    (examples / "tops.csv").write_text("mine")
    assert main(["examples", str(examples)]) == 1
    assert "exists already" in capsys.readouterr().err
    assert (examples / "tops.csv").read_text() == "mine"
    assert not (examples / "wells/old.las").exists()
    assert main(["examples", str(examples / "tops.csv")]) == 1
    assert "the folder can't be made" in capsys.readouterr().err


def test_an_old_log(tasks, examples):
    tasks.run_commands("old-log", examples)
    found = {row["Quantity"]: row["Estimate"] for row in rows_of(examples / "tool.csv")}
    lengths = float(found["Base [m]"]), float(found["Near spacing [m]"])
    pin("docs/tasks/old-log.md", "a base of {} m, a near spacing of about {} m", *lengths)
    assert found["Transmitter"] == "above"
    error = read_well(examples / "old-clean.las").curve("DT_COR").values - 1e6 * field.old_well().slowness
    assert np.sqrt(np.mean(error[30:-30] ** 2)) < 2


def test_a_modern_sonic_and_its_tie(tasks, examples):
    tasks.run_commands("sonic-tie", examples)
    assert (examples / "tie.pdf").read_bytes().startswith(b"%PDF")
    assert (examples / "synthetic.sgy").stat().st_size > 3840
    done = api.process(api.open_well(examples / "wells/modern.las"))
    starts = done.curves["DEPTH"][1:][np.diff(done.curves["SKIP"]) == 1]
    assert starts == pytest.approx([637, 706, 764, 951], abs=1.5)
    (kept,) = (f for f in done.findings if f.severity == "warning" and f.code.startswith("skips."))
    assert kept.intervals[0][0] == pytest.approx(936, abs=0.5)


def test_the_complete_recipe_finds_the_oil(tasks, examples):
    tasks.run_commands("pay", examples)
    headings, *rows = load_workbook(examples / "pay.xlsx").worksheets[0].values
    zones = {row[0]: dict(zip(headings, row, strict=True)) for row in rows}
    sand = zones.pop("Sandstones")
    words = "finds {} m of pay in the Sandstones, with a porosity of {}."
    pin("docs/tasks/pay.md", words, sand["Pay [m]"], sand["Pay porosity"])
    assert {zone["Pay [m]"] for zone in zones.values()} == {0}


def test_a_field_table(tasks, examples):
    tasks.run_commands("correlate", examples)
    cells = {cell for sheet in load_workbook(examples / "field.xlsx") for row in sheet.values for cell in row}
    assert {"OLD-1", "MODERN-2", "Rock salt"} <= cells


def test_an_archive(tasks, examples):
    tasks.run_commands("archive", examples)
    rows = {row["well"]: row for row in rows_of(examples / "corrected/summary.csv")}
    assert [row["status"] for row in rows.values()] == ["done"] * 3
    assert "no tops for EAST-3" in rows["EAST-3"]["warnings"]
    assert {"old.png", "modern.reservoir.xlsx"} <= {path.name for path in (examples / "corrected").iterdir()}


def test_python_needs_no_qt_until_it_draws(tasks, examples):
    *plain, drawing = tasks.blocks("python", "python")
    run = tasks.run_python(
        "\n".join([*plain, "import sys; assert 'PySide6' not in sys.modules", drawing]), examples
    )
    assert run.stderr == ""
    assert float(run.stdout.split()[0]) == pytest.approx(4600, rel=0.01)
    assert "does not exist" in run.stdout
    assert read_well(examples / "corrected.las").curve("PERM")
    assert (examples / "zones.xlsx").exists()
