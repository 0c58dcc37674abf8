"""The row of tracks: keeps their widgets in step with the layout and the well."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from echolith.model.display.layout import CurveStyle
from echolith.ui.tracks.paint.header import header_height
from echolith.ui.tracks.scene import (
    ZONES,
    TrackScene,
    build_scene,
    horizon_track,
    least_width,
    track_edges,
)
from echolith.ui.tracks.tools import Tools
from echolith.ui.tracks.track_body import TrackBody
from echolith.ui.tracks.track_header import TrackHeader

CURVE_MIME = "application/x-echolith-curves"


class TrackArea(QWidget):
    def __init__(self, tools: Tools) -> None:
        super().__init__()
        self._tools, self._session, self._view = tools, tools.session, tools.view
        self.scenes: tuple[TrackScene, ...] = ()
        self.headers: list[TrackHeader] = []
        self.bodies: list[TrackBody] = []
        self._theme = self._session.theme
        self._shapes: object = None
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._session.cursor_moved.connect(self._follow_cursor)
        self._session.selection_changed.connect(self._repaint_bodies)
        self._session.zone_changed.connect(self._repaint_bodies)
        self._view.changed.connect(self._repaint_bodies)

    def refresh(self) -> None:
        session, result = self._session, self._session.drawn
        self.scenes = build_scene(result, session.project.layout, session.units) if result else ()
        self._follow_zone_track()
        while len(self.bodies) > len(self.scenes):
            self._remove_widgets(-1)
        for scene in self.scenes[len(self.bodies) :]:
            self._add_widgets(scene, len(self.bodies))
        named = horizon_track(self.scenes)
        for scene, header, body in zip(self.scenes, self.headers, self.bodies, strict=True):
            if header.scene.heading != scene.heading or self._theme != session.theme:
                header.update()
            header.scene = scene
            assert result
            body.show_scene(scene, result, labels_marks=scene is named)
        self._theme = session.theme
        shapes = [(scene.index, scene.kind, scene.width, scene.heading) for scene in self.scenes]
        if shapes != self._shapes:
            self._shapes = shapes
            self.setMinimumWidth(least_width(self.scenes, roomy=True))
            self._arrange()

    def _follow_zone_track(self) -> None:
        """The other tracks keep their widgets, since the first horizon appears in the middle of a drag."""
        had = next((place for place, body in enumerate(self.bodies) if body.scene.kind == ZONES), None)
        has = next((place for place, scene in enumerate(self.scenes) if scene.kind == ZONES), None)
        if had is not None and had != has:
            self._remove_widgets(had)
        if has is not None and had != has and has <= len(self.bodies):
            self._add_widgets(self.scenes[has], has)

    def _remove_widgets(self, place: int) -> None:
        for widget in (self.headers.pop(place), self.bodies.pop(place)):
            widget.hide()
            widget.deleteLater()

    def _add_widgets(self, scene: TrackScene, place: int) -> None:
        header, body = TrackHeader(self, self._session, scene), TrackBody(self, self._tools, scene)
        header.edge_dragged.connect(self._resize_track)
        header.dragged.connect(self._move_track)
        self.headers.insert(place, header)
        self.bodies.insert(place, body)
        header.show()
        body.show()

    def _arrange(self) -> None:
        edges, top = track_edges(self.scenes, self.width()), header_height(self.scenes)
        for left, right, header, body in zip(edges, edges[1:], self.headers, self.bodies, strict=False):
            header.setGeometry(left, 0, right - left, top)
            body.setGeometry(left, top, right - left, self.height() - top)
        self._view.resize(self.height() - top, self.devicePixelRatioF())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self._arrange()
        return super().event(event)

    def _repaint_bodies(self) -> None:
        for body in self.bodies:
            body.update()

    def _follow_cursor(self) -> None:
        for body in self.bodies:
            body.follow_cursor()

    def _scene_at(self, x: float) -> TrackScene:
        """Of the layout's own tracks."""
        bodies = [body for body in self.bodies if body.scene.kind != ZONES]
        return next((b.scene for b in bodies if x < b.x() + b.width()), bodies[-1].scene)

    def _move_track(self, scene: TrackScene, x: int, gesture: object) -> None:
        layout = self._session.project.layout.with_track_moved(scene.index, self._scene_at(x).index)
        self._session.edit_layout("Move track", layout, gesture)

    def _resize_track(self, scene: TrackScene, x: int, gesture: object) -> None:
        """The edge follows the mouse: the tracks to its right share what is left."""
        flexible = [body for body in self.bodies if body.scene.is_flexible]
        body = next(body for body in flexible if body.scene.index == scene.index)
        others = flexible[flexible.index(body) + 1 :] or flexible[:-1]
        if not others:
            return
        least = {one: least_width((one.scene,), roomy=True) for one in flexible}
        spare = {other: other.width() - least[other] for other in others}
        gain = min(max(x - body.x(), least[body]) - body.width(), sum(spare.values()))
        givers = spare if gain > 0 else {other: other.width() for other in others}
        pixels = {
            one: one.width() - gain * givers.get(one, 0) / (sum(givers.values()) or 1) for one in flexible
        }
        pixels[body] += gain
        share, layout = (
            sum(one.scene.width for one in flexible) / sum(pixels.values()),
            self._session.project.layout,
        )
        for one, width in pixels.items():
            layout = layout.with_track(one.scene.index, width=width * share)
        self._session.edit_layout("Resize track", layout, gesture)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(CURVE_MIME) and bool(self.scenes))

    def dropEvent(self, event: QDropEvent) -> None:
        """Curves dropped on a depth track get a new track beside it."""
        sources = bytes(event.mimeData().data(CURVE_MIME).data()).decode().splitlines()
        scene, layout = self._scene_at(event.position().x()), self._session.project.layout
        if scene.kind == "depth":
            layout = layout.with_new_track(sources, scene.index + 1)
        else:
            for source in (source for source in sources if not scene.find(source)):
                layout = layout.with_curve(scene.index, CurveStyle(source))
        self._session.edit_layout("Add curve", layout)
        event.acceptProposedAction()
