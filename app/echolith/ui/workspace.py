"""The parts of the main window that its menus act on."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from echolith.ui.commands import opening
from echolith.ui.docks import Docks
from echolith.ui.session import Session
from echolith.ui.settings import settings
from echolith.ui.status_bar import StatusBar
from echolith.ui.theme import DARK, LIGHT, Theme
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.log_view import LogView

if TYPE_CHECKING:
    from echolith.ui.correlation.view import CorrelationView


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

    def correlate(self, on: bool) -> None:
        self.correlating = on
        self.session.changed.emit()
        self.view_changed.emit()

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
