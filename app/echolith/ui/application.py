"""Starting and stopping Qt."""

import os
import signal
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QLocale, QTimer
from PySide6.QtWidgets import QApplication

_FONT_POINTS = 9


def prepare(application: QApplication) -> None:
    application.setApplicationName("Echolith")
    application.setDesktopFileName("echolith")
    application.setStyle("Fusion")
    font = application.font()
    if font.pointSizeF() > _FONT_POINTS and os.name == "posix" and application.platformName() != "cocoa":
        font.setPointSizeF(_FONT_POINTS)
        application.setFont(font)
    # Depths are typed with a point, as they are shown everywhere.
    QLocale.setDefault(QLocale.c())


def run_window(paths: Sequence[Path], *, demo: bool = False) -> int:
    from echolith.ui.commands.opening import open_demo
    from echolith.ui.commands.projects import offer_recovery
    from echolith.ui.crashes import catch_exceptions
    from echolith.ui.main_window import MainWindow

    application = QApplication(["echolith"])
    prepare(application)
    window = MainWindow()
    catch_exceptions(window)
    if demo:
        open_demo(window.session)
    window.open_files(paths)
    window.show()
    QTimer.singleShot(0, window, lambda: offer_recovery(window, window.session, window.autosave))
    # Python sees Ctrl+C only while it runs, so it is woken now and then.
    signal.signal(signal.SIGINT, lambda *_: window.close())
    waker = QTimer(window, interval=300)
    waker.timeout.connect(lambda: None)
    waker.start()
    status = application.exec()
    # Widgets must go before the application does, which Python's own exit doesn't ensure.
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return status
