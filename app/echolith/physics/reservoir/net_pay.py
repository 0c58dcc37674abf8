"""Flags from cut-offs, and sums over flagged rock. A flag is 1, 0, or NaN where it can't be told."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from echolith.arrays import Floats

# A value on a cut-off passes it, whatever a change of units did to its last digit.
_ROUNDING = 1e-9


def at_most(values: Floats, limit: Floats | float) -> Floats:
    return np.where(np.isnan(values + limit), np.nan, values <= limit + _ROUNDING)


def without_thin_beds(flag: Floats, tops: Floats, bases: Floats, least: Floats | float) -> Floats:
    """A bed may go on through missing samples, so it is dropped only if it is thin even with them."""
    possible = flag != 0
    starts, ends = np.flatnonzero(np.diff(possible, prepend=False, append=False)).reshape(-1, 2).T
    thickness = np.zeros(len(flag))
    thickness[possible] = np.repeat(bases[ends - 1] - tops[starts], ends - starts)
    return np.where((flag == 1) & (thickness < least - 1e-6), 0.0, flag)


@dataclass(frozen=True, eq=False)
class Cutoffs:
    """Each is one number, or one for each sample."""

    porosity: Floats | float
    shale: Floats | float
    saturation: Floats | float
    thickness: Floats | float


def net_and_pay(
    porosity: Floats, shale: Floats, saturation: Floats, edges: tuple[Floats, Floats], cutoffs: Cutoffs
) -> tuple[Floats, Floats]:
    """`edges` are each sample's top and base. A shale cut-off of 1 needs no shale volume."""
    clean = np.where(np.asarray(cutoffs.shale) >= 1, 1.0, at_most(shale, cutoffs.shale))
    net = without_thin_beds(at_most(-porosity, -cutoffs.porosity) * clean, *edges, cutoffs.thickness)
    return net, without_thin_beds(net * at_most(saturation, cutoffs.saturation), *edges, cutoffs.thickness)


def ratio(part: float, whole: float) -> float:
    return part / whole if whole > 0 else math.nan


@dataclass(frozen=True)
class Sums:
    """Integrals over thickness. They add, so wells can be pooled. A mean leaves out what lacks its curve."""

    thickness: float
    pores: float
    pores_with_saturation: float
    water: float
    with_shale: float
    shale: float
    with_permeability: float
    flow: float
    log_flow: float
    resistance: float

    @classmethod
    def over(
        cls, thickness: Floats, porosity: Floats, saturation: Floats, shale: Floats, permeability: Floats
    ) -> "Sums":
        def total(values: Floats) -> float:
            counted = (thickness > 0) & ~np.isnan(values)
            return float(np.sum(thickness[counted] * values[counted]))

        with np.errstate(divide="ignore"):
            decades, resistance = np.log10(permeability), 1 / permeability
        return cls(
            thickness=float(thickness.sum()),
            pores=total(porosity),
            pores_with_saturation=total(np.where(np.isnan(saturation), np.nan, porosity)),
            water=total(porosity * saturation),
            with_shale=total(np.isfinite(shale) * 1.0),
            shale=total(shale),
            with_permeability=total(np.isfinite(permeability) * 1.0),
            flow=total(permeability),
            log_flow=total(decades),
            resistance=total(resistance),
        )

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(*(own + theirs for own, theirs in zip(astuple(self), astuple(other), strict=True)))

    @property
    def means(self) -> tuple[float, float, float]:
        """Porosity by thickness, water saturation by pore volume, and shale volume by thickness."""
        return (
            ratio(self.pores, self.thickness),
            ratio(self.water, self.pores_with_saturation),
            ratio(self.shale, self.with_shale),
        )

    @property
    def permeabilities(self) -> tuple[float, float, float]:
        """The arithmetic, geometric and harmonic means."""
        return (
            ratio(self.flow, self.with_permeability),
            10 ** ratio(self.log_flow, self.with_permeability),
            ratio(self.with_permeability, self.resistance),
        )

    @property
    def hydrocarbon_column(self) -> float:
        return self.pores_with_saturation - self.water
