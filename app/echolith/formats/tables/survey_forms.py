"""Surveys that give vertical depths or positions in place of angles."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from echolith.errors import ColumnsUnclear
from echolith.model.attachment import Field
from echolith.model.report import Finding
from echolith.model.units import parse_quantity, si_factor

# Printed depths are rounded, at worst to a whole metre.
_ROUNDING_METRES = 1.5


def _by_role(fields: Sequence[Field], *roles: str) -> Field | None:
    return next((field for role in roles for field in fields if field.role == role), None)


def measured_along(path: Path, fields: Sequence[Field], findings: list[Finding]) -> Field:
    """Measured depth as the length of the line through the positions, in the table's order."""
    down = _by_role(fields, "tvd", "tvdss")
    across = [_by_role(fields, "north", "northing"), _by_role(fields, "east", "easting")]
    assert down is not None
    points = np.column_stack([field.si for field in (down, *across) if field])
    known = np.isfinite(points).all(axis=1)
    if known.sum() < 2 or points[known][-1, 0] <= points[known][0, 0]:
        raise ColumnsUnclear(path, "the positions don't run down a well; choose the column for md")
    if down.role == "tvdss" and points[known][0, 0] > _ROUNDING_METRES:
        cause = (
            "the positions start below sea level, so they don't give measured depths; add a column of them"
        )
        raise ColumnsUnclear(path, cause)
    steps = np.linalg.norm(np.diff(points[known], axis=0), axis=1)
    measured = np.full(len(points), np.nan)
    measured[known] = np.cumsum([points[known][0, 0] if down.role == "tvd" else 0.0, *steps])
    start = "vertical above the first" if down.role == "tvd" else "with zero depth at the first"
    findings.append(
        Finding(
            "warning",
            f"The survey has no measured depths; they were summed along its positions, {start}.",
            code="survey.md_from_positions",
            action="Import a survey with measured depths if the positions are far apart or start deep.",
        )
    )
    return Field("MD", down.unit, measured / si_factor(down.unit), "md")


def check_elevation(stated: str, fields: Sequence[Field], findings: list[Finding]) -> None:
    """The elevation above the table should be what its two vertical depths differ by."""
    vertical, subsea = _by_role(fields, "tvd"), _by_role(fields, "tvdss")
    if not stated or vertical is None or subsea is None:
        return
    height = float(vertical.si[0] - subsea.si[0])
    try:
        differs = abs(parse_quantity(stated, "m") - height) > _ROUNDING_METRES
    except ValueError:
        return
    if differs:
        findings.append(
            Finding(
                "warning",
                f"The table states an elevation of {stated}, but its columns give {height:.1f} m.",
                code="survey.elevation_differs",
                action="Give the well's true elevation.",
                controls=("survey.elevation",),
            )
        )


def check_descent(path: Path, fields: Sequence[Field]) -> None:
    """No well drops faster than it is drilled."""
    measured, down = _by_role(fields, "md"), _by_role(fields, "tvd", "tvdss")
    assert measured is not None
    assert down is not None
    if len(np.unique(measured.values)) < 2:
        raise ColumnsUnclear(path, "a survey without angles needs two stations or more")
    lag = measured.si - down.si
    lag = np.append(0.0, lag) if down.role == "tvd" else lag
    if (np.maximum.accumulate(lag) - lag > _ROUNDING_METRES).any() or down.values[-1] <= down.values[0]:
        cause = f"{down.name} can't be the vertical depth at {measured.name}; check the columns and units"
        raise ColumnsUnclear(path, cause)
