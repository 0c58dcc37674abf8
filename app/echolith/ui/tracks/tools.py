"""What the mouse does in the tracks. A press starts a drag, which lives until the release."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip, QWidget

from echolith.model.display.marks import Mark
from echolith.model.display.snapping import strongest_contrast
from echolith.model.horizons import Horizon, unused_name, zones_of
from echolith.model.sampling import nearest_row
from echolith.pipeline.catalogue import all_steps, parameters_of
from echolith.pipeline.mouse import Pick
from echolith.pipeline.step import Missing
from echolith.ui.actions import reporting
from echolith.ui.dialogs.prompts import ask_text
from echolith.ui.session import Session
from echolith.ui.text import tooltip
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.levels import Level
from echolith.ui.tracks.scene import ZONES, Plotted, TrackScene

_GRIP = 4
_SNAP_PIXELS = 12
_CLICK_SLIP = 2  # Pixels that a hand moves while it clicks.


class Mode(Enum):
    PAN = Qt.CursorShape.CrossCursor
    PICK = Qt.CursorShape.PointingHandCursor
    SELECT = Qt.CursorShape.IBeamCursor


@dataclass(frozen=True)
class Pointer:
    """The mouse in a track's body, in pixels from its top left."""

    scene: TrackScene
    levels: list[Level]
    marks: list[Mark]
    x: float
    y: float
    width: float
    depth: float
    modifiers: Qt.KeyboardModifier


class Drag:
    """The drag is also the gesture of its edits, which makes them one undo step."""

    def __init__(self, tools: "Tools", start: Pointer) -> None:
        self.tools, self.session, self.start = tools, tools.session, start

    def move(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def release(self, pointer: Pointer) -> None:
        pass


class Pan(Drag):
    def move(self, pointer: Pointer) -> None:
        scale = self.tools.view.window.metres_per_pixel
        self.tools.view.show(self.start.depth - pointer.y * scale, scale)

    def release(self, pointer: Pointer) -> None:
        if pointer.y == self.start.y:
            self.session.select_horizon(None)
            self.session.select_rows(None)
            self._explain(pointer)

    def _explain(self, pointer: Pointer) -> None:
        from echolith.methods.lithology.lithology_report import explanation
        from echolith.pipeline.report import Subject

        if self.session.result and any(plotted.draw == "lithology" for plotted in pointer.scene.plotted):
            with suppress(Missing):
                text = explanation(Subject(self.session.result, self.session.units, cursor=pointer.depth))
                QToolTip.showText(QCursor.pos(), tooltip(text), self.tools.widget, msecShowTime=60_000)


class ChooseZone(Pan):
    """A click puts a zone in force, or the whole well if it was already. A drag pans."""

    def release(self, pointer: Pointer) -> None:
        if abs(pointer.y - self.start.y) <= _CLICK_SLIP:
            zone = self.tools.zone_at(self.start)
            self.tools.choose_zone(None if zone == self.session.zone else zone)


class SelectInterval(Drag):
    def move(self, pointer: Pointer) -> None:
        if self.session.result:
            depth = self.session.result.well.depth
            top, base = sorted((self.start.depth, pointer.depth))
            self.session.select_rows((depth >= top) & (depth <= base))

    release = move


class MoveHorizon(Drag):
    """Moves a horizon; without one, places a new one first."""

    def __init__(self, tools: "Tools", start: Pointer, horizon: Horizon | None) -> None:
        super().__init__(tools, start)
        self.label = "Move horizon" if horizon else "Pick horizon"
        self.horizon = horizon or Horizon(unused_name(self.session.horizons), tools.aimed_depth(start))
        if horizon is None:
            self.session.edit_horizon(self.label, None, self.horizon, self)
        self.session.select_horizon(self.horizon)

    def move(self, pointer: Pointer) -> None:
        if self.horizon in self.session.horizons:
            old, self.horizon = self.horizon, replace(self.horizon, depth=self.tools.aimed_depth(pointer))
            self.session.edit_horizon(self.label, old, self.horizon, self)


class MoveLevel(Drag):
    def __init__(self, tools: "Tools", start: Pointer, level: Level) -> None:
        super().__init__(tools, start)
        self.level = level

    def move(self, pointer: Pointer) -> None:
        value = self.level.setting_at(min(max((pointer.x - 1) / (pointer.width - 3), 0), 1))
        self.session.drag_parameters({self.level.key: value}, self, self.session.zone or self.level.zone)


class MoveMark(Drag):
    def __init__(self, tools: "Tools", start: Pointer, mark: Mark) -> None:
        super().__init__(tools, start)
        self.mark = mark

    def move(self, pointer: Pointer) -> None:
        if self.mark.moved:
            self.session.drag_parameters(self.mark.moved(self.tools.aimed_depth(pointer)), self)


class UseTool(SelectInterval):
    """A step's mouse tool. A drag shows as a selection until it is released."""

    def release(self, pointer: Pointer) -> None:
        # The interval stays lit while the tool asks its question.
        self._apply(pointer)
        self.session.select_rows(None)

    def _apply(self, pointer: Pointer) -> None:
        tool, parent = self.session.tool, self.tools.widget
        if tool is None or (tool.gesture == "drag" and abs(pointer.y - self.start.y) < 2):
            return
        with reporting(parent, tool.title):
            result = self.session.current_result()
            span = " to ".join(
                self.session.units.text(depth, "m") for depth in sorted({self.start.depth, pointer.depth})
            )
            answer = (
                ask_text(
                    parent,
                    f"{tool.title}: {span}",
                    tool.question,
                    options=tool.answers(result) if tool.answers else (),
                )
                if tool.question
                else ""
            )
            if answer is None:
                return
            step = next(step for step in all_steps() if tool in step.tools)
            plotted = _nearest_curve(self.start)
            curve, value = (
                (plotted.curve, plotted.scale.value_at(pointer.x / pointer.width)) if plotted else (None, 0.0)
            )
            depths = round(self.start.depth, 3), round(pointer.depth, 3)
            self.session.set_parameters(
                tool.apply(
                    Pick(result, parameters_of(step, result.recipe.values), *depths, curve, value, answer)
                )
            )


def distance_to(pointer: Pointer, plotted: Plotted) -> float:
    """Across the track, as a share of its width."""
    row = nearest_row(plotted.curve.depth, pointer.depth)
    share = plotted.scale.share(plotted.curve.values[row]) if row is not None else math.nan
    return abs(share - pointer.x / pointer.width) if math.isfinite(share) else math.inf


def _nearest_curve(pointer: Pointer) -> Plotted | None:
    lines = (p for p in pointer.scene.plotted if p.has_scale and p.draw != "image" and not p.is_recording)
    return min(lines, key=lambda plotted: distance_to(pointer, plotted), default=None)


class Tools:
    def __init__(self, session: Session, view: DepthView, widget: QWidget) -> None:
        self.session, self.view, self.widget = session, view, widget
        self.mode, self.snap = Mode.PAN, False
        self.pen: Callable[[Tools, Pointer], Drag] | None = None
        self._drag: Drag | None = None

    def zone_at(self, pointer: Pointer) -> str | None:
        """Only the zone track answers."""
        zones = zones_of(self.session.horizons) if pointer.scene.kind == ZONES else ()
        return next((zone.name for zone in zones if zone.top <= pointer.depth < zone.base), None)

    def choose_zone(self, zone: str | None) -> None:
        if zone != self.session.zone:
            self.session.zone = zone
            self.session.zone_changed.emit()

    def horizon_at(self, pointer: Pointer) -> Horizon | None:
        nearest = min(
            self.session.horizons, key=lambda horizon: abs(horizon.depth - pointer.depth), default=None
        )
        return nearest if nearest and abs(self.view.window.y_of(nearest.depth) - pointer.y) <= _GRIP else None

    def mark_at(self, pointer: Pointer, *, inside: bool = False) -> Mark | None:
        """A mark that can be dragged from here; with `inside`, any mark here."""

        def distance(mark: Mark) -> float:
            top, base = sorted(
                map(self.view.window.y_of, (mark.top, mark.top if mark.base is None else mark.base))
            )
            if inside:
                return max(top - pointer.y, pointer.y - base, 0)
            handle = mark.base if mark.kind == "tie" and mark.base is not None else mark.top
            return abs(self.view.window.y_of(handle) - pointer.y) if mark.moved else math.inf

        nearest = min(pointer.marks, key=distance, default=None)
        return nearest if nearest and distance(nearest) <= _GRIP else None

    def level_at(self, pointer: Pointer) -> Level | None:
        here = [level for level in pointer.levels if level.top <= pointer.depth <= level.base]
        nearest = min(here, key=lambda level: abs(level.x(pointer.width) - pointer.x), default=None)
        return nearest if nearest and abs(nearest.x(pointer.width) - pointer.x) <= _GRIP else None

    def aimed_depth(self, pointer: Pointer) -> float:
        """Where a horizon goes: under the mouse, or at the strongest contrast nearby in the track's curve."""
        depth, result = pointer.depth, self.session.result
        if self.snap and result:
            lines = [p for p in pointer.scene.plotted if p.draw == "line" and p.style.source != "BIT"]
            lines.sort(key=lambda plotted: plotted.is_recording)
            # A corrected curve is a better guide than the raw one beside it.
            guide = next((p for p in lines if p.name == "DT_COR"), lines[0] if lines else None)
            curve = guide.curve if guide else result.find("DT_COR") or result.find("gamma")
            reach = max(_SNAP_PIXELS * self.view.window.metres_per_pixel, 0.5)
            if curve:
                depth = strongest_contrast(curve, depth, reach, log=bool(guide and guide.scale.log))
        return round(depth, 3)

    def cursor_at(self, pointer: Pointer) -> Qt.CursorShape:
        if self.session.tool or self.pen or (self.mode is Mode.PAN and self.zone_at(pointer)):
            return Qt.CursorShape.PointingHandCursor
        if self.mode is not Mode.SELECT and (self.horizon_at(pointer) or self.mark_at(pointer)):
            return Qt.CursorShape.SizeVerCursor
        if self.mode is Mode.PAN and self.level_at(pointer):
            return Qt.CursorShape.SizeHorCursor
        return self.mode.value

    def press(self, pointer: Pointer) -> None:
        if self.pen:
            self._drag = self.pen(self, pointer)
        elif self.session.tool:
            self._drag = UseTool(self, pointer)
        elif self.mode is Mode.SELECT or pointer.modifiers & Qt.KeyboardModifier.ShiftModifier:
            self._drag = SelectInterval(self, pointer)
        elif self.mode is Mode.PAN and pointer.scene.kind == ZONES:
            # Horizons are not gripped here, or a thin zone could never be clicked.
            self._drag = ChooseZone(self, pointer)
        elif (horizon := self.horizon_at(pointer)) or self.mode is Mode.PICK:
            self._drag = MoveHorizon(self, pointer, horizon)
        elif mark := self.mark_at(pointer):
            self._drag = MoveMark(self, pointer, mark)
        elif level := self.level_at(pointer):
            self._drag = MoveLevel(self, pointer, level)
        else:
            self._drag = Pan(self, pointer)

    def move(self, pointer: Pointer) -> None:
        if self._drag:
            self._drag.move(pointer)
        self.session.move_cursor(self.view.window.depth_at(pointer.y))

    def release(self, pointer: Pointer) -> None:
        drag, self._drag = self._drag, None
        if drag:
            drag.release(pointer)

    def cancel(self) -> bool:
        """Takes back the drag under way. False if there was none."""
        drag, self._drag = self._drag, None
        if drag:
            self.session.abandon(drag)
        return drag is not None
