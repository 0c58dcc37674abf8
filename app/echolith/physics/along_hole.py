"""Reading and averaging a log between its samples, without bridging gaps."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from echolith.arrays import Flags, Floats, Indices

# Shifted depths that miss a sample by rounding alone still count as on it.
_ROUNDING = 1e-6
# m: depths this near to even steps count as even.
_EVEN = 1e-7
# Samples: plenty for a median, and 5 m of a log recorded every inch.
_MOST_EITHER_SIDE = 200


@dataclass(frozen=True, eq=False)
class Sampling:
    """Increasing depths in m, their usual `step`, and whether rows are missing after each but the last."""

    depth: Floats
    step: float
    gaps: Flags

    @cached_property
    def _breaks(self) -> Indices:
        return np.flatnonzero(self.gaps) + 1

    @cached_property
    def _is_even(self) -> bool:
        steps = self.step * np.arange(len(self.depth))
        return not len(self._breaks) and bool(
            np.abs(self.depth - self.depth[:1] - steps).max(initial=0) < _EVEN
        )

    def part(self, rows: slice) -> "Sampling":
        return Sampling(self.depth[rows], self.step, self.gaps[rows.start : rows.stop - 1])

    def read(self, values: Floats, offset: Floats | float) -> Floats:
        """The log `offset` metres below each depth. It is missing in gaps and past the ends."""
        if isinstance(offset, float) and self._is_even and abs(offset / self.step) < len(values) - 1:
            return _slid(values, offset / self.step)
        depth, breaks = self.depth, self._breaks
        if len(breaks):
            depth = np.insert(depth, breaks, (depth[breaks - 1] + depth[breaks]) / 2)
            values = np.insert(values, breaks, np.nan)
        return np.interp(self.depth + offset, depth, values, left=np.nan, right=np.nan)

    def read_near(self, values: Floats, offset: Floats | float) -> Floats:
        """Like `read`, but a sample keeps its own value where the log has none at the offset."""
        moved = self.read(values, offset)
        np.copyto(moved, values, where=np.isnan(moved) | np.isnan(values))
        return moved

    def rows_in(self, length: float) -> int:
        return int(length / self.step + _ROUNDING)

    def mean_over(self, values: Floats, length: float, rows: Indices) -> Floats:
        """At these rows, the mean of what is present in a centred window, whose ends count in part."""
        half = min(length / self.step, 2 * len(values)) / 2
        reach = max(int(np.ceil(half - 0.5)), 0)
        weights = np.clip(half + 0.5 - np.abs(np.arange(-reach, reach + 1)), 0, 1)
        windows = windows_at(values, rows, reach)
        present = np.isfinite(windows)
        with np.errstate(invalid="ignore"):
            mean: Floats = (np.where(present, windows, 0) * weights).sum(axis=1) / (present * weights).sum(
                axis=1
            )
        return mean

    def level(self, values: Floats, length: float, ceiling: float = np.inf) -> Floats:
        """A slowly varying median: that of each block of this length, joined by straight lines.

        Values more than `ceiling` above a block's lowest fifth are left out, even if they are the majority.
        """
        size = max(min(self.rows_in(length), len(values)), 1)
        stride = max(size // 100, 1)
        starts = np.linspace(0, len(values) - size, -(-len(values) // size)).astype(np.intp)
        blocks = values[starts[:, None] + np.arange(0, size, stride)]
        blocks[blocks > row_quantile(blocks, 0.2)[:, None] + ceiling] = np.nan
        medians = row_quantile(blocks, 0.5)
        known = np.isfinite(medians)
        if not known.any():
            return np.zeros(len(values))
        return np.interp(self.depth, self.depth[starts + size // 2][known], medians[known])


def _slid(values: Floats, rows: float) -> Floats:
    """An evenly sampled log, this many rows further down. Slices are far quicker than `np.interp`."""
    whole = math.floor(rows + _ROUNDING)
    part = rows - whole
    between = values if part < _ROUNDING else values[:-1] + part * (values[1:] - values[:-1])
    moved, source = np.full(len(values), np.nan), between[max(whole, 0) :][: len(values) + min(whole, 0)]
    moved[max(-whole, 0) :][: len(source)] = source
    return moved


def joined(depth: Floats, knots: Floats, levels: Floats) -> Floats:
    """As `np.interp` over a few knots, but without a search for each row."""
    edges = np.concatenate([[0], depth.searchsorted(knots), [len(depth)]])
    counts, spans = edges[1:] - edges[:-1], knots[1:] - knots[:-1]
    slopes = np.zeros(len(counts))
    np.divide(levels[1:] - levels[:-1], spans, out=slopes[1:-1], where=spans > 0)
    above = np.maximum(np.arange(-1, len(knots)), 0)
    line: Floats = slopes.repeat(counts)
    line *= depth
    line += (levels[above] - slopes * knots[above]).repeat(counts)
    return line


def windows_at(values: Floats, rows: Indices, reach: int) -> Floats:
    """For each row, the values from `reach` samples above it to `reach` below; missing past the ends."""
    margin = np.full(reach, np.nan)
    padded = np.concatenate([margin, values, margin])
    return np.take(padded, rows[:, None] + np.arange(2 * reach + 1))


def thinned_windows_at(values: Floats, rows: Indices, reach: int) -> Floats:
    """As `windows_at`, but of a very finely sampled log it takes evenly spaced samples, for a median."""
    stride = max(-(-reach // _MOST_EITHER_SIDE), 1)
    padded, count = np.pad(values, reach, constant_values=np.nan), reach // stride
    return np.take(padded, rows[:, None] + reach + stride * np.arange(-count, count + 1))


def row_quantile(table: Floats, fraction: float) -> Floats:
    """The sample at this rank among those present in each row; NaN for an empty row."""
    last = np.maximum(np.count_nonzero(~np.isnan(table), axis=1) - 1, 0)
    ranked: Floats = np.sort(table, axis=1)[np.arange(len(table)), (last * fraction).astype(np.intp)]
    return ranked
