"""Released functions that programs may still call. The steps find skips with `time_skips`."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.along_hole import Sampling, row_quantile, windows_at
from echolith.physics.sonic.head_wave import mud_delay
from echolith.physics.sonic.skips import Skips
from echolith.physics.sonic.sonde import Sonde

# In s. Sonic tools work below about 60 kHz.
_SHORTEST_PERIOD = 15e-6
# In s/m: the most that beds and caverns change the slope of a transit time from one sample to the next.
_SHARPEST_BEND = 120e-6
# A wrong diameter, delay or eccentricity offsets T1 steadily over at least this length.
_STEADY_LENGTH = 60.0
_LONGEST_SKIP = 10.0
# A time within this share of a period of a whole number of them is taken as that number.
_SLACK = 0.3


def skip_period(added: Floats, flags: Flags) -> float | None:
    """The period in s, if the added time jumps by whole ones at the edges of several skips."""
    jumps = np.abs(np.diff(added))[flags[1:] != flags[:-1]]
    times = jumps[jumps > _SHORTEST_PERIOD]
    if len(times) < 6:
        return None
    for guess in np.quantile(times, (0.5, 0.25, 0.1)):
        counts = np.maximum(np.round(times / guess), 1)
        period = float(np.median(times / counts))
        off = np.abs(times / period - counts)
        if np.median(off) < 0.04 and np.mean(off < _SLACK) > 0.75:
            return period
    return None


def whole_periods(added: Floats, flags: Flags, period: float) -> Floats:
    """The time to take off each flagged sample; zero where it is no whole number of periods."""
    counts = np.round(added / period)
    return np.where(flags & (counts > 0) & (np.abs(added / period - counts) < _SLACK), counts * period, 0.0)


def too_short(added: Floats, repaired: Flags, period: float) -> Flags:
    """Less than a period is a thin bed, not a skip; except beside one, whose edge resampling may smear."""
    beside = np.convolve(repaired, np.ones(3))[1:-1] > 0
    return (added < (1 - _SLACK) * period) & ~beside


def late_stretches(sampling: Sampling, time: Floats) -> list[tuple[slice, Floats]]:
    """Where a transit time jumps up and later drops by as much, with the time added at each sample.

    The time sums the rock over its spacing, so beds can bend it but not break it.
    """
    least = max(_SHORTEST_PERIOD, _SHARPEST_BEND * sampling.step)
    slopes = np.where(sampling.gaps, np.nan, np.diff(time))
    rows = np.flatnonzero(np.abs(slopes) > least)
    jumps = slopes[rows] - row_quantile(windows_at(slopes, rows, 2), 0.5)
    rows, jumps = rows[np.abs(jumps) > least] + 1, jumps[np.abs(jumps) > least]
    found, free = [], 0
    for first in np.flatnonzero(jumps > 0):
        if first < free:
            continue
        reach = np.searchsorted(rows, rows[first] + sampling.rows_in(_LONGEST_SKIP), side="right")
        levels = np.cumsum(jumps[first:reach])
        back = np.flatnonzero(levels < _SLACK * jumps[first])
        if len(back) and levels[back[0]] > -_SLACK * jumps[first]:
            edges = rows[first : first + back[0] + 1]
            # What fails to cancel between the jumps is noise, shared between the two ends.
            added = np.repeat(levels[: back[0]] - levels[back[0]] / 2, np.diff(edges))
            found.append((slice(edges[0], edges[-1]), added))
            free = first + back[0] + 1
    return found


def skips_against_near(
    sonde: Sonde, recorded: Floats, near: Floats, mud: float, tolerance: float
) -> tuple[Skips, Floats]:
    """Where ΔT is longer than the slowness from T1 allows, and by how much at every sample.

    `near` is the slowness from T1, at the depths of the rock that each ΔT sampled.
    """
    sampling = sonde.sampling
    corrected = recorded - mud_delay(near, sonde.wall_step / sonde.base, mud)
    excess = corrected - near
    bias = sampling.level(excess, _STEADY_LENGTH, ceiling=tolerance)
    flags = excess - bias > tolerance
    rows = np.flatnonzero(flags)
    # A thin slow bed also reads slower over the base than over the spacing. But each log smoothed by the
    # other's length gives the same curve, unless time has been added.
    added = sampling.mean_over(corrected, sonde.near, rows) - sampling.mean_over(near, sonde.base, rows)
    flags[rows] = added - bias[rows] > tolerance * min(sampling.step / sonde.near, 1.0)
    return Skips(flags, near[flags] + bias[flags]), excess - bias
