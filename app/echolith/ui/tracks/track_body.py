"""The widget that shows one track's curves."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QMenu, QWidget

from echolith.methods.editing.edit_rows import EditMark
from echolith.model.display.marks import Mark
from echolith.model.horizons import Horizon, unused_name
from echolith.model.report import Finding
from echolith.pipeline.result import Result
from echolith.ui.dialogs.prompts import rename_horizon
from echolith.ui.panels.doubts import doubtful
from echolith.ui.text import menu_text, tooltip
from echolith.ui.tracks.canvas import Canvas
from echolith.ui.tracks.editing import offer_edits, open_edit
from echolith.ui.tracks.levels import Level, levels_on, paint_levels
from echolith.ui.tracks.paint.curves import flagged_rows
from echolith.ui.tracks.paint.depths import paint_depth_labels
from echolith.ui.tracks.paint.doubts import paint_doubts
from echolith.ui.tracks.paint.horizons import paint_depth_line, paint_horizons
from echolith.ui.tracks.paint.marks import marks_on, paint_marks
from echolith.ui.tracks.picture import TrackPicture
from echolith.ui.tracks.scene import ZONES, TrackScene
from echolith.ui.tracks.tools import Pointer, Tools


class TrackBody(QWidget):
    def __init__(self, parent: QWidget, tools: Tools, scene: TrackScene) -> None:
        super().__init__(parent)
        self._tools, self._session, self._view = tools, tools.session, tools.view
        self.scene = scene
        self.levels: list[Level] = []
        self.marks: list[Mark] = []
        self.labels_marks = False
        self._picture = TrackPicture()
        self._cursor_strip = QRect()
        self._painted: object = None
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_scene(self, scene: TrackScene, result: Result, *, labels_marks: bool) -> None:
        """Repaints only if something differs, since most edits leave most tracks as they were."""
        self.scene, self.labels_marks = scene, labels_marks
        self.levels, self.marks = levels_on(scene, result), marks_on(scene, result)
        if self._content != self._painted:
            self.update()

    @property
    def _doubts(self) -> tuple[Finding, ...]:
        """Only the track of measured depth has the strip."""
        return doubtful(self._session) if self.scene.kind == "depth" and not self.scene.plotted else ()

    @property
    def _content(self) -> object:
        session = self._session
        marks = session.horizons, session.selected_horizon, session.selection, session.cursor, session.zone
        return self.scene, self.levels, self.marks, self.labels_marks, session.theme, marks, self._doubts

    def paintEvent(self, event: QPaintEvent) -> None:
        session, window, ratio = self._session, self._view.window, self._view.ratio
        theme, width = session.theme, self.width()
        picture = self._picture.of(self.scene, width, window, theme, ratio)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, picture)
            if session.selection:
                canvas, tint = Canvas(painter, width, window, theme, ratio), QColor(theme.accent)
                tint.setAlpha(60)
                canvas.fill_bands(flagged_rows(canvas, session.selection), 0, width, tint)
            paint_doubts(painter, self._doubts, window)
            room = paint_marks(painter, self.marks, window, width, theme, labels=self.labels_marks)
            paint_levels(painter, self.levels, window, width, theme, room)
            selected, named = session.selected_horizon, self.scene.kind == ZONES
            paint_horizons(
                painter,
                session.horizons,
                window,
                width,
                theme,
                labels=named,
                selected=selected,
                in_force=session.zone,
            )
            if self.scene.kind == "depth":
                paint_depth_labels(Canvas(painter, width, window, theme, ratio), self.scene)
            if session.cursor is not None:
                paint_depth_line(painter, window.y_of(session.cursor), width, theme.accent)
        self._cursor_strip, self._painted = self._strip_at_cursor(), self._content

    def _strip_at_cursor(self) -> QRect:
        depth, window = self._session.cursor, self._view.window
        if depth is None or not window.top <= depth <= window.base:
            return QRect()
        return QRect(0, int(window.y_of(depth)) - 1, self.width(), 4)

    def follow_cursor(self) -> None:
        self.update(self._cursor_strip)
        self.update(self._strip_at_cursor())

    def _pointer(self, at: QPointF | QPoint, modifiers: Qt.KeyboardModifier) -> Pointer:
        # The middle of the pixel, so that what is placed here is drawn on this very row.
        y = at.y() + 0.5 / self._view.ratio
        return Pointer(
            self.scene,
            self.levels,
            self.marks,
            at.x(),
            y,
            self.width(),
            self._view.window.depth_at(y),
            modifiers,
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._tools.press(self._pointer(event.position(), event.modifiers()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer = self._pointer(event.position(), event.modifiers())
        if event.buttons() == Qt.MouseButton.NoButton:
            self._tools.release(pointer)
            self.setCursor(self._tools.cursor_at(pointer))
            zone = self._tools.zone_at(pointer)
            if self.scene.kind == ZONES:
                self.setToolTip(tooltip(zone) if zone else "")
        self._tools.move(pointer)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._tools.release(self._pointer(event.position(), event.modifiers()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if horizon := self._tools.horizon_at(self._pointer(event.position(), event.modifiers())):
            rename_horizon(self, self._session, horizon)
        else:
            self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.unsetCursor()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._view.follow_wheel(event, event.position().y())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        session, pointer = self._session, self._pointer(event.pos(), event.modifiers())
        others = [mark for mark in self.marks if not isinstance(mark, EditMark)]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        offer_edits(menu, self._tools, self, pointer)
        self._offer_for_edits(menu, pointer)
        if horizon := self._tools.horizon_at(pointer):
            name = menu_text(horizon.name)
            menu.addAction(f"Rename {name}…", lambda: rename_horizon(self, session, horizon))
            menu.addAction(f"Delete {name}", lambda: session.edit_horizon("Delete horizon", horizon, None))
        elif mark := self._tools.mark_at(replace(pointer, marks=others), inside=True):
            self._offer_for_mark(menu, mark)
        else:
            new = Horizon(unused_name(session.horizons), self._tools.aimed_depth(pointer))
            menu.addAction("Pick a horizon here", lambda: session.edit_horizon("Pick horizon", None, new))
        menu.addAction("Show the whole well", self._view.show_all)
        menu.popup(event.globalPos())

    def _offer_for_edits(self, menu: QMenu, pointer: Pointer) -> None:
        """Edits may overlap, so each one here is offered."""
        for mark in self.marks:
            here = self._tools.mark_at(replace(pointer, marks=[mark]), inside=True)
            if here and isinstance(mark, EditMark):
                menu.addAction(f"Change {mark.label}…", partial(open_edit, self._tools, self, mark.index))
                menu.addAction(f"Remove {mark.label}", partial(self._remove, mark))
        menu.addSeparator()

    def _remove(self, mark: Mark) -> None:
        if mark.removed:
            self._session.set_parameters(mark.removed())

    def _offer_for_mark(self, menu: QMenu, mark: Mark) -> None:
        session, new = self._session, Horizon(unused_name(self._session.horizons), round(mark.top, 3))
        menu.addAction("Make this a horizon", lambda: session.edit_horizon("Pick horizon", None, new))
        if removed := mark.removed:
            menu.addAction(
                menu_text(
                    "Put the join back"
                    if mark.kind == "arrow"
                    else f"Remove {mark.label or 'this ' + mark.kind}"
                ),
                lambda: session.set_parameters(removed()),
            )
