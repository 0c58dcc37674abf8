"""The geometry of a three-element tool from T1 and T2 alone.

Every bed and cavern passes the receivers and, a near spacing away, the transmitter. The lag at which the
two views match gives that spacing and the transmitter's side.
"""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.resampling import noise_of, running_mean
from echolith.physics.sonic.sonde import ABOVE, BELOW

# In m: the times are compared on a grid this fine, which is also the step of the first search.
_GRID = 0.05
# In m: the spacings and the bases of the tools that have been built, with a margin.
_LAGS = np.arange(0.3, 4.5, _GRID)
_BASES = np.arange(0.2, 1.55, 2 * _GRID)
# In m: smoothing over this length keeps timing noise from favouring a lag between samples.
_SMOOTHING = 0.25
# In m: a change is taken over this length.
_CHANGE = 0.3
# In s: a change smaller than this, or than three times the noise, is no feature.
_LEAST_CHANGE = 0.5e-6
# More places than this only take longer.
_MOST_PLACES = 900
# Features must lie in this many separate metres of hole, or a match could be chance.
_FEWEST_METRES = 8
# In m: a lag this far from the best is another answer, and not the same one blurred.
_RIVAL = 0.35
# The best lag must leave less than this share of what its nearest rival leaves.
_CONVINCING = 0.8
# In m: a longer log than any well has a broken depth scale.
_LONGEST = 20_000.0


@dataclass(frozen=True)
class Alignment:
    """`lag` is the near spacing less the two refraction offsets, in m.

    `misfit` is the share of the features that this lag leaves unmatched, and `rival` the least at any other.
    """

    side: int
    lag: float
    base: float
    misfit: float
    rival: float


class _Views:
    """The changes of T1 and T2 on an even grid, and the places where the receivers saw a feature."""

    def __init__(self, sampling: Sampling, near: Floats, far: Floats) -> None:
        self.grid = np.arange(sampling.depth[0], sampling.depth[-1], _GRID)
        self.near, self.far = (self._change(sampling, time) for time in (near, far))
        seen = np.nan_to_num(self.far - self.near)
        least = max(3 * noise_of(far - near), _LEAST_CHANGE)
        rows = np.flatnonzero(np.abs(seen) > least)
        self.rows = rows[:: len(rows) // _MOST_PLACES + 1]
        self.seen = seen[self.rows]

    def _change(self, sampling: Sampling, time: Floats) -> Floats:
        smooth = running_mean(sampling, time, _SMOOTHING, least=0.99)
        change = sampling.read(smooth, _CHANGE / 2) - sampling.read(smooth, -_CHANGE / 2)
        on_grid: Floats = np.interp(self.grid, sampling.depth, change)
        return on_grid

    def _at(self, values: Floats, offsets: Floats) -> Floats:
        whole, part = np.divmod(offsets[:, None] / _GRID, 1)
        rows = self.rows + whole.astype(np.intp)
        read: Floats = values.take(rows, mode="clip") * (1 - part) + values.take(rows + 1, mode="clip") * part
        return read

    def misfits(self, side: int, lags: Floats, base: float) -> Floats:
        """A bed moves both views alike and a cavern moves them oppositely, so either counts as a match."""
        other = self._at(self.far, side * lags) - self._at(self.near, side * (lags + base))
        ratio = other / self.seen
        left = np.abs(np.abs(ratio) - 1)
        misfits: Floats = np.fmin(left, 0.6).mean(axis=1) / 0.6
        return misfits


def find_alignment(sampling: Sampling, near: Floats, far: Floats, base: float | None) -> Alignment | None:
    """None if the times don't show it. Without a `base`, that is searched for too."""
    if len(near) < 20 or not 1 < sampling.depth[-1] - sampling.depth[0] < _LONGEST:
        return None
    views = _Views(sampling, near, far)
    if len(np.unique(views.grid[views.rows].round())) < _FEWEST_METRES:
        return None
    sides, bases = (ABOVE, BELOW), _BASES if base is None else np.array([base])
    table = np.array([[views.misfits(side, _LAGS, tried) for tried in bases] for side in sides])
    way, row, column = np.unravel_index(np.argmin(table), table.shape)
    side, lag, found = sides[way], float(_LAGS[column]), float(bases[row])
    table[way][:, np.abs(_LAGS - lag) < _RIVAL] = np.inf
    for reach in (0.08, 0.02):
        lags = lag + np.linspace(-reach, reach, 17)
        bases = found + np.linspace(-reach, reach, 17) if base is None else bases
        fine = np.array([views.misfits(side, lags, tried) for tried in bases])
        row, column = np.unravel_index(np.argmin(fine), fine.shape)
        lag, found = float(lags[column]), float(bases[row])
    misfit, rival = float(fine.min()), float(table.min())
    return Alignment(side, lag, found, misfit, rival) if misfit < _CONVINCING * rival else None
