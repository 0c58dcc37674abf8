"""The well's path, and point data against depth."""

import numpy as np

from echolith.methods.borehole.points import PointLogs
from echolith.methods.borehole.survey import WellPath
from echolith.model.display.figure import Figure, FigureAxis, Series
from echolith.model.display.table import Cell, Columns, Table
from echolith.model.units import convert
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.step import Missing


def _path(subject: Subject) -> list[Part]:
    path, unit = subject.result.product(WellPath), subject.units.depth
    if path is None or (survey := path.trajectory) is None:
        raise Missing("a survey: use File > Import. Without one the well is assumed vertical")
    north, east, down = convert(survey.stations, "m", unit).T
    offset = np.hypot(north, east)
    axes = FigureAxis(heading("East", unit)), FigureAxis(heading("North", unit))
    plan = Figure(
        "Plan",
        *axes,
        (Series(east, north), Series(east[:1], north[:1], "first station", "points")),
        equal_scales=True,
    )
    section = Figure(
        "Section",
        FigureAxis(heading("Offset", unit)),
        FigureAxis(heading("TVD", unit), reversed=True),
        (Series(offset, down),),
    )
    headings = (
        heading("MD", unit),
        "Inclination [deg]",
        "Azimuth [deg]",
        *(heading(n, unit) for n in ("TVD", "North", "East")),
    )
    columns = Columns(
        [
            convert(survey.depth, "m", unit),
            np.degrees(survey.inclination),
            np.degrees(survey.azimuth),
            down,
            north,
            east,
        ]
    )
    bearing = np.degrees(np.arctan2(east[-1], north[-1])) % 360
    caption = (
        f"Total offset {offset[-1]:.1f} {unit} towards {bearing:.0f}°, at a true vertical depth of "
        f"{down[-1]:.1f} {unit}."
    )
    return [caption, plan, section, Table("Stations", headings, columns, survey.depth)]


def _points(subject: Subject) -> list[Part]:
    if (found := subject.result.product(PointLogs)) is None:
        raise Missing("point data: use File > Import")
    parts: list[Part] = []
    rows: list[list[Cell]] = []
    depths, unit = [], subject.units.depth
    for log in found.logs:
        label, lines = heading(log.points.name, log.points.unit), (log.trend, log.regional)
        series = [
            Series(c.values, convert(c.depth, "m", unit), c.name, "points" if c is log.points else "line")
            for c in (log.points, *lines)
            if c
        ]
        parts.append(
            Figure(
                log.points.name,
                FigureAxis(label),
                FigureAxis(heading("Depth", unit), reversed=True),
                tuple(series),
            )
        )
        for depth, value in zip(log.points.depth, log.points.values, strict=True):
            trend, regional = (
                float(np.interp(depth, c.depth, c.values, np.nan, np.nan)) if c else np.nan for c in lines
            )
            rows.append([label, subject.units.to_depth(depth), value, trend, regional, value - regional])
            depths.append(depth)
    headings = ("Measurement", heading("Depth", unit), "Value", "Trend", "Regional", "Less regional")
    return [*parts[:4], Table("Points", headings, rows, depths)]


REPORTS = (Report("Well path", _path), Report("Point data", _points))
