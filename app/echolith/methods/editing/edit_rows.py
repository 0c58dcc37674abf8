"""Edits by hand, as a recipe holds them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.editing.splice import DEPTHS
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import Text, choice, declare, quantity, text
from echolith.pipeline.rows import rows, with_row

EDITS = "edits.rows"
ACTIONS = {
    "remove": "Remove",
    "bridge": "Bridge with a line",
    "redraw": "Redraw by hand",
    "despike": "Despike",
    "smooth": "Smooth",
    "set": "Set to a value",
    "scale": "Scale",
    "take": "Take from another curve",
    "rebuild": "Rebuild from the other logs",
    "keep": "Keep as recorded",
}
# These leave some of the log as it stands, or start from it. The others put something else in its place.
ADJUSTING = ("despike", "smooth", "scale", "take")
_REPLACING = tuple(action for action in ACTIONS if action not in ADJUSTING)
SONIC_NAMES = ("sonic", "DT_COR", "VP")
# Wide enough for a level of any log, in any unit.
_LEVELS = (-1e9, 1e9)
# m: long enough to hold a spike and the rock on both sides, at the usual half-foot step.
USUAL_WINDOW = 1.5


def points_of(words: str) -> Floats:
    """Rows of depth and value."""
    try:
        pairs = [(float(d), float(v)) for d, v in (pair.split() for pair in words.split(";") if pair.strip())]
    except ValueError:
        raise ValueError("each point is a depth and a value, with ; before the next") from None
    if not np.isfinite(pairs).all():
        raise ValueError("a point is not a finite number")
    return np.array(pairs, dtype=np.float64).reshape(-1, 2)


def points_text(points: Iterable[tuple[float, float]]) -> str:
    return "; ".join(f"{depth:.3f} {value:.5g}" for depth, value in sorted(points))


@dataclass(frozen=True, kw_only=True)
class _Points(Text):
    def parse(self, raw: Any) -> str:
        points_of(words := super().parse(raw))
        return words


@dataclass(frozen=True)
class Edit:
    curve: str = text("Log", "", "A role or a name. The sonic's edits are made to DT_COR.")
    top: float | None = quantity("Top", None, "m", DEPTHS, "Measured depth.")
    base: float | None = quantity("Base", None, "m", DEPTHS, "Measured depth.")
    action: str = choice("Action", tuple(ACTIONS), "What is done to the interval.")
    window: float | None = quantity("Window", None, "m", (0.01, 20), "To despike or smooth. Auto: 1.5 m.")
    factor: float | None = quantity("Multiply by", None, "", (-1e6, 1e6), "To scale. Auto: 1.")
    value: float | None = quantity("Value", None, "", _LEVELS, "The value to set, or to add after scaling.")
    unit: str = text("Unit", "", "Of the value and the points. Empty: the log's own, or us/m for the sonic.")
    source: str = text("Take from", "", "A role or a name.")
    points: str = declare(
        _Points(label="Points", default="", help="To redraw: depth in m and value, as in 100 250; 101 260.")
    )
    reason: str = text("Reason", "", "It is written to exports.")

    @property
    def span(self) -> tuple[float, float]:
        top, base = sorted((self.top or 0.0, self.base or 0.0))
        return top, base

    def rows_of(self, depth: Floats) -> Flags:
        top, base = self.span
        return (depth >= top) & (depth <= base)

    def is_of_sonic(self, well: Well) -> bool:
        log = well.find(self.curve)
        return self.curve in SONIC_NAMES or (log is not None and log.role == "sonic")


@dataclass(frozen=True)
class EditParameters:
    rows: tuple[Edit, ...] = rows(
        "Edits", Edit, "They are made in this order.", ("curve", "top", "base", "action"), of_one_well=True
    )


@dataclass(frozen=True)
class EditMark(Mark):
    """`index` is the edit's place among the rows."""

    index: int = 0


def with_edit(edits: Sequence[Edit], index: int, new: Edit | None) -> Changes:
    return {EDITS: with_row(edits, index, new)}


def edits_in_force(context: Context) -> tuple[Edit, ...]:
    return context.parameters(EditParameters).rows if context.is_enabled("edits") else ()


def sonic_settled_by_hand(context: Context, actions: Sequence[str] = _REPLACING) -> Flags:
    """Where one of these actions says what the sonic is, so that automatic repair has no part."""
    settled = np.zeros(len(context.depth), dtype=bool)
    for edit in edits_in_force(context):
        if edit.action in actions and edit.is_of_sonic(context.well):
            settled |= edit.rows_of(context.depth)
    return settled
