"""Turns the numbers that stand for "no value" into NaN."""

from collections.abc import Sequence

import numpy as np

from echolith.arrays import Flags, Floats

CUSTOMARY_NULLS = (
    *(-999.25, -999.0, -999.9, -999.99, -999.999, -9999.0, -9999.25, -9999.9, -9999.99, -9999.999),
    *(-99999.0, -999999.0, -32767.0, -32768.0, 999.25, 9999.0, 9999.25, 9999.99, 99999.0),
)
# Surfer, Petrel and single-precision overflow all leave numbers beyond this.
_HUGE = 1e29
# What a file that declares no null is taken to use, even among an array's samples.
_USUAL_NULL = -999.25


def equals_null(values: Floats, null: float) -> Flags:
    """Allows for a null that has been through single precision."""
    slack = 1e-7 * abs(null) if np.isfinite(null) else 0.0
    return (values >= null - slack) & (values <= null + slack)


def blank_nulls(values: Floats, declared: Sequence[float]) -> list[float]:
    """Sets nulls to NaN in place, and returns those that the file had not declared."""
    for null in declared:
        values[equals_null(values, null)] = np.nan
    size = np.abs(values)
    large = values[size >= 999]
    if not len(large):
        return []
    found = []
    if len(huge := large[np.abs(large) >= _HUGE]):
        found.append(float(huge[0]))
        values[size >= _HUGE] = np.nan
    present = [null for null in CUSTOMARY_NULLS if equals_null(large, null).any()]
    if present:
        flags = {null: equals_null(values, null) for null in present}
        others = values[~np.logical_or.reduce(list(flags.values())) & np.isfinite(values)]
        for null in present:
            if not _is_reading(null, others):
                values[flags[null]] = np.nan
                found.append(null)
    return found


def blank_array_nulls(rows: Floats, declared: Sequence[float]) -> dict[float, Flags]:
    """As `blank_nulls`, for a row of samples at each depth. Gives the rows that had each undeclared null.

    A waveform may well swing to -999 or -32768, so such a number is a null only where it fills a row.
    """
    for null in declared:
        rows[equals_null(rows, null)] = np.nan
    found: dict[float, Flags] = {}
    if (huge := np.abs(rows) >= _HUGE).any():
        found[float(rows[huge][0])] = np.asarray(huge.any(axis=1))
        rows[huge] = np.nan
    if not declared and (usual := equals_null(rows, _USUAL_NULL)).any():
        found[_USUAL_NULL] = np.asarray(usual.any(axis=1))
        rows[usual] = np.nan
    level = np.where((rows == rows[:, :1]).all(axis=1), rows[:, 0], np.nan)
    for null in CUSTOMARY_NULLS:
        if (filled := equals_null(level, null)).any():
            found[null] = filled
            rows[filled] = np.nan
    return found


def _is_reading(null: float, others: Floats) -> bool:
    """A subsea depth may pass through -999, and a tension or a resistivity may reach 9999."""
    ratio = others / null
    if null > 0:
        return bool((ratio > 0.5).any())
    return bool(((ratio > 0.98) & (ratio < 1)).any() and ((ratio > 1) & (ratio < 1.02)).any())
