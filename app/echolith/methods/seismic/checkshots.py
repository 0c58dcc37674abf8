"""Average, smoothed, interval and complex velocities from a velocity survey."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.points import point_curve
from echolith.methods.borehole.survey import WellPath
from echolith.methods.seismic.shots import ShotParameters, Shots, reduced_shots
from echolith.model.curve import Curve
from echolith.model.display.figure import Changes
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.display.marks import Mark
from echolith.physics.seismic.velocity_survey import TravelTimes
from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool, Pick
from echolith.pipeline.parameters import quantity
from echolith.pipeline.rows import rows, with_row
from echolith.pipeline.step import Missing, Step

GROUP, TIMES, COMPLEX = "Seismic", "Checkshot time", "Complex velocity"
_USUAL_COMPLEX = 300.0
_TRACKS = (
    Track("Travel time", curves=(CurveStyle(TIMES), CurveStyle("Smoothed time"))),
    Track("Survey velocity", curves=(CurveStyle("Average velocity"), CurveStyle("Smoothed velocity"))),
    Track("Intervals and complexes", curves=(CurveStyle("Interval velocity"), CurveStyle(COMPLEX, width=2))),
)


@dataclass(frozen=True)
class Boundary:
    depth: float = quantity("Depth", 0, "m", (0, 15000), "Vertical, below the datum.")


@dataclass(frozen=True)
class CheckshotParameters(ShotParameters):
    count: float | None = quantity("Boundaries found", None, "", (0, 50), "On auto: one for each 300 m.")
    boundaries: tuple[Boundary, ...] = rows(
        "Boundaries",
        Boundary,
        "Between complexes. Type them, or drag them on the track.",
        ("depth",),
        of_one_well=True,
    )
    step: float = quantity("Grid step", 20, "m", (1, 200), "Times are interpolated to this.", advanced=True)
    passes: float = quantity(
        "Smoothing", 20, "", (0, 200), "Passes of the three-point filter.", advanced=True
    )
    interval: float = quantity("Interval", 100, "m", (5, 1000), "The length of an interval.", advanced=True)


@dataclass(frozen=True, eq=False)
class VelocitySurvey:
    shots: Shots
    times: TravelTimes
    boundaries: tuple[Boundary, ...]
    interval: float

    def velocities(self, below: Floats) -> dict[str, Floats]:
        """At these vertical depths below the datum."""
        times, complexes = self.times, np.array([boundary.depth for boundary in self.boundaries])
        return {
            "average": np.interp(below, times.depth[1:], times.average[1:]),
            "smoothed": np.interp(below, times.depth, times.smoothed),
            "interval": times.between(np.arange(0, times.depth[-1], self.interval), below),
            "complex": times.between(complexes, below),
        }

    def measured(self, below: Floats) -> Floats:
        return self.shots.path.measured_depth(below + self.shots.datum)

    def with_boundary(self, index: int, measured: float | None = None) -> Changes:
        new = None
        if measured is not None:
            new = Boundary(
                round(self.shots.path.vertical_depth(np.array([measured]))[0] - self.shots.datum, 1)
            )
        changed = with_row(self.boundaries, index, new)
        return {"checkshots.boundaries": changed, **({} if changed else {"checkshots.count": 0})}


def _add_boundary(pick: Pick) -> Changes:
    survey = pick.result.product(VelocitySurvey)
    return survey.with_boundary(len(survey.boundaries), pick.end) if survey else {}


def run(context: Context, parameters: CheckshotParameters) -> None:
    table, path = context.attachment("checkshots"), context.product(WellPath)
    if table is None or path is None:
        raise Missing("a velocity survey: use File > Import > Checkshots")
    shots = reduced_shots(context, table, parameters, path)
    step = min(parameters.step, shots.below[-1] / 2)
    times = TravelTimes.of(shots.below, shots.time, step, round(parameters.passes))
    if boundaries := parameters.boundaries:
        context.leave_unused("count")
    else:
        count = round(times.depth[-1] / _USUAL_COMPLEX if parameters.count is None else parameters.count)
        if parameters.count is None:
            context.estimate("count", count, "one for each 300 m")
        boundaries = tuple(Boundary(float(depth)) for depth in times.bends(count))
        context.estimate("boundaries", boundaries, "where the travel-time curve bends most")
    context.publish(survey := VelocitySurvey(shots, times, boundaries, parameters.interval))
    for index, at in enumerate(survey.measured(np.array([boundary.depth for boundary in boundaries]))):
        change = partial(survey.with_boundary, index)
        context.mark(Mark("line", float(at), None, "", (COMPLEX,), moved=change, removed=change))
    top, base = map(float, survey.measured(times.depth[[0, -1]]))
    depth = np.arange(top, base, min(1.0, step / 2))
    below = shots.path.vertical_depth(depth) - shots.datum
    for kind, values in survey.velocities(below).items():
        context.show(Curve(f"{kind.capitalize()} velocity", "m/s", depth, values))
    smooth = np.interp(below, times.depth, times.smooth) * 1e3
    context.show(Curve("Smoothed time", "ms", depth, smooth, description="One-way"))
    if points := point_curve(TIMES, "ms", shots.measured, shots.time * 1e3):
        context.show(points)
    together = Track("Survey velocity", curves=(*_TRACKS[1].curves, *_TRACKS[2].curves))
    context.offer_tracks(*((together,) if context.well.curves else _TRACKS))


STEP = Step(
    "checkshots",
    "Velocity survey",
    GROUP,
    run,
    CheckshotParameters,
    equation="t = observed*h/sqrt(h^2 + offset^2) + static; velocities from t smoothed by (0.25, 0.5, 0.25)",
    assumptions="Rays are straight, and the beds are flat.",
    enabled=None,
    tools=(
        MouseTool("Add complex", "Click in a track where a complex should start", "click", _add_boundary),
    ),
    reports=("Velocity survey",),
    by_zone=False,
)
