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
