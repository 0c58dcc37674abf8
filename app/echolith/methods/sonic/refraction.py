"""Moves ΔT to the rock that it sampled."""

import numpy as np

from echolith.methods.borehole.tool_parameters import THREE_ELEMENT
from echolith.methods.sonic.caverns import CaliperVerdict, CavernParameters
from echolith.methods.sonic.recording import (
    SLOWNESS_OUTPUTS,
    Recording,
    eccentricity,
    mud_slowness,
    need_sonde,
    put_corrected,
)
from echolith.physics.sonic.caliper_check import is_useless
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing, NoParameters, Step


def run(context: Context, _: NoParameters) -> None:
    recording, sonde = need_sonde(context, THREE_ELEMENT)
    slowness = context.need_derived("DT_COR", "a slowness log")
    if recording.already_compensated:
        context.note("ΔT is not moved, as it is already compensated.", code="already_compensated")
        return
    sized = sonde.diameter is not None and sonde.hole is not None
    if recording.signal and not (sized and context.parameters(CavernParameters).caliper_only):
        shift = recording.signal.shift
    elif _in_doubt(context, recording):
        context.note(
            "ΔT is not moved, as the transmitter's side or the caliper is in doubt.", code="left_out"
        )
        return
    elif sized:
        shift = sonde.refraction_shift(slowness, mud_slowness(context), eccentricity(context))
    else:
        raise Missing("the diameters of the tool and the hole")
    put_corrected(context, sonde.sampling.read_near(slowness, -shift), slowness)
    context.note(
        f"Moves ΔT towards the transmitter, by {np.abs(shift).mean() * 100:.0f} cm on average.", code="moved"
    )


def _in_doubt(context: Context, recording: Recording) -> bool:
    if context.parameters(CavernParameters).caliper_only:
        return False
    verdict, side = context.product(CaliperVerdict), recording.side_evidence
    return bool((verdict and is_useless(verdict.failing)) or (side and not side.convincing))


STEP = Step(
    "refraction",
    "Refraction offset",
    "Corrections",
    run,
    inputs=("DT_COR",),
    outputs=SLOWNESS_OUTPUTS,
    equation="Depth shift = standoff*tan(i), sin(i) = s/s0",
    assumptions="The ray leaves the wall at the critical angle, before it reaches each receiver.",
    local=True,
)
