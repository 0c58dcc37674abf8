"""Takes cycle skips off T1, T2 and the ΔT beside them, before anything is corrected."""

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.methods.borehole.mud import WATER_BASED_MUD
from echolith.methods.borehole.tool_parameters import COMPENSATED, ToolParameters, tool_size
from echolith.methods.editing.edit_rows import sonic_settled_by_hand
from echolith.methods.sonic.recording import AS_PUBLISHED
from echolith.methods.sonic.repaired_times import RepairedTimes
from echolith.methods.sonic.skips import SkipParameters
from echolith.model.sampling import gaps_after, typical_step
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.jumps import lone_swings
from echolith.physics.sonic.time_skips import TimeSkips, find_time_skips
from echolith.pipeline.context import Context
from echolith.pipeline.step import NoParameters, Step

# In m: the base of most three-element tools. It turns the tolerance of ΔT into a time.
_USUAL_BASE = 0.5
# ΔT made a skip too if it is within this share of the skip of the recorded times' difference.
_SAME_SKIP = 0.25
# A slowness that correlates this well with a time is only that time rescaled.
_RESCALED = 0.9999


def run(context: Context, _: NoParameters) -> None:
    has_times = context.source("near_time") or context.source("far_time")
    if not has_times or not context.is_enabled("skips"):
        return context.hide()
    rules = context.parameters(SkipParameters)
    if rules.rule == AS_PUBLISHED or context.parameters(ToolParameters).type == COMPENSATED:
        return context.hide()
    # The period, and where a long skip began, may show only outside a zone.
    if repaired := context.overall(_repair, rules.tolerance * _USUAL_BASE):
        context.publish(repaired.on_window(context.window) if context.window else repaired)


def _repair(context: Context, least: float) -> RepairedTimes | None:
    sonic, near, far = (_present(context.log(role)) for role in ("sonic", "near_time", "far_time"))
    times = {name: time for name, time in (("T1", near), ("T2", far)) if time is not None}
    if not times:
        return None
    sampling = Sampling(context.depth, typical_step(context.depth), gaps_after(context.depth))
    base, scale = _USUAL_BASE, None
    if sonic is not None and len(times) == 1:
        (time,) = times.values()
        if (scale := _slowness_per_time(sonic, time)) is None:
            base = _stated_base(context)
            times = {"T1": time - sonic * base * (near is None), "T2": time + sonic * base * (far is None)}
    caliper = context.log("caliper") if len(times) == 1 else None
    wall = None if caliper is None else caliper / 2 / WATER_BASED_MUD
    found = find_time_skips(sampling, list(times.values()), least, wall)
    added = dict(zip(times, found.added, strict=True))
    if sonic is None:
        # With no ΔT to go back to, the sonic is kept as recorded by keeping its times.
        kept = sonic_settled_by_hand(context, ("keep",))
        added = {name: np.where(kept, 0.0, time) for name, time in added.items()}
    flags = np.logical_or.reduce([time != 0 for time in added.values()])
    if sonic is not None and scale is not None:
        sonic = sonic - found.added[0] * scale
    elif sonic is not None and context.parameters(ToolParameters).times_centred:
        # The times were moved, so ΔT's skips lie at other depths than theirs.
        (late,) = find_time_skips(sampling, [sonic * _USUAL_BASE], least).added
        sonic, flags = sonic - late / _USUAL_BASE, late != 0
    elif sonic is not None and near is not None and far is not None:
        sonic = _repaired_interval(sonic, far - near, added["T2"] - added["T1"])
    elif sonic is not None:
        sonic = sonic - (added["T2"] - added["T1"]) / base
    near = None if near is None else near - added["T1"]
    far = None if far is None else far - added["T2"]
    checked = np.isfinite(np.sum(list(times.values()), axis=0)) & (len(times) == 2)
    _report(context, added, found)
    if near is not None and far is not None and (swings := lone_swings(sampling, near, far, least)).any():
        context.warn(
            "T2 swings where T1 does not, which no rock explains. Skips that were smoothed away do that.",
            code="lone_swings",
            where=swings,
            action="Don't trust ΔT there. Use the unsmoothed times if they exist, or the slowness from T1.",
            controls=("skips.rule",),
        )
    return RepairedTimes(sonic, near, far, flags, checked)


def _present(log: Floats | None) -> Floats | None:
    return log if log is not None and np.isfinite(log).any() else None


def _slowness_per_time(sonic: Floats, time: Floats) -> float | None:
    """None unless the slowness is only the time rescaled, as from a two-element tool."""
    both = np.isfinite(sonic + time)
    if both.sum() < 3 or not np.ptp(sonic[both]) or not np.ptp(time[both]):
        return None
    rescaled = np.corrcoef(sonic[both], time[both])[0, 1] > _RESCALED
    return float(sonic[both].std() / time[both].std()) if rescaled else None


def _stated_base(context: Context) -> float:
    tool = context.parameters(ToolParameters)
    near, far = (tool_size(context, tool, name) for name in ("near_spacing", "far_spacing"))
    return far[0] - near[0] if near and far and far[0] > near[0] else _USUAL_BASE


def _repaired_interval(sonic: Floats, difference: Floats, added: Floats) -> Floats:
    """ΔT less the skips that it shares with T2 − T1. One that is compensated or edited shares none."""
    sound: Flags = (added == 0) & (sonic > 0) & (difference > 0)
    if not added.any() or not sound.any():
        return sonic
    base = np.median(difference[sound] / sonic[sound])
    repaired, apart = sonic.copy(), np.abs(sonic * base - difference)
    for start, end in zip(*runs_of(added != 0), strict=True):
        rows = slice(start, end)
        shared = apart[rows] < _SAME_SKIP * np.abs(added[rows])
        if 2 * np.count_nonzero(shared) >= np.count_nonzero(np.isfinite(sonic[rows])):
            repaired[rows] -= added[rows] / base
    # A skip in T1 can make ΔT too small to be believed, and so missing.
    return np.where(np.isnan(sonic) & (added != 0), (difference - added) / base, repaired)


def _report(context: Context, added: dict[str, Floats], found: TimeSkips) -> None:
    amount = f"whole periods of {found.period * 1e6:.1f} µs" if found.period else "jumps that fit no period"
    for name, time in added.items():
        if count := np.count_nonzero(time):
            message = f"{name} skipped on {count} samples, by {amount}, which are taken off."
            context.note(message, code="taken_off", where=time != 0)
    repaired = np.any(list(added.values()), axis=0)
    if found.smoothed and repaired.any():
        context.warn(
            "The skips have smoothed edges, as after digitising. Their repair is rough, and some may remain.",
            code="smoothed",
            where=repaired,
            action="Compare the sonic with the other logs, and use the original times if they exist.",
            controls=("skips.enabled",),
        )
    if found.doubtful.any():
        context.warn(
            "A transit time jumps, and no skip explains it. It is left as recorded.",
            code="jump_left",
            where=found.doubtful,
            action="Look there for a casing shoe, a splice, or one edge of a skip.",
            controls=("skips.tolerance",),
        )
    elif not repaired.any():
        context.note("The times make no jumps of whole periods.", code="none")


STEP = Step(
    "time_skips",
    "Skips in T1, T2",
    "Tool and borehole",
    run,
    inputs=("sonic", "near_time", "far_time", "caliper"),
    equation="T = recorded T - n*period, where n changes only at a jump of whole periods",
    assumptions="A skip makes a time late, never early. Cycle-skip repair switches this step on and off.",
    enabled=None,
    local=True,
)
