"""The log display: tracks, overview strip and lithology legend around one depth range."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from echolith.model.lithology import Lithology
from echolith.ui.room.nothing_to_draw import why_nothing_is_drawn
from echolith.ui.session import Session
from echolith.ui.text import plain_label
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.overview import Overview
from echolith.ui.tracks.paint.lithology import legend_height, paint_legend
from echolith.ui.tracks.scene import classes_shown
from echolith.ui.tracks.tools import Mode, Tools
from echolith.ui.tracks.track_area import TrackArea

_REASON_WIDTH = 380  # pixels: clear of the depth and flag tracks, even in a small window


class Legend(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._theme = session, session.theme
        self.classes: tuple[Lithology, ...] = ()
        self._fit()

    def show_classes(self, classes: tuple[Lithology, ...]) -> None:
        if (classes, self._session.theme) != (self.classes, self._theme):
            self.classes, self._theme = classes, self._session.theme
            self._fit()
            self.update()

    def _fit(self) -> None:
        self.setFixedHeight(legend_height(self.classes, self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_legend(painter, self.classes, self.width(), self._session.theme)


class LogView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.view = DepthView(self)
        self.tools = Tools(session, self.view, self)
        self.tracks = TrackArea(self.tools)
        self.overview, self.legend = Overview(session, self.view), Legend(session)
        self._showing: str | None = None
        self._windows: dict[str | None, DepthWindow | None] = {}
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setWidget(self.tracks)
        self.tracks.setFocusProxy(self)
        scroller.setFocusProxy(self)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(2)
        grid.setVerticalSpacing(0)
        grid.addWidget(scroller, 0, 0)
        self.reason = plain_label(wrap=True)
        self.reason.setFixedWidth(_REASON_WIDTH)
        self.reason.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.reason.hide()
        grid.addWidget(self.reason, 0, 0, Qt.AlignmentFlag.AlignHCenter)
        grid.addWidget(self.overview, 0, 1)
        grid.addWidget(self.legend, 1, 0, 1, 2)
        session.changed.connect(self._refresh)
        session.depth_wanted.connect(self.go_to)

    def _refresh(self) -> None:
        result = self._session.drawn
        self.tracks.refresh()
        self.legend.show_classes(classes_shown(result, self.tracks.scenes) if result else ())
        if result:
            left = None if self.view.shows_all else self.view.window
            self.view.limits = float(result.well.depth[0]), float(result.well.depth[-1])
            self._restore_window(left)
        self.overview.refresh()
        self._explain_if_empty()

    def _explain_if_empty(self) -> None:
        result, layout = self._session.result, self._session.project.layout
        tracks = [scene for scene in self.tracks.scenes if scene.is_flexible]
        # A track without curves is one that the user has just added.
        bare = all(scene.plotted and not any(p.has_scale for p in scene.plotted) for scene in tracks)
        empty = result is not None and bare and len(tracks) < sum(t.kind != "depth" for t in layout.tracks)
        if result and empty:
            self.reason.setText(why_nothing_is_drawn(result, layout))
        self.reason.setVisible(empty)

    def _restore_window(self, left: DepthWindow | None) -> None:
        """Each well keeps its own view, and nothing but a change of well moves it. None is the whole well."""
        if self._showing == self._session.active:
            return
        self._windows[self._showing] = left
        self._showing = self._session.active
        self._windows = {
            key: window for key, window in self._windows.items() if self._session.project.well(key)
        }
        if window := self._windows.get(self._showing):
            self.view.show(window.top, window.metres_per_pixel)
        else:
            self.view.show_all()

    def go_to(self, depth: float) -> None:
        """Centres a depth, zooming in if the view is too wide for that to mean anything."""
        self.view.centre_on(depth, min(self.view.window.metres_per_pixel, self.view.widest / 4))
        self._session.move_cursor(depth)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._session.selected_horizon:
            self._session.edit_horizon("Delete horizon", self._session.selected_horizon, None)
        elif event.key() == Qt.Key.Key_Escape:
            if not self.tools.cancel():
                self._leave_zone()
                event.ignore()
        elif not self.view.follow_key(event):
            event.ignore()

    def _leave_zone(self) -> None:
        """Escape ends a tool first, and the zone in force only after that."""
        if not (self._session.tool or self.tools.pen) and self.tools.mode is Mode.PAN:
            self.tools.choose_zone(None)
