"""Measurements at single depths, with their trend and a regional table to compare with."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.survey import GROUP, WellPath
from echolith.model.attachment import Field
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.display.scales import round_limits
from echolith.model.roles import plain_mnemonic
from echolith.model.sampling import SAME_DEPTH
from echolith.model.units import convert, convertible
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice
from echolith.pipeline.step import Missing, Step


@dataclass(frozen=True)
class PointParameters:
    trend: str = choice("Trend", ("none", "linear", "exponential"), "Fitted against true vertical depth.")


@dataclass(frozen=True, eq=False)
class PointLog:
    points: Curve
    trend: Curve | None
    regional: Curve | None


@dataclass(frozen=True, eq=False)
class PointLogs:
    logs: tuple[PointLog, ...]


def point_curve(name: str, unit: str, depth: Floats, values: Floats) -> Curve | None:
    """Samples from one depth are set a hair apart, since a curve's depths must increase."""
    rows = np.flatnonzero(np.isfinite(depth + values))
    rows = rows[np.argsort(depth[rows], kind="stable")]
    ramp = np.arange(len(rows)) * SAME_DEPTH
    return (
        Curve(name, unit, np.maximum.accumulate(depth[rows] - ramp) + ramp, values[rows])
        if len(rows)
        else None
    )


def _trend(context: Context, points: Curve, path: WellPath, form: str) -> Curve | None:
    exponential, vertical = form == "exponential", path.vertical_depth(points.depth)
    if np.ptp(vertical) < 0.1 or (exponential and (points.values <= 0).any()):
        context.note(f"{points.name} allows no {form} trend.", code="no_trend")
        return None
    slope, level = np.polyfit(vertical, np.log(points.values) if exponential else points.values, 1)
    words = f"{np.exp(level):.4g}·exp({slope:.4g}·TVD)" if exponential else f"{level:.4g} {slope:+.4g}·TVD"
    context.note(f"{points.name} = {words}, with TVD in m.", code="trend")
    depth = np.linspace(points.depth[0], points.depth[-1], 200)
    line = level + slope * path.vertical_depth(depth)
    return Curve(
        f"{points.name} trend", points.unit, depth, np.exp(line) if exponential else line, description=words
    )


def _regional(context: Context, field: Field, name: str, path: WellPath) -> Curve | None:
    """The regional table's column of the same name or, failing that, its only one in such a unit."""
    table = context.attachment("trend")
    if table is None or (depth := table.si("depth")) is None:
        return None
    fitting = [
        f for f in table.fields if not f.role and (f.unit == field.unit or convertible(f.unit, field.unit))
    ]
    fitting = [f for f in fitting if plain_mnemonic(f.name) == plain_mnemonic(field.name)] or fitting
    if (
        len(fitting) != 1
        or (known := point_curve("", "", path.measured_depth(depth), fitting[0].values)) is None
    ):
        context.note(
            f"The regional table has no column that matches {field.name}.", code="no_regional_column"
        )
        return None
    even = np.unique(np.linspace(known.depth[0], known.depth[-1], 2000))
    values = convert(np.interp(even, known.depth, known.values), fitting[0].unit, field.unit)
    return Curve(f"{name} regional", field.unit, even, values)


def _offer(context: Context, log: PointLog) -> None:
    left, right = round_limits(np.repeat(log.points.values, 200))
    style = CurveStyle(
        log.points.name, left, right, log.points.unit, wrap=False, colour="#00695c", draw="points"
    )
    lines = (("trend", "solid", "#00695c"), ("regional", "dashed", "#bf360c"))
    styles = (
        replace(style, source=f"{style.source} {word}", draw="line", line=line, colour=colour)
        for word, line, colour in lines
    )
    context.offer_tracks(Track(log.points.name, width=0.8, curves=(style, *styles)))
    for curve in filter(None, (log.points, log.trend, log.regional)):
        context.show(curve)


def run(context: Context, parameters: PointParameters) -> None:
    logs: dict[str, PointLog] = {}
    path = context.product(WellPath)
    for table in (table for table in context.well.attachments if table.kind == "points"):
        for field in (field for field in table.fields if not field.role):
            name, depth = field.name, table.si("depth")
            while name in logs or context.well.find(name):
                name += " points"
            if path and depth is not None and (points := point_curve(name, field.unit, depth, field.values)):
                trend = (
                    None if parameters.trend == "none" else _trend(context, points, path, parameters.trend)
                )
                logs[name] = PointLog(points, trend, _regional(context, field, name, path))
                _offer(context, logs[name])
    if not logs:
        context.hide()
        raise Missing("point data: use File > Import")
    context.publish(PointLogs(tuple(logs.values())))


STEP = Step(
    "points",
    "Point data",
    GROUP,
    run,
    PointParameters,
    equation="Trend: least squares of the value, or of its logarithm, on true vertical depth",
    assumptions="The regional table's depths are vertical, and it is linear between its rows.",
    enabled=None,
    reports=("Point data",),
    by_zone=False,
)
