"""Saves that are killed, blocked, or short of disk or memory."""

import os
import stat
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from echolith.cli.main import main
from echolith.errors import InputError
from echolith.formats import atomic, read_well
from echolith.formats.atomic import atomic_write

WRITER = """
import sys
from echolith.formats.atomic import atomic_write
with atomic_write(sys.argv[1]) as temporary:
    print(temporary, flush=True)
    input()
"""
FULL_DISK = """
import gc, resource, sys
from pathlib import Path
import numpy as np
from echolith.cli.findings import write_findings
from echolith.cli.main import complain, main
from echolith.errors import InputError
from echolith.formats import read_well
from echolith.formats.saved.layout_file import default_layout, write_layout
from echolith.formats.saved.project_file import write_project
from echolith.formats.saved.recipe_file import write_recipe
from echolith.formats.tables.tops import write_tops
from echolith.formats.traces.segy import write_trace
from echolith.model.horizons import Horizon
from echolith.model.project import Project, WellState
from echolith.model.recipe import Recipe
from echolith.formats.saved.classifier_file import write_classifier
from types import SimpleNamespace

well, names = sys.argv[1], sys.argv[2:]
model = SimpleNamespace(classes=(), baseline=np.zeros(1), starts=[], logs=[], summary="", nodes=np.zeros(9))
writers = {
    "project": lambda path: write_project(Project((WellState(read_well(well)),)), path),
    "recipe": lambda path: write_recipe(Recipe({"porosity.matrix": 150}), path),
    "layout": lambda path: write_layout(default_layout(), path),
    "model": lambda path: write_classifier(model, path),
    "tops": lambda path: write_tops([Horizon("Zechstein", 900)], path, "m"),
    "findings": lambda path: write_findings([{"code": "a.long.code"}], path, ()),
    "trace": lambda path: write_trace(path, np.arange(99) * 0.002, np.ones(99), "A"),
}
commands = {"log": ["process"], "plot": ["plot"], "report": ["report", "--name", "Quality"]}
for path in map(Path, names):
    resource.setrlimit(resource.RLIMIT_FSIZE, (4000 if path.stem == "trace" else 16, -1))
    try:
        if path.stem in commands:
            assert main([*commands[path.stem], well, "-o", str(path)]) == 1
        else:
            writers[path.stem](path)
    except InputError as error:
        complain(error)
    gc.collect()
"""
OUTPUTS = (
    *("log.las", "log.csv", "log.xlsx", "plot.png", "plot.svg", "plot.pdf", "report.csv", "report.xlsx"),
    *("report.pdf", "project.echolith", "recipe.toml", "layout.toml", "model.npz", "tops.csv"),
    *("findings.json", "trace.sgy"),
)


def save(path, **more):
    with atomic_write(path, **more) as temporary:
        temporary.write_text("new")


def aged(path):
    path.touch()
    os.utime(path, (time.time() - 7200,) * 2)
    return path


def test_a_live_save_is_left_alone_and_a_killed_one_cleared(tmp_path):
    command = [sys.executable, "-c", WRITER, str(tmp_path / "a.las")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
        temporary = Path(child.stdout.readline().strip())
        for file in tmp_path.iterdir():
            aged(file)
        save(tmp_path / "b.las")
        assert temporary.exists()
        temporary.touch()
        child.kill()
    save(tmp_path / "b.las")
    assert os.listdir(tmp_path) == ["b.las"]


def test_old_leftovers_of_the_release_go_but_no_other_file(tmp_path):
    aged(tmp_path / ".echolith-0123456789ab.las")
    own = [aged(tmp_path / name) for name in (".echolith-notes.txt", ".echolith-aaaaaaaaaaaa.las.bak")]
    source = aged(tmp_path / ".echolith-bbbbbbbbbbbb.las")
    (recent := tmp_path / ".echolith-cccccccccccc.las").touch()
    save(tmp_path / "a.las", protect=iter([source]))
    assert set(tmp_path.iterdir()) == {*own, source, recent, tmp_path / "a.las"}


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("linux", [("fsync", False), ("fsync", True)]),
        ("darwin", [(51, False), (51, True)]),
        ("win32", [("fsync", False)]),
    ],
)
def test_the_file_and_then_its_folder_are_synced(tmp_path, monkeypatch, system, expected):
    synced = []

    def record(descriptor, how="fsync"):
        synced.append((how, stat.S_ISDIR(os.fstat(descriptor).st_mode)))

    monkeypatch.setattr(atomic, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(os, "fsync", record)
    monkeypatch.setattr("fcntl.fcntl", record)
    monkeypatch.setattr("fcntl.F_FULLFSYNC", 51, raising=False)
    save(tmp_path / "a.las")
    assert synced == expected


def test_windows_waits_briefly_for_a_file_that_is_held_open(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(13, "Access is denied")] * 8, Path.replace

    def held(source, target):
        if refusals:
            raise refusals.pop()
        replace(source, target)

    monkeypatch.setattr(atomic, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(atomic, "time", SimpleNamespace(sleep=lambda _: None))
    monkeypatch.setattr(Path, "replace", held)
    (target := tmp_path / "a.csv").write_text("old")
    with pytest.raises(InputError, match="open in another program"):
        save(target)
    assert (target.read_text(), os.listdir(tmp_path)) == ("old", ["a.csv"])
    save(target)
    assert target.read_text() == "new"


def test_a_full_disk_gives_one_line_for_every_format(demo_las, tmp_path):
    for name in OUTPUTS:
        (tmp_path / name).write_text("old")
    command = [sys.executable, "-B", "-c", FULL_DISK, str(demo_las), *OUTPUTS]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)
    lines = [line for line in done.stderr.splitlines() if not line.startswith(f"echolith: {demo_las}")]
    assert lines == [f"echolith: {name}: the file can't be written: File too large" for name in OUTPUTS]
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(OUTPUTS, "old")


@pytest.mark.parametrize("place", ["echolith.cli.process.run", "os.fsync", "openpyxl.cell.WriteOnlyCell"])
def test_a_lack_of_memory_gives_one_line(demo_las, tmp_path, monkeypatch, capsys, place):
    def exhausted(*_, **__):
        raise MemoryError

    (target := tmp_path / "a.xlsx").write_text("old")
    monkeypatch.setattr(place, exhausted)
    assert main(["process", str(demo_las), "-o", str(target), "--curves", "DT"]) == 1
    assert "not enough memory" in capsys.readouterr().err.splitlines()[-1]
    assert (target.read_text(), os.listdir(tmp_path)) == ("old", ["a.xlsx"])


@pytest.mark.parametrize("separator", ",;\t")
def test_too_many_columns_is_the_cause_given(tmp_path, separator):
    rows = [["DEPT", *(f"CURVE{n}" for n in range(10_000))], *([f"{d}"] + ["1.5"] * 10_000 for d in (1, 2))]
    (path := tmp_path / "wide.csv").write_text("\n".join(map(separator.join, rows)))
    with pytest.raises(InputError, match="limit of 10,000 columns"):
        read_well(path)
