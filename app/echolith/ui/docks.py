"""The docks around the tracks. They stay out of sight until a well is open."""

from collections.abc import Callable
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from echolith.ui.panels.curve_tree import CurveTree
from echolith.ui.panels.horizon_table import HorizonTable
from echolith.ui.panels.processing import ProcessingPanel
from echolith.ui.panels.to_check import ToCheck
from echolith.ui.session import Session
from echolith.ui.settings import settings
from echolith.ui.tracks.depth_view import DepthView

if TYPE_CHECKING:
    from echolith.ui.panels.reports import ReportPanel

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea


class Dock(QDockWidget):
    """Its content is made when first needed, since plots are slow to import."""

    def __init__(self, title: str, make: Callable[[], QWidget]) -> None:
        super().__init__(title)
        self.setObjectName(title)
        self._make = make
        self._content: QWidget | None = None
        self.setWidget(QWidget())

    @property
    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._make()
            self.setWidget(self._content)
        return self._content

    def reveal(self) -> QWidget:
        content = self.content
        self.show()
        self.raise_()
        return content


class Docks:
    def __init__(self, window: QMainWindow, session: Session, view: DepthView) -> None:
        self._window, self._session, self._view = window, session, view
        self.curves, self.horizons, self.processing = (
            CurveTree(session),
            HorizonTable(session),
            ProcessingPanel(session),
        )
        self.to_check = ToCheck(session)
        self.by_title: dict[str, Dock] = {}
        self._shown = self._painted = False
        self._add("Wells and curves", LEFT, lambda: self.curves).reveal()
        self._add("Horizons", LEFT, lambda: self.horizons).reveal()
        self._add("Processing", RIGHT, lambda: self.processing).reveal()
        self._add("Crossplot", RIGHT, self._crossplot)
        self._add("To check", LEFT, lambda: self.to_check).reveal()
        self._add("Reports", BOTTOM, self._reports).hide()
        for corner, area in ((Qt.Corner.BottomLeftCorner, LEFT), (Qt.Corner.BottomRightCorner, RIGHT)):
            window.setCorner(corner, area)
        self._arrange()
        self._default = window.saveState()
        stored = settings().value("docks")
        self._state = stored if isinstance(stored, QByteArray) else None
        for dock in self.by_title.values():
            dock.hide()
        session.report_wanted.connect(self.show_report)
        self.horizons.zone_wanted.connect(self._edit_zone)
        session.zone_changed.connect(lambda: self.processing.choose_zone(session.zone))
        self.curves.histogram_wanted.connect(lambda name: self.show_report("Histogram", name))

    def _add(self, title: str, area: Qt.DockWidgetArea, make: Callable[[], QWidget]) -> Dock:
        self.by_title[title] = dock = Dock(title, make)
        self._window.addDockWidget(area, dock)
        dock.visibilityChanged.connect(self.fill)
        return dock

    def _crossplot(self) -> QWidget:
        from echolith.ui.crossplot.view import Crossplot

        return Crossplot(self._session, self._view)

    def _reports(self) -> QWidget:
        from echolith.ui.panels.reports import ReportPanel

        return ReportPanel(self._session)

    def show_report(self, title: str, *curves: str) -> "ReportPanel":
        dock = self.by_title["Reports"]
        hidden, panel = dock.isHidden(), cast("ReportPanel", dock.reveal())
        if hidden and self._window.dockWidgetArea(dock) == BOTTOM:
            self._window.resizeDocks([dock], [round(0.42 * self._window.height())], Qt.Orientation.Vertical)
        panel.show_report(title, curves)
        return panel

    def _edit_zone(self, zone: str) -> None:
        self.by_title["Processing"].reveal()
        self.processing.choose_zone(zone)

    def _arrange(self) -> None:
        curves, horizons, processing, crossplot = list(self.by_title.values())[:4]
        width, height = self._window.width(), self._window.height()
        self._window.resizeDocks(
            [curves, processing], [max(205, width // 7), max(330, width // 5)], Qt.Orientation.Horizontal
        )
        shares = [round(height * share) for share in (0.66, 0.34, 0.56, 0.44)]
        self._window.resizeDocks([curves, horizons, processing, crossplot], shares, Qt.Orientation.Vertical)

    def reset(self) -> None:
        self._window.restoreState(self._default)
        for dock in list(self.by_title.values())[:5]:
            dock.show()
        self._arrange()

    def set_shown(self, shown: bool) -> None:
        if shown == self._shown:
            return
        # A report belongs to the wells that it was opened on.
        self.by_title["Reports"].hide()
        self.remember()
        self._shown = shown
        if not shown:
            for dock in self.by_title.values():
                dock.hide()
        elif self._state is None or not self._window.restoreState(self._state):
            self.reset()
        else:
            self.by_title["Reports"].hide()

    def remember(self) -> None:
        if self._shown:
            self._state = self._window.saveState()
            settings().setValue("docks", self._state)

    def after_first_paint(self) -> None:
        self._painted = True
        self.fill()

    def fill(self) -> None:
        for dock in self.by_title.values():
            if self._painted and dock.isVisible():
                dock.content.show()
