"""The cavern correction of ΔT."""

from dataclasses import dataclass

import numpy as np

from echolith.methods.borehole.tool_parameters import THREE_ELEMENT
from echolith.methods.sonic.recording import (
    AS_PUBLISHED,
    SLOWNESS_OUTPUTS,
    CavernCorrection,
    eccentricity,
    mud_slowness,
    need_sonde,
    put_corrected,
)
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice
from echolith.pipeline.step import Missing, Step


@dataclass(frozen=True)
class CavernParameters:
    formula: str = choice(
        "Formula",
        ("exact", AS_PUBLISHED),
        "As published: s0/cos i for s0·cos i, which overcorrects.",
        advanced=True,
    )


def run(context: Context, parameters: CavernParameters) -> None:
    recording, sonde = need_sonde(context, THREE_ELEMENT)
    if sonde.caliper is None or recording.interval is None:
        raise Missing("a caliper log")
    published = parameters.formula == AS_PUBLISHED
    correction = CavernCorrection(sonde, mud_slowness(context), eccentricity(context), published)
    context.publish(correction)
    corrected = correction.apply(recording.interval)
    put_corrected(context, corrected, recording.interval)
    largest = np.fmax.reduce(np.abs(corrected - recording.interval), initial=0.0)
    context.note(
        f"Changes ΔT by up to {largest * 1e6:.0f} µs/m where the hole differs between the receivers.",
        code="largest_change",
    )


STEP = Step(
    "caverns",
    "Cavern correction",
    "Corrections",
    run,
    CavernParameters,
    outputs=SLOWNESS_OUTPUTS,
    equation="T2 - T1 = b*s + g*sqrt(s0^2 - s^2), g = (hole diameter at far receiver - at near receiver)/2",
    assumptions="The caliper is on depth with the sonic. Correcting a compensated log would add false beds.",
    local=True,
)
