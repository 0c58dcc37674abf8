"""Jumps in a transit time. A time sums the rock over its spacing, so beds bend it but seldom break it."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.along_hole import Sampling, row_quantile, windows_at

# In s: no time is read more finely than this.
_LEAST_DOUBT = 0.7e-6
# Samples either side over which the noise of a time is judged.
_NOISE_REACH = 12
# In m: a little more than the longest spacing, within which all parts of a tool pass one ledge.
_TOOL_LENGTH = 3.6
# Two jumps are alike if they differ by less than this share of the first.
_ALIKE = 0.35


@dataclass(frozen=True, eq=False)
class Jumps:
    """Each lies between its row and the next, `depths` down the hole. `sizes` and `doubts` are in s."""

    rows: Indices
    depths: Floats
    sizes: Floats
    doubts: Floats

    def only(self, kept: Flags) -> "Jumps":
        return Jumps(self.rows[kept], self.depths[kept], self.sizes[kept], self.doubts[kept])

    def alike(self, depth: float, size: float) -> Indices:
        """Those of about this size and sign, within a tool's length of this depth."""
        first, last = np.searchsorted(self.depths, (depth - _TOOL_LENGTH, depth + _TOOL_LENGTH))
        return int(first) + np.flatnonzero(np.abs(self.sizes[first:last] - size) < _ALIKE * abs(size))


def slopes_of(sampling: Sampling, time: Floats) -> Floats:
    """The change from each sample to the next; missing across a gap."""
    return np.where(sampling.gaps, np.nan, np.diff(time))


def find_jumps(sampling: Sampling, slopes: Floats, least: float) -> Jumps:
    """Where a slope departs from those beside it by more than `least`."""
    bends = np.abs(np.diff(slopes, prepend=np.nan, append=np.nan))
    rows = np.flatnonzero(np.fmax(bends[:-1], bends[1:]) > least)
    departures = np.zeros(len(slopes))
    departures[rows] = slopes[rows] - row_quantile(windows_at(slopes, rows, 2), 0.5)
    departures[np.abs(departures) <= least] = 0.0
    around, apart = windows_at(slopes, rows, 2), windows_at(departures, rows, 2)
    # A jump nearby is no guide to the slope. But one of the same sign alongside may be part of one ramp.
    ramp = (apart * apart[:, [2]] > 0) & np.array([False, True, True, True, False])
    around = np.where(ramp, around, around - apart)
    before, after = _or_else(around[:, 1], around[:, 3]), _or_else(around[:, 3], around[:, 1])
    sizes = slopes[rows] - (before + after) / 2
    curvature = np.nan_to_num(np.abs(around[:, 0] - before)) + np.nan_to_num(np.abs(around[:, 4] - after))
    noise = 1.5 * row_quantile(windows_at(bends, rows, _NOISE_REACH), 0.35)
    doubts = np.sqrt(_LEAST_DOUBT**2 + noise**2 + (0.4 * (before - after)) ** 2 + (0.2 * curvature) ** 2)
    return Jumps(rows, sampling.depth[rows], sizes, doubts).only(np.abs(sizes) > least)


def _or_else(values: Floats, others: Floats) -> Floats:
    return np.where(np.isnan(values), others, values)


def echoed(jumps: Jumps, other: Jumps) -> Flags:
    """The jumps that `other` repeats nearby at another depth, as when each element passes one ledge."""
    places = zip(jumps.depths, jumps.sizes, strict=True)
    return np.array([(other.depths[other.alike(at, size)] != at).any() for at, size in places], dtype=bool)
