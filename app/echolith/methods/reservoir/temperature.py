"""The formation's temperature in °C, on true vertical depth."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.points import PointLogs
from echolith.methods.borehole.survey import WellPath
from echolith.methods.porosity.hydrocarbon import FORMATION_TEMPERATURE
from echolith.methods.reservoir.constants import GROUP, in_celsius
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity
from echolith.pipeline.step import Missing, Step

# °C. From permafrost to a geothermal well.
LIMITS = (-15.0, 400.0)
# °C/m. Sedimentary basins lie within these.
_USUAL_GRADIENTS = (0.008, 0.08)
# m. Points closer than this in vertical depth don't fix a gradient of their own.
_LEAST_SPAN = 100.0


@dataclass(frozen=True)
class TemperatureParameters:
    source: str = choice(
        "From",
        ("auto", "gradient", "bottom hole", "points", "log"),
        "Auto takes what you typed, else point data, the header's bottom-hole value or a temperature log.",
    )
    surface: float = quantity("Surface", 10, "degC", (-15, 50), "At zero vertical depth.")
    gradient: float | None = quantity("Gradient", None, "degC/km", (0, 200), "On true vertical depth.")
    bottom_hole: float | None = quantity(
        "Bottom hole", None, "degC", LIMITS, "At total depth. Auto reads the header.", of_one_well=True
    )


@dataclass(frozen=True)
class TemperatureSource:
    """In words. `doubt` is for the steps whose results depend on it to pass on."""

    reason: str
    doubt: str = ""


Profile = tuple[Floats, TemperatureSource] | None


def _straight(vertical: Floats, start: float, gradient: float, reason: str) -> Profile:
    usual = _USUAL_GRADIENTS[0] <= gradient <= _USUAL_GRADIENTS[1]
    doubt = "" if usual else f"A gradient of {gradient * 1000:.3g} °C/km, from {reason}, is unusual."
    return start + gradient * vertical, TemperatureSource(reason, doubt)


def _vertical_at(context: Context, vertical: Floats, measured: Floats) -> Floats:
    """Beyond the logs, the hole keeps its direction."""
    depth = context.depth
    slope = (vertical[-1] - vertical[-2]) / (depth[-1] - depth[-2])
    within = np.interp(measured, np.r_[min(depth[0], 0) - 1, depth], np.r_[min(depth[0], 0) - 1, vertical])
    return np.asarray(within + slope * np.maximum(measured - depth[-1], 0))


def _from_gradient(context: Context, parameters: TemperatureParameters, vertical: Floats) -> Profile:
    if parameters.gradient is None:
        return None
    return _straight(vertical, parameters.surface, parameters.gradient, "the gradient")


def _from_bottom_hole(context: Context, parameters: TemperatureParameters, vertical: Floats) -> Profile:
    hottest, reason = parameters.bottom_hole, "the bottom-hole value"
    if hottest is None:
        stated = context.well.header_quantity("degC", "BHT", "MRT", "MRT1", "TMAX")
        if stated is None or stated[0] > LIMITS[1]:
            return None
        hottest, reason = stated[0], f"{stated[1]} in the header, not corrected for circulation"
        context.estimate("bottom_hole", hottest, reason)
    total = context.well.header_quantity("m", "TDL", "TDD", "TD")
    bottom = _vertical_at(context, vertical, np.array([max(total[0] if total else 0, context.depth[-1])]))[0]
    if not bottom > 0:
        return None
    return _straight(vertical, parameters.surface, (hottest - parameters.surface) / bottom, reason)


def _from_points(context: Context, parameters: TemperatureParameters, vertical: Floats) -> Profile:
    tables = context.product(PointLogs)
    for points in (log.points for log in (tables.logs if tables else ())):
        if (celsius := in_celsius(points.values, points.unit)) is None or points.unit == "ft":
            continue
        at, reason = _vertical_at(context, vertical, points.depth), f"the points {points.name}"
        if np.ptp(at) >= _LEAST_SPAN:
            gradient, start = np.polyfit(at, celsius, 1)
            return _straight(vertical, start, gradient, reason)
        if at.mean() > 0:
            gradient = (celsius.mean() - parameters.surface) / at.mean()
            return _straight(vertical, parameters.surface, gradient, reason)
    return None


def _from_log(context: Context, parameters: TemperatureParameters, vertical: Floats) -> Profile:
    if (curve := context.source("temperature")) is None:
        return None
    if (celsius := in_celsius(context.need_log("temperature"), curve.unit or "degC")) is None:
        return None
    doubt = f"{curve.name} reads the mud, which may be cooler than the rock."
    unit_doubt = "" if curve.unit else " It has no unit, and is taken as °C."
    return celsius, TemperatureSource(f"the log {curve.name}", doubt + unit_doubt)


_SOURCES = {
    "gradient": _from_gradient,
    "points": _from_points,
    "bottom hole": _from_bottom_hole,
    "log": _from_log,
}


def run(context: Context, parameters: TemperatureParameters) -> None:
    path = context.product(WellPath)
    vertical = path.vertical if path else context.depth
    if parameters.source != "auto":
        names = [parameters.source]
    else:
        names = list(_SOURCES) if parameters.bottom_hole is None else ["gradient", "bottom hole"]
    for name in names if len(vertical) > 1 else ():
        if profile := _SOURCES[name](context, parameters, vertical):
            celsius, source = profile
            possible = (celsius >= LIMITS[0]) & (celsius <= LIMITS[1])
            context.put(FORMATION_TEMPERATURE, np.where(possible, celsius, np.nan))
            context.publish(source)
            return
    raise Missing("a gradient, a bottom-hole value, temperature points or a temperature log")


STEP = Step(
    "temperature",
    "Temperature",
    GROUP,
    run,
    TemperatureParameters,
    inputs=("temperature",),
    passes=(FORMATION_TEMPERATURE,),
    equation="T = surface + gradient*TVD, with the gradient typed, or fitted to the bottom hole or to points",
    assumptions="One gradient holds from zero depth down. Measurements are not corrected for circulation.",
    enabled=None,
    by_zone=False,
)
