"""The velocities from T1, T2 and ΔT on one track."""

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.pipeline.context import Context


def _style(name: str, colour: str, fill: str = "") -> CurveStyle:
    return CurveStyle(
        name, 1500, 7500, "m/s", colour=colour, fill_to="VP" if fill else "", fill_left=fill, fill_right=fill
    )


VELOCITY_TRACK = Track(
    "T1, T2 and ΔT",
    curves=(
        _style("VP_T1", "#d55e00", "#f3c4a0"),
        _style("VP_T2", "#009e73", "#a5dcc9"),
        _style("VP", "#0072b2"),
    ),
)


def put_channel(context: Context, channel: str, slowness: Floats) -> None:
    """Gives the slowness from T1 or T2, and its velocity for the track."""
    context.put(f"DT_{channel}", slowness)
    context.show(
        Curve(f"VP_{channel}", "m/s", context.depth, 1 / slowness, description=f"Velocity from {channel}")
    )
