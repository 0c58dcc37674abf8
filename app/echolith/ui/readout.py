"""Every curve's value at the cursor."""

import math

from echolith.model.codes import word_for
from echolith.model.curve import Curve, ImageCurve
from echolith.model.sampling import nearest_row
from echolith.model.unit_system import UnitSystem
from echolith.model.units import convert
from echolith.pipeline.result import Result
from echolith.ui.text import number


def reading(result: Result, curve: Curve, row: int | None, units: UnitSystem) -> str:
    value = math.nan if row is None else float(curve.values[row])
    if curve is result.derived.get("LITH"):
        return next((lithology.name for lithology in result.legend if lithology.code == value), number(value))
    if curve is result.derived.get(curve.name) and (words := word_for(curve.name, value)):
        return words
    value = convert(value, curve.unit, result.unit_of(curve, units))
    return f"{value:.5f}" if 1e-5 <= abs(value) < 0.1 else number(value, 2 if abs(value) < 1e-5 else 4)


def readings(result: Result, depth: float, units: UnitSystem) -> dict[str, str]:
    """By curve name, in the units on show."""
    curves = result.listed
    samplings = {id(curve.depth): curve.depth for curve in curves.values()}
    rows = {key: nearest_row(sampling, depth) for key, sampling in samplings.items()}
    return {
        name: reading(result, curve, rows[id(curve.depth)], units)
        for name, curve in curves.items()
        if not isinstance(curve, ImageCurve)
    }
