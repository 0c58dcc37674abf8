"""Porosity from one log at a time. Slownesses are in s/m and densities in kg/m³."""

import numpy as np

from echolith.arrays import Floats


def wyllie_porosity(slowness: Floats, matrix: Floats | float, fluid: float) -> Floats:
    """The time average, φ = (Δt − Δtma)/(Δtf − Δtma), for clean, compacted, liquid-filled rock.

    It is not limited to 0–1: a negative value shows that the matrix is wrong.
    """
    return (slowness - matrix) / (fluid - matrix)


def without_shale(log: Floats, shale_volume: Floats, matrix: Floats | float, shale: Floats | float) -> Floats:
    """What a linear log would read if its shale were matrix.

    In Wyllie's equation this gives φ = φ1 − Vsh·(Δtsh − Δtma)/(Δtf − Δtma): shale mimics porosity.
    """
    return log - shale_volume * (shale - matrix)


def raymer_porosity(slowness: Floats, matrix: Floats | float, fluid: float) -> Floats:
    """Raymer, Hunt and Gardner's V = (1 − φ)²·Vma + φ·Vf, solved for φ. It holds up to about 0.37."""
    half = 1 - matrix / fluid / 2
    return half - np.sqrt(half**2 - 1 + matrix / slowness)


def hydrocarbon_corrected(
    porosity: Floats, flushed: Floats, filtrate: Floats | float, contrast: Floats | float
) -> tuple[Floats, Floats]:
    """φ and Srh that satisfy both Srh = 1 − √(0.8·Rmf/(φ²·Rxo)) and φ = φ1/(1 + Srh·contrast).

    `contrast` is (Δth − Δtf)/(Δtf − Δtma). Where filtrate alone explains Rxo, nothing changes.
    """
    water = np.sqrt(0.8 * filtrate / flushed)
    corrected = np.minimum((porosity + contrast * water) / (1 + contrast), porosity)
    return corrected, np.where(corrected <= water, 0.0, 1 - water / corrected)


def density_porosity(density: Floats, matrix: Floats | float, fluid: float) -> Floats:
    """φ = (ρma − ρb)/(ρma − ρf), not limited to 0–1."""
    return (matrix - density) / (matrix - fluid)
