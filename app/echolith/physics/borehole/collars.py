"""Casing from the kicks of a collar locator."""

import numpy as np

from echolith.arrays import Flags, Floats, runs_of

# m. API casing of ranges 1 to 3 comes in joints of 4.9 to 14.6 m.
JOINTS = (4.8, 15.0)
# Robust deviations. Noise all but never reaches this.
_KICK = 6.0
# m. The lobes of one collar's kick lie closer together than this.
_ONE_COLLAR = 1.5
# Joints of one string differ in length by less than this share, which chance kicks rarely do in a row.
_LIKE_LENGTH = 0.15
_LEAST_JOINTS = 4
# A weak collar or a short joint breaks the rhythm for no more than this many joints.
_MISSED_JOINTS = 4


def between_collars(depth: Floats, signal: Floats) -> Flags:
    """The rows between kicks that repeat at the length of a joint."""
    cased = np.zeros(len(depth), dtype=bool)
    if not np.isfinite(signal).any():
        return cased
    size = np.abs(signal - np.nanmedian(signal))
    noise = max(1.4826 * np.nanmedian(size), 0.02 * np.nanpercentile(size, 99.5))
    kicks = depth[size > _KICK * noise]
    collars = kicks[np.diff(kicks, prepend=-np.inf) > _ONE_COLLAR]
    lengths = np.diff(collars)
    joint = (lengths >= JOINTS[0]) & (lengths <= JOINTS[1])
    alike = joint[:-1] & joint[1:] & (np.abs(np.diff(lengths)) < _LIKE_LENGTH * lengths[1:])
    above = -np.inf
    for start, end in zip(*runs_of(alike), strict=True):
        if end - start + 1 >= _LEAST_JOINTS:
            top = above if collars[start] - above < _MISSED_JOINTS * JOINTS[1] else collars[start]
            above = collars[end + 1]
            cased |= (depth >= top) & (depth <= above)
    return cased
