"""Two-way time from the sonic log, calibrated to the checkshots."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from echolith.arrays import Floats, runs_of
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.survey import WellPath
from echolith.methods.editing.runs import depth_list, depth_text
from echolith.methods.elastic import predicted_logs
from echolith.methods.seismic.checkshots import GROUP, CheckshotParameters, VelocitySurvey
from echolith.methods.seismic.shots import Shots
from echolith.model.display.figure import Changes
from echolith.model.display.layout import BACKDROP, CurveStyle, Track
from echolith.model.display.marks import Mark
from echolith.model.unit_system import UnitSystem
from echolith.physics.seismic.drift import block_shift, fitted_drift, integrated_time, minimum_shift, spaced
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity
from echolith.pipeline.rows import rows, with_row
from echolith.pipeline.step import Missing, Output, Step

_MINIMUM = "Δt minimum"
_UNTIED = "can be out by 1,000 ms"
_ASSUMED_VELOCITY, _SUSPECT_CHANGE, _NOTABLE_GAP, _NO_DRIFT = 2000.0, 0.25, 2.0, 1e-5
_LONG_GAP = 15.0  # m; a tenth more velocity over this length is a millisecond of two-way time
_CALIBRATED = Track("Calibrated sonic", curves=(CurveStyle("DT_COR", colour=BACKDROP), CurveStyle("DT_CAL")))


@dataclass(frozen=True)
class Knee:
    depth: float = quantity("Depth", 0, "m", (-1000, 15000), "Measured depth.")
    drift: float | None = quantity(
        "Drift", None, "ms", (-1000, 1000), "One-way. On auto: fitted to the shots."
    )


@dataclass(frozen=True)
class TimeDepthParameters:
    replacement_velocity: float | None = quantity(
        "Above the log",
        None,
        "m/s",
        (300, 7000),
        "The replacement velocity, where no checkshot gives the time.",
    )
    method: str = choice(
        "Drift removal", ("block shift", "dt minimum"), "Δt minimum serves only where the sonic is too slow."
    )
    minimum: float | None = quantity(
        _MINIMUM,
        None,
        "us/m",
        (100, 700),
        "Faster rock is left alone. On auto: each interval's 10th percentile.",
    )
    knees: tuple[Knee, ...] = rows(
        "Knees", Knee, "Drag them on the drift plot.", ("depth",), of_one_well=True
    )
    spacing: float = quantity("Knee spacing", 75, "m", (10, 2000), "The least between knees that are found.")


@dataclass(frozen=True, eq=False)
class Drift:
    """Checkshot less sonic time, one-way, at measured depths. `residuals` are what calibration leaves."""

    depth: Floats
    drift: Floats
    knees: tuple[Knee, ...]
    at_knees: Floats
    residuals: Floats

    def with_knee(self, index: int, depth: float | None = None, drift: float | None = None) -> Changes:
        new = None if depth is None else Knee(round(depth, 2), drift)
        return {"time_depth.knees": with_row(self.knees, index, new)}


def _bridged(context: Context, slowness: Floats) -> tuple[slice, Floats]:
    """The rows from the log's first value to its last, and their slowness with the gaps bridged."""
    starts, ends = runs_of(known := np.isfinite(slowness))
    depth, logged = context.depth, slice(starts[0], ends[-1])
    if len(starts) == 1:
        return logged, slowness[logged]
    lengths = depth[starts[1:]] - depth[ends[:-1]]
    message = f"Time is carried across {depth_text(context.well, float(lengths.sum()))} of gaps in the sonic."
    where = zip(depth[ends[:-1]], depth[starts[1:] - 1], strict=True)
    if lengths.max() > _LONG_GAP:
        action = "Rebuild the sonic there: the gaps have no reflections, and their time is a guess."
        context.warn(message, code="gaps_bridged", where=where, action=action, controls=("rebuild.enabled",))
    elif lengths.sum() > _NOTABLE_GAP:
        context.note(message, code="gaps_bridged", where=where)
    return logged, np.interp(depth[logged], depth[known], slowness[known])


def _known_times(shots: Shots, seabed: Seabed | None) -> tuple[Floats, Floats]:
    """Depths below the datum and their times: the datum, the sea's top and bed above the shots, the shots."""
    below, time = np.zeros(1), np.zeros(1)
    if seabed:
        levels = np.array([shots.datum, seabed.sea_level, seabed.vertical])
        below, time = levels - shots.datum, seabed.time_in_water(levels) - seabed.time_in_water(levels[:1])
        kept = (below > 0) & (below < shots.below[0]) & (time < shots.time[0])
        below, time = np.append(0.0, below[kept]), np.append(0.0, time[kept])
    return np.append(below, shots.below), np.maximum.accumulate(np.append(time, shots.time))


def _survey_time(shots: Shots, seabed: Seabed | None, vertical: Floats) -> Floats:
    """Straight between the shots; missing above the datum and below the last."""
    return np.asarray(np.interp(vertical - shots.datum, *_known_times(shots, seabed), np.nan, np.nan))


def _calibrated(
    context: Context,
    parameters: TimeDepthParameters,
    depth: Floats,
    vertical: Floats,
    slowness: Floats,
    drift: Drift,
) -> Floats:
    thickness, result = np.gradient(vertical), slowness.copy()
    edges = np.searchsorted(depth, [knee.depth for knee in drift.knees])
    edges[edges == len(depth) - 1] = len(depth)
    shifted, suspect = [], []
    for start, end, change in zip(edges, edges[1:], np.diff(drift.at_knees), strict=False):
        if thickness[start:end].sum() <= 0:
            continue
        span = depth[start], depth[end - 1]
        part, corrected = (thickness[start:end], slowness[start:end], float(change)), None
        if parameters.method != "block shift" and change < -_NO_DRIFT:
            corrected = minimum_shift(*part, parameters.minimum or float(np.percentile(part[1], 10)))
            shifted += [span] if corrected is None else []
        result[start:end] = block_shift(*part) if corrected is None else corrected
        suspect += [span] if abs(change) > _SUSPECT_CHANGE * float(part[0] @ part[1]) else []
    if shifted:
        knees = depth_list(context.well, [top for top, _ in shifted])
        context.warn(
            f"Too little lies above {_MINIMUM}, so a block shift is used below the knees at {knees}.",
            code="block_shift_used",
            where=shifted,
            action="Lower the minimum, or move the knees.",
            controls=("time_depth.minimum", "time_depth.knees"),
        )
    if suspect:
        knees = depth_list(context.well, [top for top, _ in suspect])
        context.warn(
            f"Calibration changes the sonic by over {_SUSPECT_CHANGE:.0%} below the knees at {knees}.",
            code="large_correction",
            where=suspect,
            action="Check the sonic and the shots there, or space the knees further apart.",
            controls=("time_depth.knees", "time_depth.spacing"),
        )
    if (result <= 0).any():
        raise Missing("knees that leave the slowness positive", ask=("time_depth.knees",))
    return result


def _tie(
    context: Context,
    parameters: TimeDepthParameters,
    shots: Shots,
    depth: Floats,
    vertical: Floats,
    slowness: Floats,
) -> tuple[Floats, Floats]:
    """The calibrated slowness and its one-way time, for a log with shots beside it."""
    inside = (shots.measured >= depth[0]) & (shots.measured <= depth[-1])
    levels, seen = shots.measured[inside], shots.time[inside]
    apart = seen - np.interp(levels, depth, integrated_time(vertical, slowness))
    if parameters.knees:
        context.leave_unused("spacing")
        by_depth = {float(np.clip(knee.depth, depth[0], depth[-1])): knee.drift for knee in parameters.knees}
        knees = tuple(Knee(*knee) for knee in sorted(by_depth.items()))
    else:
        knees = tuple(Knee(float(level)) for level in spaced(levels, parameters.spacing))
        context.estimate("knees", knees, "at the checkshots")
    at_knees = fitted_drift(levels, apart - apart[0], np.array([knee.depth for knee in knees]))
    at_knees = np.array(
        [a if knee.drift is None else knee.drift for knee, a in zip(knees, at_knees, strict=True)]
    )
    drift = Drift(levels, apart - apart[0], knees, at_knees, np.empty(0))
    calibrated = _calibrated(context, parameters, depth, vertical, slowness, drift)
    time = integrated_time(vertical, calibrated) + apart[0] + at_knees[0]
    context.publish(drift := replace(drift, residuals=seen - np.interp(levels, depth, time)))
    for index, knee in enumerate(knees):
        change = partial(drift.with_knee, index)
        context.mark(Mark("line", knee.depth, None, "", ("DT_CAL",), moved=change, removed=change))
    context.note(
        f"Drift {drift.drift[-1] * 1e3:+.1f} ms one-way over {len(levels)} shots; "
        f"{np.sqrt(np.mean(drift.residuals**2)) * 1e3:.2f} ms RMS is left.",
        code="drift",
        where=[(levels[0], levels[-1])],
    )
    return calibrated, time


def _unlogged_time(context: Context, vertical: Floats, path: WellPath, velocity: float) -> Floats:
    """The one-way time from the datum where nothing was measured: through air, sea and replaced rock."""
    datum, seabed = context.parameters(CheckshotParameters).datum, context.product(Seabed)
    if seabed is None:
        return (vertical - (path.origin if datum is None else datum)) / velocity
    levels = np.append(seabed.sea_level if datum is None else datum, vertical)
    time = seabed.time_in_water(levels) + np.maximum(levels - seabed.vertical, 0) / velocity
    return np.asarray(time[1:] - time[0])


def _time_at_top(
    context: Context, velocity: float | None, shots: Shots | None, path: WellPath, top: float
) -> float:
    """The one-way time to a log that has no shot beside it."""
    if velocity is None:
        velocity = _ASSUMED_VELOCITY
        context.estimate("replacement_velocity", velocity, "assumed")
    if shots is None:
        return float(_unlogged_time(context, np.array([top]), path, velocity)[0])
    context.warn(
        "No checkshot lies within the sonic log, so it is not calibrated.",
        code="not_calibrated",
        action="Check the checkshots' depths and their unit.",
    )
    level = min(top, shots.below[-1] + shots.datum)
    time = np.interp(level - shots.datum, *_known_times(shots, context.product(Seabed)))
    return float(time + np.diff(_unlogged_time(context, np.array([level, top]), path, velocity))[0])


def _warn_of_no_shots(context: Context, velocity: float | None, top: float, time: float) -> None:
    speed = UnitSystem.of(context.well).text(velocity or _ASSUMED_VELOCITY, "m/s")
    sea = "water's velocity in the sea and " if context.product(Seabed) else ""
    context.warn(
        f"There are no checkshots, so TWT {_UNTIED}. Its {2e3 * time:,.0f} ms down to "
        f"{depth_text(context.well, top)} rest on {sea}{speed} above the sonic, and no drift is removed.",
        code="no_checkshots",
        where=[(context.depth[0], context.depth[-1])],
        action="Import checkshots. Until then, use TWT for time differences within the log only.",
        controls=("time_depth.replacement_velocity", "borehole.seabed"),
    )


def run(context: Context, parameters: TimeDepthParameters) -> None:
    survey, sonic = context.product(VelocitySurvey), in_open_hole(context, context.derived("DT_COR"))
    shots = survey.shots if survey else None
    path = shots.path if shots else context.product(WellPath)
    has_sonic = sonic is not None and np.count_nonzero(np.isfinite(sonic)) > 1
    if path is None or not (shots or has_sonic):
        raise Missing("a sonic log in open hole, or a velocity survey")
    seabed = context.product(Seabed)
    time = _survey_time(shots, seabed, path.vertical) if shots else np.full(len(context.depth), np.nan)
    unused, basis = ["method", "minimum", "knees", "spacing", "Drift"], "from shots"
    context.offer_tracks(Track("TWT", "depth", curves=(CurveStyle("TWT"),)))
    if sonic is None or not has_sonic:
        unused.append("replacement_velocity")
    else:
        logged, slowness = _bridged(context, sonic)
        depth, vertical = context.depth[logged], path.vertical[logged]
        if shots and ((shots.measured >= depth[0]) & (shots.measured <= depth[-1])).any():
            calibrated, own = sonic.copy(), _tie(context, parameters, shots, depth, vertical, slowness)
            calibrated[logged], time[logged] = np.where(np.isnan(sonic[logged]), np.nan, own[0]), own[1]
            context.put("DT_CAL", calibrated)
            context.offer_tracks(_CALIBRATED)
            unused = ["replacement_velocity", *(["minimum"] if parameters.method == "block shift" else [])]
            basis = "calibrated"
        else:
            top = _time_at_top(context, parameters.replacement_velocity, shots, path, float(vertical[0]))
            time[logged], basis = top + integrated_time(vertical, slowness), "sonic only"
            if shots is None:
                basis += f"; with no checkshots it {_UNTIED}"
                _warn_of_no_shots(context, parameters.replacement_velocity, float(depth[0]), top)
        _continue_time(context, time, logged, path, shots, parameters.replacement_velocity)
    context.leave_unused(*unused)
    context.put("TWT", 2 * time, f"Two-way time, {basis}{predicted_logs.sonic_label(context)}")


def _continue_time(
    context: Context, time: Floats, logged: slice, path: WellPath, shots: Shots | None, velocity: float | None
) -> None:
    """Above and below the log, time follows the shots without a step; with none, the replacement velocity."""
    above, below, top = slice(logged.start), slice(logged.stop, None), logged.start
    seabed, ends = context.product(Seabed), path.vertical[[top, logged.stop - 1]]
    at_top, at_base = _survey_time(shots, seabed, ends) if shots else (np.nan, np.nan)
    if shots and at_top > 0:
        # The sea's time is known, so only the rock's is stretched to meet the log.
        sea = np.nan_to_num(_survey_time(shots, seabed, np.array([seabed.vertical]))[0]) if seabed else 0.0
        sea = sea if sea < min(at_top, time[top]) else 0.0
        time[above] += np.maximum(time[above] - sea, 0) * (time[top] - at_top) / (at_top - sea)
    else:
        unlogged = _unlogged_time(context, path.vertical[: top + 1], path, velocity or _ASSUMED_VELOCITY)
        time[above] = np.where(np.isnan(time[above]), time[top] - unlogged[-1] + unlogged[:-1], time[above])
    time[below] += time[logged.stop - 1] - at_base


STEP = Step(
    "time_depth",
    "Time and drift",
    GROUP,
    run,
    TimeDepthParameters,
    inputs=("DT_COR", "DT_FROM", "CASED"),
    outputs=(
        Output("TWT", "ms", "Two-way time"),
        Output("DT_CAL", "us/m", "Slowness calibrated to checkshots"),
    ),
    equation="TWT = 2*integral of slowness over TVD; drift = checkshot - sonic time, removed between knees",
    assumptions="Rays are vertical. Across a gap in the log, slowness is interpolated for the time alone.",
    reports=("Drift", "Time and depth"),
    by_zone=False,
)
