"""Total porosity from the logs together. Slownesses are in s/m and densities in kg/m³."""

import numpy as np

from echolith.arrays import Floats, replaced
from echolith.physics.along_hole import joined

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
# The weights of a block and its neighbours in a nearby mean.
_TAPER = np.array([1, 2, 3, 2, 1]) / 3


def neutron_density_porosity(density: Floats, neutron: Floats, clean_carbonate: Floats) -> Floats:
    """From the two porosities on the rock's own matrix.

    In clean carbonate their mean cancels most of an error in the matrix. Elsewhere clay raises the neutron
    alone, so it counts a third, and its excess is limited.
    Where it reads less, as in gas, this is Gaymard and Poupon's (1968) root mean square.
    """
    excess = np.minimum(neutron - density, _MOST_EXCESS + _DOLOMITE_EXCESS * clean_carbonate)
    porosity, gas = density + excess * ((2 + clean_carbonate) / 6), excess < 0
    porosity[gas] = np.sqrt((density[gas].clip(0) ** 2 + neutron[gas].clip(0) ** 2) / 2)
    return porosity


def shaly_sonic_porosity(
    slowness: Floats, matrix: Floats, fluid: float, shale: Floats, carbonate: Floats
) -> Floats:
    """φ = 1 − (Δtma/Δt)^(1/x) of Raiga-Clemenceau et al. (1988), going over to Issler's (1992) in shale.

    In loose rock it is at most Wyllie's over the compaction factor, which is Δt over 100 µs/ft.
    """
    clean = _QUARTZ_EXPONENT + carbonate * (_CALCITE_EXPONENT - _QUARTZ_EXPONENT)
    exponent = clean + shale * (_SHALE_EXPONENT - clean)
    solids = matrix + shale * (_SHALE_MATRIX - matrix)
    porosity: Floats = 1 - np.exp(np.log(solids / slowness) / exponent)
    loose = (slowness - matrix) / (fluid - matrix) * _COMPACTED / slowness
    return replaced(porosity, slowness > _COMPACTED, np.minimum(porosity, loose))


def shaly_neutron_porosity(neutron: Floats, shale: Floats) -> Floats:
    return neutron - shale * _SHALE_NEUTRON


def nearby_mean(depth: Floats, values: Floats, weights: Floats, reach: float, prior: float) -> Floats:
    """The weighted mean within about `reach` metres. Where weight is scarce it goes over to the whole well's.

    `prior` is the weight, in samples, that the well's mean has everywhere. With no weight at all it gives 0.
    """
    weighted = values * weights
    unknown = ~np.isfinite(weighted)
    weighted[unknown], weights = 0, replaced(weights, unknown, 0)
    # A wild depth must not ask for endless blocks.
    length = max(reach / 2, float(depth[-1] - depth[0]) / len(depth))
    tops = depth[0] + length * np.arange(int((depth[-1] - depth[0]) / length) + 1)
    starts = np.minimum(depth.searchsorted(tops), len(depth) - 1)
    filled = np.concatenate([starts[1:], [len(depth)]]) > starts
    sums = [np.add.reduceat(part, starts) * filled for part in (weighted, weights)]
    total, weight = (np.convolve(part, _TAPER)[2:-2] for part in sums)
    means = (total + prior * sums[0].sum() / (sums[1].sum() + prior)) / (weight + prior)
    return joined(depth, tops + length / 2, means)
