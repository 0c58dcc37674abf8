"""Density and neutron porosity less shale, and the porosity that the sonic doesn't see."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats, replaced
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.lithology.matrix import MATRIX_INPUTS
from echolith.methods.lithology.neutron_scale import NEUTRON_INPUTS, scaled_log
from echolith.methods.porosity.sonic_and_density import PorousRock, follow_shale, nearest_shale
from echolith.methods.porosity.validity import (
    Invalid,
    in_bad_hole,
    in_carbonate,
    not_porous,
    put_valid,
)
from echolith.physics.porosity.single_log import density_porosity, without_shale
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import quantity
from echolith.pipeline.step import Missing, Output, Step

_SIDEWALL, _USUAL_DENSITY = 0.27, 2450.0


@dataclass(frozen=True)
class TotalPorosityParameters:
    shale_density: float | None = quantity(
        "Shale density", None, "g/cm3", (1.5, 3), "Of pure shale. On auto: of the nearest.", advanced=True
    )
    shale_neutron: float | None = quantity(
        "Shale neutron",
        None,
        "v/v",
        (0, 0.8),
        "The neutron porosity of pure shale, on the limestone scale.",
        presets={"sidewall": _SIDEWALL},
        advanced=True,
    )


def _solid_rows(context: Context) -> bytes:
    """As bytes, which stay equal through the many edits that change the lithology's odds but no class."""
    return not_porous(context).rows.tobytes()


def _log_in_shale(context: Context, role: str, solid: bytes) -> tuple[Floats, float] | None:
    if (log := in_open_hole(context, scaled_log(context, role))) is None:
        return None
    return nearest_shale(context, replaced(log, in_bad_hole(context)), np.frombuffer(solid, bool))


def _in_shale(context: Context, role: str, given: float | None, usual: float, solid: bytes) -> Floats | float:
    if given is not None:
        return given
    if found := context.settled(_log_in_shale, role, solid):
        return follow_shale(context, f"shale_{role}", *found)
    context.estimate(f"shale_{role}", usual, "typical; the log shows no pure shale")
    return usual


def run(context: Context, parameters: TotalPorosityParameters) -> None:
    density, neutron = (in_open_hole(context, scaled_log(context, role)) for role in ("density", "neutron"))
    rock, volume = context.product(PorousRock), context.derived("VSH")
    if density is None and neutron is None:
        raise Missing("a density or a neutron log")
    bad_hole = Invalid(in_bad_hole(context), "bad_hole", "in bad hole, where density and neutron read mud")
    faults = not_porous(context), bad_hole
    solid = context.overall(_solid_rows) if context.window else faults[0].rows.tobytes()
    if volume is not None and density is not None and rock:
        shale = _in_shale(context, "density", parameters.shale_density, _USUAL_DENSITY, solid)
        clean = without_shale(density, volume, rock.grains, shale)
        porosity = np.clip(density_porosity(clean, rock.grains, rock.fluid_density), 0, 1)
        typed = "" if parameters.shale_density is None else "total_porosity.shale_density"
        put_valid(context, "PHID_SH", porosity, *faults, typed=typed)
    if volume is not None and neutron is not None:
        shale = _in_shale(context, "neutron", parameters.shale_neutron, _SIDEWALL, solid)
        porosity = np.clip(without_shale(neutron, volume, 0.0, shale), 0, 1)
        typed = "" if parameters.shale_neutron is None else "total_porosity.shale_neutron"
        put_valid(context, "PHIN_SH", porosity, *faults, typed=typed)
    total, sonic = context.derived("PHID"), context.derived("PHIS")
    if total is not None and sonic is not None:
        place = "outside carbonate, where the two porosities part for other reasons than vugs"
        other_rock = Invalid(~in_carbonate(context), "not_carbonate", place)
        put_valid(context, "PHI_SEC", total - sonic, other_rock, bad_hole)


STEP = Step(
    "total_porosity",
    "Shaly density, neutron",
    "Shale and porosity",
    run,
    TotalPorosityParameters,
    inputs=("density", *NEUTRON_INPUTS, "VSH", "CASED", "BADHOLE", *MATRIX_INPUTS, "PHID", "PHIS"),
    outputs=(
        Output("PHID_SH", "v/v", "Density porosity less shale"),
        Output("PHIN_SH", "v/v", "Neutron porosity less shale"),
        Output("PHI_SEC", "v/v", "Secondary porosity: density less sonic"),
    ),
    equation="PHID_SH = PHID - Vsh*(RHOma - RHOsh)/(RHOma - RHOf); PHIN_SH = PHIN - Vsh*PHINsh; PHI_SEC = "
    "PHID - PHIS",
    assumptions="Sound goes round vugs and fractures, which the density log sees. PHI_SEC is given in "
    "carbonate, and means little in gas. PHIN_SH is on the limestone scale.",
    local=True,
)
