"""How far off centre a three-element tool was along the well, from T1 against the compensated slowness."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.tool_parameters import THREE_ELEMENT, TWO_ELEMENT, ToolParameters
from echolith.methods.sonic.recording import FOLLOWED, Recording, mud_slowness, need_recording, need_sonde
from echolith.model.display.layout import CurveStyle, Track
from echolith.physics.sonic.depth_derived import CavernSignal
from echolith.physics.sonic.head_wave import mud_delay
from echolith.physics.sonic.resampling import running_mean
from echolith.physics.sonic.sonde import Sonde
from echolith.pipeline.context import Context
from echolith.pipeline.remembered import Remembered
from echolith.pipeline.step import Output

ECCENTRICITY = Output("ECCENTRICITY", "mm", "Distance of the sonic tool from the hole's axis")
_TRACK = Track("Tool off centre", curves=(CurveStyle(ECCENTRICITY.name, 0, 100, "mm", colour="#cc79a7"),))
# In m: what the caliper, the tool's diameter and the timing can put the eccentricity out by.
_SLACK = 0.004
# One eccentricity stands for the well unless more than this share of it departs from that.
_MOST_DEPARTING = 0.05
# More than this share of impossible positions points to a wrong setting, and not to a few caverns.
_MOST_IMPOSSIBLE = 0.5


@dataclass(frozen=True, eq=False)
class _Path:
    """What a time's path holds: the rock's slowness, the time left over, and a centred tool's gap."""

    rock: Floats
    excess: Floats
    centred_gap: Floats

    def eccentricity(self, mud: float) -> Floats:
        """That at which the time gives the compensated slowness. A caliper's errors add to it."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return (self.centred_gap - self.excess / mud_delay(self.rock, 1.0, mud)) / 2


_paths = Remembered[tuple[_Path, _Path]]()


def _path(sonde: Sonde, signal: CavernSignal, time: Floats, spacing: float) -> _Path:
    """The time and the slowness are each smoothed by the other's length, so that beds cancel."""
    sampling = sonde.sampling
    rock = sampling.read_near(running_mean(sampling, signal.rock, spacing), sonde.middle(spacing))
    excess = running_mean(sampling, time, sonde.base) - spacing * rock
    return _Path(rock, excess, running_mean(sampling, sonde.gap(0.0, spacing, 0.0), sonde.base))


def _measured(context: Context) -> tuple[Floats, Floats, Flags] | None:
    """The apparent eccentricities of T1 and T2, and where the hole has no room for the first."""
    recording, sonde = need_sonde(context, TWO_ELEMENT, THREE_ELEMENT)
    signal, near_time, far_time = recording.signal, recording.near_time, recording.far_time
    if signal is None or near_time is None or far_time is None:
        return None
    if sonde.diameter is None or sonde.hole is None or sonde.far is None:
        return None
    far_spacing, logs = sonde.far, (near_time, far_time, signal.rock, sonde.hole)
    settings = sonde.near, far_spacing, sonde.diameter, sonde.side, *(log.tobytes() for log in logs)
    paths = _paths.get(
        context.well,
        settings,
        lambda: (_path(sonde, signal, near_time, sonde.near), _path(sonde, signal, far_time, far_spacing)),
    )
    mud = mud_slowness(context)
    near, far = (path.eccentricity(mud) for path in paths)
    return near, far, (near < -_SLACK) | (near > paths[0].centred_gap / 2 + _SLACK)


def _departing(near: Floats, steady: float) -> float:
    known = near[np.isfinite(near)]
    return float(np.mean(np.abs(known - steady) > _SLACK)) if len(known) else 0.0


def _departing_in_well(context: Context) -> float:
    measured = _measured(context)
    return _departing(measured[0], need_recording(context).off_centre.near) if measured else 0.0


def follow_tool(context: Context, recording: Recording, sonde: Sonde) -> bool:
    """Gives ECCENTRICITY, and says whether the slownesses from T1 and T2 go by it."""
    if (measured := _measured(context)) is None:
        return False
    near, far, impossible = measured
    position = np.where(impossible, np.nan, np.maximum(near, 0))
    context.put(ECCENTRICITY.name, sonde.sampling.read(position, -sonde.middle(sonde.near)))
    context.offer_tracks(_TRACK)
    if np.count_nonzero(impossible) > _MOST_IMPOSSIBLE * np.count_nonzero(np.isfinite(near)):
        context.warn(
            "T1 fits no position of the tool in the hole on most samples, so ECCENTRICITY is missing there.",
            code="no_position",
            where=impossible,
            action="Check the delay, the mud velocity and the diameters of the tool and the hole.",
            controls=("tool.delay", "borehole.mud_velocity", "tool.diameter"),
        )
    tool, steady = context.parameters(ToolParameters), recording.off_centre.near
    if any(given is not None for given in (tool.eccentricity, tool.near_excess, tool.far_excess)):
        return False
    departing = _departing(near, steady)
    if context.window:
        departing = max(departing, context.overall(_departing_in_well))
    if departing <= _MOST_DEPARTING:
        return False
    for name, values in zip(FOLLOWED, (near, far), strict=True):
        context.put(name, values)
    context.note(
        f"On {departing:.0%} of the samples T1 doesn't fit a tool {steady * 1000:z.0f} mm off centre. "
        "DT_T1 and DT_T2 follow it along the well, so they are no longer a check on DT_COR.",
        code="followed",
    )
    return True
