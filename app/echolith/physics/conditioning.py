"""Smoothing, despiking and gap filling. Windows are counted in samples, and missing stays missing."""

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.physics.along_hole import row_quantile, windows_at

_MAD_TO_DEVIATION = 1.4826
_VALUES_AT_ONCE = 2_000_000


def running_mean(values: Floats, window: int) -> Floats:
    """The mean of a centred window, which stops at gaps rather than reach across them."""
    known, rows = np.isfinite(values), np.arange(len(values))
    window = min(window, 2 * len(values))
    first = np.maximum.accumulate(np.where(known, 0, rows + 1))
    last = np.minimum.accumulate(np.where(known, len(values), rows)[::-1])[::-1]
    low, high = np.maximum(rows - window // 2, first), np.minimum(rows + window // 2 + 1, last)
    total = np.concatenate([[0], np.cumsum(np.where(known, values, 0))])
    return np.where(known, (total[high] - total[low]) / np.maximum(high - low, 1), np.nan)


def despiked(values: Floats, window: int, deviations: float) -> Floats:
    """Hampel's filter: a sample this many robust deviations from its window's median becomes that median."""
    result, reach = values.copy(), max(min(window // 2, len(values)), 1)
    steps = np.abs(np.diff(values))
    # A quiet window must not make a spike of ordinary noise.
    floor = float(np.nanmedian(steps)) if np.isfinite(steps).any() else 0.0
    for rows in np.array_split(np.arange(len(values)), len(values) * reach // _VALUES_AT_ONCE + 1):
        windows = windows_at(values, rows, reach)
        median = row_quantile(windows, 0.5)
        spread = np.maximum(_MAD_TO_DEVIATION * row_quantile(np.abs(windows - median[:, None]), 0.5), floor)
        result[rows] = np.where(np.abs(values[rows] - median) > deviations * spread, median, values[rows])
    return result


def gaps_filled(depth: Floats, values: Floats, longest: float) -> Floats:
    """Straight lines across gaps up to `longest` between the samples on either side; ends stay open."""
    known, filled = np.isfinite(values), values.copy()
    for start, end in zip(*runs_of(~known), strict=True):
        if start > 0 and end < len(values) and depth[end] - depth[start - 1] <= longest + 1e-6:
            filled[start:end] = np.interp(depth[start:end], depth[[start - 1, end]], values[[start - 1, end]])
    return filled


def flat_lines(depth: Floats, values: Floats, shortest: float) -> Flags:
    """Where a log holds exactly one value for at least this length, as a dead or saturated tool does."""
    flat = np.zeros(len(values), dtype=bool)
    starts, ends = runs_of(np.diff(values) == 0)
    long = (depth[ends] - depth[starts] >= shortest) & (ends - starts >= 5)
    for start, end in zip(starts[long], ends[long], strict=True):
        flat[start : end + 1] = True
    return flat


def live(depth: Floats, values: Floats, longest: float = 5.0) -> Flags:
    """The readings, less those that stay at one value for over `longest` metres, as padding does."""
    reading = np.isfinite(values)
    starts, ends = runs_of(np.diff(values) == 0)
    long = depth[ends] - depth[starts] > longest
    for start, end in zip(starts[long], ends[long], strict=True):
        reading[start : end + 1] = False
    return reading
