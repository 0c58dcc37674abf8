"""Reflection at normal incidence."""

import numpy as np

from echolith.arrays import Floats


def gardner_density(velocity: Floats) -> Floats:
    """ρ = 310·V^¼ in kg/m³, for V in m/s. It holds for brine-filled sediments, not for salt or coal."""
    return 310.0 * np.sqrt(np.sqrt(velocity))


def reflection_coefficients(impedance: Floats) -> Floats:
    """R = (Z2 − Z1)/(Z2 + Z1) between each sample (1) and the next below it (2); the last is missing.

    A harder rock below gives a positive coefficient.
    """
    upper, lower = impedance[:-1], impedance[1:]
    return np.append((lower - upper) / (lower + upper), np.nan)


def gardner_velocity(density: Floats) -> Floats:
    """The inverse of `gardner_density` (Gardner, Gardner and Gregory, 1974)."""
    return (density / 310.0) ** 4


def faust_velocity(resistivity: Floats, burial: Floats) -> Floats:
    """Faust (1953): V = 1948·(Z·R)^⅙ in feet and seconds, here in SI. It holds for brine-filled clastics."""
    product = burial / 0.3048 * resistivity
    return 0.3048 * 1948 * np.where(product > 0, product, np.nan) ** (1 / 6)
