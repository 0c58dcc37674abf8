"""Finds the log depth of a core from the porosity of its plugs. Depths are in m."""

import numpy as np

from echolith.arrays import Floats

_FEWEST_PLUGS, _STEP = 8, 0.025
# A log averages over about this deviation in depth, so the plugs are averaged alike.
_BLUR = 0.2


def core_shift(
    plugs: Floats, porosity: Floats, depth: Floats, log: Floats, search: float
) -> tuple[float, float] | None:
    """The shift that best correlates plugs with a log that rises with porosity, and that correlation.

    None if there are too few plugs, or the best shift is at the end of the search.
    """
    shifts = np.arange(-search, search + _STEP / 2, _STEP)
    read = np.interp(plugs + shifts[:, None], depth, log, np.nan, np.nan)
    known = np.isfinite(read).all(axis=0)
    if known.sum() < _FEWEST_PLUGS:
        return None
    weights = np.exp(-0.5 * ((plugs[known, None] - plugs) / _BLUR) ** 2)
    score = np.nan_to_num(np.corrcoef(weights @ porosity / weights.sum(axis=1), read[:, known])[0, 1:])
    best = int(score.argmax())
    return None if best in (0, len(shifts) - 1) else (round(float(shifts[best]), 3), float(score[best]))
