"""The frozen program's entry, run by an ordinary Python."""

import subprocess
import sys
from pathlib import Path

import pytest

from echolith import __version__
from echolith.errors import InputError
from echolith.formats.frames import binary

ENTRY = Path(__file__).parents[2] / "packaging/frozen_entry.py"


def enter(*arguments):
    return subprocess.run([sys.executable, ENTRY, *arguments], capture_output=True, text=True)


def test_it_is_the_command():
    assert enter("--version").stdout == f"echolith {__version__}\n"


def test_it_stands_in_for_python_as_the_dlis_reader(tmp_path, monkeypatch):
    start = subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda command, **options: start([command[0], ENTRY, *command[1:]], **options)
    )
    (tmp_path / "a.dlis").write_text("not a log\n" * 100)
    # Only a reader that ran to its end gives this reason.
    with pytest.raises(InputError, match="this is not a DLIS file"):
        binary.read_binary(tmp_path / "a.dlis", "DLIS", None, lambda _: None)


def test_it_runs_no_other_code():
    done = enter("-P", "-c", "print(6 * 7)")
    assert (done.returncode, done.stdout) == (2, "")
