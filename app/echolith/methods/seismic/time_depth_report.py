"""The velocity survey, the drift, and time against depth."""

from functools import partial

import numpy as np

from echolith.arrays import runs_of
from echolith.methods.borehole.survey import WellPath
from echolith.methods.seismic.checkshots import VelocitySurvey
from echolith.methods.seismic.time_depth import Drift
from echolith.model.display.figure import Changes, Figure, FigureAxis, Handle, Series
from echolith.model.display.table import Table
from echolith.pipeline.report import Part, Report, Subject, table_of
from echolith.pipeline.step import Missing

_IMPORT = "a velocity survey: use File > Import > Checkshots"


def velocity_table(subject: Subject) -> Table:
    survey = subject.need(VelocitySurvey, _IMPORT)
    below = survey.times.depth[1:]
    return table_of(
        "Velocities",
        subject.column("depth", "m", below),
        ("owt [s]", survey.times.time[1:]),
        *(subject.column(kind, "m/s", values) for kind, values in survey.velocities(below).items()),
        depths=survey.measured(below),
    )


def _survey(subject: Subject) -> list[Part]:
    survey = subject.need(VelocitySurvey, _IMPORT)
    shots, times = survey.shots, survey.times
    label, depth = subject.column("Depth below datum", "m", shots.below)
    curve = Figure(
        "Travel-time curve",
        FigureAxis("One-way time [s]"),
        FigureAxis(label, reversed=True),
        (
            Series(shots.time, depth, "shots", "points"),
            Series(times.smooth, subject.column("", "m", times.depth)[1], "smoothed"),
        ),
    )
    inner = [boundary.depth for boundary in survey.boundaries if 0 < boundary.depth < times.depth[-1]]
    edges = np.unique([0.0, *inner, times.depth[-1]])
    complexes = table_of(
        "Complexes",
        subject.column("top", "m", edges[:-1]),
        subject.column("base", "m", edges[1:]),
        subject.column("velocity", "m/s", survey.velocities(edges[1:])["complex"]),
        depths=survey.measured(edges[:-1]),
    )
    return [curve, velocity_table(subject), complexes]


def _sonic_gaps(subject: Subject) -> tuple[tuple[float, float], ...]:
    """From the last value above each gap to the first below, in the depth unit on show."""
    depth = subject.column("", "m", subject.result.well.depth)[1]
    starts, ends = runs_of(np.isfinite(subject.result.si["DT_CAL"]))
    return tuple(zip(depth[ends[:-1] - 1].tolist(), depth[starts[1:]].tolist(), strict=True))


def _drift(subject: Subject) -> list[Part]:
    drift = subject.need(Drift, "checkshots beside a sonic log")

    def moved(index: int, milliseconds: float, depth: float) -> Changes:
        return drift.with_knee(index, subject.units.to_metres(depth), round(milliseconds, 2) / 1e3)

    label, depth = subject.column("Depth", "m", drift.depth)
    knees = subject.column("", "m", np.array([knee.depth for knee in drift.knees]))[1]
    plot = Figure(
        "Drift",
        FigureAxis("Checkshot less sonic time, one-way [ms]"),
        FigureAxis(label, reversed=True),
        (
            Series(drift.drift * 1e3, depth, "shots", "points"),
            Series(drift.at_knees * 1e3, knees, "removed"),
            Series(drift.residuals * 1e3, depth, "left", "points"),
        ),
        handles=tuple(
            Handle(value * 1e3, at, partial(moved, index), "Knee")
            for index, (value, at) in enumerate(zip(drift.at_knees, knees, strict=True))
        ),
        double_clicked=partial(moved, len(knees)),
        spans=_sonic_gaps(subject),
    )
    shots = table_of(
        "Drift",
        (label, depth),
        subject.column("Drift", "ms", drift.drift),
        subject.column("Left", "ms", drift.residuals),
        depths=drift.depth,
    )
    return [
        "Drag a knee, or double-click to add one. Right-click its line in the track to remove it."
        + " Grey bands are gaps in the sonic: drift across them comes from bridging." * bool(plot.spans),
        plot,
        shots,
    ]


def _time_and_depth(subject: Subject) -> list[Part]:
    result, survey = subject.result, subject.result.product(VelocitySurvey)
    if (twt := result.si.get("TWT")) is None:
        raise Missing("a sonic log in open hole, or a velocity survey")
    path = survey.shots.path if survey else subject.need(WellPath, "a well")
    known = np.isfinite(twt)
    depth, tops = result.well.depth[known], np.array([horizon.depth for horizon in result.horizons])
    columns = [subject.column("MD", "m", depth), subject.column("TVD", "m", path.vertical[known])]
    if path.elevation is not None:
        columns.append(subject.column("TVDSS", "m", path.vertical[known] - path.elevation))
    columns.append(subject.column("TWT", "ms", twt[known]))
    columns += [(name, result.si[name][known]) for name in ("RC", "RC_DOUBT") if name in result.si]
    horizons = table_of(
        "Horizon times",
        ("Horizon", [horizon.name for horizon in result.horizons]),
        subject.column("MD", "m", tops),
        subject.column("TWT", "ms", subject.at_depths("TWT", tops)),
        depths=tops,
    )
    table = table_of("Time and depth", *columns, depths=depth)
    return [f"{result.derived['TWT'].description}.", table, *([horizons] if len(tops) else [])]


REPORTS = (
    Report("Velocity survey", _survey),
    Report("Drift", _drift),
    Report("Time and depth", _time_and_depth),
)
