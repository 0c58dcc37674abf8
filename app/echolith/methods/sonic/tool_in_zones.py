"""A zone is too short to calibrate a tool on, so it takes over what the whole well showed."""

from dataclasses import replace

from echolith.methods.borehole.mud import Mud
from echolith.methods.borehole.tool_parameters import ToolParameters
from echolith.methods.sonic.recording import Recording
from echolith.pipeline.context import Context

_IDENTITY = ("type", "near_spacing", "far_spacing")
_ESTIMATED = (*_IDENTITY, "transmitter", "caliper_shift", "mud_correction")
_POSITION = ("eccentricity", "near_excess", "far_excess")


def _same(context: Context, parameters: ToolParameters, names: tuple[str, ...]) -> bool:
    wells = context.overall(Context.parameters, ToolParameters)
    return all(getattr(parameters, name) == getattr(wells, name) for name in names)


def wells_recording(context: Context, parameters: ToolParameters) -> Recording | None:
    """In a zone that was logged by the well's own tool, the whole well's recording.

    A zone with another tool is estimated from its own rows.
    """
    whole = context.whole
    if whole is None or not _same(context, parameters, _IDENTITY):
        return None
    recording: Recording | None = whole.product
    return recording


def lies_as_in_well(context: Context, parameters: ToolParameters) -> bool:
    return _same(context, parameters, _POSITION)


def with_wells_estimates(context: Context, parameters: ToolParameters) -> ToolParameters:
    """Whatever the zone leaves on auto takes the whole well's estimate."""
    estimates = context.whole.estimates if context.whole else {}
    names = [*_ESTIMATED, "casing_bore"]
    mud = context.product(Mud)
    if mud and not mud.assumed:
        # The fit corrects only a mud velocity that was assumed.
        names.remove("mud_correction")
    on_auto = [n for n in names if n in estimates and getattr(parameters, n) == getattr(ToolParameters, n)]
    context.outcome.estimates |= {name: estimates[name] for name in on_auto}
    if "eccentricity" in estimates and lies_as_in_well(context, parameters):
        context.outcome.estimates["eccentricity"] = estimates["eccentricity"]
    return replace(parameters, **{name: estimates[name].value for name in on_auto})
