"""Reads a parameter that is a number or a curve."""

import numpy as np

from echolith.arrays import Floats
from echolith.model.units import convert, find_unit, si_factor
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import Quantity, specs_of
from echolith.pipeline.step import Missing

GROUP = "Reservoir"


def in_celsius(values: Floats, unit: str) -> Floats | None:
    """None if the unit is no temperature's. A bare F is read from a file as feet."""
    known = find_unit("degF" if unit in ("ft", "F") else unit)
    return convert(values, known.symbol, "degC") if known and known.quantity == "temperature" else None


def _curve(context: Context, name: str, unit: str, key: str) -> Floats:
    if (values := context.chosen(name)) is None:
        raise Missing(f"the curve {name}", ask=(key,))
    log = context.well.find(name) if unit == "degC" and context.computed(name) is None else None
    if log is None or not log.relative or not log.unit:
        return values
    if (celsius := in_celsius(values, log.unit)) is None:
        raise Missing(f"a unit of temperature for {name}, which is in {log.unit}", ask=(key,))
    return celsius


def values_of(context: Context, step: str, parameters: object, name: str) -> Floats:
    """In SI at every depth. A curve is missing where it leaves the parameter's range."""
    kind: type = type(parameters)
    given, spec, key = getattr(parameters, name), specs_of(kind)[name], f"{step}.{name}"
    if not isinstance(given, str) or not isinstance(spec, Quantity):
        return np.full(len(context.depth), given, dtype=float)
    values, factor = _curve(context, given, spec.unit, key), si_factor(spec.unit)
    if (outside := (values < spec.low * factor) | (values > spec.high * factor)).any():
        context.warn(
            f"{given} leaves the range of {spec.label}, {spec.low:g} to {spec.high:g}, and is unused there.",
            code="constant_out_of_range",
            where=outside,
            action="Check the curve and its unit.",
            controls=(key,),
        )
    return np.where(outside, np.nan, values)
