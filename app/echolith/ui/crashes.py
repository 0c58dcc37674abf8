"""What happens on an unexpected exception: the work is kept, a log is written and the user is told."""

import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from echolith import __version__
from echolith.errors import OUT_OF_MEMORY, Cancelled, EcholithError
from echolith.home import user_folder
from echolith.ui.text import show_message, show_problem

if TYPE_CHECKING:
    from echolith.ui.main_window import MainWindow

_LONGEST_LOG = 2_000_000


def write_log(details: str) -> Path | None:
    path = user_folder() / "errors.log"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LONGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(
                f"{datetime.now():%Y-%m-%d %H:%M:%S}  Echolith {__version__}, {platform.platform()}\n"
                f"{details}\n"
            )
        return path
    return None


def catch_exceptions(window: "MainWindow") -> None:
    told: set[str] = set()

    def tell(error: BaseException, log: Path | None) -> None:
        if isinstance(error, MemoryError):
            show_problem(window, "Echolith", OUT_OF_MEMORY)
            return
        kept = window.session.unsaved and window.autosave.keep_now()
        lines = [
            f"Echolith met an error of its own: {type(error).__name__}: {error}",
            f"Your work is still open{', and a copy is kept for recovery' if kept else ''}.",
            f"The details are in {log}" if log else "No log could be written.",
        ]
        show_message(window, QMessageBox.Icon.Critical, "Unexpected error", "\n\n".join(lines))

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, EcholithError):
            if not isinstance(error, Cancelled):
                QTimer.singleShot(0, window, lambda: show_problem(window, "Echolith", str(error)))
        # An error in painting comes again with every frame, and no dialog may open inside one.
        elif (place := "".join(traceback.format_tb(trace))) not in told:
            told.add(place)
            log = write_log("".join(traceback.format_exception(kind, error, trace)))
            QTimer.singleShot(0, window, lambda: tell(error, log))

    sys.excepthook = hook
