"""Reads WellCAD's WAF export: a row of amplitudes at each depth, under headings that are times."""

import re

import numpy as np

from echolith.errors import InputError
from echolith.formats.assemble import Column, RawLog
from echolith.formats.options import Progress, ReadOptions
from echolith.formats.text.decoding import Text
from echolith.model.report import Finding
from echolith.model.units import convertible, find_unit, si_factor

_TIME = re.compile(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*(\S*)")
_NULLS = (-999.25, -99999.0)


def _cells(line: str, separator: str) -> list[str]:
    """Where commas don't separate the cells, they are decimal marks."""
    line = line.replace('"', "").strip()
    return (line if separator == "," else line.replace(",", ".")).split(separator)


def _timing(text: Text, headings: list[str], line: int, findings: list[Finding]) -> tuple[float, float]:
    matches = [_TIME.fullmatch(heading.strip()) for heading in headings]
    units = {find_unit(match[2] or "us") for match in matches if match}
    unit = units.pop() if len(units) == 1 else None
    try:
        times = np.array([match[1] for match in matches if match], dtype=float)
    except ValueError:
        unit = None
    if len(matches) < 4 or not all(matches) or unit is None or not convertible(unit.symbol, "s"):
        raise InputError(
            text.path, "this is not a WAF file: its headings must be times, such as 4.00 us", line
        )
    if not any(match and match[2] for match in matches):
        findings.append(
            Finding(
                "warning",
                "The times have no unit; µs was assumed.",
                line,
                code="waf.time_unit_assumed",
                action="Add the unit to the headings if the times are not in µs.",
            )
        )
    interval = (times[-1] - times[0]) / (len(times) - 1)
    if not interval > 0 or np.abs(np.diff(times) / interval - 1).max() > 0.2:
        raise InputError(text.path, "the times in the headings are not evenly spaced", line)
    return float(times[0] * si_factor(unit.symbol)), float(interval * si_factor(unit.symbol))


def _numbers(text: Text, cells: list[str], count: int, line: int) -> np.ndarray:
    if len(cells) < count or any(cell.strip() for cell in cells[count:]):
        raise InputError(text.path, f"the row has {len(cells)} values, but there are {count} headings", line)
    try:
        return np.array([cell.strip() or "nan" for cell in cells[:count]], dtype=float)
    except ValueError as cause:
        raise InputError(text.path, f"a value is not a number ({cause})", line) from None


def read_waf(text: Text, options: ReadOptions, progress: Progress, findings: list[Finding]) -> RawLog:
    rows: list[np.ndarray] = []
    depths, numbers = [], []
    separator, count, unit, timing = "", 0, None, (0.0, 0.0)
    for first, lines, reached in text.blocks(0, len(text.data), 1):
        for number, line in ((n, line) for n, line in enumerate(lines, first) if line.strip()):
            separator = separator or next((mark for mark in ";\t" if mark in line), ",")
            cells = _cells(line, separator)
            if not count:
                cells = _cells(line.rstrip(f"{separator} "), separator)
                count, timing = len(cells), _timing(text, cells[1:], number, findings)
            elif not rows and cells[0].strip().isalpha():
                if (unit := find_unit(cells[0].strip())) is None or not convertible(unit.symbol, "m"):
                    raise InputError(text.path, f"'{cells[0]}' is not a unit of depth", number)
            else:
                values = _numbers(text, cells, count, number)
                depths.append(values[0])
                with np.errstate(over="ignore"):
                    rows.append(values[1:].astype(np.float32))
                numbers.append(number)
        progress(reached / len(text.data))
    if not rows:
        raise InputError(text.path, "the file has no waveforms")
    if not (unit or options.depth_unit):
        findings.append(
            Finding(
                "warning",
                "The depths have no unit; m was assumed.",
                code="depth.unit_assumed",
                action="Set the depth unit if that is wrong.",
            )
        )
    column = Column(text.path.stem, "", np.stack(rows), "Waveforms", timing=timing)
    depth_unit = options.depth_unit or (unit.symbol if unit else "m")
    return RawLog("", np.array(depths), depth_unit, [column], np.array(numbers), _NULLS)
