"""The parts of the main window that its menus act on."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from echolith.model.sampling import SAME_DEPTH
from echolith.ui.commands import opening
from echolith.ui.dialogs.load_report import LoadReportDialog
from echolith.ui.docks import Docks
from echolith.ui.room.workspaces import CORRELATION, DESKS, SONIC, Desk, with_layout_named, with_step_on
from echolith.ui.session import Session
from echolith.ui.settings import settings
from echolith.ui.status_bar import StatusBar
from echolith.ui.theme import DARK, LIGHT, Theme
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.log_view import LogView

if TYPE_CHECKING:
    from echolith.ui.correlation.view import CorrelationView

# m: an interval is shown with at least this much log, enough to judge it by the beds around it.
_LEAST_SHOWN = 30.0
# An interval takes no more than this share of the view.
_MOST_OF_VIEW = 0.6


class Workspace(QMainWindow):
    """A session with its displays, docks and status bar. `view_changed` says that `view` has a new scale."""

    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.session.theme = DARK if settings().value("theme") == "dark" else LIGHT
        self._theme: Theme | None = None
        self._follow_theme()
        self._restore_size()
        self.log = LogView(self.session)
        self.correlating = False
        self.status = StatusBar(self.session, self.log.tracks)
        self.docks = Docks(self, self.session, self.log.view)
        self._pages = QStackedWidget()
        self.docks.to_check.interval_wanted.connect(self.show_interval)
        self.status.report.clicked.connect(lambda: self.docks.by_title["To check"].reveal())
        self.docks.to_check.control_wanted.connect(self.show_control)

    @cached_property
    def correlation(self) -> "CorrelationView":
        from echolith.ui.correlation.view import CorrelationView

        panel = CorrelationView(self.session, self.log.tools)
        self._pages.addWidget(panel)
        panel.canvas.view.changed.connect(self.view_changed)
        return panel

    @property
    def view(self) -> DepthView:
        """The depths of whichever display is on show."""
        return self.correlation.canvas.view if self.correlating else self.log.view

    @property
    def desk(self) -> Desk | None:
        """The workspace whose tracks the log has."""
        return next((desk for desk in DESKS if desk.layout == self.session.project.layout.name), None)

    def use_desk(self, desk: Desk) -> None:
        session = self.session
        project = session.project if desk is self.desk else with_layout_named(session.project, desk.layout)
        if desk.step and session.state:
            project = project.with_well(with_step_on(session.state, desk, session.current_result()))
        session.edit(f"Switch to {desk.title.lower()}", project)
        self.correlate(False)
        self.docks.suit(desk)

    def correlate(self, on: bool) -> None:
        if on != self.correlating:
            self.docks.suit(CORRELATION if on else self.desk or SONIC)
        self.correlating = on
        self.session.changed.emit()
        self.view_changed.emit()

    def show_interval(self, top: float, base: float) -> None:
        """Goes to these depths and selects them."""
        view, result = self.log.view, self.session.result
        if self.correlating:
            self.correlate(False)
        length = max(_LEAST_SHOWN, (base - top) / _MOST_OF_VIEW)
        view.centre_on((top + base) / 2, min(length / view.window.height, view.widest))
        if result:
            depth = result.well.depth
            self.session.select_rows((depth >= top - SAME_DEPTH) & (depth <= base + SAME_DEPTH))

    def show_control(self, key: str) -> None:
        self.docks.by_title["Processing"].reveal()
        self.docks.processing.reveal(key)

    def show_load_report(self) -> None:
        if self.session.state:
            dialog = LoadReportDialog(self, self.session.state.well)
            dialog.accepted.connect(self._show_all_findings)
            dialog.open()

    def _show_all_findings(self) -> None:
        self.docks.by_title["To check"].reveal()
        self.docks.to_check.routine.setChecked(True)

    def open_files(self, paths: Iterable[Path]) -> None:
        opening.open_files(self, self.session, paths)

    def _restore_size(self) -> None:
        geometry = settings().value("geometry")
        if not isinstance(geometry, QByteArray) or not self.restoreGeometry(geometry):
            room = self.screen().availableSize()
            self.resize(min(1700, room.width()), min(1000, room.height() - 24))

    def _follow_theme(self) -> None:
        if self._theme != self.session.theme:
            self._theme = self.session.theme
            QApplication.setPalette(self._theme.palette())
