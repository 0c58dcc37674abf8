"""Editing a log on its track: the menu over a selected interval, and the pen that redraws."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QWidget

from echolith.arrays import runs_of
from echolith.methods.editing.edit_rows import ACTIONS, SONIC_NAMES, Edit, points_of, points_text
from echolith.model.curve import RecordedCurve
from echolith.model.units import convert, convertible, si_factor
from echolith.pipeline.result import Result
from echolith.ui.dialogs.edit import EditDialog, edits_of
from echolith.ui.session import Session
from echolith.ui.text import menu_text
from echolith.ui.tracks.scene import Plotted
from echolith.ui.tracks.tools import Drag, Pointer, Tools, distance_to

_REBUILT = ("sonic", "shear", "density")
# m: the interval reaches this far past its outer samples, so that rounding leaves none out.
_MARGIN = 0.001


@dataclass(frozen=True)
class _Target:
    """A log that can be edited: `source` is what the recipe calls it, and `unit` the one on show."""

    source: str
    name: str
    unit: str


def _target(session: Session, result: Result, plotted: Plotted) -> _Target | None:
    curve = plotted.curve.log if isinstance(plotted.curve, RecordedCurve) else plotted.curve
    if curve.role == "sonic" or (curve.name in SONIC_NAMES and curve is result.derived.get(curve.name)):
        unit = plotted.scale.unit
        return _Target(
            "sonic", "DT_COR", unit if convertible(unit, "us/m") else session.units.unit_for("us/m")
        )
    if result.well.curve(curve.name) is curve:
        return _Target(curve.role or curve.name, result.name_of(curve), plotted.scale.unit)
    return None


def _targets(session: Session, pointer: Pointer) -> list[tuple[_Target, Plotted]]:
    """Nearest the mouse first."""
    result = session.result
    scaled = (p for p in pointer.scene.plotted if p.has_scale and p.draw != "image")
    lines = sorted(scaled, key=partial(distance_to, pointer))
    return [(target, p) for p in lines if result and (target := _target(session, result, p))]


def _selected_span(session: Session, depth: float) -> tuple[float, float] | None:
    """The selected stretch that is nearest this depth."""
    if (selection := session.selection) is None:
        return None
    starts, ends = runs_of(selection.values == 1)
    tops, bases = selection.depth[starts], selection.depth[ends - 1]
    nearest = np.argmin(np.maximum(tops - depth, depth - bases))
    return round(float(tops[nearest]) - _MARGIN, 3), round(float(bases[nearest]) + _MARGIN, 3)


def offer_edits(menu: QMenu, tools: Tools, body: QWidget, pointer: Pointer) -> None:
    """The nearest log's edits, and a submenu for each other log in the track."""
    session = tools.session
    targets = {target.source: target for target, _ in _targets(session, pointer)}
    span = _selected_span(session, pointer.depth)
    if not targets:
        return
    menu.addSeparator()
    if span is None:
        menu.addAction("To edit a log, Shift-drag over it first").setEnabled(False)
        return
    for number, target in enumerate(targets.values()):
        title = menu_text(f"Edit {target.name}")
        if number == 0:
            menu.addAction(f"{title}, {' to '.join(session.units.text(d, 'm') for d in span)}").setEnabled(
                False
            )
        holder = menu.addMenu(title) if number else menu
        for action, words in ACTIONS.items():
            edit = Edit(target.source, *span, action, unit=target.unit)
            entry = holder.addAction(f"{words}…", partial(open_edit, tools, body, edit))
            entry.setEnabled(action != "rebuild" or target.source in _REBUILT)
    menu.addSeparator()


def open_edit(tools: Tools, body: QWidget, edit: Edit | int) -> None:
    """A new edit, or the one in this row."""
    session, window = tools.session, tools.widget.window()
    for other in window.findChildren(EditDialog):
        other.reject()
    edits, result = edits_of(session), session.result
    if result is None or (isinstance(edit, int) and edit >= len(edits)):
        return
    index, edit = (edit, edits[edit]) if isinstance(edit, int) else (len(edits), edit)
    log = result.find("DT_COR" if edit.is_of_sonic(result.well) else edit.curve)
    edit = replace(edit, unit=edit.unit or (log.unit if log else ""))
    corner = body.mapToGlobal(QPoint(body.width() + 8, 0))
    dialog = EditDialog(window, session, edit, index, result.name_of(log) if log else edit.curve)

    def hand_over_pen() -> None:
        tools.pen = partial(_Stroke, dialog) if dialog.edit.action == "redraw" else None

    hand_over_pen()
    dialog.action_changed.connect(hand_over_pen)
    dialog.finished.connect(lambda: setattr(tools, "pen", None))
    # Beside the track, so that the result is in view.
    if corner.x() + dialog.sizeHint().width() > window.screen().availableGeometry().right():
        corner -= QPoint(body.width() + dialog.sizeHint().width() + 16, 0)
    dialog.move(corner)
    dialog.show()


class _Stroke(Drag):
    """One stroke of the pen, which replaces the earlier points that it passes."""

    def __init__(self, dialog: EditDialog, tools: Tools, start: Pointer) -> None:
        super().__init__(tools, start)
        edit, result = dialog.edit, self.session.result
        log = result.well.find(edit.curve) if result else None
        sources = (edit.curve, log and log.role, "sonic" if edit.curve in SONIC_NAMES else None)
        self._plotted = next((p for t, p in _targets(self.session, start) if t.source in sources), None)
        self._dialog, self._last = dialog, round(start.depth, 3)
        self.move(start)

    def move(self, pointer: Pointer) -> None:
        if self._plotted is None or self.tools.pen is None:
            return
        edit, depth, unit = self._dialog.edit, round(pointer.depth, 3), self._plotted.curve.unit
        value = self._plotted.scale.value_at(min(max(pointer.x / pointer.width, 0), 1))
        if convertible(unit, edit.unit):
            value = convert(value, unit, edit.unit)
        elif self._plotted.curve.name == "VP" and value > 0:
            value = 1 / (value * si_factor(unit)) / si_factor(edit.unit)
        (top, base), (above, below) = edit.span, sorted((self._last, depth))
        kept = [(d, v) for d, v in points_of(edit.points) if d != depth and not above < d < below]
        self._last = depth
        drawn = [(depth, value)] if top <= depth <= base else []
        self._dialog.preview(replace(edit, points=points_text([*kept, *drawn])))
