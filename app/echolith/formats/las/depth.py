"""Which column of a LAS file is the depth, what its unit is, and whether the header agrees."""

from pathlib import Path

import numpy as np

from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.las.header import Item
from echolith.formats.options import MAX_DEPTH_METRES, ReadOptions
from echolith.formats.text.column_names import is_depth_name, is_time_name, length_unit
from echolith.formats.text.numbers import parse_number
from echolith.model.report import Finding, Intervals
from echolith.model.units import convert, find_unit


def depth_column(
    path: Path, curves: list[Item], well: dict[str, Item], options: ReadOptions, findings: list[Finding]
) -> int:
    first = curves[0]
    unit = find_unit(first.unit or (well["STRT"].unit if "STRT" in well else ""))
    timed = is_time_name(first.mnemonic) or (unit is not None and unit.quantity == "time")
    if is_depth_name(first.mnemonic) and not timed:
        return 0
    if timed:
        cause = f"the log is indexed by time ({first.mnemonic}), and only logs against depth can be opened"
        raise InputError(path, cause, first.line)
    place = next((n for n, curve in enumerate(curves) if is_depth_name(curve.mnemonic)), None)
    if length_unit(first.unit) and (place is None or "TVD" in first.mnemonic.upper()):
        place = 0
    if place is None and not (options.depth_unit or (not first.unit and unit and unit.quantity == "length")):
        cause = (
            f"the first column, {first.mnemonic or 'unnamed'}, is not a depth, and no other is named as one"
        )
        raise InputError(path, cause, first.line)
    index = curves[place or 0]
    findings.append(
        Finding(
            "warning",
            f"{index.mnemonic} was taken as the measured depth.",
            index.line,
            code="depth.column_guessed",
            action="Check that it is; if not, name the measured depth DEPT and put it first.",
        )
    )
    return place or 0


def depth_unit(
    path: Path, index: Item, well: dict[str, Item], options: ReadOptions, findings: list[Finding]
) -> str:
    if options.depth_unit:
        if not (given := length_unit(options.depth_unit)):
            raise InputError(path, f"'{options.depth_unit}' is not a unit of depth")
        findings.append(Finding("info", f"Depths were read in {given}, as you set.", code="depth.unit_set"))
        return given
    labelled = [index, *(well[name] for name in ("STRT", "STOP", "STEP") if name in well)]
    units = [(unit, item) for item in labelled if (unit := length_unit(item.unit))]
    if not units and index.unit.strip(".-").upper() not in ("", "NONE", "UNITLESS"):
        raise InputError(path, f"the depth unit '{index.unit}' is not known; set the depth unit", index.line)
    if not units:
        message = "The file gives no depth unit; metres were assumed. For feet, set it (--depth-unit ft)."
        findings.append(
            Finding(
                "warning",
                message,
                index.line,
                code="depth.unit_assumed",
                action="Set the depth unit if the depths are not in metres.",
            )
        )
        return "m"
    unit, source = units[0]
    if source is not index:
        findings.append(
            Finding(
                "info",
                f"The depth unit, {unit}, is that of {source.mnemonic}.",
                source.line,
                code="depth.unit_from_header",
            )
        )
    return unit


def check_range(index: Floats, unit: str, well: dict[str, Item], options: ReadOptions) -> list[Finding]:
    """STRT and STOP show a file that was cut off, or one whose depth unit is in doubt."""
    index = index[np.abs(index) < 1e12]
    ends = [(well[name], parse_number(well[name].value)) for name in ("STRT", "STOP") if name in well]
    stated = [(item, value) for item, value in ends if value is not None]
    if not len(index) or len(stated) < 2:
        return []
    units = [unit if options.depth_unit else length_unit(item.unit) or unit for item, _ in stated]
    start, stop = (convert(value, own, unit) for (_, value), own in zip(stated, units, strict=True))
    slack = 0.51 * float(np.ptp(index)) / max(len(index) - 1, 1) + 0.01
    if abs(min(start, stop) - index.min()) <= slack and abs(max(start, stop) - index.max()) <= slack:
        return []
    for (item, _), own in zip(stated, units, strict=True):
        if own != unit:
            message = f"{item.mnemonic} is in {own}, but depths were read in {unit}, as their column says."
            return [
                Finding(
                    "warning",
                    f"{message} Set the depth unit if that is wrong.",
                    item.line,
                    code="depth.unit_mismatch",
                    action="Set the depth unit if that is wrong.",
                )
            ]
    message = (
        f"The header gives depths from {start:.8g} to {stop:.8g}, but the rows, which were followed, "
        f"run from {index[0]:.8g} to {index[-1]:.8g}."
    )
    return [
        Finding(
            "warning",
            message,
            well["STOP"].line,
            code="las.range_mismatch",
            intervals=_disputed((start, stop), index, slack, unit),
            action="Check that the file is whole, and that its depth unit is right.",
        )
    ]


def _disputed(stated: tuple[float, float], index: Floats, slack: float, unit: str) -> Intervals:
    """The depths that only the header has, or only the rows. A null for STRT or STOP is no depth."""
    top, base = min(stated), max(stated)
    if top <= -999 or convert(base, unit, "m") > MAX_DEPTH_METRES:
        return ()
    first, last = float(index.min()), float(index.max())
    edges = sorted([top, base, first, last])
    return tuple(
        (convert(upper, unit, "m"), convert(lower, unit, "m"))
        for upper, lower in (edges[:2], edges[2:])
        if lower - upper > slack
    )
