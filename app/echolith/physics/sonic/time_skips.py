"""Cycle skips in transit times, from their jumps alone: no spacing, caliper or mud velocity is needed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.jumps import Jumps, echoed, find_jumps, slopes_of

# In s. Sonic tools work above about 5 kHz.
_LONGEST_PERIOD = 200e-6
# No picker is later than this many periods.
_MOST_PERIODS = 6
# The share by which a skip may differ from whole periods, as the signal's frequency varies.
_PERIOD_SPREAD = 0.03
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
# Of a skip that runs into a gap or the end of the log.
_OPEN_COST = 3.0
# The least evidence for a period: that of one clear skip.
_LEAST_EVIDENCE = 1.0


@dataclass(frozen=True, eq=False)
class TimeSkips:
    """The time in s that skips `added` to each sample of each transit time, and the signal's `period`."""

    added: tuple[Floats, ...]
    period: float | None


def find_time_skips(sampling: Sampling, times: Sequence[Floats], least: float) -> TimeSkips:
    """`times` are T1, or T1 and T2. No skip is shorter than `least` seconds."""
    slopes = [slopes_of(sampling, time) for time in times]
    jumps = [find_jumps(sampling, slope, least / 2) for slope in slopes]
    echoes = [echoed(own, other) for own, other in zip(jumps, jumps[::-1], strict=True)]
    period = signal_period([own.only(~echo) for own, echo in zip(jumps, echoes, strict=True)], least)
    if period is None:
        return TimeSkips(tuple(np.zeros(len(time)) for time in times), None)
    counts = [_periods_late(sampling, *each, period) for each in zip(slopes, jumps, strict=True)]
    return TimeSkips(tuple(count * period for count in counts), period)


def signal_period(jumps: Sequence[Jumps], least: float) -> float | None:
    """The period of which the clear jumps are most likely whole numbers, if that is likelier than chance."""
    sizes = np.abs(np.concatenate([each.sizes for each in jumps]))
    doubts = np.concatenate([each.doubts for each in jumps])
    clear = (sizes > _CLEAR * doubts) & (sizes > least)
    sizes, doubts = sizes[clear], doubts[clear]
    if len(sizes) < 2 or least >= _LONGEST_PERIOD:
        return None
    periods = np.geomspace(least, _LONGEST_PERIOD, 300)[:, None]
    counts = np.clip(np.round(sizes / periods), 1, _MOST_PERIODS)
    spreads = np.hypot(doubts, _PERIOD_SPREAD * sizes)
    misfits = (sizes - counts * periods) / spreads
    odds = periods / (spreads * np.sqrt(2 * np.pi)) * np.exp(-(misfits**2) / 2)
    evidence = np.log(_STRAY_SHARE + (1 - _STRAY_SHARE) * odds)
    # Some period fits any one jump.
    totals = evidence.sum(axis=1) - evidence.max(axis=1)
    if totals[best := int(np.argmax(totals))] < _LEAST_EVIDENCE:
        return None
    weights = (np.abs(misfits[best]) < 2) / doubts**2
    return float(np.sum(weights * sizes * counts[best]) / np.sum(weights * counts[best] ** 2))


def _periods_late(sampling: Sampling, slopes: Floats, jumps: Jumps, period: float) -> Floats:
    counts = np.zeros(len(sampling.depth))
    for start, end in zip(*runs_of(np.isfinite(slopes)), strict=True):
        inside: Flags = (jumps.rows >= start) & (jumps.rows < end)
        if inside.any():
            own = jumps.only(inside)
            edges = np.concatenate([[start], own.rows + 1, [end + 1]])
            levels = _likeliest_levels(own, np.diff(edges) * sampling.step, period)
            counts[start : end + 1] = np.repeat(levels, np.diff(edges))
    return counts


def _likeliest_levels(jumps: Jumps, lengths: Floats, period: float) -> list[int]:
    """Periods late in each stretch between the jumps of an unbroken log (Viterbi, 1967)."""
    levels = np.arange(_MOST_PERIODS + 1)
    changes = levels[:, None] - levels
    sizes, doubts = jumps.sizes[:, None, None], jumps.doubts[:, None, None]
    misfits = (sizes - changes * period) / np.hypot(doubts, _PERIOD_SPREAD * changes * period)
    as_skip = _EDGE_COST + 0.3 * np.abs(changes) + 4 * np.log1p(misfits**2 / 6)
    as_rock = np.minimum(2 * np.log1p(misfits**2), _MOST_COST)
    costs = np.where(changes == 0, as_rock, as_skip)
    late = levels > 0
    totals, origins = late * (_OPEN_COST + _COST_PER_METRE * lengths[0]), []
    for cost, length in zip(costs, lengths[1:], strict=True):
        ways = cost + totals
        origins.append(ways.argmin(axis=1))
        totals = ways.min(axis=1) + late * (_COST_PER_METRE * length)
    path = [int(np.argmin(totals + late * _OPEN_COST))]
    for origin in reversed(origins):
        path.append(int(origin[path[-1]]))
    return path[::-1]
