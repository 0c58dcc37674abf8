"""Tells metres from feet in a table that names neither, by what else is known of the well."""

import numpy as np

from echolith.arrays import Floats
from echolith.formats.tables.wells import KnownWell
from echolith.model.report import Finding
from echolith.model.units import si_factor

# Average velocities from the surface that a well can have, in m/s.
_AVERAGE_VELOCITIES = (1200.0, 6500.0)
# A survey ends near the bottom of the log: its last depth over the log's.
_SURVEY_END = (0.95, 1.1)
# The deepest top lies in the lower part of the log.
_LAST_TOP = (0.7, 1.05)
_FOR_RANGE = "its depths fit the log's"


def unit_finding(column: str, unit: str, reason: str) -> Finding:
    return Finding(
        "warning",
        f"{column} has no unit; {unit} was taken, in which {reason}.",
        code="units.inferred",
        action="Give the true unit if that is wrong.",
    )


def other_unit(assumed: str) -> str:
    return "m" if assumed == "ft" else "ft"


def unit_by_range(depths: Floats, kind: str, assumed: str, well: KnownWell) -> tuple[str, str] | None:
    """The other unit and the reason, where the depths fit the log in it and plainly don't in `assumed`."""
    depths = depths[np.isfinite(depths)]
    if well.depths is None or well.depths[1] <= 0 or len(depths) < 2:
        return None
    (top, bottom), other = well.depths, other_unit(assumed)
    as_assumed, as_other = depths * si_factor(assumed), depths * si_factor(other)
    inside_assumed, inside_other = (np.mean((d >= top) & (d <= bottom)) for d in (as_assumed, as_other))
    end = as_other.max() / bottom
    if kind == "tops" and well.height_unit == other and abs(end - 1) < abs(as_assumed.max() / bottom - 1):
        return other, "the header gives the elevation and the tops fit the log"
    fits = {
        "survey": _SURVEY_END[0] <= end <= _SURVEY_END[1],
        "tops": inside_assumed == 0 and inside_other >= 0.5 and _LAST_TOP[0] <= end <= _LAST_TOP[1],
        "core": inside_assumed == 0 and inside_other == 1,
    }
    return (other, _FOR_RANGE) if fits.get(kind) else None


def unit_by_velocity(depth: float, one_way: float, time_unit: str, assumed: str) -> tuple[str, str] | None:
    """The other unit and the reason, where only it gives a typical level a velocity that rock has."""
    seconds = [one_way * si_factor(unit) for unit in ([time_unit] if time_unit else ["s", "ms"])]
    low, high = _AVERAGE_VELOCITIES

    def fits(unit: str) -> bool:
        return any(low * time <= depth * si_factor(unit) <= high * time for time in seconds)

    other = other_unit(assumed)
    return (other, "its velocities are those of rock") if fits(other) and not fits(assumed) else None
