"""Puts rows in order of depth, one row for each depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.errors import InputError
from echolith.formats.nulls import CUSTOMARY_NULLS, equals_null
from echolith.formats.options import MAX_DEPTH_METRES
from echolith.formats.text.columns import name_lines
from echolith.model.report import Finding
from echolith.model.sampling import gaps_after, typical_step
from echolith.model.units import si_factor

_SAME_METRES = 1e-7


@dataclass(frozen=True, eq=False)
class RowOrder:
    """`rows` gives the file's row for each depth; `repeats` are later rows at the depths `repeated`."""

    depth: Floats
    rows: Indices
    repeats: Indices
    repeated: Indices
    unchanged: bool

    def arrange(self, values: Floats) -> Floats:
        """One value for each depth: the first that the file gives there."""
        if self.unchanged:
            return values
        arranged = values[self.rows]
        filling = np.isnan(arranged[self.repeated]) & ~np.isnan(values[self.repeats])
        places, first = np.unique(self.repeated[filling], return_index=True)
        arranged[places] = values[self.repeats[filling][first]]
        return arranged


def order_rows(
    path: Path,
    index: Floats,
    unit: str,
    lines: Indices | None,
    nulls: Sequence[float],
    findings: list[Finding],
) -> RowOrder:
    """`index` is the depth column in `unit`. `lines` is None for a format that has no lines."""

    def report(message: str, rows: Indices) -> None:
        if len(rows):
            numbers = (np.sort(rows) + 1 if lines is None else np.sort(lines[rows])).tolist()
            place = name_lines(numbers).replace("line", "row" if lines is None else "line")
            findings.append(Finding("warning", message.format(place), None if lines is None else numbers[0]))

    usable = np.abs(index) <= MAX_DEPTH_METRES / si_factor(unit)
    usable[_stray_nulls(np.where(usable, index, np.nan), nulls)] = False
    rows = np.flatnonzero(usable)
    if not len(rows):
        raise InputError(path, "no row has a usable depth", None if lines is None else int(lines[0]))
    report("Rows with no usable depth were left out: {}.", np.flatnonzero(~usable))
    steps = np.diff(index[rows])
    if len(steps) > 1 and not steps.any():
        raise InputError(path, f"all {len(rows)} rows have one depth, so this is not a log against depth")
    upward = np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0)
    if upward:
        findings.append(Finding("info", "The log runs upward; its rows were put in order of depth."))
    report("The depth steps back on {}; the rows were sorted.", rows[1:][steps > 0 if upward else steps < 0])
    rows = rows[np.argsort(index[rows], kind="stable")]
    depth = index[rows] * si_factor(unit)
    first = np.diff(depth, prepend=-np.inf) > _SAME_METRES
    report("A depth is repeated on {}; each curve keeps its first value there.", rows[~first])
    unchanged = bool(first.all()) and np.array_equal(rows, np.arange(len(index)))
    findings += _sampling_findings(depth[first] / si_factor(unit), depth[first], unit)
    return RowOrder(depth[first], rows[first], rows[~first], np.cumsum(first)[~first] - 1, unchanged)


def _stray_nulls(index: Floats, nulls: Sequence[float]) -> Indices:
    """Rows whose depth is a negative null far from every other depth. A true depth of 999.25 stays."""
    stray = np.zeros(len(index), dtype=bool)
    if (index <= -999).any():
        for null in (*nulls, *CUSTOMARY_NULLS):
            flags = equals_null(index, null)
            if null <= -999 and flags.any() and not (np.abs(index[~flags] - null) < 10).any():
                stray |= flags
    return np.flatnonzero(stray)


def _sampling_findings(index: Floats, depth: Floats, unit: str) -> list[Finding]:
    if len(depth) < 3:
        return []
    findings = []
    steps, gaps = np.diff(index), gaps_after(depth)
    if gaps.any():
        row = int(np.argmax(np.where(gaps, steps, 0)))
        longest = f"the longest from {index[row]:.7g} to {index[row + 1]:.7g} {unit}"
        findings.append(Finding("info", f"Gaps in depth: {np.count_nonzero(gaps)}, {longest}."))
    steps = steps[~gaps]
    if len(steps) and np.ptp(steps) > 0.1 * typical_step(index):
        findings.append(
            Finding("info", f"The depth step varies from {steps.min():.4g} to {steps.max():.4g} {unit}.")
        )
    return findings
