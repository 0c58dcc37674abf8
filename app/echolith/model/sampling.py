"""Moving values between depth samplings without bridging gaps."""

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.model.curve import Curve

# Depths closer than this are one depth; files round them.
SAME_DEPTH = 1e-4
# A depth step this many times the local one is a gap in the log.
_GAP_STEPS = 2.5


def typical_step(depth: Floats) -> float:
    """The median depth step; 0.1 m if there is a single sample."""
    return float(np.median(np.diff(depth[:50_000]))) if len(depth) > 1 else 0.1


def gaps_after(depth: Floats) -> Flags:
    """For each pair of neighbouring samples, whether rows are missing between them.

    A long step counts only if it is also long beside its neighbours, so that a run logged at a coarser
    step is not taken for a row of gaps.
    """
    steps = np.diff(depth)
    if len(steps) < 2:
        return np.zeros(len(steps), dtype=bool)
    padded = np.pad(steps, 1, mode="reflect")
    before, after = padded[:-2], padded[2:]
    coarse_run = (np.abs(steps - before) < 0.2 * steps) | (np.abs(steps - after) < 0.2 * steps)
    return (steps > _GAP_STEPS * typical_step(depth)) & ~coarse_run


def nearest_rows(depth: Floats, targets: Floats) -> Indices:
    after = np.clip(np.searchsorted(depth, targets), 0, len(depth) - 1)
    before = np.maximum(after - 1, 0)
    return np.where(np.abs(targets - depth[before]) <= np.abs(depth[after] - targets), before, after)


def nearest_row(depth: Floats, target: float) -> int | None:
    """The row that stands for a depth, or None beyond the log or in a gap."""
    row = int(nearest_rows(depth, np.array([target]))[0])
    reach = typical_step(depth[max(row - 8, 0) : row + 9])
    return row if abs(depth[row] - target) <= reach else None


def resample(depth: Floats, values: Floats, targets: Floats, *, nearest: bool = False) -> Floats:
    """Values at other depths: linear, or the nearest sample for flags and codes. Gaps stay open."""
    if depth is targets:
        return values
    rows = nearest_rows(depth, targets)
    result = values[rows] if nearest else np.interp(targets, depth, values)
    outside = np.concatenate([[True], gaps_after(depth), [True]])[np.searchsorted(depth, targets)]
    on_sample = np.abs(depth[rows] - targets) <= SAME_DEPTH
    return np.where(on_sample, values[rows], np.where(outside, np.nan, result))


def holds_codes(curve: Curve) -> bool:
    """Bit sizes, and whole numbers without a role, are steps or classes that must not be interpolated."""
    if curve.role not in (None, "bit_size"):
        return False
    return bool(np.array_equal(curve.values, np.round(curve.values), equal_nan=True))


def on_nearest_rows(depth: Floats, values: Floats, targets: Floats) -> Floats:
    """Spot readings, such as core plugs, each on the row of its depth. Those that share one are averaged."""
    tops, bases = sample_edges(targets)
    rows = nearest_rows(targets, depth)
    placed = np.isfinite(values) & (depth >= tops[rows]) & (depth <= bases[rows])
    counts = np.bincount(rows[placed], minlength=len(targets))
    totals = np.bincount(rows[placed], values[placed], len(targets))
    return np.where(counts > 0, totals / np.maximum(counts, 1), np.nan)


def sample_edges(depth: Floats) -> tuple[Floats, Floats]:
    """Top and base of the interval that each sample stands for."""
    half = typical_step(depth) / 2
    reach = np.concatenate([[half], np.where(gaps_after(depth), half, np.diff(depth) / 2), [half]])
    return depth - reach[:-1], depth + reach[1:]


def covering_sampling(reference: Floats, top: float, base: float) -> Floats:
    """The reference sampling, continued at its own step to reach from top to base."""
    step = typical_step(reference)
    above = reference[0] - step * np.arange(int((reference[0] - top + SAME_DEPTH) / step), 0, -1)
    below = reference[-1] + step * np.arange(1, int((base - reference[-1] + SAME_DEPTH) / step) + 1)
    return np.concatenate([above, reference, below]) if len(above) or len(below) else reference
