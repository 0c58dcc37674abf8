"""Settles the units that a table leaves out, where its values allow only one reading."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from echolith.arrays import Floats
from echolith.errors import ColumnsUnclear
from echolith.model.attachment import Field
from echolith.model.curve import Curve
from echolith.model.report import Finding
from echolith.model.units import si_factor

# The median size that a column can have, in SI, and the units it may be in.
_PLAUSIBLE = {
    "porosity": (0.01, 0.7, ("v/v", "%")),
    "grain_density": (1000.0, 6000.0, ("g/cm3", "kg/m3")),
    "bulk_density": (800.0, 6000.0, ("g/cm3", "kg/m3")),
}
# Average velocities from the surface, in m/s: the slowest with weathering, of water, and the fastest.
_SLOWEST, _WATER, _FASTEST = 300.0, 1400.0, 7000.0
_WAVELET_STEPS = (5e-5, 0.02)
# Over fewer metres than this, the rounding of times hides their slope.
_SHORTEST_COMPARISON = 50.0
# Checkshots and a sonic differ by a few per cent; this share leaves room for a noisy log.
_MOST_DRIFT = 0.2


def median_size(values: Floats) -> float:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.median(sizes)) if len(sizes) else float("nan")


def with_unit(
    path: Path, field: Field, quantity: str, index: Field, depth_unit: str, findings: list[Finding]
) -> Field:
    """`index` is the table's depth, or a wavelet's time."""
    if quantity in ("length", "angle"):
        unit = "deg" if quantity == "angle" else index.unit or depth_unit
        findings.append(
            Finding(
                "info" if quantity == "angle" else "warning",
                f"{field.name} has no unit; {unit} was assumed.",
                code="units.assumed",
                action="Give the true unit if that is wrong.",
            )
        )
        return replace(field, unit=unit)
    size = median_size(field.values)
    units: tuple[str, ...]
    if field.role in _PLAUSIBLE:
        low, high, units = _PLAUSIBLE[field.role]
    elif quantity == "velocity":
        low, high, units = _SLOWEST, _FASTEST, ("ft/s" if index.unit == "ft" else "m/s", "km/s")
    elif field is index:
        size, (low, high), units = median_size(np.diff(field.values)), _WAVELET_STEPS, ("s", "ms")
    else:
        size = median_size(field.values) / median_size(index.si)
        low, high, units = 1 / _FASTEST, 2 / _SLOWEST, ("s", "ms")
    if np.isnan(field.values).all():
        return replace(field, unit=units[0])
    fitting = [unit for unit in units if low <= size * si_factor(unit) <= high]
    if field.role == "porosity" and (field.values > 1).any():
        fitting = ["%"]
    if len(fitting) != 1:
        raise ColumnsUnclear(
            path, f"the unit of {field.name} can't be told from its values; give {' or '.join(units)}"
        )
    findings.append(
        Finding(
            "warning",
            f"{field.name} has no unit; only {fitting[0]} fits its values.",
            code="units.inferred",
            action="Give the true unit if that is wrong.",
        )
    )
    return replace(field, unit=fitting[0])


def check_size(path: Path, field: Field, index: Field) -> None:
    """Refuses a stated unit that makes the values impossible."""
    size = median_size(field.si)
    if field.role in ("owt", "twt"):
        impossible = (
            median_size(index.si) / size > 3 * _FASTEST or median_size(index.si) / size < _SLOWEST / 6
        )
    elif field.role in _PLAUSIBLE:
        low, high, _ = _PLAUSIBLE[field.role]
        impossible = size > 1.5 * high or (field.role != "porosity" and size < low / 2)
    else:
        return
    if impossible:
        raise ColumnsUnclear(path, f"the values of {field.name} can't be in {field.unit}; give its true unit")


def _ways_by_sonic(time: Field, depth: Field, sonic: Curve) -> float:
    """The table's time over the sonic's, between the levels that the sonic covers: near 1 or near 2."""
    logged = sonic.usable > 0
    if logged.sum() < 2:
        return float("nan")
    depths, slowness = sonic.depth[logged], sonic.usable[logged]
    inside = (depth.si >= depths[0]) & (depth.si <= depths[-1]) & np.isfinite(time.si)
    levels = depth.si[inside]
    if len(levels) < 2 or np.ptp(levels) < _SHORTEST_COMPARISON:
        return float("nan")
    typical = median_size(slowness[(depths >= levels.min()) & (depths <= levels.max())])
    return float(np.ptp(time.si[inside]) / np.ptp(levels) / typical)


def with_way(
    path: Path,
    time: Field,
    depth: Field,
    printed: Field | None,
    findings: list[Finding],
    sonic: Curve | None = None,
) -> Field:
    """Tells one-way from two-way time by the average velocity that each would give, or else by the sonic."""
    with np.errstate(all="ignore"):
        velocity = median_size(depth.si / time.si)
    low, high = _WATER, _FASTEST
    if printed is not None and (stated := median_size(printed.si)) > 0:
        low, high = 0.8 * stated, 1.25 * stated
    fitting = [role for role, ways in (("owt", 1), ("twt", 2)) if low <= velocity * ways <= high]
    reason = "gives a plausible velocity"
    if len(fitting) > 1 and sonic is not None:
        ratio, reason = _ways_by_sonic(time, depth, sonic), "agrees with the sonic"
        fitting = [role for role, ways in (("owt", 1), ("twt", 2)) if abs(ratio / ways - 1) < _MOST_DRIFT]
    if len(fitting) != 1:
        raise ColumnsUnclear(path, f"{time.name} could be one-way or two-way time; choose it as owt or twt")
    way = "one-way" if fitting == ["owt"] else "two-way"
    findings.append(
        Finding(
            "warning",
            f"{time.name} was taken as {way} time, which alone {reason}.",
            code="checkshots.way_inferred",
            action="Choose the column as owt or twt if that is wrong.",
        )
    )
    return replace(time, role=fitting[0])
