"""Jumps in a transit time, and how much of each the hole or the rock explains.

A time sums the rock over its spacing, so beds bend it but seldom break it. What the transmitter passes
shows in both times at once, and what the receivers pass shows in both, a base apart. A skip has no such echo.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.along_hole import Sampling, row_quantile, windows_at

# In s: no time is read more finely than this.
_LEAST_DOUBT = 0.7e-6
# Samples either side over which the noise of a time is judged.
_NOISE_REACH = 12
# In m: a bend is measured over this length either side, to lift it above the noise.
_BEND_LENGTH = 0.15
# In m: no tool has a longer base.
_LONGEST_BASE = 2.6
# In m: a tool's length and a cavern's, within which one wall or the other makes each element jump.
_LEDGE_REACH = 8.0
# The transmitter and a receiver may pass the two walls of a cavern at once.
_MOST_PER_LEDGE = 2.2
# Taking off a true echo raises the doubt by its noise alone, which is less than this factor.
_SAME_SHAPE = 2.0
# In m: swings are measured in blocks this long, and the other time may echo one this far away.
_SWING_BLOCK = 1.0
_SWING_REACH = 5.0
# Samples: plenty to find the base from.
_MOST_COMPARED = 20_000


@dataclass(frozen=True, eq=False)
class Jumps:
    """Each lies after one of `rows`, at `places` counted in samples. The rest are in s.

    `unexplained` is the part of each size, without its sign, that has no echo.
    """

    rows: Indices
    places: Floats
    sizes: Floats
    doubts: Floats
    unexplained: Floats

    def only(self, kept: Flags) -> "Jumps":
        return Jumps(*(getattr(self, field.name)[kept] for field in fields(self)))

    def explained_by(self, echoes: Floats) -> "Jumps":
        """`echoes` count as far as they have the sign of their jumps."""
        left = np.abs(self.sizes) - np.maximum(np.nan_to_num(echoes) * np.sign(self.sizes), 0)
        return replace(self, unexplained=np.clip(left, 0, self.unexplained))


def slopes_of(sampling: Sampling, time: Floats) -> Floats:
    """The change from each sample to the next; missing across a gap."""
    return np.where(sampling.gaps, np.nan, np.diff(time))


def receiver_lag(sampling: Sampling, near: Floats, far: Floats) -> tuple[float, bool]:
    """How many samples further down the slopes of T1 repeat those of T2: the base, with the tool's side.

    Also whether they match at the same depth, as times from one firing do.
    """
    apart = max(sampling.rows_in(_BEND_LENGTH), 1)
    slopes = np.array([near, far])
    first = int(np.argmax(np.isfinite(slopes).all(axis=0)))
    kernel = np.repeat([1.0, -1.0], apart)
    bends = np.nan_to_num(
        [np.convolve(each[first : first + _MOST_COMPARED], kernel, "same") for each in slopes]
    )
    # Skips, which are the largest bends, must not decide it.
    limit = np.quantile(np.abs(bends), 0.9) + _LEAST_DOUBT
    bends = np.tanh(bends / limit)
    reach = sampling.rows_in(_LONGEST_BASE) + 2
    lags = np.arange(-reach, reach + 1)
    matches = np.correlate(np.pad(bends[0], reach), bends[1], "valid")
    together = bool(matches[reach] >= max(matches[reach - 1], matches[reach + 1]))
    # Nor must what the transmitter passed, which matches equally either way.
    matches = matches - matches[::-1]
    # A bed matches again at the spacings, which are longer.
    triples = windows_at(matches, np.arange(len(lags)), 1)
    peaks = (matches >= triples.max(axis=1)) & (matches >= 0.6 * matches.max())
    if not peaks.any():
        return 0.0, False
    best = np.argmin(np.where(peaks, np.abs(lags), np.inf))
    return float(lags[best] + _peak_offset(triples[[best]])[0]), together


def _peak_offset(triples: Floats) -> Floats:
    """Where a parabola through each three values peaks, from the middle one."""
    before, middle, after = triples.T
    with np.errstate(divide="ignore", invalid="ignore"):
        offsets = np.nan_to_num((before - after) / (2 * (before - 2 * middle + after)))
    return np.asarray(np.clip(offsets, -0.5, 0.5))


def sharp_jumps(slopes: Floats, least: float) -> Jumps:
    """Where one slope departs from those beside it by more than `least`."""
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
    return Jumps(rows, rows.astype(float) + 0.5, sizes, doubts, np.abs(sizes)).only(np.abs(sizes) > least)


def _or_else(values: Floats, others: Floats) -> Floats:
    return np.where(np.isnan(values), others, values)


def without_receiver_echoes(jumps: Jumps, other: Floats, lag: float) -> Jumps:
    """Explains the jumps that the `other` time's slopes repeat, `lag` samples further down."""
    rows = np.clip(jumps.rows + round(lag), 0, len(other) - 1)
    around = windows_at(other, rows, 3)
    around = (around - row_quantile(around, 0.5)[:, None]) * np.sign(jumps.sizes)[:, None]
    # At the very depth of the jump it would be the other time's own skip.
    around[rows[:, None] + np.arange(-3, 4) == jumps.rows[:, None]] = 0.0
    # The samples may split an echo in two.
    echoes = np.fmax(around[:, 3], 0) + np.fmax(np.fmax(around[:, 2], around[:, 4]), 0)
    return jumps.explained_by(echoes * np.sign(jumps.sizes))


def without_ledges(sampling: Sampling, jumps: Jumps, ledges: Jumps) -> Jumps:
    """Explains the jumps that lie near a ledge in the hole, if two elements passing it could make them."""
    reach = _LEDGE_REACH / sampling.step
    firsts, lasts = np.searchsorted(ledges.rows, [jumps.rows - reach, jumps.rows + reach])
    heights = np.abs(ledges.sizes)
    highest = np.array(
        [heights[first:last].max(initial=0) for first, last in zip(firsts, lasts, strict=True)]
    )
    return jumps.explained_by(np.where(_MOST_PER_LEDGE * highest > np.abs(jumps.sizes), jumps.sizes, 0.0))


def smoothed_jumps(slopes: Floats, other: Floats, lag: float, width: float, least: float) -> Jumps:
    """Jumps that were smoothed by a Gaussian whose standard deviation is `width` samples."""
    reach = int(np.ceil(2.3 * width)) + 1
    offsets = np.arange(-reach, reach + 1.0)
    pulse = np.exp(-((offsets / width) ** 2) / 2)
    shapes = np.column_stack([pulse / pulse.sum(), pulse * offsets, np.ones(len(offsets)), offsets])
    solver = np.linalg.pinv(shapes)
    heights = np.abs(np.convolve(np.pad(slopes, reach, constant_values=np.nan), solver[0], "valid"))
    rows = np.flatnonzero(heights > least)
    # A pulse has side lobes of half its height.
    rows = rows[heights[rows] >= np.fmax.reduce(windows_at(heights, rows, reach + 1), axis=1)]
    beside = windows_at(heights, rows, 1)
    own = windows_at(slopes, rows, reach)
    echo = np.interp(rows[:, None] + offsets + lag, np.arange(len(other)), other, left=np.nan, right=np.nan)
    # As it stands; less what the transmitter passed; less what the receiver passed; and less both.
    same_depth = windows_at(other, rows, reach)
    trials = np.array([own, own - same_depth, own - echo, own - same_depth - echo])
    fits = trials @ solver.T
    scatter = (trials - fits @ shapes.T).std(axis=2)
    doubts = np.hypot(_LEAST_DOUBT, 1.5 * scatter * np.linalg.norm(solver[0]) * np.sqrt(width))
    best = np.nanargmin(doubts * np.array([[1], [2], [2], [3]]), axis=0), np.arange(len(rows))
    sizes = fits[..., 0]
    # An echo counts only if it has the jump's shape.
    unexplained = np.where(doubts > _SAME_SHAPE * doubts[0], np.inf, np.abs(sizes)).min(axis=0)
    found = Jumps(rows, rows + 0.5 + _peak_offset(beside), sizes[best], doubts[best], unexplained)
    return found.only(np.isfinite(unexplained))


def lone_swings(sampling: Sampling, near: Floats, far: Floats, least: float) -> Flags:
    """Where T2 swings by `least` more than the rock that T1 saw allows, however gradually."""
    both = (near > 0) & (far > 0)
    if not both.any():
        return both
    # The ratio of the spacings is under twice that of the times, which the mud lengthens alike.
    ratio = 2 * np.median(far[both] / near[both])
    size = max(sampling.rows_in(_SWING_BLOCK), 1)
    starts = np.arange(0, len(near), size)

    def swings(time: Floats, reach: int) -> Floats:
        blocks = np.arange(len(starts))
        highest = np.fmax.reduce(windows_at(np.fmax.reduceat(time, starts), blocks, reach), axis=1)
        lowest = np.fmin.reduce(windows_at(np.fmin.reduceat(time, starts), blocks, reach), axis=1)
        return np.asarray(highest - lowest)

    allowed = ratio * swings(near, round(_SWING_REACH / _SWING_BLOCK)) + least
    return np.repeat(swings(np.where(both, far, np.nan), 1) > allowed, size)[: len(near)] & both
