"""Puts rows in order of depth, one row for each depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.errors import InputError
from echolith.formats.nulls import CUSTOMARY_NULLS, equals_null
from echolith.formats.options import MAX_DEPTH_METRES
from echolith.formats.text.columns import name_lines
from echolith.model.report import Finding, Intervals, intervals_of, intervals_of_rows
from echolith.model.sampling import gaps_after, typical_step
from echolith.model.units import si_factor

_SAME_METRES = 1e-7
_HIGHEST_METRES = -50.0  # A tool that starts in the derrick may read a little above its zero, but no more.
_MOST_STRAYS = 3  # Lines; more than these at the end are a section of the log.
_STRAY_STEPS = 10  # A jump of this many of the log's longest steps does not continue it.
_ACTIONS = {
    "depth.unusable": "Correct those depths in the file if you need the rows.",
    "depth.out_of_order": "Check for a mistyped depth, or for two passes in one file.",
    "depth.repeated": "If the file holds two passes, save each as a file of its own.",
}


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

    def report(code: str, message: str, rows: Indices) -> None:
        if len(rows):
            numbers = (np.sort(rows) + 1 if lines is None else np.sort(lines[rows])).tolist()
            place = name_lines(numbers).replace("line", "row" if lines is None else "line")
            action = _ACTIONS[code]
            intervals = intervals_of_rows(np.where(usable, index, np.nan) * si_factor(unit), rows)
            findings.append(
                Finding(
                    "warning",
                    message.format(place),
                    None if lines is None else numbers[0],
                    code=code,
                    intervals=intervals,
                    action=action,
                )
            )

    usable = np.abs(index) <= MAX_DEPTH_METRES / si_factor(unit)
    usable[_stray_nulls(np.where(usable, index, np.nan), nulls)] = False
    rows = np.flatnonzero(usable)
    if not len(rows):
        raise InputError(path, "no row has a usable depth", None if lines is None else int(lines[0]))
    report("depth.unusable", "Rows with no usable depth were left out: {}.", np.flatnonzero(~usable))
    findings += _check_sign(path, index[rows], unit)
    steps = np.diff(index[rows])
    if len(steps) > 1 and not steps.any():
        raise InputError(path, f"all {len(rows)} rows have one depth, so this is not a log against depth")
    upward = np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0)
    if upward:
        findings.append(
            Finding("info", "The log runs upward; its rows were put in order of depth.", code="depth.upward")
        )
    report(
        "depth.out_of_order",
        "The depth steps back on {}; the rows were sorted.",
        rows[1:][steps > 0 if upward else steps < 0],
    )
    rows = rows[np.argsort(index[rows], kind="stable")]
    depth = index[rows] * si_factor(unit)
    first = np.diff(depth, prepend=-np.inf) > _SAME_METRES
    report(
        "depth.repeated", "A depth is repeated on {}; each curve keeps its first value there.", rows[~first]
    )
    unchanged = bool(first.all()) and np.array_equal(rows, np.arange(len(index)))
    findings += _sampling_findings(depth[first] / si_factor(unit), depth[first], unit)
    return RowOrder(depth[first], rows[first], rows[~first], np.cumsum(first)[~first] - 1, unchanged)


def _check_sign(path: Path, index: Floats, unit: str) -> list[Finding]:
    """Elevations would turn the well upside down, and only a survey and a datum could make depths of them."""
    top, base = float(index.min()), float(index.max())
    high = top * si_factor(unit) < _HIGHEST_METRES
    if top < 0 and (base <= 0 or (high and np.median(index) < 0)):
        cause = (
            f"the depths are negative ({top:.7g} to {base:.7g} {unit}), so they look like elevations; "
            "export the log against measured depth"
        )
        raise InputError(path, cause)
    if not high:
        return []
    return [
        Finding(
            "warning",
            f"Some depths are negative, as far as {top:.7g} {unit}; they were kept as measured depths.",
            code="depth.negative",
            intervals=((top * si_factor(unit), 0.0),),
            action="If they are elevations, the log is upside down: export it against measured depth.",
        )
    ]


def stray_end(index: Floats, readings: Sequence[Floats], ends: Sequence[float | None] = ()) -> int:
    """How many last rows have no reading and a number that doesn't continue the depths.

    Such a line is a count, a checksum or the start of a row that was cut off. `ends` are STRT and STOP.
    """
    strays = 0
    for count in range(1, min(_MOST_STRAYS, len(index) - 2) + 1):
        row = np.array([values[-count] for values in readings])
        if not (np.isnan(row) | np.isin(row, (0, *CUSTOMARY_NULLS))).all():
            break
        depths, number = index[:-count], index[-count]
        depths = depths[np.abs(depths) < 1e12]
        if len(depths) < 2 or (number in ends and not np.isnan(row).all()):
            break
        steps, jump = np.diff(depths), number - depths[-1]
        turns = jump * np.median(steps) < 0
        leaps = abs(jump) > _STRAY_STEPS * np.abs(steps).max()
        outside = not depths.min() <= number <= depths.max()
        if np.isnan(row).all() or (depths[-1] in ends and outside):
            strays = count if turns or leaps else strays
    return strays


def stray_finding(lines: Sequence[int]) -> Finding:
    return Finding(
        "warning",
        f"Left out {name_lines(lines)}, at the end: no readings, and no depth that continues the log.",
        lines[0],
        code="rows.stray_end",
        action="Check that the file was not cut off there.",
    )


def _stray_nulls(index: Floats, nulls: Sequence[float]) -> Indices:
    """Rows whose depth is a negative null far from every other depth. A true depth of 999.25 stays."""
    stray = np.zeros(len(index), dtype=bool)
    if (index <= -999).any():
        for null in (*nulls, *CUSTOMARY_NULLS):
            flags = equals_null(index, null)
            if null <= -999 and flags.any() and not (np.abs(index[~flags] - null) < 10).any():
                stray |= flags
    return np.flatnonzero(stray)


def _gap_intervals(depth: Floats, gaps: Flags) -> Intervals:
    """From the row above each gap to the row below it."""
    # Each step has a top and a base, and then an unflagged place that keeps it from the next.
    edges = np.column_stack([depth[:-1], depth[1:], depth[1:]])
    return intervals_of(edges.ravel(), np.outer(gaps, [True, True, False]).ravel())


def _sampling_findings(index: Floats, depth: Floats, unit: str) -> list[Finding]:
    if len(depth) < 3:
        return []
    findings = []
    steps, gaps = np.diff(index), gaps_after(depth)
    if gaps.any():
        row = int(np.argmax(np.where(gaps, steps, 0)))
        longest = f"the longest from {index[row]:.7g} to {index[row + 1]:.7g} {unit}"
        findings.append(
            Finding(
                "info",
                f"Gaps in depth: {np.count_nonzero(gaps)}, {longest}.",
                code="depth.gaps",
                intervals=_gap_intervals(depth, gaps),
            )
        )
    steps = steps[~gaps]
    if len(steps) and np.ptp(steps) > 0.1 * typical_step(index):
        findings.append(
            Finding(
                "info",
                f"The depth step varies from {steps.min():.4g} to {steps.max():.4g} {unit}.",
                code="depth.irregular_step",
            )
        )
    return findings
