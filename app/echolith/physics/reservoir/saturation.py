"""Water saturation, not limited to 1. `water` is a·Rw, and `pores` is porosity to the power m."""

import numpy as np

from echolith.arrays import Floats

# From a start within a factor of two of the root, this many reach rounding error.
_NEWTON_STEPS = 8


def archie(deep: Floats, pores: Floats, water: Floats, n: Floats) -> Floats:
    """Archie (1942)."""
    with np.errstate(divide="ignore"):
        return np.asarray((water / (pores * deep)) ** (1 / n))


def simandoux(deep: Floats, pores: Floats, water: Floats, n: Floats, volume: Floats, shale: Floats) -> Floats:
    """Simandoux (1963), as modified by Bardon and Pied (1969), for any n of 1 or more."""
    sand, clay = pores / water, volume / shale
    with np.errstate(divide="ignore", invalid="ignore"):
        # Each conductor alone gives an upper bound, from which Newton's method falls to the root.
        found = np.minimum(archie(deep, pores, water, n), 1 / (deep * clay))
        for _ in range(_NEWTON_STEPS):
            power = sand * found ** (n - 1)
            step = ((power + clay) * found - 1 / deep) / (n * power + clay)
            found = np.where(np.isinf(found), found, found - step)
    return np.asarray(found)


def indonesia(deep: Floats, pores: Floats, water: Floats, n: Floats, volume: Floats, shale: Floats) -> Floats:
    """Poupon and Leveaux (1971)."""
    conductors = volume ** (1 - volume / 2) / np.sqrt(shale) + np.sqrt(pores / water)
    with np.errstate(divide="ignore"):
        return np.asarray((np.sqrt(deep) * conductors) ** (-2 / n))
