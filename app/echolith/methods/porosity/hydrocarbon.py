"""Takes residual hydrocarbon out of the sonic porosity."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.porosity.sonic_and_density import PorousRock
from echolith.physics.porosity.single_log import hydrocarbon_corrected
from echolith.physics.reservoir.water import at_temperature
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity
from echolith.pipeline.step import Missing, Output, Step

# The curve, in °C, that the temperature step passes on.
FORMATION_TEMPERATURE = "formation temperature"
_FACTORS = {"gas factor": 0.7, "oil factor": 0.9}


@dataclass(frozen=True)
class HydrocarbonParameters:
    method: str = choice(
        "Method", ("flushed zone", *_FACTORS), "From Rxo, or times 0.7 for gas or 0.9 for oil."
    )
    filtrate: float | None = quantity(
        "Rmf", None, "ohm.m", (0.005, 20), "Mud filtrate, at formation temperature.", of_one_well=True
    )
    slowness: float = quantity(
        "Hydrocarbon", "oil", "us/m", (650, 3000), "Its slowness.", presets={"oil": 780, "gas": 2050}
    )


def filtrate_resistivity(context: Context, temperature: Floats | None) -> tuple[Floats, str]:
    """The header's Rmf at every depth, and how it was found."""
    if (stated := context.well.header_quantity("ohm.m", "RMF", "RMFS")) is None:
        raise Missing("the filtrate's resistivity", ask=("hydrocarbon.filtrate",))
    depth, measured_at = context.depth, context.well.header_quantity("degC", "MFST", "RMFT", "MFT")
    if temperature is None or measured_at is None or not (known := np.isfinite(temperature)).any():
        return np.full(len(depth), stated[0]), f"{stated[1]} in the header, not corrected for temperature"
    filtrate = at_temperature(stated[0], measured_at[0], np.interp(depth, depth[known], temperature[known]))
    return filtrate, f"{stated[1]} in the header, at formation temperature"


def run(context: Context, parameters: HydrocarbonParameters) -> None:
    porosity, rock = context.derived("PHIS_SH"), context.product(PorousRock)
    if rock is None:
        raise Missing("a sonic porosity")
    if porosity is None:
        porosity = context.need_derived("PHIS", "a sonic porosity")
    if parameters.method in _FACTORS:
        context.leave_unused("filtrate", "slowness")
        context.put("PHIS_HC", porosity * _FACTORS[parameters.method])
        return
    if (flushed := context.log("flushed_resistivity")) is None:
        raise Missing("a flushed-zone resistivity log, or a plain factor", ask=("hydrocarbon.method",))
    filtrate: Floats | float | None = parameters.filtrate
    if filtrate is None:
        filtrate, reason = filtrate_resistivity(context, context.computed(FORMATION_TEMPERATURE))
        context.estimate("filtrate", float(np.median(filtrate)), reason)
    contrast = max(parameters.slowness - rock.fluid, 0) / (rock.fluid - rock.matrix)
    corrected, residual = hydrocarbon_corrected(porosity, flushed, filtrate, contrast)
    context.put("PHIS_HC", corrected)
    context.put("SRH", residual)


STEP = Step(
    "hydrocarbon",
    "Hydrocarbon correction",
    "Shale and porosity",
    run,
    HydrocarbonParameters,
    inputs=("PHIS_SH", "PHIS", "flushed_resistivity"),
    outputs=(
        Output("PHIS_HC", "v/v", "Sonic porosity less hydrocarbon"),
        Output("SRH", "v/v", "Residual hydrocarbon saturation"),
    ),
    equation="SRH = 1 - sqrt(0.8*Rmf/(PHI^2*Rxo)); PHI = PHIS_SH/(1 + SRH*(DTh - DTf)/(DTf - DTma)), solved "
    "together",
    assumptions="The sonic reads the flushed zone, and the rock follows Archie's law. Switch it on by zone.",
    enabled=False,
    local=True,
)
