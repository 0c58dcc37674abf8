"""`echolith [FILE...]` and `echolith --demo`."""

import io
import sys
import traceback
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stderr, redirect_stdout
from itertools import count
from pathlib import Path

from echolith.cli.main import BAD_INPUT, complain, main
from echolith.errors import EcholithError
from echolith.ui.system import check_qt, has_display


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="well logs, or a project")
    parser.add_argument("--demo", action="store_true", help="open the built-in synthetic well")


def run(options: Namespace) -> int:
    if has_display():
        check_qt(window=True)
        from echolith.ui.application import run_window

        return run_window(options.files, demo=options.demo)
    if not options.demo:
        raise EcholithError("there is no display for the window; the commands in --help work without one")
    _write_demo()
    return 0


def without_console() -> int:
    """`echolith-gui`. Windows gives it no standard streams, so a failure is told in a message box."""
    unseen = io.StringIO()
    with redirect_stdout(sys.stdout or io.StringIO()), redirect_stderr(sys.stderr or unseen):
        try:
            status = main()
        except Exception:
            traceback.print_exc()
            status = BAD_INPUT
    if status and (lines := unseen.getvalue().strip().splitlines()) and has_display():
        _show_failure(lines[-1])
    return status


def _show_failure(cause: str) -> None:
    check_qt(window=True)
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication, QMessageBox

    if not QApplication.instance():
        QApplication(["echolith"])
    box = QMessageBox(QMessageBox.Icon.Critical, "Echolith", cause)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()


def _write_demo() -> None:
    from echolith import api
    from echolith.demo.reservoir import demo_with_oil
    from echolith.model.project import WellState

    complain("there is no display, so the synthetic demo well is written to files instead")
    stems = (f"echolith_demo_{number}" if number > 1 else "echolith_demo" for number in count(1))
    pairs = ((Path(f"{stem}.las"), Path(f"{stem}.png")) for stem in stems)
    curves, picture = next(pair for pair in pairs if not any(path.exists() for path in pair))
    done = api.process(WellState(*demo_with_oil()))
    done.save(curves)
    print(curves)
    done.plot(picture)
    print(picture)
