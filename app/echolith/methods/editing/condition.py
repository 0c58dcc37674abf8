"""Despiking, gap filling, smoothing and resampling, each on request."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.editing.disqualify import DisqualifyParameters, Interval, without
from echolith.methods.editing.limits import FINEST_STEP, tell_limit
from echolith.methods.editing.runs import GROUP, named_curves
from echolith.model.curve import Curve
from echolith.model.report import intervals_of
from echolith.model.sampling import SAME_DEPTH, gaps_after, holds_codes, resample, typical_step
from echolith.model.well import Well
from echolith.physics.conditioning import despiked, gaps_filled, running_mean
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import curves, quantity
from echolith.pipeline.step import Missing, Step

_MOST_SAMPLES = 5_000_000
# Samples. The despiker sorts every window, and this is 10 m of a log recorded every centimetre.
_WIDEST_DESPIKE = 1001
# More new samples than this between two readings add nothing but work for every later step.
_MOST_SUBDIVISIONS = 20


@dataclass(frozen=True)
class ConditionParameters:
    curves: tuple[str, ...] = curves("Logs", "", "The logs to treat. None chosen: all that have a role.")
    despike: float = quantity("Despike over", 0, "m", (0, 10), "Window in which to look for spikes. 0: off.")
    deviations: float = quantity(
        "Spike from", 4, "", (1, 20), "Robust deviations from the window's median.", advanced=True
    )
    fill: float = quantity("Fill gaps up to", 0, "m", (0, 20), "Bridge shorter gaps with a straight line.")
    smooth: float = quantity("Smooth over", 0, "m", (0, 20), "Length of a running mean.")
    step: float = quantity(
        "Resample to", 0, "m", (0, 5), "A new depth step for all logs. 0: keep.", by_zone=False
    )


def treatable(well: Well) -> list[Curve]:
    """The logs that are treated when none is chosen."""
    return [curve for curve in well.curves if curve.role not in (None, "bit_size", "casing")]


def _chosen(well: Well, parameters: ConditionParameters) -> list[Curve]:
    if parameters.curves:
        return list(dict.fromkeys(filter(None, map(well.find, parameters.curves))))
    return treatable(well)


def _with_rows_to_fill(context: Context) -> Well:
    """Adds empty rows where the depths jump by no more than can be filled. No recorded row moves."""
    well, parameters = context.well, context.parameters(ConditionParameters)
    if not parameters.fill:
        return well
    longer = {id(c.depth): _across_jumps(c.depth, parameters.fill) for c in _chosen(well, parameters)}
    extended = []
    for curve in well.curves:
        depth = longer.get(id(curve.depth), curve.depth)
        if len(depth) > len(curve.depth):
            values = np.full(len(depth), np.nan)
            values[np.searchsorted(depth, curve.depth)] = curve.values
            extended.append(replace(curve, depth=depth, values=values))
    return well.with_curves(extended) if extended else well


def _across_jumps(depth: Floats, longest: float) -> Floats:
    step, lengths = typical_step(depth), np.diff(depth)
    short = np.flatnonzero(gaps_after(depth) & (lengths <= longest + step + SAME_DEPTH))
    added = [np.linspace(depth[row], depth[row + 1], round(lengths[row] / step) + 1)[1:-1] for row in short]
    return np.sort(np.concatenate([depth, *added])) if added else depth


def _with_missing_rows(depth: Floats, values: Floats) -> tuple[Floats, Floats]:
    """One missing sample in each jump of the depths, so that windows see it as a gap."""
    rows = np.flatnonzero(gaps_after(depth)) + 1
    return np.insert(depth, rows, (depth[rows - 1] + depth[rows]) / 2), np.insert(values, rows, np.nan)


def _rows(context: Context, curve: Curve, name: str, length: float) -> int:
    """A window in samples, limited to what the whole log can use."""
    step, whole = typical_step(curve.depth), context.well.find(curve.name) or curve
    key = f"condition.{name}"
    most = min(len(whole.depth), _WIDEST_DESPIKE) if name == "despike" else len(whole.depth)
    if (rows := round(length / step)) > most:
        tell_limit(context, key, f"{curve.name}: the window to {name} over was limited to {most:,} samples.")
    elif rows < 2:
        effect = "three samples were used" if name == "despike" else "nothing was smoothed"
        tell_limit(context, key, f"{curve.name}: the window to {name} over holds one sample, so {effect}.")
    return min(rows, most)


def _usable_step(context: Context, step: float) -> float:
    own = min(typical_step(curve.depth) for curve in context.well.curves)
    finest = round(max(own / _MOST_SUBDIVISIONS, min(own, FINEST_STEP), SAME_DEPTH), 6)
    if step < finest:
        tell_limit(
            context, "condition.step", f"The step was limited to {finest:g} m: the logs' own is {own:g} m."
        )
    return max(step, finest)


def _treated(context: Context, curve: Curve, parameters: ConditionParameters, ruled_out: Flags) -> Curve:
    step = typical_step(curve.depth)
    depth, values = _with_missing_rows(curve.depth, np.where(curve.impossible, np.nan, curve.values))
    own = np.searchsorted(depth, curve.depth)
    # Filling alone leaves every reading as it is, even an impossible one.
    left_alone = ruled_out | (curve.impossible & (not parameters.despike and not parameters.smooth))
    if parameters.despike:
        before = values
        values = despiked(before, _rows(context, curve, "despike", parameters.despike), parameters.deviations)
        _tell(context, curve, np.abs(values - before)[own] > 0, "spikes", "despiked")
    if parameters.fill:
        filled = np.full(len(depth), np.nan)
        filled[own] = gaps_filled(depth, values, parameters.fill + step)[own]
        filled[own[left_alone]] = np.nan
        _tell_unfilled(context, curve, ruled_out)
        _tell(context, curve, (np.isnan(values) & np.isfinite(filled))[own], "samples filled", "filled")
        values = filled
    if parameters.smooth:
        values = running_mean(values, _rows(context, curve, "smooth", parameters.smooth))
    return replace(curve, values=np.where(left_alone, curve.values, values[own]))


def _tell(context: Context, curve: Curve, changed: Flags, what: str, code: str) -> None:
    message = f"{curve.name}: {np.count_nonzero(changed)} {what}."
    context.note(message, code=code, where=intervals_of(curve.depth, changed))


def _tell_unfilled(context: Context, curve: Curve, ruled_out: Flags) -> None:
    if ruled_out.any():
        context.note(
            f"{curve.name}: {np.count_nonzero(ruled_out)} samples stay empty, because they are disqualified. "
            "To fill them, take the interval off Disqualify and bridge or rebuild it on the track.",
            code="not_filled",
            where=intervals_of(curve.depth, ruled_out),
        )


def _all_treated(context: Context, parameters: ConditionParameters, intervals: Sequence[Interval]) -> Well:
    # A zone can't have a sampling of its own, so the rows are the whole well's.
    well = context.overall(_with_rows_to_fill)
    well = context.window.of_well(well) if context.window else well
    ruled_out = _ruled_out(well, intervals)
    return well.with_curves(
        _treated(context, curve, parameters, ruled_out[curve.name]) for curve in _chosen(well, parameters)
    )


def _ruled_out(well: Well, intervals: Sequence[Interval]) -> dict[str, Flags]:
    blank = well.with_curves(replace(curve, values=np.zeros(len(curve.depth))) for curve in well.curves)
    return {curve.name: np.isnan(curve.values) for curve in reduce(without, intervals, blank).curves}


def _resampled(curve: Curve, grid: Floats, step: float) -> Curve:
    """A coarser step takes the mean of what it spans, or thin beds would alias. Codes are never averaged."""
    codes = holds_codes(curve)
    values = np.where(curve.impossible, np.nan, curve.values)
    values = values if codes else running_mean(values, int(step / typical_step(curve.depth)))
    return replace(curve, depth=grid, values=resample(curve.depth, values, grid, nearest=codes))


def run(context: Context, parameters: ConditionParameters) -> None:
    if not (parameters.despike or parameters.fill or parameters.smooth or parameters.step):
        return
    well, step = context.local_well, parameters.step
    intervals = (context.product(DisqualifyParameters) or DisqualifyParameters()).intervals
    if parameters.despike or parameters.fill or parameters.smooth:
        named_curves(context, parameters.curves)
        well = _all_treated(context, parameters, intervals)
    if step and well.curves:
        step = _usable_step(context, step)
        first, last = np.ceil(well.depth[0] / step - 1e-6), np.floor(well.depth[-1] / step + 1e-6)
        if not 1 <= last - first <= _MOST_SAMPLES:
            raise Missing(f"a step that gives from 2 to {_MOST_SAMPLES:,} samples", ask=("condition.step",))
        grid = np.round(np.arange(first, last + 1) * step, 6)
        well = well.with_curves(_resampled(curve, grid, step) for curve in well.curves)
        well = reduce(without, intervals, well)
    context.put_well(well)


STEP = Step(
    "condition",
    "Despike, fill, smooth",
    GROUP,
    run,
    ConditionParameters,
    equation="In order: Hampel's filter, straight lines across gaps, a running mean, resampling",
    assumptions="Smoothing stops at gaps. A disqualified interval is never filled.",
    local=True,
)
