"""The well's path from a vertical depth curve in the file, whatever its datum."""

import re
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.editing.runs import depth_text
from echolith.model.curve import Curve
from echolith.model.report import intervals_of
from echolith.physics.conditioning import despiked
from echolith.pipeline.context import Context

DEPTH_ROLES = ("vertical_depth", "tvdss")
_FROM_SEA = re.compile(r"(?i)\b(MSL|TVDSS|SS|sub.?sea|sea level)\b")
# m. Rounding and cable stretch stay within this.
_SLACK = 1.0
# Metres up for each metre along. A horizontal well may climb, but not at over 120 degrees from vertical.
_STEEPEST_CLIMB = 0.5
# m. A well that is vertical at this depth has been so from the surface.
_SHALLOW = 300.0
# m. The length over which the top of the curve must be vertical.
_VERTICAL_OVER = 30.0
# Samples. Enough to outvote two bad ones in a row.
_SPIKE_WINDOW = 5


@dataclass(frozen=True, eq=False)
class LoggedPath:
    """`vertical` is below zero depth. If that can't be placed, sea level stands in: `from_sea`.

    `origin` is the vertical depth of the curve's own zero.
    """

    measured: Floats
    vertical: Floats
    elevation: float | None
    from_sea: bool = False
    origin: float = 0.0


def _overshoot(measured: Floats, vertical: Floats) -> Floats:
    """By how much it has gained more than the hole's length, or risen faster than a well can."""
    rising = (measured - vertical, vertical + _STEEPEST_CLIMB * measured)
    return np.asarray(np.max([np.maximum.accumulate(own) - own for own in rising], axis=0))


def _checked(context: Context, curve: Curve | None) -> LoggedPath | None:
    if curve is None:
        return None
    known = np.isfinite(curve.usable)
    measured, vertical = curve.depth[known], curve.usable[known]
    # Heights, which are negative below the datum.
    if vertical[-1] < vertical[0] and (curve.role == "tvdss" or vertical[-1] < 0):
        vertical = -vertical
    if len(measured) > _SPIKE_WINDOW and _overshoot(measured, vertical).max() > _SLACK:
        lag = measured - vertical
        sound = np.abs(despiked(lag, _SPIKE_WINDOW, 3) - lag) <= _SLACK
        measured, vertical = measured[sound], vertical[sound]
    if len(measured) < 2 or not 0 < (vertical[-1] - vertical[0]) / np.ptp(measured) < 1.01:
        context.warn(
            f"{curve.name} doesn't grow with depth as a vertical depth does, so it is not used.",
            code="vertical_depth_unusable",
            action="If the well is deviated, import its survey.",
        )
        return None
    overshoot = _overshoot(measured, vertical)
    if (wrong := overshoot > _SLACK).any():
        context.warn(
            f"{curve.name} changes faster than the hole can, by up to "
            f"{depth_text(context.well, overshoot.max())}, so vertical depth and time are in doubt there.",
            code="vertical_depth_jumps",
            where=intervals_of(measured, wrong),
            action="Import the well's survey.",
        )
    return LoggedPath(measured, vertical, None)


def _inferred_elevation(subsea: LoggedPath, own: LoggedPath | None) -> tuple[float, str] | None:
    if own is not None:
        there = np.interp(own.measured, subsea.measured, subsea.vertical, left=np.nan, right=np.nan)
        apart = (own.vertical - there)[np.isfinite(there)]
        if len(apart) and np.ptp(np.percentile(apart, [5, 95])) < _SLACK:
            return float(np.median(apart)), "the difference between the file's two vertical depths"
    top, lag = subsea.measured[0], subsea.measured - subsea.vertical
    lower = np.interp(top + _VERTICAL_OVER, subsea.measured, lag, right=np.nan)
    if top <= _SHALLOW and abs(lower - lag[0]) < _SLACK * _VERTICAL_OVER / _SHALLOW:
        return float(lag[0]), "measured less subsea depth at the top, where the well is vertical"
    return None


def _check_datum(context: Context, name: str, path: LoggedPath) -> None:
    if (excess := float(np.median((path.vertical - path.measured)[:_SPIKE_WINDOW]))) > _SLACK:
        context.warn(
            f"{name} puts the top of the log {depth_text(context.well, excess)} deeper than its measured "
            "depth, so the two are not from one datum.",
            code="vertical_depth_datum",
            action="Check the elevation, or import the well's survey.",
            controls=("survey.elevation",),
        )


def logged_path(context: Context, elevation: float | None) -> LoggedPath | None:
    """Of a TVD and a subsea curve, the longer gives the path."""
    own_curve, sea_curve = context.source("vertical_depth"), context.source("tvdss")
    if own_curve and not sea_curve and _FROM_SEA.search(own_curve.description):
        own_curve, sea_curve = None, own_curve
    own, subsea = _checked(context, own_curve), _checked(context, sea_curve)
    if elevation is None and subsea and (inferred := _inferred_elevation(subsea, own)):
        context.estimate("elevation", *inferred)
        elevation = inferred[0]
    if own_curve and own and not (subsea and np.ptp(subsea.measured) > np.ptp(own.measured) + _SLACK):
        name, path = own_curve.name, LoggedPath(own.measured, own.vertical, elevation)
    elif sea_curve and subsea:
        name, height = sea_curve.name, elevation or 0.0
        path = LoggedPath(
            subsea.measured, subsea.vertical + height, height, from_sea=elevation is None, origin=height
        )
    else:
        return None
    context.note(f"There is no survey, so vertical depth is the file's {name}.", code="vertical_depth_logged")
    if path.from_sea:
        context.warn(
            f"{name} is from sea level and the height of zero depth is unknown, so every vertical depth "
            "is counted from sea level.",
            code="datum_unknown",
            action="Set the elevation.",
            controls=("survey.elevation",),
        )
    else:
        _check_datum(context, name, path)
    return path
