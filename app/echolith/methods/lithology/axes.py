"""A log or a derived curve as an axis of a plot."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from echolith.arrays import Floats
from echolith.methods.lithology.neutron_scale import CONVERTED, on_limestone_scale
from echolith.methods.lithology.rocks import axis_values
from echolith.model.display.scales import convention_for
from echolith.model.unit_system import UnitSystem
from echolith.model.units import from_si, si_factor, unit_label
from echolith.pipeline.result import Result


@dataclass(frozen=True, eq=False)
class Axis:
    """`values` are in `unit`, on the well's common sampling."""

    source: str
    name: str
    unit: str
    values: Floats
    to_si: float = 1.0
    log: bool = False

    def placed(self, values: Floats) -> Floats:
        """Where values stand on the plot."""
        return np.log10(np.where(values > 0, values, np.nan)) if self.log else values

    @property
    def label(self) -> str:
        return f"{self.name} [{unit_label(self.unit)}]" if self.unit else self.name


def axis_of(result: Result, source: str, units: UnitSystem) -> Axis | None:
    curve, values = result.find(source), axis_values(partial(on_limestone_scale, result.values), source)
    if values is None:
        return None
    if curve is None:
        return Axis(source, source, "", values)
    if source == "neutron" and CONVERTED in result.derived:
        curve = replace(curve, name=f"{result.name_of(curve)} as limestone")
    log = bool(convention_for(curve).get("log"))
    if curve.relative:
        return Axis(source, result.name_of(curve), curve.unit, values, 1.0, log)
    unit = result.unit_of(curve, units)
    return Axis(source, result.name_of(curve), unit, from_si(values, unit), si_factor(unit), log)
