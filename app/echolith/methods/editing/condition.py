"""Despiking, gap filling, smoothing and resampling, each on request."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.editing.disqualify import DisqualifyParameters, without
from echolith.methods.editing.runs import GROUP, named_curves
from echolith.model.curve import Curve
from echolith.model.sampling import gaps_after, resample, typical_step
from echolith.physics.conditioning import despiked, gaps_filled, running_mean
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import curves, quantity
from echolith.pipeline.step import Missing, Step

_MOST_SAMPLES = 5_000_000


@dataclass(frozen=True)
class ConditionParameters:
    curves: tuple[str, ...] = curves("Logs", "", "The logs to treat. None chosen: all that have a role.")
    despike: float = quantity("Despike over", 0, "m", (0, 10), "Window in which to look for spikes. 0: off.")
    deviations: float = quantity(
        "Spike from", 4, "", (1, 20), "Robust deviations from the window's median.", advanced=True
    )
    fill: float = quantity("Fill gaps up to", 0, "m", (0, 20), "Bridge shorter gaps with a straight line.")
    smooth: float = quantity("Smooth over", 0, "m", (0, 20), "Length of a running mean.")
    step: float = quantity("Resample to", 0, "m", (0, 5), "A new depth step for all logs. 0: keep.")


def _with_missing_rows(depth: Floats, values: Floats) -> tuple[Floats, Floats]:
    """One missing sample in each jump of the depths, so that windows see it as a gap."""
    rows = np.flatnonzero(gaps_after(depth)) + 1
    return np.insert(depth, rows, (depth[rows - 1] + depth[rows]) / 2), np.insert(values, rows, np.nan)


def _treated(context: Context, curve: Curve, parameters: ConditionParameters) -> Curve:
    step = typical_step(curve.depth)
    depth, values = _with_missing_rows(curve.depth, np.where(curve.impossible, np.nan, curve.values))
    done = []
    if parameters.despike:
        values, before = despiked(values, round(parameters.despike / step), parameters.deviations), values
        done.append(f"{np.count_nonzero(np.abs(values - before) > 0)} spikes")
    if parameters.fill:
        values, before = gaps_filled(depth, values, parameters.fill + step), values
        done.append(f"{np.count_nonzero(np.isnan(before) & np.isfinite(values))} samples filled")
    if parameters.smooth:
        values = running_mean(values, round(parameters.smooth / step))
    if done:
        context.note(f"{curve.name}: {', '.join(done)}.")
    if parameters.fill and len(depth) > len(curve.depth):
        even = np.arange(depth[0], depth[-1] + step / 2, step)
        return replace(curve, depth=even, values=np.interp(even, depth, values))
    return replace(curve, values=values[np.searchsorted(depth, curve.depth)])


def _resampled(curve: Curve, grid: Floats, step: float) -> Curve:
    """A coarser step takes the mean of what it spans, or thin beds would alias. Codes are never averaged."""
    codes = curve.role is None and np.array_equal(curve.values, np.round(curve.values), equal_nan=True)
    values = np.where(curve.impossible, np.nan, curve.values)
    values = values if codes else running_mean(values, int(step / typical_step(curve.depth)))
    return replace(curve, depth=grid, values=resample(curve.depth, values, grid, nearest=codes))


def run(context: Context, parameters: ConditionParameters) -> None:
    if not (parameters.despike or parameters.fill or parameters.smooth or parameters.step):
        return
    well, step = context.well, parameters.step
    if parameters.despike or parameters.fill or parameters.smooth:
        chosen = (
            named_curves(context, parameters.curves)
            if parameters.curves
            else [c for c in well.curves if c.role not in (None, "bit_size", "casing")]
        )
        well = well.with_curves(_treated(context, curve, parameters) for curve in chosen)
    if step:
        first, last = np.ceil(well.depth[0] / step - 1e-6), np.floor(well.depth[-1] / step + 1e-6)
        if not 1 <= last - first <= _MOST_SAMPLES:
            raise Missing(f"a step that gives from 2 to {_MOST_SAMPLES:,} samples", ask=("condition.step",))
        grid = np.round(np.arange(first, last + 1) * step, 6)
        well = well.with_curves(_resampled(curve, grid, step) for curve in well.curves)
    for interval in (context.product(DisqualifyParameters) or DisqualifyParameters()).intervals:
        well = without(well, interval)
    context.put_well(well)


STEP = Step(
    "condition",
    "Despike, fill, smooth",
    GROUP,
    run,
    ConditionParameters,
    equation="In order: Hampel's filter, straight lines across gaps, a running mean, resampling",
    assumptions="Smoothing stops at gaps. A disqualified interval is never filled.",
)
