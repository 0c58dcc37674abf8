"""Makes a well of the columns that any reader found."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Flags, Floats, Indices
from echolith.errors import InputError
from echolith.formats.array_columns import array_groups, even_timing
from echolith.formats.depths import RowOrder, order_rows
from echolith.formats.nulls import blank_array_nulls, blank_nulls, equals_null
from echolith.formats.options import ReadOptions
from echolith.formats.saved.aliases import user_aliases
from echolith.formats.text.numbers import parse_number
from echolith.model.curve import ArrayChannel, Curve, TextColumn
from echolith.model.horizons import Horizon
from echolith.model.identify import identify, unused_curves
from echolith.model.report import Finding, Intervals, intervals_of_rows
from echolith.model.units import find_unit
from echolith.model.well import HeaderItem, Well

# A well whose depths are in one of these is shown in feet.
FOOT_UNITS = ("ft", "in", "0.1in")


@dataclass(frozen=True, eq=False)
class Column:
    """A column as the file has it: numbers or words, with its unit in the file's spelling.

    An array channel has a row of numbers at each depth, and `timing` its start and interval in seconds.
    A column that is one sample of an array may have its `time`. The numbers times `factor` are in `unit`.
    """

    name: str
    unit: str
    values: NDArray[Any] | list[str]
    description: str = ""
    line: int | None = None
    timing: tuple[float, float] | None = None
    offset: float | None = None
    time: float | None = None
    factor: float = 1.0
    api_code: str = ""


@dataclass(frozen=True, eq=False)
class RawLog:
    """`index` is the depth column in `depth_unit`, a symbol of the unit table. `lines` numbers its rows.

    `others` hold the columns that are on other samplings.
    """

    name: str
    index: Floats
    depth_unit: str
    columns: Sequence[Column]
    lines: Indices | None = None
    nulls: Sequence[float] = ()
    header: tuple[HeaderItem, ...] = ()
    others: tuple["RawLog", ...] = ()
    tops: tuple[Horizon, ...] = ()


def assemble_well(path: Path, log: RawLog, options: ReadOptions, findings: list[Finding]) -> Well:
    """Orders the rows, blanks nulls in place, and gives the curves unique names, units and roles."""
    given = _given_units(path, options)
    curves, texts, channels = [], [], []
    undeclared: dict[float, list[str]] = {}
    blanked: dict[float, list[tuple[Floats, Flags]]] = {}
    placed = _placed_columns(path, log, findings)
    names = _unique_names([column for column, _, _ in placed], findings)
    groups = array_groups({n: names[n] for n, (column, _, _) in enumerate(placed) if _is_curve(column)})
    samples: dict[int, Floats] = {}
    for name, places in groups.items():
        _, order, part = placed[places[0]]
        if any(placed[n][1].depth is not order.depth for n in places):
            continue
        block = np.stack(
            [placed[n][1].arrange(np.asarray(placed[n][0].values, float)) for n in places], axis=1
        )
        for null, flags in blank_array_nulls(block, part.nulls).items():
            blanked.setdefault(null, []).append((order.depth, flags))
            undeclared.setdefault(null, []).append(name)
        samples.update(zip(places, block.T, strict=True))
    for place, (name, (column, order, part)) in enumerate(zip(names, placed, strict=True)):
        if isinstance(column.values, list):
            texts.append(
                TextColumn(name, order.depth, _words(column.values, order, part), column.description)
            )
            continue
        unit = find_unit(column.unit)
        symbol = given.get(name.upper(), unit.symbol if unit else column.unit)
        # A unit that the user gives is that of the numbers as the file has them.
        factor = 1.0 if name.upper() in given else column.factor
        if column.values.ndim > 1:
            rows = column.values[order.rows].astype(np.float32, copy=False)
            # Only declared nulls: a waveform may well swing to -999 or -32768.
            rows[np.isin(rows, np.array(part.nulls, np.float32)) | np.isinf(rows)] = np.nan
            rows *= factor
            start, interval = column.timing or (0.0, None)
            channels.append(
                ArrayChannel(
                    name, symbol, order.depth, rows, column.description, interval, start, column.offset
                )
            )
            findings.append(_array_finding(channels[-1]))
            continue
        if (values := samples.get(place)) is None:
            values = column.values.astype(np.float64, copy=False)
            given_values = values.copy()
            for null in blank_nulls(values, part.nulls):
                blanked.setdefault(null, []).append(
                    (order.depth, equals_null(given_values[order.rows], null))
                )
                undeclared.setdefault(null, []).append(name)
            values = order.arrange(values)
        if factor != 1 or place in samples:
            values = values * factor
        curves.append(Curve(name, symbol, order.depth, values, None, column.description, path.name))
    for null, holders in undeclared.items():
        message = f"{null:g} is not the declared null, but was taken as missing in {_listed(holders)}."
        findings.append(
            Finding(
                "warning",
                message,
                code="nulls.undeclared",
                intervals=_joined_intervals(blanked[null]),
                action="Check that the number is not a reading, and declare it as the file's null.",
            )
        )
    if not curves and not channels:
        raise InputError(path, "the file has depths but no numeric curve")
    if (
        unknown := given.keys()
        - {curve.name.upper() for curve in curves}
        - {c.name.upper() for c in channels}
    ):
        findings.append(
            Finding(
                "warning",
                f"A unit was given for {_listed(sorted(unknown))}: no such curve.",
                code="units.no_such_curve",
                action="Check the spelling of the curve's name.",
            )
        )
    if empty := [curve.name for curve in curves if np.isnan(curve.values).all()]:
        findings.append(Finding("info", f"No values in {_listed(empty)}.", code="curves.empty"))
    if texts:
        findings.append(
            Finding("info", f"Kept as text: {_listed([text.name for text in texts])}.", code="curves.text")
        )
    if not log.name:
        findings.append(
            Finding("info", "The file doesn't name the well, so it has the file's name.", code="well.unnamed")
        )
    elements = {
        name: {names[n]: placed[n][0].time for n in places}
        for name, places in groups.items()
        if places[0] in samples
    }
    curves, arrays = _gather_arrays(curves, elements, findings)
    trusted = [curve.name for curve in curves if curve.name.upper() in given]
    columns = {name: column for name, (column, _, _) in zip(names, placed, strict=True)}
    identified, found = identify(
        curves,
        user_aliases(findings),
        trusted,
        api_codes={name: column.api_code for name, column in columns.items()},
        spellings={name: column.unit for name, column in columns.items()},
        header=log.header,
    )
    found += unused_curves(identified)
    return Well(
        name=log.name or path.stem,
        curves=identified,
        depth_unit="ft" if log.depth_unit in FOOT_UNITS else "m",
        header=log.header,
        report=(*findings, *found),
        sources=(str(path.absolute()),),
        arrays=(*channels, *arrays),
        texts=tuple(texts),
        tops=log.tops,
    )


def _placed_columns(
    path: Path, log: RawLog, findings: list[Finding]
) -> list[tuple[Column, RowOrder, RawLog]]:
    """Each column with the order of its rows. Samplings that are equal share one depth array."""
    placed = []
    depths: list[Floats] = []
    for part in (log, *log.others):
        found: list[Finding] = []
        order = order_rows(path, part.index, part.depth_unit, part.lines, part.nulls, found)
        findings += [finding for finding in found if finding not in findings]
        depths.append(next((depth for depth in depths if np.array_equal(depth, order.depth)), order.depth))
        order = replace(order, depth=depths[-1])
        placed += [(column, order, part) for column in part.columns]
    return placed


def _joined_intervals(flagged: Sequence[tuple[Floats, Flags]]) -> Intervals:
    """Where any of several curves is flagged. Each has its own depths."""
    depths, flags = zip(*flagged, strict=True)
    return intervals_of_rows(np.concatenate(depths), np.concatenate(flags))


def _array_finding(array: ArrayChannel) -> Finding:
    return Finding(
        "info",
        f"{array.name} is an array of {array.values.shape[1]} values at each depth.",
        code="curves.array",
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:20]) + (f" and {len(names) - 20} more" if len(names) > 20 else "")


def _given_units(path: Path, options: ReadOptions) -> dict[str, str]:
    given = {}
    for name, spelling in options.units:
        if (unit := find_unit(spelling)) is None:
            raise InputError(path, f"'{spelling}', given for {name}, is not a known unit")
        given[name.upper()] = unit.symbol
    return given


def _words(values: list[str], order: RowOrder, log: RawLog) -> tuple[str, ...]:
    nulls = {word for word in set(values) if parse_number(word) in log.nulls}
    return tuple("" if values[row] in nulls else values[row] for row in order.rows.tolist())


def _unique_names(columns: Sequence[Column], findings: list[Finding]) -> list[str]:
    taken = {column.name.upper() for column in columns}
    uses: dict[str, int] = {}
    names = []
    for column in columns:
        name = stem = column.name or "UNNAMED"
        key = stem.upper()
        uses[key] = uses.get(key, 0) + 1
        if uses[key] > 1 or not column.name:
            while (name := f"{stem}_{uses[key]}").upper() in taken:
                uses[key] += 1
            taken.add(name.upper())
            cause = f"{stem} is the name of an earlier curve" if column.name else "A curve has no name"
            findings.append(
                Finding(
                    "warning",
                    f"{cause}; this one is called {name}.",
                    column.line,
                    code="curves.renamed",
                    action="Check that the right curve has the role, or rename the curves in the file.",
                )
            )
        names.append(name)
    return names


def _is_curve(column: Column) -> bool:
    return not isinstance(column.values, list) and column.values.ndim == 1


def _gather_arrays(
    curves: list[Curve], elements: dict[str, dict[str, float | None]], findings: list[Finding]
) -> tuple[list[Curve], tuple[ArrayChannel, ...]]:
    """`elements` has each array's curves and their times. Untimed and alone, they stay curves."""
    by_name = {curve.name: curve for curve in curves}
    gathered = {name for times in elements.values() for name in times}
    timings = {name: even_timing(list(times.values())) for name, times in elements.items()}
    if len(gathered) == len(curves) and not any(timings.values()):
        return curves, ()
    arrays = []
    for name, times in elements.items():
        parts = [by_name[element] for element in times]
        values = np.stack([part.values for part in parts], axis=1, dtype=np.float32)
        start, interval = timings[name] or (0.0, None)
        first = parts[0]
        arrays.append(ArrayChannel(name, first.unit, first.depth, values, first.description, interval, start))
        findings.append(_array_finding(arrays[-1]))
    return [curve for curve in curves if curve.name not in gathered], tuple(arrays)
