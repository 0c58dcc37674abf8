"""The main window."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QPaintEvent

from echolith.ui.autosave import Autosave
from echolith.ui.commands import projects
from echolith.ui.icons import application_icon
from echolith.ui.menus import Menus
from echolith.ui.settings import settings
from echolith.ui.tracks.tools import Mode
from echolith.ui.welcome import Welcome
from echolith.ui.workspace import Workspace


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        self._painted = False
        self.autosave = Autosave(self.session)
        self.autosave.failed.connect(self.status.showMessage)
        self.menus = Menus(self)
        self.view_changed.connect(self.menus.scale.follow)
        self.welcome = Welcome([self.menus.actions.by_key[key] for key in ("open", "demo", "manual")])
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.log)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.welcome.file_chosen.connect(lambda path: self.open_files([path]))
        self.session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        state = self.session.state
        self._follow_theme()
        names = (
            state.well.name if state else "",
            self.session.path.name if self.session.path else "",
            "Echolith",
        )
        self.setWindowTitle(("• " if self.session.unsaved else "") + " – ".join(filter(None, names)))
        self.docks.set_shown(state is not None)
        self.correlating &= len(self.session.project.wells) > 1
        self.menus.follow_workspace()
        if self._pages.currentWidget() is not (
            page := self.correlation if self.correlating else self.log if state else self.welcome
        ):
            self._pages.setCurrentWidget(page)
            page.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self._load_the_rest)

    def _load_the_rest(self) -> None:
        """What is slow to import waits until the log is on the screen."""
        self.docks.after_first_paint()
        self.menus.actions.load_icons()
        self.setWindowIcon(application_icon())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.docks.stop_filling()
            self.menus.set_mode(Mode.PAN)
            self.session.use_tool(None)
            self.session.select_rows(None)
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # The program that the files came from is held up until this returns.
        QTimer.singleShot(0, self, lambda: self.open_files(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not projects.may_discard(self, self.session):
            event.ignore()
            return
        self.autosave.shut_down()
        self.session.hold(None)
        settings().setValue("geometry", self.saveGeometry())
        self.docks.remember()
        self.session.calculator.shut_down()
