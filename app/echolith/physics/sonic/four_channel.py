"""ΔT from the four transit times of a borehole-compensated tool. Times are in s and lengths in m."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.along_hole import Sampling, windows_at

FOOT = 0.3048


@dataclass(frozen=True)
class FourChannelTool:
    """The spacings of TT1 to TT4, and the (far, near) channels of the lower and of the upper measurement."""

    spacings: tuple[float, ...]
    pairs: tuple[tuple[int, int], tuple[int, int]]


STANDARD = FourChannelTool((5 * FOOT, 3 * FOOT, 5 * FOOT, 3 * FOOT), ((0, 1), (2, 3)))
LONG_SPACED = FourChannelTool((10 * FOOT, 8 * FOOT, 12 * FOOT, 10 * FOOT), ((0, 1), (3, 1)))


@dataclass(frozen=True)
class Placing:
    """`centred` times were each moved to the middle of their span. `lag` is the upper pair's extra depth."""

    centred: bool = True
    lag: float = 0.0


def tool_for(times: Floats) -> FourChannelTool:
    """TT3 equals TT1 in a standard tool, and exceeds it by a whole base in a long-spaced one."""
    first, second, third, _ = np.nanmedian(times, axis=1)
    return LONG_SPACED if third - first > (first - second) / 2 else STANDARD


def pair_readings(sampling: Sampling, channels: Floats, tool: FourChannelTool, placing: Placing) -> Floats:
    """[pair, far or near, depth]: each channel where its span differs from its partner's by just the base."""
    readings = []
    for (far, near), way, lag in zip(tool.pairs, (1, -1), (0.0, placing.lag), strict=True):
        offsets = (way * placing.centred * tool.spacings[partner] / 2 + lag for partner in (near, far))
        readings.append(
            [sampling.read(channels[k], offset) for k, offset in zip((far, near), offsets, strict=True)]
        )
    return np.array(readings)


def one_way_slowness(sampling: Sampling, times: Floats, tool: FourChannelTool, placing: Placing) -> Floats:
    """The lower and the upper pair's slowness. A cavern errs them in opposite ways, so their mean is ΔT."""
    readings, (far, near) = pair_readings(sampling, times, tool, placing), tool.pairs[0]
    return (readings[:, 0] - readings[:, 1]) / (tool.spacings[far] - tool.spacings[near])


def channel_skips(
    sampling: Sampling, times: Floats, tool: FourChannelTool, tolerance: float
) -> tuple[Flags, Floats]:
    """Which channels skipped at each depth, and the slowness over the span of the quickest.

    All four cross the same mud, and a skip only ever lengthens a time, so the least slowness is sound.
    """
    spacings = np.array(tool.spacings)[:, None]
    near = int(spacings.argmin())
    longer = spacings[:, 0] > spacings[near, 0] + 1e-6
    least = np.fmin.reduce((times[longer] - times[near]) / (spacings[longer] - spacings[near]))
    in_mud = np.nanmedian(times[near] - spacings[near] * least)
    slowness = (times - in_mud) / spacings
    sound: Floats = np.fmin.reduce(slowness)
    # Spans of different lengths differ honestly at a bed boundary, by part of what the log changes there.
    reach = max(sampling.rows_in(float(np.ptp(spacings)) / 2), 1)
    around = windows_at(sound * spacings[near], np.arange(len(sound)), reach)
    honest = np.fmax.reduce(around, axis=1) - np.fmin.reduce(around, axis=1)
    share = np.maximum((spacings - spacings[near]) / np.ptp(spacings), 0.5) * 0.7
    twin = np.array([np.fmin.reduce(times[spacings[:, 0] == spacing]) for spacing in tool.spacings])
    return ((slowness - sound) * spacings > tolerance + share * honest) | (
        times - twin > 2 * tolerance
    ), sound
