"""The docks around the tracks. They stay out of sight until a well is open."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QLayout, QMainWindow, QTabWidget, QWidget

from echolith.ui.panels.curve_tree import CurveTree
from echolith.ui.panels.horizon_table import HorizonTable
from echolith.ui.panels.processing import ProcessingPanel
from echolith.ui.panels.to_check import ToCheck
from echolith.ui.room.title_bar import TitleBar
from echolith.ui.room.workspaces import CORRELATION, SONIC, Desk
from echolith.ui.session import Session
from echolith.ui.settings import settings
from echolith.ui.tracks.depth_view import DepthView

if TYPE_CHECKING:
    from echolith.ui.panels.reports import ReportPanel

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea
_BESIDE = ("Wells and curves", "Horizons", "Processing", "Crossplot", "To check")
_TWO_COLUMNS = 1500  # pixels: in a narrower window, a second column would leave the log under 1000
# Shares of the window's height, for a report and for the reason that there is none.
_REPORT_SHARE, _REASON_SHARE = 0.42, 0.13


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
        self._reports_share = _REPORT_SHARE
        self._add("Wells and curves", LEFT, lambda: self.curves).reveal()
        self._add("Horizons", LEFT, lambda: self.horizons).reveal()
        self._add("Processing", RIGHT, lambda: self.processing).reveal()
        self._add("Crossplot", RIGHT, self._crossplot)
        self._add("To check", RIGHT, lambda: self.to_check).reveal()
        self.by_title["To check"].visibilityChanged.connect(self.to_check.follow_tab)
        self._add("Reports", BOTTOM, self._reports).hide()
        for corner, area in ((Qt.Corner.BottomLeftCorner, LEFT), (Qt.Corner.BottomRightCorner, RIGHT)):
            window.setCorner(corner, area)
        self._before_filling: QByteArray | None = None
        self.title_bars: dict[str, TitleBar] = {}
        for title in ("Crossplot", "Reports"):
            self.title_bars[title] = TitleBar(self.by_title[title], window, partial(self._fill_window, title))
            self.by_title[title].setTitleBarWidget(self.title_bars[title])
        window.setAnimated(False)
        window.setTabPosition(LEFT | RIGHT, QTabWidget.TabPosition.North)
        self._default = window.saveState()
        stored = settings().value("docks")
        self._state = stored if isinstance(stored, QByteArray) else None
        for dock in self.by_title.values():
            dock.hide()
        session.changed.connect(self._mark_stale)
        session.report_wanted.connect(self.show_report)
        self.horizons.zone_wanted.connect(self._edit_zone)
        session.zone_changed.connect(lambda: self.processing.choose_zone(session.zone))
        self.curves.histogram_wanted.connect(lambda name: self.show_report("Histogram", name))

    def _add(self, title: str, area: Qt.DockWidgetArea, make: Callable[[], QWidget]) -> Dock:
        self.by_title[title] = dock = Dock(title, make)
        self._window.addDockWidget(area, dock)
        dock.visibilityChanged.connect(self.fill)
        return dock

    def _mark_stale(self) -> None:
        for bar in self.title_bars.values():
            bar.title.show_stale(self._session.calculator.busy)

    def _crossplot(self) -> QWidget:
        from echolith.ui.crossplot.view import Crossplot

        return Crossplot(self._session, self._view)

    def _reports(self) -> QWidget:
        from echolith.ui.panels.reports import ReportPanel

        panel = ReportPanel(self._session)
        panel.filled.connect(self._make_room_for_report)
        return panel

    def show_report(self, title: str, *curves: str) -> "ReportPanel":
        """One that only says why it is empty leaves the room to the log."""
        dock = self.by_title["Reports"]
        hidden, panel = dock.isHidden(), cast("ReportPanel", dock.reveal())
        panel.show_report(title, curves)
        if hidden:
            self._resize_reports(_REPORT_SHARE if panel.views else _REASON_SHARE)
        return panel

    def _make_room_for_report(self) -> None:
        if self._reports_share == _REASON_SHARE:
            self._resize_reports(_REPORT_SHARE)

    def _resize_reports(self, share: float) -> None:
        dock, self._reports_share = self.by_title["Reports"], share
        if self._window.dockWidgetArea(dock) == BOTTOM:
            self._window.resizeDocks([dock], [round(share * self._window.height())], Qt.Orientation.Vertical)

    def _edit_zone(self, zone: str) -> None:
        self.by_title["Processing"].reveal()
        self.processing.choose_zone(zone)

    def _arrange(self) -> None:
        """A small screen has one column of tabbed docks, and a large one a column on either side."""
        window = self._window
        width, height = window.width(), window.height()
        curves, horizons, processing, crossplot = (self.by_title[title] for title in _BESIDE[:4])
        lower = [self.by_title[title] for title in _BESIDE[3:] if title in self.by_title]
        for dock in (processing, curves, horizons, *lower):
            window.removeDockWidget(dock)
            dock.setFloating(False)
        for dock in (processing, crossplot):
            window.addDockWidget(RIGHT, dock)
        for dock in lower[1:]:
            window.tabifyDockWidget(crossplot, dock)
        for dock in (curves, horizons):
            if width < _TWO_COLUMNS:
                window.tabifyDockWidget(processing, dock)
            else:
                window.addDockWidget(LEFT, dock)
        for dock in (processing, curves, horizons, *lower):
            dock.show()
        self._bring_forward(SONIC)
        if width >= _TWO_COLUMNS:
            window.resizeDocks([curves], [max(270, width // 7)], Qt.Orientation.Horizontal)
            window.resizeDocks([curves, horizons], [2 * height // 3, height // 3], Qt.Orientation.Vertical)
        window.resizeDocks([processing], [max(330, width // 5)], Qt.Orientation.Horizontal)
        shares = [round(height * share) for share in (0.56, 0.44)]
        window.resizeDocks([processing, lower[-1]], shares, Qt.Orientation.Vertical)

    def reset(self) -> None:
        self.stop_filling()
        self._window.restoreState(self._default)
        self._arrange()

    def _bring_forward(self, desk: Desk) -> None:
        # A dock can be raised only once its tabs are laid out.
        cast(QLayout, self._window.layout()).activate()
        for title in reversed(desk.docks):
            if dock := self.by_title.get(title):
                dock.show()
                dock.raise_()

    def suit(self, desk: Desk) -> None:
        self.stop_filling()
        for title in _BESIDE[2:]:
            if (dock := self.by_title.get(title)) and not dock.isFloating():
                dock.setVisible(desk is not CORRELATION)
        self._bring_forward(desk)
        self.processing.turn_to(desk.section)
        if desk.step:
            self.processing.reveal(desk.step)
        if desk.report:
            self.show_report(desk.report)
        elif not self.by_title["Reports"].isFloating():
            self.by_title["Reports"].hide()

    def _fill_window(self, title: str, on: bool) -> None:
        self.stop_filling()
        if not on:
            return
        filling = self.by_title[title]
        filling.setFloating(False)
        self._before_filling = self._window.saveState()
        cast(QWidget, self._window.centralWidget()).hide()
        for dock in self.by_title.values():
            dock.setVisible(dock is filling)
        self.title_bars[title].fill.setChecked(True)

    def stop_filling(self) -> None:
        if self._before_filling is None:
            return
        state, self._before_filling = self._before_filling, None
        cast(QWidget, self._window.centralWidget()).show()
        self._window.restoreState(state)
        for bar in self.title_bars.values():
            bar.fill.setChecked(False)

    def set_shown(self, shown: bool) -> None:
        if shown == self._shown:
            return
        self.stop_filling()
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
            self._state = self._before_filling or self._window.saveState()
            settings().setValue("docks", self._state)

    def after_first_paint(self) -> None:
        self._painted = True
        self.fill()

    def fill(self) -> None:
        for dock in self.by_title.values():
            if self._painted and dock.isVisible():
                dock.content.show()
