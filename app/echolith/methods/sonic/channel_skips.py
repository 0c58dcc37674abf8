"""Repairs the skips of a three-element log by comparing its channels."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.sonic.head_wave import mud_delay
from echolith.physics.sonic.periods import late_stretches, skip_period, too_short, whole_periods
from echolith.physics.sonic.skips import Skips, skips_against_near
from echolith.physics.sonic.sonde import Sonde


@dataclass(frozen=True, eq=False)
class ChannelRepair:
    """`near_added` and `far_added` are the times to take off T1 and T2, and `interval` is ΔT without them.

    `rest` are the skips that are left after that, and `compared` the samples that could be checked at all.
    """

    interval: Floats
    near_added: Floats
    far_added: Floats
    period: float | None
    rest: Skips
    compared: Flags


def repair_channels(
    sonde: Sonde,
    interval: Floats,
    near_time: Floats,
    far_time: Floats | None,
    mud: float,
    off_centre: float,
    tolerance: float,
) -> ChannelRepair:
    near_added = _added_to_near(sonde, interval, near_time, mud, off_centre)
    # With T1 put right, a skip that both channels made shows as one in T2.
    interval = interval + near_added / sonde.base
    if far_time is not None and near_added.any():
        # A long skip in T1 makes ΔT negative, and so missing.
        lost = np.isnan(interval) & (near_added > 0)
        interval = np.where(lost, (far_time - near_time + near_added) / sonde.base, interval)
    near = sonde.slowness_from_time(near_time - near_added, sonde.near, mud, off_centre)
    near = sonde.sampling.read_near(near, sonde.refraction_shift(near, mud, off_centre))
    skips, excess = skips_against_near(sonde, interval, near, mud, tolerance)
    far_added = np.zeros(len(interval))
    if period := skip_period(excess * sonde.base, skips.flags):
        far_added = whole_periods(excess * sonde.base, skips.flags, period)
        interval = interval - far_added / sonde.base
        skips = skips_against_near(sonde, interval, near, mud, tolerance)[0]
        flags = skips.flags & ~too_short(excess * sonde.base, far_added > 0, period)
        skips = Skips(flags, skips.replacement[flags[skips.flags]])
    return ChannelRepair(interval, near_added, far_added, period, skips, np.isfinite(excess))


def _added_to_near(sonde: Sonde, interval: Floats, time: Floats, mud: float, off_centre: float) -> Floats:
    """A jump in T1 is a skip only if taking it off brings T1 nearer to what ΔT and the caliper predict."""
    added = np.zeros(len(time))
    if not (stretches := late_stretches(sonde.sampling, time)):
        return added
    rock = sonde.without_caverns(interval, mud)
    rock = sonde.sampling.mean_over(rock, sonde.near, np.arange(len(rock)))
    rock = sonde.sampling.read_near(rock, sonde.middle(sonde.near))
    late = time - rock * sonde.near - mud_delay(rock, sonde.gap(0.0, sonde.near, off_centre), mud)
    late -= sonde.sampling.level(late, 60.0)
    for rows, times in stretches:
        if not np.count_nonzero(late[rows] < times / 2) > len(times) / 2:
            added[rows] = times
    return added
