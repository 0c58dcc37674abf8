"""Slowness from each transit time, with the mud taken out by the caliper."""

import numpy as np

from echolith.methods.borehole.tool_parameters import THREE_ELEMENT, TWO_ELEMENT
from echolith.methods.sonic.recording import (
    DT_T1,
    DT_T2,
    SLOWNESS_OUTPUTS,
    eccentricity,
    mud_slowness,
    need_sonde,
    put_slowness,
)
from echolith.methods.sonic.velocity_track import VELOCITY_TRACK, put_channel
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing, NoParameters, Step

# Samples without a head wave are worth a warning above this share.
_NOTABLE_LOSS = 0.02


def run(context: Context, _: NoParameters) -> None:
    recording, sonde = need_sonde(context, TWO_ELEMENT, THREE_ELEMENT)
    if recording.near_time is None:
        raise Missing("a transit time, T1 or T2")
    if sonde.diameter is None:
        raise Missing("the tool's diameter", ask=("tool.diameter",))
    if sonde.hole is None:
        raise Missing("a caliper log or the bit size", ask=("borehole.bit_size",))
    mud, off_centre = mud_slowness(context), eccentricity(context)
    near = sonde.slowness_from_time(recording.near_time, sonde.near, mud, off_centre)
    put_channel(context, "T1", near)
    if sonde.far is None:
        put_slowness(context, near)
    elif recording.far_time is not None:
        far = sonde.slowness_from_time(recording.far_time, sonde.far, mud, eccentricity(context, far=True))
        put_channel(context, "T2", far)
        context.offer_tracks(VELOCITY_TRACK)
    hole = "the bit size, as there is no caliper" if sonde.caliper is None else "the caliper"
    context.note(f"The path through the mud is taken from {hole}.", code="mud_path")
    if recording.fit and recording.fit.mud_velocity.differs_from(1 / mud):
        context.warn(
            f"The caverns contradict the mud velocity of {1 / mud:.0f} m/s.",
            code="mud_velocity_contradicted",
            action="See Tool estimates, and correct the mud velocity.",
            controls=("borehole.mud_velocity", "tool.mud_correction"),
        )
    late = recording.near_time >= mud * sonde.near
    if late.sum() > _NOTABLE_LOSS * np.count_nonzero(np.isfinite(recording.near_time)):
        context.warn(
            f"{late.sum()} samples of T1 are later than the wave through the mud, and give no slowness.",
            code="later_than_mud",
            where=late,
            action="Check the mud velocity, the near spacing and the delay.",
            controls=("borehole.mud_velocity", "tool.near_spacing", "tool.delay"),
        )


STEP = Step(
    "transit_times",
    "Slowness from T1, T2",
    "Corrections",
    run,
    outputs=(DT_T1, DT_T2, *SLOWNESS_OUTPUTS),
    equation="T - delay = l*s + g*sqrt(s0^2 - s^2), g = mean hole diameter at the two ends - (ds + 2c)",
    assumptions="The first arrival is the head wave along the wall. Without one, the result is missing.",
    local=True,
)
