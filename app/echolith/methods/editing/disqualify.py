"""Intervals that the user has ruled out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from echolith.errors import ParameterError
from echolith.methods.editing.runs import GROUP, named_curves
from echolith.methods.editing.splice import DEPTHS
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool, Pick
from echolith.pipeline.parameters import curves, quantity, text
from echolith.pipeline.rows import rows, with_row
from echolith.pipeline.step import Step

_REASONS = ("Tool failure", "Tool stuck", "Washout", "Digitising error")
# ΔT and the transit times are rebuilt from one another, so ruling out one rules out all.
_SONIC = ("sonic", "near_time", "far_time")


@dataclass(frozen=True)
class Interval:
    top: float | None = quantity("Top", None, "m", DEPTHS, "Measured depth.")
    base: float | None = quantity("Base", None, "m", DEPTHS, "Measured depth.")
    curves: tuple[str, ...] = curves("Logs", "", "Roles or names. Empty: all.")
    reason: str = text("Reason", "", "It is shown on the track and written to exports.")

    @property
    def span(self) -> tuple[float, float]:
        top, base = sorted((self.top or 0.0, self.base or 0.0))
        return top, base


@dataclass(frozen=True)
class DisqualifyParameters:
    intervals: tuple[Interval, ...] = rows(
        "Intervals", Interval, "Nothing is computed from these.", ("top", "base"), of_one_well=True
    )


def _with_interval(intervals: Sequence[Interval], index: int, new: Interval | None) -> Changes:
    return {"disqualify.intervals": with_row(intervals, index, new)}


def without(well: Well, interval: Interval) -> Well:
    named = list(filter(None, map(well.find, interval.curves))) if interval.curves else list(well.curves)
    if any(curve.role == "sonic" for curve in named):
        named += filter(None, map(well.by_role, _SONIC))
    top, base = interval.span
    return well.with_curves(
        replace(c, values=np.where((c.depth >= top) & (c.depth <= base), np.nan, c.values)) for c in named
    )


def run(context: Context, parameters: DisqualifyParameters) -> None:
    if not parameters.intervals:
        return
    well = context.well
    context.publish(parameters)
    for index, interval in enumerate(parameters.intervals):
        named_curves(context, interval.curves)
        well, (top, base) = without(well, interval), interval.span
        context.mark(
            Mark(
                "hatch",
                top,
                base,
                interval.reason,
                interval.curves,
                "#c62828",
                removed=partial(_with_interval, parameters.intervals, index, None),
            )
        )
    context.put_well(well)


def _add(pick: Pick, *, one: bool) -> Changes:
    curve, intervals = pick.curve, pick.parameters.intervals
    if one and curve and curve.name in ("DT_COR", "VP"):
        curve = next(filter(None, map(pick.result.well.by_role, _SONIC)), None)
    if one and (curve is None or pick.result.well.curve(curve.name) is not curve):
        raise ParameterError("Start the drag on an input log. Derived curves follow their inputs.")
    logs = (curve.role or curve.name,) if one and curve else ()
    return _with_interval(intervals, len(intervals), Interval(*pick.interval, logs, pick.answer))


STEP = Step(
    "disqualify",
    "Disqualify",
    GROUP,
    run,
    DisqualifyParameters,
    equation="Readings in these intervals are taken as missing",
    assumptions="The input file is not changed. Right-click the hatching to take it away.",
    tools=tuple(
        MouseTool(
            title,
            f"Drag over an interval {hint}",
            "drag",
            partial(_add, one=one),
            "Reason",
            lambda _: _REASONS,
        )
        for title, hint, one in (
            ("Pick in one log", "of a log", True),
            ("Pick in all logs", "of any track", False),
        )
    ),
    reports=("Quality",),
    by_zone=False,
)
