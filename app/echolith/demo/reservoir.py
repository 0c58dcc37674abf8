"""The demo as the window opens it: with an oil leg in the upper sandstone, core plugs and saturation on."""

from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.demo.well import Simulation, simulate
from echolith.model.attachment import Attachment, Field
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.well import HeaderItem, Well

# m. The oil reaches from the claystone seal down to the contact, above the base of the clean sandstone.
SEAL, CONTACT = 648.0, 677.0
# m. The height above the contact over which the movable water falls to 1/e.
_TRANSITION = 2.0
# Irreducible water saturation. Clay holds more.
_IRREDUCIBLE = {"sandstone": 0.2, "shaly sandstone": 0.6}
# ohm·m at °C. With a = 1 and m = 2 it gives the wet sandstone's 9 ohm·m at its porosity of 0.2.
_RW, _RW_TEMPERATURE = 0.36, 30.0
# °C. About 3 °C for each 100 m.
_BOTTOM_HOLE = 39.0
# The limestones' pores are poorly connected: this makes them wet at their 70 ohm·m.
_LIMESTONE_M = 2.5
# gAPI. The well's own clean line is that of the salt, which would put shale into the clean sandstone.
_CLEAN_SAND = 18
# m. One core through the clean sandstone, with a plug each 0.8 m.
_PLUGS = np.arange(662.6, 681.5, 0.8)


def true_saturation(simulation: Simulation) -> Floats:
    depth = simulation.well.depth
    irreducible = np.array([_IRREDUCIBLE.get(rock, 1.0) for rock in simulation.rocks])
    movable = np.exp(-np.maximum(CONTACT - depth, 0) / _TRANSITION)
    return np.where(depth >= SEAL, irreducible + (1 - irreducible) * movable, 1.0)


def _core(simulation: Simulation) -> Attachment:
    random = np.random.default_rng(0)
    true = np.interp(_PLUGS, simulation.well.depth, simulation.sand_porosity)
    porosity = true + 0.004 * random.normal(size=len(true))
    permeability = 10 ** (2.3 + 20 * (true - 0.2) + 0.08 * random.normal(size=len(true)))
    fields = (
        Field("Log depth", "m", _PLUGS, "depth"),
        Field("Driller's depth", "m", _PLUGS, "original_depth"),
        Field("Porosity", "v/v", np.round(porosity, 3), "porosity"),
        Field("Permeability", "mD", np.round(permeability, 1), "permeability"),
    )
    return Attachment("core", "synthetic core", fields)


def _recipe(horizons: tuple[Horizon, ...]) -> Recipe:
    values = {
        "saturation.enabled": True,
        "saturation.rw": _RW,
        "saturation.rw_temperature": _RW_TEMPERATURE,
    }
    limestones = (horizon.name for horizon in horizons if "limestone" in horizon.name)
    sandstones = {"saturation.equation": "indonesia", "shale.gamma_clean": _CLEAN_SAND}
    zones = {name: {"saturation.m": _LIMESTONE_M} for name in limestones}
    return Recipe(values, {"Sandstones": sandstones, **zones})


def with_oil(simulation: Simulation) -> Well:
    """Oil raises resistivity by Sw⁻² (Archie 1942). The other logs read the flushed zone, and stay."""
    well, saturation = simulation.well, true_saturation(simulation)
    curves = tuple(
        replace(curve, values=np.round(curve.values / saturation**2, 4))
        if curve.role == "resistivity"
        else curve
        for curve in well.curves
    )
    header = (
        *well.header,
        HeaderItem("parameter", "BHT", "DEGC", f"{_BOTTOM_HOLE:g}", "Bottom-hole temperature"),
    )
    return replace(well, curves=curves, header=header, attachments=(_core(simulation),))


def demo_with_oil() -> tuple[Well, Recipe, tuple[Horizon, ...]]:
    simulation = simulate()
    return with_oil(simulation), _recipe(simulation.horizons), simulation.horizons
