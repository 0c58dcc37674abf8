"""Statistics of a curve over a depth interval."""

import math
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.sampling import sample_edges
from echolith.model.units import convertible


@dataclass(frozen=True)
class Summary:
    minimum: float = math.nan
    mean: float = math.nan
    maximum: float = math.nan
    count: int = 0


def samples_in(curve: Curve, top: float, base: float) -> tuple[Floats, Floats]:
    """The usable values from top (included) to base (excluded), and the thickness that each stands for."""
    rows = slice(*np.searchsorted(curve.depth, [top, base]))
    tops, bases = sample_edges(curve.depth)
    usable = np.isfinite(curve.values[rows]) & ~curve.impossible[rows]
    return curve.values[rows][usable], (bases - tops)[rows][usable]


def summarise(curve: Curve, top: float = -math.inf, base: float = math.inf) -> Summary:
    """The mean is weighted by thickness. A velocity's is thickness over time."""
    values, thickness = samples_in(curve, top, base)
    if not len(values):
        return Summary()
    if convertible(curve.unit, "m/s") and (values > 0).all():
        mean = thickness.sum() / (thickness / values).sum()
    else:
        mean = np.average(values, weights=thickness)
    return Summary(float(values.min()), float(mean), float(values.max()), len(values))


def commonest(curve: Curve, top: float, base: float) -> float | None:
    """The code that fills most of the interval."""
    values, thickness = samples_in(curve, top, base)
    codes, which = np.unique(values, return_inverse=True)
    return float(codes[np.bincount(which, thickness).argmax()]) if len(codes) else None


def all_samples(curve: Curve) -> Floats:
    return samples_in(curve, -math.inf, math.inf)[0]
