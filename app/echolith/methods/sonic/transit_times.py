"""Slowness from each transit time, with the mud taken out by the caliper."""

import numpy as np

from echolith.arrays import Floats, replaced
from echolith.methods.borehole.mud import Mud
from echolith.methods.borehole.tool_parameters import THREE_ELEMENT, TWO_ELEMENT, ToolParameters
from echolith.methods.sonic.recording import (
    DT_T1,
    DT_T2,
    FOLLOWED,
    SLOWNESS_OUTPUTS,
    Recording,
    eccentricity,
    mud_slowness,
    need_sonde,
    put_slowness,
)
from echolith.methods.sonic.velocity_track import VELOCITY_TRACK, put_channel
from echolith.physics.sonic.sonde import Sonde
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing, NoParameters, Step

# Samples without a head wave are worth a warning above this share.
_NOTABLE_LOSS = 0.02
# In m/s: how far a drilling mud commonly is from the velocity assumed for it.
_MUD_DOUBT = 100.0


def run(context: Context, _: NoParameters) -> None:
    recording, sonde = need_sonde(context, TWO_ELEMENT, THREE_ELEMENT)
    if recording.near_time is None:
        raise Missing("a transit time, T1 or T2")
    if sonde.diameter is None:
        raise Missing("the tool's diameter", ask=("tool.diameter",))
    if sonde.hole is None:
        raise Missing("a caliper log or the bit size", ask=("borehole.bit_size",))
    mud = mud_slowness(context)
    near = sonde.slowness_from_time(recording.near_time, sonde.near, mud, _off_centre(context, far=False))
    put_channel(context, "T1", near)
    if sonde.far is None:
        put_slowness(context, near)
        _tell_sensitivity(context, recording, sonde, recording.near_time, near)
    elif recording.far_time is not None:
        far = sonde.slowness_from_time(recording.far_time, sonde.far, mud, _off_centre(context, far=True))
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


def _off_centre(context: Context, far: bool) -> Floats | float:
    followed = context.derived(FOLLOWED[far])
    steady = eccentricity(context, far)
    return steady if followed is None else replaced(followed, np.isnan(followed), steady)


def _tell_sensitivity(
    context: Context, recording: Recording, sonde: Sonde, time: Floats, slowness: Floats
) -> None:
    """One time can't check the path through the mud, so this says what other paths would give."""

    def moved(mud: float, off_centre: float) -> float:
        change = sonde.slowness_from_time(time, sonde.near, mud, off_centre) - slowness
        change = change[np.isfinite(change)]
        return float(np.median(change)) * 1e6 if len(change) else 0.0

    mud, off_centre = mud_slowness(context), eccentricity(context)
    by_mud = abs(moved(1 / (1 / mud + _MUD_DOUBT), off_centre))
    message = (
        f"One transit time can't check the tool's position or the mud. DT_COR would typically move by "
        f"{moved(mud, 0.0):+z.0f} µs/m with the tool centred, {moved(mud, np.inf):+z.0f} with it against "
        f"the wall, and {by_mud:.0f} for each {_MUD_DOUBT:.0f} m/s of mud velocity."
    )
    tool, mud_used = context.parameters(ToolParameters), context.product(Mud)
    placed = recording.calibration or isinstance(tool.eccentricity, float) or context.well.header_item("TECC")
    if placed and mud_used and not mud_used.assumed:
        context.note(message, code="sensitivity")
    else:
        context.warn(
            message,
            code="path_assumed",
            action="Type the eccentricity and the mud velocity, or calibrate the tool in casing.",
            controls=("tool.eccentricity", "borehole.mud_velocity"),
        )


STEP = Step(
    "transit_times",
    "Slowness from T1, T2",
    "Corrections",
    run,
    inputs=FOLLOWED,
    outputs=(DT_T1, DT_T2, *SLOWNESS_OUTPUTS),
    equation="T - delay = l*s + g*sqrt(s0^2 - s^2), g = mean hole diameter at the two ends - (ds + 2c)",
    assumptions="The first arrival is the head wave along the wall. Without one, the result is missing.",
    local=True,
)
