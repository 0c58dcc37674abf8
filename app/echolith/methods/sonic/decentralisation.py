"""The shorter path through the mud of a tool that is off centre."""

from echolith.methods.borehole.tool_parameters import THREE_ELEMENT, TWO_ELEMENT
from echolith.methods.sonic.recording import FOLLOWED, need_sonde
from echolith.methods.sonic.tool_position import ECCENTRICITY, follow_tool
from echolith.pipeline.context import Context
from echolith.pipeline.step import NoParameters, Step


def run(context: Context, _: NoParameters) -> None:
    recording, sonde = need_sonde(context, TWO_ELEMENT, THREE_ELEMENT)
    near, far = recording.off_centre.near, recording.off_centre.far
    if near or far:
        context.publish(recording.off_centre)
    if follow_tool(context, recording, sonde):
        return
    if near == far == 0:
        context.note("The tool is taken as centred.", code="centred")
        return
    context.note(
        f"{near * 1000:z.0f} mm off centre, so the tool acts as {near * 2000:z.0f} mm wider.",
        code="off_centre",
    )
    if abs(far - near) > 0.001:
        context.note(f"For T2 it acts as {far * 2000:z.0f} mm wider.", code="far_off_centre")
    if sonde.hole is not None and (sonde.hole < (sonde.diameter or 0) + 2 * near).mean() > 0.5:
        context.warn(
            "That is more than the hole allows: the tool is taken to lie against the wall.",
            code="beyond_wall",
            where=sonde.hole < (sonde.diameter or 0) + 2 * near,
            action="Check the eccentricity and the tool's diameter.",
            controls=("tool.eccentricity", "tool.diameter"),
        )


STEP = Step(
    "decentralisation",
    "Decentralisation",
    "Corrections",
    run,
    outputs=(ECCENTRICITY,),
    passes=FOLLOWED,
    equation="Apparent tool diameter = ds + 2c; in casing it is bore - (dT - delay)/sqrt(s0^2 - 187^2), dT = "
    "median(T - 187*l)",
    assumptions="An amount set under Sonic tool holds at every depth. On auto, T1 follows a tool that moves.",
    local=True,
)
