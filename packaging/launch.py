"""Runs Echolith from a checkout, installing it into .venv first when needed.

    python packaging/launch.py [ARGS...]        runs `echolith ARGS...`
    python packaging/launch.py test [ARGS...]   runs `pytest ARGS...`

Only the standard library is used, in syntax that an old Python can read far enough to be told it is too old.
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
OLDEST_PYTHON = (3, 11)
# Every worker loads Qt, so more than this many cost more to start than they save.
MOST_WORKERS = 8
INTERRUPTED = 130
CHECK_QT = """
from echolith.errors import EcholithError
from echolith.ui.system import check_qt
try:
    check_qt(window=False)
except EcholithError as error:
    raise SystemExit(f"echolith: {error}")
"""


class LaunchError(Exception):
    """Something the user can put right."""


def say(message: str) -> None:
    print(f"echolith: {message}", file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None) -> int:
    return subprocess.call([str(word) for word in command], cwd=cwd)


def set_up(*command: str | Path) -> bool:
    """Runs a step of the installation. What it prints is shown only if it fails."""
    with tempfile.TemporaryFile() as output:
        failed = subprocess.call([str(word) for word in command], stdout=output, stderr=subprocess.STDOUT)
        if failed:
            output.seek(0)
            sys.stderr.write(output.read().decode(errors="replace"))
    return not failed


def check_python() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        needed, found = (".".join(map(str, version[:2])) for version in (OLDEST_PYTHON, sys.version_info))
        raise LaunchError(f"Python {needed} or later is needed, and {sys.executable} is {found}.")


def interpreter(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def create(environment: Path) -> None:
    if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
        raise LaunchError(
            "This Python can't create an environment: its venv module is missing or incomplete. "
            "On Debian or Ubuntu: sudo apt install python3-venv"
        )
    say(f"Creating an environment in {environment}")
    # An environment whose Python has been removed holds dead links, which venv would keep.
    if not set_up(sys.executable, "-m", "venv", "--clear", environment):
        raise LaunchError(f"Could not create {environment}. Check that its folder is writable and has room.")


def prepare(checkout: Path, testing: bool) -> Path:
    """The environment's Python, with the project installed as pyproject.toml now describes it."""
    environment = checkout / ".venv"
    python, stamp = interpreter(environment), environment / "echolith-installed"
    # An editable install points at the checkout, so a move spoils it too.
    project = hashlib.sha256(os.fsencode(checkout) + (checkout / "pyproject.toml").read_bytes()).hexdigest()
    extra = "[test]" if testing else ""
    if not python.exists():
        create(environment)
    elif stamp.exists() and stamp.read_bytes() in (f"{project}{extra}".encode(), f"{project}[test]".encode()):
        return python
    elif not any(environment.glob("[Ll]ib/**/site-packages/pip")):
        set_up(python, "-m", "ensurepip")
    stamp.unlink(missing_ok=True)
    say("Installing. The first time, this downloads Qt and takes a minute or two.")
    # A question from pip would go unseen, and wait for ever.
    pip = ("-m", "pip", "install", "--quiet", "--no-input", "--disable-pip-version-check")
    if not set_up(python, *pip, "--editable", f"{checkout}{extra}"):
        raise LaunchError(
            "The install failed; pip's reason is above. Check the network and the free disk space, "
            f"and run this again. To start afresh, delete {environment}."
        )
    stamp.write_bytes(f"{project}{extra}".encode())
    say("Installed.")
    return python


def run_tests(python: Path, arguments: list[str]) -> int:
    workers = min(max(os.cpu_count() or 2, 2), MOST_WORKERS)
    # The user's arguments come last, so that their own -n wins.
    return run(python, "-c", CHECK_QT) or run(
        python, "-m", "pytest", "-n", str(workers), *arguments, cwd=CHECKOUT
    )


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    try:
        check_python()
        python = prepare(CHECKOUT, testing)
        if testing:
            return run_tests(python, arguments[1:])
        # -P keeps a stray numpy.py among the user's files from being imported.
        return run(python, "-P", "-m", "echolith", *arguments)
    except (LaunchError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
