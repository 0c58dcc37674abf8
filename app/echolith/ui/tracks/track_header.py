"""The widget above a track, where the track and its curves are edited."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QWidget

from echolith.model.display.layout import DEPTH_AXES, CurveStyle, Layout, Track
from echolith.ui.dialogs.curve_style import CurveStyleDialog
from echolith.ui.dialogs.prompts import ask_text
from echolith.ui.session import Session
from echolith.ui.text import menu_text, tooltip
from echolith.ui.tracks.paint.header import header_rows, paint_header
from echolith.ui.tracks.scene import ZONES, Plotted, TrackScene

_GRIP = 5
_ZONES_HINT = "Click a zone to put it in force. Click it again, or press Escape, for the whole well."
_HINT = "Double-click a curve to edit it. Drag the header to move the track, or its edge to resize it."


class TrackHeader(QWidget):
    """Both signals carry the track's scene, an x in the parent, and the gesture."""

    edge_dragged = Signal(object, int, object)
    dragged = Signal(object, int, object)

    def __init__(self, parent: QWidget, session: Session, scene: TrackScene) -> None:
        super().__init__(parent)
        self._session, self.scene = session, scene
        self._gesture: object = None
        self._pressed_at, self._resizing = 0.0, False
        self.setMouseTracking(True)
        # The zone track is in no layout, so there is nothing to move, rename or remove.
        self.setEnabled(scene.kind != ZONES)
        self.setToolTip(tooltip(_ZONES_HINT if scene.kind == ZONES else _HINT))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_header(painter, self.scene, self.width(), self.height(), self._session.theme)

    def _plotted_at(self, at: QPoint | QPointF) -> Plotted | None:
        rows = header_rows(self.scene, self.width(), self.height())
        return next((plotted for plotted, box in rows if box.top() <= at.y() < box.bottom()), None)

    def _on_edge(self, x: float) -> bool:
        return x >= self.width() - _GRIP and self.scene.is_flexible

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._gesture, self._pressed_at = object(), event.position().x()
            self._resizing = self._on_edge(self._pressed_at)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        if self._gesture is None:
            self.setCursor(Qt.CursorShape.SplitHCursor if self._on_edge(x) else Qt.CursorShape.ArrowCursor)
            plotted = self._plotted_at(event.position())
            self.setToolTip(
                tooltip(f"{plotted.name}: {plotted.curve.description}\n{_HINT}" if plotted else _HINT)
            )
        elif self._resizing:
            self.edge_dragged.emit(self.scene, self.x() + round(x), self._gesture)
        elif abs(x - self._pressed_at) > _GRIP:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        self.unsetCursor()
        if gesture and not self._resizing:
            self.dragged.emit(self.scene, self.x() + round(event.position().x()), gesture)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if plotted := self._plotted_at(event.position()):
            self._edit_curve(plotted)
        else:
            self._rename()

    def _edit_curve(self, plotted: Plotted) -> None:
        CurveStyleDialog(self.window(), self._session, self.scene, plotted).open()

    def _rename(self) -> None:
        if (title := ask_text(self, "Rename track", "Title", self.scene.title)) is not None:
            self._session.edit_layout("Rename track", self._layout.with_track(self.scene.index, title=title))

    @property
    def _layout(self) -> Layout:
        return self._session.project.layout

    def _offer(self, menu: QMenu, text: str, layout: Callable[[], Layout], label: str = "") -> None:
        session = self._session
        menu.addAction(menu_text(text), lambda: session.edit_layout(label or text, layout()))

    def _offer_curves(self, menu: QMenu) -> None:
        layout, index = self._layout, self.scene.index
        if (result := self._session.result) is None:
            return
        for name, curve in result.curves.items():
            style = CurveStyle(result.source_of(curve))
            if not self.scene.find(style.source) and curve.extent:
                self._offer(menu, name, partial(layout.with_curve, index, style), "Add curve")

    def _offer_axes(self, menu: QMenu) -> None:
        layout, index, result = self._layout, self.scene.index, self._session.result
        self._offer(menu, "MD", partial(layout.with_track, index, curves=()), "Change axis")
        for name in (name for name in DEPTH_AXES if result and name in result.derived | result.shown):
            self._offer(
                menu, name, partial(layout.with_track, index, curves=(CurveStyle(name),)), "Change axis"
            )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        layout, index = self._layout, self.scene.index
        menu = QMenu(self.window())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if plotted := self._plotted_at(event.pos()):
            menu.addAction(menu_text(f"Edit {plotted.name}…"), lambda: self._edit_curve(plotted))
            self._offer(
                menu, f"Remove {plotted.name}", lambda: layout.without_curve(index, plotted.style.source)
            )
        if self.scene.kind == "depth":
            self._offer_axes(menu.addMenu("Axis"))
        else:
            self._offer_curves(menu.addMenu("Add curve"))
            menu.addSeparator()
        menu.addAction("Rename track…", self._rename)
        self._offer(menu, "Add track", lambda: layout.spliced(index + 1, index + 1, Track("Track")))
        self._offer(
            menu, "Add depth track", lambda: layout.spliced(index + 1, index + 1, Track("Depth", "depth"))
        )
        if len(layout.tracks) > 1:
            self._offer(menu, "Remove track", lambda: layout.spliced(index, index + 1))
        menu.popup(event.globalPos())
