"""Water saturation from the deep resistivity."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.porosity.hydrocarbon import FORMATION_TEMPERATURE
from echolith.methods.reservoir import water_estimates
from echolith.methods.reservoir.constants import GROUP, values_of
from echolith.methods.reservoir.temperature import LIMITS, TemperatureSource
from echolith.model.display.layout import CurveStyle, Track
from echolith.physics.reservoir.saturation import archie, indonesia, simandoux
from echolith.physics.reservoir.water import CHART_TEMPERATURE, at_temperature, from_salinity
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, curves, number_or_curve
from echolith.pipeline.step import Missing, Output, Step

POROSITY_USED = "saturation porosity"
CONSTANTS_USED = {name: f"saturation {name}" for name in ("a", "m", "n")}
_SALINITY, _RWA, _SP = "from salinity", "from rwa", "from sp"
_SHALY = {"simandoux": simandoux, "indonesia": indonesia}
# Noise takes a water leg a little past 1, but not this far.
_TOO_WET = 1.3
# The share of clean, porous rock that may be too wet before the constants are in doubt.
_TOO_WET_SHARE = 0.1


@dataclass(frozen=True)
class SaturationParameters:
    equation: str = choice(
        "Equation", ("archie", *_SHALY), "Archie is for clean rock; the others allow for shale."
    )
    porosity: tuple[str, ...] = curves(
        "Porosity", "", "By default PHI_TOT for Archie, and PHI_EFF for the others.", several=False
    )
    rw: float | str | None = number_or_curve(
        "Rw",
        None,
        "ohm.m",
        (0.002, 20),
        "Formation water. Auto takes the salinity if there is one, else Rwa of clean rock.",
        words=(_SALINITY, _RWA, _SP),
    )
    rw_temperature: float | str | None = number_or_curve(
        "Rw measured at", None, "degC", LIMITS, "On auto, a typed Rw is at formation temperature."
    )
    salinity: float | str | None = number_or_curve(
        "Salinity, ppm", None, "", (100, 300_000), "As sodium chloride."
    )
    temperature: float | str | None = number_or_curve(
        "Temperature", None, "degC", LIMITS, "Of the formation. Auto takes the Temperature step's."
    )
    a: float | str = number_or_curve("a", 1, "", (0.2, 5), "Tortuosity factor.")
    m: float | str = number_or_curve("m", 2, "", (1, 5), "Cementation exponent.")
    n: float | str = number_or_curve("n", 2, "", (1, 8), "Saturation exponent.")
    shale_resistivity: float | str | None = number_or_curve(
        "Shale resistivity", None, "ohm.m", (0.1, 200), "Auto takes the median in the well's shales."
    )


def _constant(context: Context, parameters: SaturationParameters, name: str) -> Floats:
    return values_of(context, "saturation", parameters, name)


def porosity_name(parameters: SaturationParameters) -> str:
    return next(iter(parameters.porosity), "PHI_EFF" if parameters.equation in _SHALY else "PHI_TOT")


def _porosity(context: Context, parameters: SaturationParameters) -> Floats:
    if (porosity := context.chosen(name := porosity_name(parameters))) is None:
        raise Missing(f"the porosity {name}", ask=("saturation.porosity",))
    if (impossible := porosity > 1).any():
        context.warn(
            f"{name} is above 1, which no porosity is, so there is no saturation there.",
            code="impossible_porosity",
            where=impossible,
            action="Check the curve and its unit.",
            controls=("saturation.porosity",),
        )
    return np.where(impossible, np.nan, np.maximum(porosity, 0))


def _temperature(context: Context, parameters: SaturationParameters) -> Floats | None:
    if parameters.temperature is None:
        return context.computed(FORMATION_TEMPERATURE)
    return _constant(context, parameters, "temperature")


def _needed(temperature: Floats | None) -> Floats:
    if temperature is None:
        raise Missing("the formation's temperature", ask=("saturation.temperature",))
    return temperature


def _estimated_water(context: Context, parameters: SaturationParameters) -> water_estimates.WaterEstimate:
    temperature = _temperature(context, parameters)
    if parameters.rw == _SP:
        return water_estimates.from_sp(context, _needed(temperature))
    porosity = _porosity(context, parameters)
    a, m = (_constant(context, parameters, name) for name in "am")
    apparent = context.need_log("resistivity") * porosity**m / a
    if temperature is not None:
        apparent = at_temperature(apparent, temperature, CHART_TEMPERATURE)
    return water_estimates.from_apparent(context, apparent, porosity)


def _announce(context: Context, found: water_estimates.WaterEstimate, temperature: Floats | None) -> None:
    """At formation temperature, as a typed Rw is, so that typing the estimate changes little."""
    level, at = found.resistivity, "at formation temperature"
    if temperature is not None and np.isfinite(temperature).any():
        middle = float(np.nanmedian(temperature))
        level, at = float(at_temperature(level, CHART_TEMPERATURE, middle)), f"at {middle:.0f} °C"
    context.estimate("rw", level, f"{found.reason}, {at}")
    context.warn(
        f"Rw is an estimate: {level:.3g} ohm·m {at}, from {found.reason}. "
        "It holds only if that rock bears water, and the same water fills the rest.",
        code="rw_estimated",
        where=found.intervals,
        action="Give Rw from a water sample, or check it on the Pickett plot.",
        controls=("saturation.rw",),
    )
    if found.no_leg:
        context.warn(
            f"The well shows no water leg: {found.no_leg}. Rw and the saturation may be far too high.",
            code="no_water_leg",
            where=found.intervals,
            action="Give Rw from a water sample or a nearby well.",
            controls=("saturation.rw",),
        )


def _pass_on_doubt(context: Context, parameters: SaturationParameters) -> None:
    if parameters.temperature is not None or (source := context.product(TemperatureSource)) is None:
        return
    context.note(f"Rw follows the temperature from {source.reason}.", code="temperature_source")
    if source.doubt:
        context.warn(
            f"{source.doubt} Rw follows that temperature.",
            code="temperature_in_doubt",
            action="Give the formation's temperature or its gradient.",
            controls=("saturation.temperature", "temperature.gradient"),
        )


def _water(context: Context, parameters: SaturationParameters, temperature: Floats | None) -> Floats:
    """Rw at formation temperature."""
    given = parameters.rw or (_RWA if parameters.salinity is None else _SALINITY)
    measured_at: Floats | float = CHART_TEMPERATURE
    if given in (_RWA, _SP):
        context.leave_unused("rw_temperature", "salinity")
        found = context.overall(_estimated_water, parameters)
        _announce(context, found, temperature)
        water = np.full(len(context.depth), found.resistivity)
        if temperature is None:
            return water
    elif given == _SALINITY:
        if parameters.salinity is None:
            raise Missing("the water's salinity", ask=("saturation.salinity",))
        context.leave_unused("rw_temperature")
        water = from_salinity(_constant(context, parameters, "salinity"))
    else:
        context.leave_unused("salinity")
        water = _constant(context, parameters, "rw")
        if parameters.rw_temperature is None:
            context.note("Rw is taken to be at formation temperature already.", code="rw_as_given")
            return water
        measured_at = _constant(context, parameters, "rw_temperature")
    _pass_on_doubt(context, parameters)
    return at_temperature(water, measured_at, _needed(temperature))


def _shale_level(context: Context) -> float:
    deep, volume = context.need_log("resistivity"), context.need_derived("VSH", "a shale volume")
    shale = (volume >= water_estimates.SHALE) & np.isfinite(deep) & water_estimates.good_hole(context)
    if not shale.any():
        raise Missing("the shale's resistivity", ask=("saturation.shale_resistivity",))
    return float(np.median(deep[shale]))


def _shale_resistivity(context: Context, parameters: SaturationParameters) -> Floats:
    if parameters.shale_resistivity is not None:
        return _constant(context, parameters, "shale_resistivity")
    level = context.overall(_shale_level)
    context.estimate("shale_resistivity", level, "the median in the well's shales")
    return np.full(len(context.depth), level)


def _check_wetness(context: Context, saturation: Floats, porosity: Floats) -> None:
    rock = water_estimates.clean_and_porous(context, porosity) & np.isfinite(saturation)
    if (too_wet := rock & (saturation > _TOO_WET)).sum() > _TOO_WET_SHARE * rock.sum():
        context.warn(
            "Saturation comes out well above 1 in clean, porous rock, and is cut to 1. "
            "Rw or m is too high there, or the porosity too low.",
            code="above_one",
            where=too_wet,
            action="Check Rw and m on the Pickett plot.",
            controls=("saturation.rw", "saturation.m"),
        )


def run(context: Context, parameters: SaturationParameters) -> None:
    deep, porosity = context.need_log("resistivity"), _porosity(context, parameters)
    if not parameters.porosity:
        context.estimate("porosity", porosity_name(parameters), "the usual one for this equation")
    temperature = _temperature(context, parameters)
    water = _water(context, parameters, temperature)
    a, m, n = constants = [_constant(context, parameters, name) for name in CONSTANTS_USED]
    if parameters.equation in _SHALY:
        volume, shale = context.need_derived("VSH", "a shale volume"), _shale_resistivity(context, parameters)
        saturation = _SHALY[parameters.equation](deep, porosity**m, a * water, n, volume, shale)
    else:
        context.leave_unused("shale_resistivity")
        saturation = archie(deep, porosity**m, a * water, n)
    _check_wetness(context, saturation, porosity)
    # Rock without pores holds no hydrocarbon.
    saturation = np.where((porosity == 0) & ~np.isnan(saturation), 1.0, np.minimum(saturation, 1))
    context.put("SW_CALC", saturation)
    context.put("BVW_CALC", saturation * porosity)
    context.put("RW_CALC", water)
    if temperature is not None:
        context.put("TEMP_CALC", temperature)
    context.put(POROSITY_USED, porosity)
    for name, values in zip(CONSTANTS_USED.values(), constants, strict=True):
        context.put(name, values)
    context.offer_tracks(Track("Saturation", curves=(CurveStyle("SW_CALC", 1, 0, "v/v", wrap=False),)))


STEP = Step(
    "saturation",
    "Water saturation",
    GROUP,
    run,
    SaturationParameters,
    inputs=("resistivity", "sp", "VSH", "BADHOLE", "CASED"),
    outputs=(
        Output("SW_CALC", "v/v", "Water saturation"),
        Output("BVW_CALC", "v/v", "Bulk volume of water"),
        Output("RW_CALC", "ohm.m", "Water resistivity at formation temperature"),
        Output("TEMP_CALC", "degC", "Formation temperature"),
    ),
    passes=(POROSITY_USED, *CONSTANTS_USED.values()),
    equation="Archie: Sw^n = a*Rw/(PHI^m*Rt). Simandoux: 1/Rt = PHI^m*Sw^n/(a*Rw) + VSH*Sw/Rsh. "
    "Indonesia: 1/sqrt(Rt) = (VSH^(1 - VSH/2)/sqrt(Rsh) + sqrt(PHI^m/(a*Rw)))*Sw^(n/2)",
    assumptions="The deep resistivity reads the uninvaded rock. It starts off, since no default Rw is safe.",
    enabled=False,
    local=True,
)
