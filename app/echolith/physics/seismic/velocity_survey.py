"""Velocities from checkshots. Depths are vertical, in m below the datum; times are one-way, in s."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, Indices

_SAME_LEVEL_DECIMALS = 2


def vertical_times(
    depth: Floats, observed: Floats, offset: Floats, source: Floats, weathering: float
) -> Floats:
    """Straight-ray times reduced to the vertical, then moved from the source's depth to the datum.

    t = observed·h/√(h² + offset²) + source/V0, where h is the receiver's depth below the source.
    """
    below = np.where(depth > source, depth - source, np.nan)
    return np.asarray(observed * below / np.hypot(below, offset) + source / weathering)


def averaged(depth: Floats, time: Floats, shot_point: Indices) -> tuple[Indices, Floats]:
    """One row for each level, with its mean time over the shot points that span it.

    A shot point without that very level is interpolated, or their statics would make the curve zigzag.
    """
    rounded = np.round(depth, _SAME_LEVEL_DECIMALS)
    levels, rows = np.unique(rounded, return_index=True)
    curves = []
    for point in np.unique(shot_point):
        own, level = np.unique(rounded[shot_point == point], return_inverse=True)
        means = np.bincount(level, time[shot_point == point]) / np.bincount(level)
        curves.append(np.interp(levels, own, means, np.nan, np.nan))
    return rows, np.nanmean(curves, axis=0)


def strays(time: Floats, margin: float) -> Flags:
    """Times far outside those of the levels above and below, where these two are in order."""
    above, own, below = time[:-2], time[1:-1], time[2:]
    found = np.zeros(len(time), dtype=bool)
    found[1:-1] = (above <= below + margin / 2) & ((own < above - margin) | (own > below + margin))
    return found


def _smoothed_once(time: Floats) -> Floats:
    return np.concatenate([time[:1], (time[:-2] + 2 * time[1:-1] + time[2:]) / 4, time[-1:]])


@dataclass(frozen=True, eq=False)
class TravelTimes:
    """The travel-time curve on an even grid that starts at (0, 0), before and after smoothing."""

    depth: Floats
    time: Floats
    smooth: Floats

    @classmethod
    def of(cls, depth: Floats, time: Floats, step: float, passes: int) -> "TravelTimes":
        grid = np.arange(int(depth[-1] / step + 1e-9) + 1.0) * step
        smooth = regular = np.interp(grid, np.append(0.0, depth), np.append(0.0, time))
        for _ in range(passes):
            smooth = _smoothed_once(smooth)
        return cls(grid, regular, smooth)

    @property
    def average(self) -> Floats:
        return _ratio(self.depth, self.time)

    @property
    def smoothed(self) -> Floats:
        return _ratio(np.gradient(self.depth), np.gradient(self.smooth))

    def between(self, boundaries: Floats, depth: Floats) -> Floats:
        """The velocity of the interval that holds each depth. An interval includes its base."""
        inner = boundaries[(boundaries > 0) & (boundaries < self.depth[-1])]
        edges = np.unique([0.0, *inner, self.depth[-1]])
        velocity = _ratio(np.diff(edges), np.diff(np.interp(edges, self.depth, self.smooth)))
        return velocity[np.clip(np.searchsorted(edges, depth - 1e-6) - 1, 0, len(velocity) - 1)]

    def bends(self, count: int) -> Floats:
        """Depths of the largest extremes of what one more pass would change: where velocity changes most."""
        change = np.abs(_smoothed_once(self.smooth) - self.smooth)
        above, own, below = change[:-2], change[1:-1], change[2:]
        peaks = np.flatnonzero((own > above) & (own >= below) & (own > 1e-9))
        peaks = peaks[np.argsort(-own[peaks])[:count]]
        # A parabola through each peak places it between the grid's depths.
        beyond = (above - below)[peaks] / (above - 2 * own + below)[peaks] / 2
        return np.asarray(np.sort(np.round((peaks + 1 + beyond) * self.depth[1])))


def _ratio(length: Floats, time: Floats) -> Floats:
    return length / np.where(time > 0, time, np.nan)
