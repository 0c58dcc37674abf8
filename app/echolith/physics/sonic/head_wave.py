"""The compressional head wave along a borehole wall.

Times are in s, lengths in m and slownesses in s/m. `gap` is the mud crossed at right angles to the wall,
on both legs of the path together.
"""

import numpy as np

from echolith.arrays import Floats


def mud_delay(slowness: Floats, gap: Floats | float, mud: float) -> Floats:
    """What the mud legs add to the time along the wall: g·√(s0² − s²). Missing where s > s0."""
    with np.errstate(invalid="ignore"):
        return gap * np.sqrt(mud**2 - slowness**2)


def interval_slowness(time: Floats, length: float, gap: Floats | float, mud: float) -> Floats:
    """Formation slowness s from T = L·s + g·√(s0² − s²), for the time between two receivers.

    Here the gap is the far receiver's less the near one's, so it has a sign. The result is missing where
    no head wave takes this time.
    """
    square = length**2 + gap * gap
    with np.errstate(invalid="ignore"):
        slowness = (time * length - gap * np.sqrt(square * mud**2 - time * time)) / square
    # Squaring the equation adds a false root for negative gaps, beyond T = L·s0.
    real = (slowness > 0) & ((time < mud * length) | (gap > 0))
    return np.where(real, slowness, np.nan)


def published_interval_slowness(recorded: Floats, slope: Floats, mud: float) -> Floats:
    """Solves ΔT = s + slope·s0/cos i, the printed cavern formula. `slope` is the gap over the base.

    The result is missing where the iteration doesn't settle.
    """
    slowness = before = np.minimum(recorded, 0.7 * mud)
    with np.errstate(invalid="ignore", divide="ignore"):
        for _ in range(30):
            before, slowness = slowness, recorded - slope * mud**2 / np.sqrt(mud**2 - slowness**2)
    return np.where((slowness > 0) & (np.abs(slowness - before) < 1e-8), slowness, np.nan)


def transit_slowness(time: Floats, spacing: float, gap: Floats | float, mud: float) -> Floats:
    """Formation slowness from the time between transmitter and receiver.

    The result is missing where the direct wave through the mud would have arrived first.
    """
    return interval_slowness(np.where(time < mud * spacing, time, np.nan), spacing, gap, mud)


def refraction_offset(slowness: Floats, standoff: Floats, mud: float) -> Floats:
    """How far before a receiver the ray leaves the wall: standoff·tan i, with sin i = s/s0."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return standoff * slowness / np.sqrt(mud**2 - slowness**2)
