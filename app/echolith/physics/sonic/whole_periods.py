"""The signal's period, from the jumps in the transit times, and how many periods late each sample is."""

from collections.abc import Sequence

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.jumps import Jumps

# In s. Sonic tools work above about 5 kHz.
_LONGEST_PERIOD = 200e-6
# No picker is later than this many periods.
_MOST_PERIODS = 6
LEVELS = np.arange(_MOST_PERIODS + 1)
# The share by which a skip may differ from whole periods, as the signal's frequency varies.
_PERIOD_SPREAD = 0.03
# The share by which an echo may differ from its jump, as the samples fall differently on it.
_ECHO_SPREAD = 0.1
# A jump is clear if it is this many times its doubt.
_CLEAR = 7.0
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
# The most that other evidence may favour a skip, since casing or an odd bed also parts the times.
_MOST_FAVOUR = 4.0
# In s: most tools work near 20 kHz, and few at under half or over twice that.
_USUAL_PERIOD = 50e-6


def is_clear(jumps: Jumps, least: float) -> Flags:
    return jumps.unexplained > np.maximum(np.maximum(_CLEAR * jumps.doubts, least), 0.7 * np.abs(jumps.sizes))


def signal_period(jumps: Sequence[Jumps], least: float) -> tuple[float | None, float]:
    """The period of which the clear jumps are most likely whole numbers, and the log odds against chance."""
    clear = [each.only(is_clear(each, least)) for each in jumps]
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


def periods_late(
    sampling: Sampling,
    slopes: Floats,
    jumps: Jumps,
    period: float,
    smoothed: bool,
    misfits: Floats | None = None,
) -> Floats:
    """`misfits` are the costs, from other evidence, of each sample being late by each of `LEVELS`."""
    cost_per_sample = sampling.step * (_SMOOTHED_COST_PER_METRE if smoothed else _COST_PER_METRE)
    counts = np.zeros(len(sampling.depth))
    for start, end in zip(*runs_of(np.isfinite(slopes)), strict=True):
        inside: Flags = (jumps.rows >= start) & (jumps.rows < end)
        if inside.any():
            own = jumps.only(inside)
            edges = np.concatenate([[start], own.rows + 1, [end + 1]])
            costs = np.outer(np.diff(edges) * cost_per_sample, LEVELS > 0)
            if misfits is not None:
                summed = np.add.reduceat(misfits[start : end + 1], edges[:-1] - start)
                costs += np.maximum(summed - summed[:, :1], -_MOST_FAVOUR)
            levels = _likeliest_levels(own, costs, period)
            counts[start : end + 1] = np.repeat(levels, np.diff(edges))
    return counts


def _likeliest_levels(jumps: Jumps, lateness_costs: Floats, period: float) -> list[int]:
    """Periods late in each stretch between the jumps of an unbroken log (Viterbi, 1967)."""
    changes = LEVELS[:, None] - LEVELS
    sizes, doubts = jumps.sizes[:, None, None], jumps.doubts[:, None, None]
    misfits = (sizes - changes * period) / np.hypot(doubts, _PERIOD_SPREAD * changes * period)
    as_skip = _EDGE_COST + 0.3 * np.abs(changes) + 4 * np.log1p(misfits**2 / 6)
    explained = np.abs(np.abs(jumps.sizes) - jumps.unexplained)
    surprise = jumps.unexplained / np.hypot(jumps.doubts, _ECHO_SPREAD * explained)
    as_rock = np.minimum(2 * np.log1p(surprise**2), _MOST_COST)[:, None, None]
    costs = np.where(changes == 0, as_rock, as_skip)
    late = LEVELS > 0
    totals, origins = late * _OPEN_COST + lateness_costs[0], []
    for cost, lateness_cost in zip(costs, lateness_costs[1:], strict=True):
        ways = cost + totals
        origins.append(ways.argmin(axis=1))
        totals = ways.min(axis=1) + lateness_cost
    path = [int(np.argmin(totals + late * _OPEN_COST))]
    for origin in reversed(origins):
        path.append(int(origin[path[-1]]))
    return path[::-1]
