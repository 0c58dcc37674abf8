"""Cycle skips in transit times, from their jumps alone: no spacing, caliper or mud velocity is needed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.jumps import (
    Jumps,
    receiver_lag,
    sharp_jumps,
    slopes_of,
    smoothed_jumps,
    without_ledges,
    without_receiver_echoes,
)

# In s. Sonic tools work above about 5 kHz.
_LONGEST_PERIOD = 200e-6
# No picker is later than this many periods.
_MOST_PERIODS = 6
# The share by which a skip may differ from whole periods, as the signal's frequency varies.
_PERIOD_SPREAD = 0.03
# The share by which an echo may differ from its jump, as the samples fall differently on it.
_ECHO_SPREAD = 0.1
# A jump is clear if it is this many times its doubt.
_CLEAR = 7.0
# And abrupt, as beds are not, if it is this many.
_ABRUPT = 4.0
# The share of clear jumps that may be something other than skips.
_STRAY_SHARE = 0.15
# The rest are costs, as negative logarithms of likelihood. This one is of a skip's edge at a given sample.
_EDGE_COST = 3.5
# Of leaving the clearest jump alone: casing shoes and splices make them too.
_MOST_COST = 12.0
# Of each metre of skip. It lets a skip with two clear edges last about 200 m.
_COST_PER_METRE = 0.08
# A smoothed edge is more easily missed, which would join two skips into one.
_SMOOTHED_COST_PER_METRE = 0.5
# Of a skip that runs into a gap or the end of the log.
_OPEN_COST = 3.0
# The least evidence for a period: that of one clear skip.
_LEAST_EVIDENCE = 1.0
# Smoothed edges are more like rock, so it takes several skips.
_LEAST_SMOOTHED_EVIDENCE = 3.0
# In a hole with this many ledges some jumps escape their echo, so it takes strong evidence.
_MANY_LEDGES = 6
_STRONG_EVIDENCE = 5.0
# In s: most tools work near 20 kHz, and few at under half or over twice that.
_USUAL_PERIOD = 50e-6
# In samples: the standard deviations of smoothing that are tried.
_WIDTHS = (0.5, 0.75, 1.1, 1.5, 2.0, 2.8, 4.0)
# In m: an edge smoothed by more than this is as gradual as a bed's.
_WIDEST = 0.32
# In m: the longest skip that is undone with no period to confirm it.
_LONGEST_ODD_SKIP = 10.0
# In samples: the longest burst of noise that triggers a receiver early.
_LONGEST_EARLY = 3


@dataclass(frozen=True, eq=False)
class TimeSkips:
    """The time in s that skips `added` to each sample of each transit time, and the signal's `period`.

    `smoothed` says that their edges were. `doubtful` are the samples beside clear jumps that are left.
    """

    added: tuple[Floats, ...]
    period: float | None
    smoothed: bool
    doubtful: Flags


def find_time_skips(
    sampling: Sampling, times: Sequence[Floats], least: float, wall: Floats | None = None
) -> TimeSkips:
    """`times` are T1, or T1 and T2. No skip is shorter than `least` seconds.

    One time alone can't tell a square cavern from a skip. `wall`, the rough time across the mud, then does.
    """
    doubtful = np.zeros(len(sampling.depth), dtype=bool)
    if len(sampling.depth) < 5:
        return TimeSkips(tuple(np.zeros(len(time)) for time in times), None, False, doubtful)
    slopes = [slopes_of(sampling, time) for time in times]
    if len(slopes) == 1:
        trials = {0.0: [_jumps_of_one(sampling, slopes[0], least / 2, wall)]}
    else:
        trials = _jumps_of_two(sampling, slopes[0], slopes[1], least / 2)
    width, period, most = 0.0, None, 0.0
    for tried, jumps in trials.items():
        found, evidence = _signal_period(jumps, least)
        if evidence > max(most, _LEAST_SMOOTHED_EVIDENCE if tried else _LEAST_EVIDENCE):
            width, period, most = tried, found, evidence
    added = []
    for slope, own in zip(slopes, trials[width], strict=True):
        late = np.zeros(len(doubtful)) if period is None else period * _periods_late(sampling, slope, own, period, width > 0)
        left = own.only(_clear(own, least) & (late[own.rows] == late[own.rows + 1]))
        if width:
            late = _smoothed(late, own, width)
        elif len(slopes) == 2:
            left = _undo_odd_skips(sampling, slope, left, late)
        doubtful[left.rows] = doubtful[left.rows + 1] = True
        added.append(late)
    return TimeSkips(tuple(added), period, width > 0, doubtful)


def _jumps_of_one(sampling: Sampling, slopes: Floats, least: float, wall: Floats | None) -> Jumps:
    jumps = sharp_jumps(slopes, least)
    if wall is None:
        return jumps
    ledges = sharp_jumps(slopes_of(sampling, wall), least)
    return without_ledges(sampling, jumps, ledges)


def _jumps_of_two(sampling: Sampling, near: Floats, far: Floats, least: float) -> dict[float, list[Jumps]]:
    """The jumps of each time, for each width that their edges may have."""
    lag = receiver_lag(sampling, near, far)
    sides = (near, far, -lag), (far, near, lag)
    sharp = [without_receiver_echoes(sharp_jumps(own, least), other, shift) for own, other, shift in sides]
    trials = {0.0: _apart_from_ledges(sampling, sharp, 2 * least)}
    for width in _WIDTHS:
        if width * sampling.step <= _WIDEST:
            trials[width] = [smoothed_jumps(*side, width, 2 * least) for side in sides]
    return trials


def _apart_from_ledges(sampling: Sampling, jumps: list[Jumps], least: float) -> list[Jumps]:
    """A ledge in the hole makes both receivers jump in turn, and the transmitter somewhere near."""
    ledges, apart = [], jumps
    for own in jumps:
        heights = np.abs(own.sizes)
        ledges.append(own.only((own.unexplained < 0.4 * heights) & (heights > _ABRUPT * own.doubts)))
        apart = [without_ledges(sampling, each, ledges[-1]) for each in apart]
    period, evidence = _signal_period(apart, least)
    if period is None or evidence < _STRONG_EVIDENCE:
        ragged = sum(len(each.rows) for each in ledges) >= _MANY_LEDGES
        return [each.explained_by(each.sizes) for each in apart] if ragged else apart
    # If they are whole periods, they are skips that lie a base apart by chance.
    counts = np.abs(np.concatenate([each.sizes for each in ledges])) / period
    whole = np.abs(counts - np.maximum(np.round(counts), 1)) < 0.15
    return jumps if np.count_nonzero(~whole) <= max(len(whole) / 3, 1) else apart


def _clear(jumps: Jumps, least: float) -> Flags:
    return jumps.unexplained > np.maximum(np.maximum(_CLEAR * jumps.doubts, least), 0.7 * np.abs(jumps.sizes))


def _signal_period(jumps: Sequence[Jumps], least: float) -> tuple[float | None, float]:
    """The period of which the clear jumps are most likely whole numbers, and the log odds against chance."""
    clear = [each.only(_clear(each, least)) for each in jumps]
    sizes = np.abs(np.concatenate([each.sizes for each in clear]))
    doubts = np.concatenate([each.doubts for each in clear])
    if len(sizes) < 2 or least >= _LONGEST_PERIOD:
        return None, 0.0
    periods = np.geomspace(least, _LONGEST_PERIOD, 300)[:, None]
    counts = np.clip(np.round(sizes / periods), 1, _MOST_PERIODS)
    spreads = np.hypot(doubts, _PERIOD_SPREAD * sizes)
    misfits = (sizes - counts * periods) / spreads
    odds = periods / (spreads * np.sqrt(2 * np.pi)) * np.exp(-(misfits**2) / 2)
    evidence = np.log(_STRAY_SHARE + (1 - _STRAY_SHARE) * odds)
    # Some period fits any one jump.
    totals = evidence.sum(axis=1) - evidence.max(axis=1) - np.log(periods[:, 0] / _USUAL_PERIOD) ** 2
    best = int(np.argmax(totals))
    weights = (np.abs(misfits[best]) < 2) / doubts**2
    if not weights.any():
        return None, 0.0
    period = np.sum(weights * sizes * counts[best]) / np.sum(weights * counts[best] ** 2)
    return float(period), float(totals[best])


def _smoothed(late: Floats, jumps: Jumps, width: float) -> Floats:
    """Gives each edge the shape and place that it has in the log."""
    from scipy.special import ndtr

    smooth, reach = late.copy(), int(np.ceil(2.5 * width))
    used = jumps.only(late[jumps.rows] != late[jumps.rows + 1])
    for row, place in zip(used.rows, used.places, strict=True):
        rows = np.arange(max(row + 1 - reach, 0), min(row + 1 + reach, len(late)))
        smooth[rows] += (late[row + 1] - late[row]) * (ndtr((rows - place) / width) - (rows > row))
    return smooth


def _undo_odd_skips(sampling: Sampling, slopes: Floats, jumps: Jumps, late: Floats) -> Jumps:
    """Adds to `late` the jumps that the next one undoes, though they fit no period. Returns the others."""
    left = np.ones(len(jumps.rows), dtype=bool)
    for first in range(len(left) - 1):
        (start, end), (into, out) = jumps.rows[first : first + 2], jumps.sizes[first : first + 2]
        longest = sampling.rows_in(_LONGEST_ODD_SKIP) if into > 0 else _LONGEST_EARLY
        undone = abs(into + out) < 2 * np.hypot(*jumps.doubts[first : first + 2]) + 0.1 * abs(into)
        if left[first] and undone and end - start <= longest and np.isfinite(slopes[start:end]).all():
            late[start + 1 : end + 1] += (into - out) / 2
            left[first : first + 2] = False
    return jumps.only(left)


def _periods_late(sampling: Sampling, slopes: Floats, jumps: Jumps, period: float, smoothed: bool) -> Floats:
    cost_per_sample = sampling.step * (_SMOOTHED_COST_PER_METRE if smoothed else _COST_PER_METRE)
    counts = np.zeros(len(sampling.depth))
    for start, end in zip(*runs_of(np.isfinite(slopes)), strict=True):
        inside: Flags = (jumps.rows >= start) & (jumps.rows < end)
        if inside.any():
            own = jumps.only(inside)
            edges = np.concatenate([[start], own.rows + 1, [end + 1]])
            levels = _likeliest_levels(own, np.diff(edges) * cost_per_sample, period)
            counts[start : end + 1] = np.repeat(levels, np.diff(edges))
    return counts


def _likeliest_levels(jumps: Jumps, lateness_costs: Floats, period: float) -> list[int]:
    """Periods late in each stretch between the jumps of an unbroken log (Viterbi, 1967)."""
    levels = np.arange(_MOST_PERIODS + 1)
    changes = levels[:, None] - levels
    sizes, doubts = jumps.sizes[:, None, None], jumps.doubts[:, None, None]
    misfits = (sizes - changes * period) / np.hypot(doubts, _PERIOD_SPREAD * changes * period)
    as_skip = _EDGE_COST + 0.3 * np.abs(changes) + 4 * np.log1p(misfits**2 / 6)
    explained = np.abs(np.abs(jumps.sizes) - jumps.unexplained)
    surprise = jumps.unexplained / np.hypot(jumps.doubts, _ECHO_SPREAD * explained)
    as_rock = np.minimum(2 * np.log1p(surprise**2), _MOST_COST)[:, None, None]
    costs = np.where(changes == 0, as_rock, as_skip)
    late = levels > 0
    totals, origins = late * (_OPEN_COST + lateness_costs[0]), []
    for cost, lateness_cost in zip(costs, lateness_costs[1:], strict=True):
        ways = cost + totals
        origins.append(ways.argmin(axis=1))
        totals = ways.min(axis=1) + late * lateness_cost
    path = [int(np.argmin(totals + late * _OPEN_COST))]
    for origin in reversed(origins):
        path.append(int(origin[path[-1]]))
    return path[::-1]
