"""Frames of DLIS, LIS and JSON logs: which to load, and how they become columns against depth."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.assemble import Column, RawLog
from echolith.formats.options import MAX_CURVES, MAX_DEPTH_METRES, MAX_VALUES, Part, ReadOptions
from echolith.model.report import Finding
from echolith.model.roles import match_mnemonic
from echolith.model.units import find_multiple, si_factor
from echolith.model.well import HeaderItem

ABSENT = -999.25
_TIME_NAME = re.compile(r"(?i)time|date|^[ot]wt$|^etim$")
_MOST_NAMED = 20


@dataclass(frozen=True, eq=False)
class Frame:
    """Channels that share an index. `key` starts with the number of the logical file.

    `fast` pairs a number of samples per row with the columns that have it. A frame with a `fault`
    can't be loaded; the fault reads on from "it".
    """

    key: str
    name: str
    index: Floats
    index_name: str = ""
    index_unit: str = ""
    columns: tuple[Column, ...] = ()
    fast: tuple[tuple[int, tuple[Column, ...]], ...] = ()
    nulls: tuple[float, ...] = (ABSENT,)
    header: tuple[HeaderItem, ...] = ()
    findings: tuple[Finding, ...] = ()
    fault: str = ""

    @property
    def channels(self) -> list[Column]:
        return [*self.columns, *(column for _, columns in self.fast for column in columns)]

    @property
    def title(self) -> str:
        return f"{self.key} ({self.name})" if self.name else self.key

    @property
    def well(self) -> str:
        return next((item.value for item in self.header if item.mnemonic == "WELL"), "")


def check_size(path: Path, frames: Sequence[Frame]) -> None:
    if any(len(frame.channels) > MAX_CURVES for frame in frames):
        raise InputError(path, f"a frame has more than the limit of {MAX_CURVES:,} channels")
    if sum(np.size(column.values) for frame in frames for column in frame.channels) > MAX_VALUES:
        raise InputError(path, f"the file has more than the limit of {MAX_VALUES:,} values")


def scaled_unit(spelling: str, quantity: str) -> tuple[float, str] | None:
    """The factor and symbol of a unit of this quantity, which may be a multiple such as "0.5 ms"."""
    factor, unit = find_multiple(spelling) or (1.0, None)
    return (factor, unit.symbol) if unit and unit.quantity == quantity else None


def describe(frame: Frame) -> Part:
    count = len(frame.channels)
    words = [f"{count} channel{'' if count == 1 else 's'}"]
    if fault := _fault(frame):
        words.append(f"can't be loaded: it {fault}")
    else:
        depth, unit = _plain_depths(frame)
        if len(depth) > 1:
            words.insert(0, f"step {np.median(np.diff(depth)):.4g} {unit}".strip())
        if len(depth):
            words.insert(0, f"{depth[0]:.7g} to {depth[-1]:.7g} {unit}".strip())
    return Part(frame.key, f"{frame.name or 'Frame'}: {', '.join(words)}")


def chosen_log(path: Path, frames: Sequence[Frame], options: ReadOptions, findings: list[Finding]) -> RawLog:
    """The frames that the options name, or else the depth frames of the most useful logical file."""
    chosen = _named(path, frames, options.parts) if options.parts else _most_useful(path, frames)
    left = [frame for frame in frames if frame not in chosen]
    for frame in left[:_MOST_NAMED]:
        message = f"Part {frame.key} was left out. {describe(frame).label}."
        findings.append(
            Finding(
                "info" if options.parts else "warning",
                message,
                code="frames.part_left_out",
                action="Choose the part when you open the file, if you need it.",
            )
        )
    if len(left) > _MOST_NAMED:
        findings.append(
            Finding(
                "info",
                f"{len(left) - _MOST_NAMED} more parts were left out.",
                code="frames.more_parts_left_out",
            )
        )
    if len(wells := sorted({frame.well for frame in chosen} - {""})) > 1:
        findings.append(
            Finding(
                "warning",
                f"The parts name different wells: {', '.join(wells)}.",
                code="frames.different_wells",
                action="Choose only the parts of one well.",
            )
        )
    findings += dict.fromkeys(finding for frame in chosen for finding in frame.findings)
    first, *others = (log for frame in chosen for log in _samplings(path, frame, options, findings))
    header = tuple(dict.fromkeys(item for frame in chosen for item in frame.header))
    name = next((frame.well for frame in chosen if frame.well), "")
    return replace(first, name=name, header=header, others=tuple(others))


def _fault(frame: Frame) -> str:
    if frame.fault:
        return frame.fault
    if not scaled_unit(frame.index_unit, "length"):
        index = f"{frame.index_name} in {frame.index_unit}" if frame.index_unit else frame.index_name
        if scaled_unit(frame.index_unit, "time") or _TIME_NAME.search(frame.index_name):
            return f"is indexed by time ({index}), not by depth"
        if find_multiple(frame.index_unit):
            return f"is indexed by {index}, not by depth"
    if not len(frame.index):
        return "has no rows"
    return "" if frame.channels else "has no channel beside its index"


def _plain_depths(frame: Frame) -> tuple[Floats, str]:
    """The frame's distinct depths in feet or metres, or as they stand if the unit is unknown."""
    depth, unit = frame.index[~np.isin(frame.index, frame.nulls)], frame.index_unit
    if scale := scaled_unit(unit, "length"):
        unit = "ft" if scale[1] in ("ft", "in", "0.1in") else "m"
        depth = depth[np.abs(depth) <= MAX_DEPTH_METRES / (scale[0] * si_factor(scale[1]))]
        depth = depth * (scale[0] * si_factor(scale[1]) / si_factor(unit))
    return np.unique(depth[np.abs(depth) < 1e29]), unit


def _named(path: Path, frames: Sequence[Frame], keys: Sequence[str]) -> list[Frame]:
    by_key = {frame.key: frame for frame in frames}
    for key in keys:
        if key not in by_key:
            raise InputError(path, f"there is no part {key}; the file has {', '.join(by_key) or 'none'}")
        if fault := _fault(by_key[key]):
            raise InputError(path, f"part {by_key[key].title} {fault}")
    return [by_key[key] for key in dict.fromkeys(keys)]


def _most_useful(path: Path, frames: Sequence[Frame]) -> list[Frame]:
    files: dict[str, list[Frame]] = {}
    # A frame whose depth unit is unknown must not keep the others from loading.
    sound = [frame for frame in frames if not _fault(frame)]
    for frame in [frame for frame in sound if scaled_unit(frame.index_unit, "length")] or sound:
        files.setdefault(frame.key.partition("/")[0], []).append(frame)
    if not files:
        faults = "; ".join(f"part {frame.title} {_fault(frame)}" for frame in frames[:3])
        raise InputError(path, f"the file holds no log against depth{': ' if faults else ''}{faults}")
    return max(files.values(), key=_usefulness)


def _usefulness(frames: Sequence[Frame]) -> tuple[bool, float, int]:
    """A sonic comes first, then metres of known logs, so that a main pass beats its repeat section."""
    sonic, metres = False, 0.0
    for frame in frames:
        roles = {match[0].name for column in frame.channels if (match := match_mnemonic(column.name))}
        depth, unit = _plain_depths(frame)
        sonic |= "sonic" in roles
        metres += (1 + len(roles)) * float(np.ptp(depth)) * si_factor(unit) if len(depth) else 0.0
    return sonic, metres, sum(len(frame.channels) for frame in frames)


def _samplings(path: Path, frame: Frame, options: ReadOptions, findings: list[Finding]) -> list[RawLog]:
    spelling = options.depth_unit or frame.index_unit
    if (scale := scaled_unit(spelling, "length")) is None:
        cause = f"'{spelling}' is not a known unit of depth" if spelling else "the depths have no unit"
        raise InputError(path, f"in part {frame.title}, {cause}; give the depth unit")
    if options.depth_unit:
        findings.append(
            Finding("info", f"Depths are read in {spelling}, as you asked.", code="depth.unit_set")
        )
    # A scaled null would pass for a depth.
    index = np.where(np.isin(frame.index, frame.nulls), frame.index, frame.index * scale[0])
    unit = scale[1]
    logs = [RawLog("", index, unit, _factored(frame.columns), nulls=frame.nulls)] if frame.columns else []
    for rate, columns in frame.fast:
        finer = _finer(index, rate, frame.nulls)
        logs.append(RawLog("", finer, unit, _factored(columns), nulls=frame.nulls))
        names = ", ".join(column.name for column in columns)
        findings.append(
            Finding("info", f"Sampled {rate} times in each depth step: {names}.", code="frames.fast_channels")
        )
    return logs


def _factored(columns: Sequence[Column]) -> list[Column]:
    """Splits a unit such as "0.1 us/ft". Tables are not read so: there, "RES (16 in)" names a spacing."""
    multiples = (find_multiple(column.unit) for column in columns)
    return [
        replace(column, factor=multiple[0], unit=multiple[1].symbol) if multiple else column
        for column, multiple in zip(columns, multiples, strict=True)
    ]


def _finer(index: Floats, rate: int, nulls: Sequence[float]) -> Floats:
    """A row's depth is that of its last fast sample; the others lead up to it from the row before."""
    index = np.where(np.isin(index, nulls), np.nan, index)
    steps = np.diff(index, prepend=np.nan)
    known = steps[np.isfinite(steps)]
    usual = float(np.median(known)) if len(known) else 0.0
    steps[~(np.abs(steps - usual) <= abs(usual) / 2)] = usual
    return (index[:, None] - steps[:, None] * (np.arange(rate - 1, -1, -1) / rate)).ravel()
