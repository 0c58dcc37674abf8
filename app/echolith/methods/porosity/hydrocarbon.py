"""Takes residual hydrocarbon out of the sonic porosity."""

from dataclasses import dataclass

from echolith.methods.porosity.sonic_and_density import PorousRock
from echolith.physics.porosity.single_log import hydrocarbon_corrected
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity
from echolith.pipeline.step import Missing, Output, Step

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
    if (filtrate := parameters.filtrate) is None:
        if (stated := context.well.header_quantity("ohm.m", "RMF", "RMFS")) is None:
            raise Missing("the filtrate's resistivity", ask=("hydrocarbon.filtrate",))
        context.estimate(
            "filtrate", filtrate := stated[0], f"{stated[1]} in the header, not corrected for temperature"
        )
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
