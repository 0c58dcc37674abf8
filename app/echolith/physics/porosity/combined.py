"""Total porosity from the logs together. Slownesses are in s/m and densities in kg/m³."""

import numpy as np

from echolith.arrays import Floats

# v/v. Of a larger excess of neutron over density porosity, the rest is the hydrogen of clay minerals.
_MOST_EXCESS = 0.05
# v/v. In clean carbonate the excess comes from dolomite, and may be this much larger.
_DOLOMITE_EXCESS = 0.10
# Exponents of the acoustic formation factor: Raiga-Clemenceau's for quartz and calcite, Issler's for shale.
_QUARTZ_EXPONENT = 1.6
_CALCITE_EXPONENT = 1.76
_SHALE_EXPONENT = 2.19
# s/m. Issler's shale without pores.
_SHALE_MATRIX = 220e-6
# s/m. Rock slower than 100 µs/ft is not compacted.
_COMPACTED = 328e-6
# v/v. What the solids of shale add to the neutron's reading.
_SHALE_NEUTRON = 0.22


def neutron_density_porosity(density: Floats, neutron: Floats, clean_carbonate: Floats) -> Floats:
    """From the two porosities on the rock's own matrix.

    In clean carbonate their mean cancels most of an error in the matrix. Elsewhere clay raises the neutron
    alone, so it counts a third, and its excess is limited.
    Where it reads less, as in gas, this is Gaymard and Poupon's (1968) root mean square.
    """
    excess = np.minimum(neutron - density, _MOST_EXCESS + _DOLOMITE_EXCESS * clean_carbonate)
    in_gas = np.sqrt((np.maximum(density, 0) ** 2 + np.maximum(neutron, 0) ** 2) / 2)
    return np.where(excess < 0, in_gas, density + excess * (2 + clean_carbonate) / 6)


def shaly_sonic_porosity(
    slowness: Floats, matrix: Floats, fluid: float, shale: Floats, carbonate: Floats
) -> Floats:
    """φ = 1 − (Δtma/Δt)^(1/x) of Raiga-Clemenceau et al. (1988), going over to Issler's (1992) in shale.

    In loose rock it is at most Wyllie's over the compaction factor, which is Δt over 100 µs/ft.
    """
    clean = _QUARTZ_EXPONENT + carbonate * (_CALCITE_EXPONENT - _QUARTZ_EXPONENT)
    exponent = clean + shale * (_SHALE_EXPONENT - clean)
    solids = matrix + shale * (_SHALE_MATRIX - matrix)
    porosity: Floats = 1 - (solids / slowness) ** (1 / exponent)
    loose = (slowness - matrix) / (fluid - matrix) * _COMPACTED / slowness
    return np.where(slowness > _COMPACTED, np.minimum(porosity, loose), porosity)


def shaly_neutron_porosity(neutron: Floats, shale: Floats) -> Floats:
    return neutron - shale * _SHALE_NEUTRON


def nearby_mean(depth: Floats, values: Floats, weights: Floats, reach: float, prior: float) -> Floats:
    """The weighted mean within about `reach` metres. Where weight is scarce it goes over to the whole well's.

    `prior` is the weight, in samples, that the well's mean has everywhere. With no weight at all it gives 0.
    """
    known = np.isfinite(values * weights)
    weights = np.where(known, weights, 0)
    weighted = np.where(known, values, 0) * weights
    # A wild depth must not ask for endless blocks.
    length = max(reach / 2, float(depth[-1] - depth[0]) / len(depth))
    block = ((depth - depth[0]) / length).astype(np.intp)
    taper = np.array([1, 2, 3, 2, 1]) / 3
    starts = np.flatnonzero(np.concatenate([[True], block[1:] != block[:-1]]))
    sums = (np.bincount(block[starts], np.add.reduceat(part, starts)) for part in (weighted, weights))
    total, weight = (np.convolve(part, taper)[2:-2] for part in sums)
    means = (total + prior * weighted.sum() / (weights.sum() + prior)) / (weight + prior)
    centres = depth[0] + (np.arange(len(means)) + 0.5) * length
    smooth: Floats = np.interp(depth, centres, means)
    return smooth
