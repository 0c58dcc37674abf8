"""Permeability, in millidarcies as its equations are published."""

import numpy as np

from echolith.arrays import Floats

# Neighbouring plugs are alike, so whole stretches are held out together.
HELD_OUT_BLOCKS = 5


def timur(porosity: Floats, irreducible: Floats | float) -> Floats:
    """Timur (1968): 0.136·φ^4.4/Swirr², with both in percent. The arguments are fractions."""
    water = np.where(np.asarray(irreducible) > 0, irreducible, np.nan)
    pores = np.where(porosity >= 0, porosity, np.nan)
    return np.asarray(0.136 * (100 * pores) ** 4.4 / (100 * water) ** 2)


def semilog_line(porosity: Floats, permeability: Floats) -> tuple[float, float]:
    """Intercept and slope of log10 K on porosity. Porosities that are all alike give a level line."""
    decades = np.log10(permeability)
    spread = porosity - porosity.mean()
    slope = float(spread @ decades / (spread @ spread)) if np.ptp(porosity) > 1e-9 else 0.0
    return float(decades.mean() - slope * porosity.mean()), slope


def held_out(porosity: Floats, permeability: Floats) -> Floats:
    """Each plug as the line through the other blocks predicts it. Plugs are in order of depth."""
    predicted = np.empty(len(porosity))
    for block in np.array_split(np.arange(len(porosity)), HELD_OUT_BLOCKS):
        intercept, slope = semilog_line(np.delete(porosity, block), np.delete(permeability, block))
        predicted[block] = 10 ** np.clip(intercept + slope * porosity[block], -30, 30)
    return predicted
