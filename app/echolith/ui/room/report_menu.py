"""The Reports menu: by subject, and saying why a report has nothing to show for this well."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from echolith.pipeline.report import Report, Subject, reports_by_subject, why_not
from echolith.ui.session import Session
from echolith.ui.text import tooltip


def offer_reports(menu: QMenu, session: Session, show: Callable[[str], object]) -> None:
    """One that doesn't apply can still be opened, since it may offer to switch its step on."""
    menu.setToolTipsVisible(True)
    waiting: list[tuple[QAction, Report]] = []
    for heading, reports in reports_by_subject().items():
        menu.addSection(heading)
        waiting += [(menu.addAction(report.title, partial(show, report.title)), report) for report in reports]
    # Reports are tried one at a time while the menu is idle, so that it opens at once.
    timer = QTimer(menu, interval=1)

    def try_next() -> None:
        if not waiting or session.result is None:
            timer.stop()
            return
        action, report = waiting.pop(0)
        if report.all_wells or report.follows_cursor:
            return
        if reason := why_not(report, Subject(session.result, session.units, report.curves or (), None, ())):
            font = action.font()
            font.setItalic(True)
            action.setFont(font)
            action.setToolTip(tooltip(reason))

    timer.timeout.connect(try_next)
    menu.aboutToHide.connect(timer.stop)
    menu.aboutToHide.connect(timer.deleteLater)
    timer.start()
