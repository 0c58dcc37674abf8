"""Tables of formation tops."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from echolith.errors import ColumnsUnclear, InputError
from echolith.formats.options import MAX_DEPTH_METRES, ReadOptions
from echolith.formats.tables.choices import chosen_columns, table_kind, with_given_units
from echolith.formats.tables.csv_out import write_rows
from echolith.formats.tables.depth_units import unit_by_range, unit_finding
from echolith.formats.tables.families import depth_family, is_negative, is_not_measured, unit_and_qualifier
from echolith.formats.tables.header import Heading
from echolith.formats.tables.side_by_side import stacked_tops
from echolith.formats.tables.table import Table, read_table
from echolith.formats.tables.wells import (
    Wanted,
    holds_well,
    known_well,
    rows_of_well,
    well_column,
    well_columns,
    well_key,
)
from echolith.formats.text.column_names import is_depth_name, length_unit
from echolith.formats.text.columns import name_lines
from echolith.model.horizons import Horizon, in_depth_order
from echolith.model.report import Finding
from echolith.model.roles import plain_mnemonic
from echolith.model.units import convert

_NAME = (
    {"HORIZON", "SURFACE", "MARKER", "PICK", "HORYZONT", "ГОРИЗОНТ", "HORIZONTE", "HORIZONT"},
    {
        "FORMATION",
        "FM",
        "UNIT",
        "ZONE",
        "STRATIGRAPHY",
        "FORMACJA",
        "STRATYGRAFIA",
        "ПЛАСТ",
        "СВИТА",
        "FORMACION",
        "FORMACAO",
        "STRAT",
        "LITHOSTRAT",
        "层位",
        "地层",
    },
    {"NAME", "TOP", "TOPS", "NAZWA", "НАЗВАНИЕ"},
)
# Terminal colours, and the NULs that pad fixed-width exports.
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1b\x7f]")
_TOTALS = {"TOTAL", "SUM", "SUMA", "RAZEM", "ИТОГО"}
_TOP = {"TOP", "TOPS", "TOPMD", "FROM", "STROP", "OD", "КРОВЛЯ", "TOPE", "TOPO", "TOIT"}
_NOT_A_TOP = {
    *("X", "Y", "EASTING", "NORTHING", "TWT", "OWT", "TIME", "TVT", "TST", "AGE", "TOTAL", "TD"),
    *("BASE", "BOTTOM", "BOT", "TO", "THICKNESS", "SPAG", "DO", "ПОДОШВА", "BASIS", "ONDER", "底深"),
}
# Such a column says something about the top, and is not its name.
_ABOUT_NAME = {
    "TYPE",
    "LEVEL",
    "RANK",
    "SOURCE",
    "INTERPRETER",
    "AUTHOR",
    "QUALITY",
    "DATE",
    "FIELD",
    "LEASE",
    "OPERATOR",
}


def read_tops(
    path: Path | str,
    depth_unit: str,
    well_name: Wanted = None,
    encoding: str | None = None,
    options: ReadOptions | None = None,
) -> tuple[tuple[Horizon, ...], list[Finding]]:
    """Horizons in depth order. `depth_unit` is assumed if the table names none.

    A table of several wells gives the rows of `well_name`.
    """
    findings: list[Finding] = []
    options = options or ReadOptions()
    options = replace(options, encoding=encoding or options.encoding)
    table = stacked_tops(read_table(path, findings, options, table_kind("tops").sheets), findings)
    return tops_in(table, depth_unit, well_name, options, findings), findings


def read_field_tops(
    path: Path | str, depth_unit: str, well_name: Wanted, options: ReadOptions | None = None
) -> tuple[tuple[Horizon, ...], list[Finding]]:
    """Like `read_tops`, but from a table that names its wells. A well that it doesn't name gets none."""
    findings: list[Finding] = []
    options = options or ReadOptions()
    table = stacked_tops(read_table(path, findings, options, table_kind("tops").sheets), findings)
    if (column := tops_columns(table, well_name, options, []).get("well")) is None:
        raise InputError(path, "tops for many wells need a column that names the well")
    if not holds_well(table, column, well_name):
        return (), [
            Finding(
                "warning",
                f"The table has no tops for {known_well(well_name).name}.",
                code="tops.none_for_well",
                action="Check how the table spells the well's name.",
            )
        ]
    return tops_in(table, depth_unit, well_name, options, findings), findings


def tops_columns(
    table: Table, well_name: Wanted, options: ReadOptions, findings: list[Finding]
) -> dict[str, int]:
    chosen = chosen_columns(table, options, table_kind("tops"))
    well = chosen.get("well", well_column(table, well_name, chosen.values()))
    depth, name = chosen.get("depth"), chosen.get("name")
    if depth is None:
        depth = _depth_column(table, (well, name, *well_columns(table)), findings)
    if name is None:
        name, well = _name_column(table, depth, well, well_name)
    return {"name": name, "depth": depth} | ({} if well is None else {"well": well})


def tops_in(
    table: Table, depth_unit: str, well_name: Wanted, options: ReadOptions, findings: list[Finding]
) -> tuple[Horizon, ...]:
    columns = tops_columns(table, well_name, options, findings)
    path, name, depth, well = table.path, columns["name"], columns["depth"], columns.get("well")
    table = with_given_units(table, options, [depth])
    values, cell_units = table.numbers(depth, findings)
    rows = rows_of_well(table, well, well_name, findings)
    evident = unit_by_range(values[rows], "tops", depth_unit, known_well(well_name))
    unit = tops_depth_unit(table, depth, cell_units, depth_unit, findings, evident)
    names = table.texts(name)
    horizons: dict[str, Horizon] = {}
    seen: set[tuple[str, float]] = set()
    depthless = []
    for row in rows:
        line, label = table.rows[row][0], " ".join(_CONTROL.sub("", names[row]).split())
        if row == len(names) - 1 and plain_mnemonic(label).rstrip(":") in _TOTALS:
            findings.append(
                Finding("info", f"The last row, {label}, is not a top.", line, code="tops.total_row")
            )
            continue
        if math.isnan(values[row]):
            depthless.append(line)
            continue
        own_unit = length_unit(cell_units[row] or unit)
        metres = convert(float(values[row]), own_unit, "m") if own_unit else math.inf
        if abs(metres) > MAX_DEPTH_METRES:
            raise InputError(path, f"'{table.rows[row][1][depth]}' is not a depth in a well", line)
        if (label, metres) in seen:
            findings.append(
                Finding(
                    "info",
                    f"{label} is listed twice at one depth, and was taken once.",
                    line,
                    code="tops.duplicate",
                )
            )
            continue
        seen.add((label, metres))
        # Zones are known by the name of their top, so each name must be its own.
        unique, copy = label or f"Horizon at line {line}", 1
        while unique in horizons:
            copy += 1
            unique = f"{label} ({copy})"
        if unique != label:
            cause = f"{label} is listed again" if label else "A top has no name"
            findings.append(
                Finding(
                    "warning",
                    f"{cause}; this one is called {unique}.",
                    line,
                    code="tops.renamed",
                    action="Give each top a name of its own.",
                )
            )
        horizons[unique] = Horizon(unique, metres)
    if not horizons:
        raise InputError(path, "no row has a depth")
    if depthless:
        findings.append(
            Finding(
                "warning",
                f"Rows with no depth were left out: {name_lines(depthless)}.",
                depthless[0],
                code="tops.no_depth",
                action="Fill in those depths if you need the tops.",
            )
        )
    return in_depth_order(horizons.values())


def write_tops(
    horizons: Iterable[Horizon], path: Path | str, depth_unit: str, protect: Iterable[str | Path] = ()
) -> None:
    rows = [(top.name, round(convert(top.depth, "m", depth_unit), 6)) for top in in_depth_order(horizons)]
    write_rows(path, ["name", f"depth [{depth_unit}]"], rows, protect)


def _depth_column(table: Table, taken: Sequence[int | None], findings: list[Finding]) -> int:
    numeric = [n for n in range(len(table.headings)) if n not in taken and table.is_numeric(n)]

    def rank(column: int) -> int:
        heading = table.headings[column]
        words = {*heading.words, *Heading(heading.unit).words}
        if words & _NOT_A_TOP or is_not_measured(heading) or is_negative(table, column):
            return -1
        family = depth_family(heading)
        is_depth = family == "depth" or any(map(is_depth_name, words))
        named = 4 * ("MD" in words or family == "md") + 3 * bool(words & _TOP) + 2 * is_depth
        return 2 * named + bool(length_unit(heading.unit)) if named or not words & set().union(*_NAME) else 0

    best = max(map(rank, numeric), default=-1)
    if best < 0:
        found = f", only {', '.join(table.label(n) for n in numeric)}" if numeric else ""
        raise ColumnsUnclear(
            table.path,
            f"there is no column of measured depths of tops{found}; choose the column for depth",
            table.header_line,
        )
    candidates = [column for column in numeric if rank(column) == best]
    if len(candidates) > 1 and best < 2 and not _tops_and_bases(table, candidates):
        choices = " or ".join(table.label(n) for n in candidates[:5])
        cause = f"the depth could be in {choices}; add a header that calls one of them 'depth', or choose"
        raise ColumnsUnclear(table.path, cause, table.header_line or table.rows[0][0])
    if len(candidates) > 1 or (best < 2 and table.header_line):
        findings.append(
            Finding(
                "warning",
                f"Depths were taken from {table.label(candidates[0])}.",
                code="tops.depth_column_guessed",
                action="Choose the column yourself if that is wrong.",
            )
        )
    return candidates[0]


def _tops_and_bases(table: Table, columns: Sequence[int]) -> bool:
    """Two unnamed columns in which most rows start where the row above ended."""
    if len(columns) != 2:
        return False
    tops, bases = (table.texts(column) for column in columns)
    return sum(top == base for top, base in zip(tops[1:], bases, strict=False)) * 2 >= len(tops)


def _name_column(table: Table, depth: int, well: int | None, well_name: Wanted) -> tuple[int, int | None]:
    """The column of names, and that of wells, which a table without a header shows by its content."""
    taken = (depth, well, *well_columns(table))
    others = [n for n in range(len(table.headings)) if n not in taken and any(table.texts(n))]
    worded = [n for n in others if not table.is_numeric(n)]
    if table.header_line is None and len(worded) > 1:
        wells = {well_key(text) for text in table.texts(worded[0])}
        if well_key(known_well(well_name).name) in wells or (len(wells) == 1 and len(table.rows) > 1):
            well, worded = worded[0], worded[1:]
    worded = [n for n in worded if _ABOUT_NAME.isdisjoint(table.headings[n].words)] or worded
    for columns in (worded, others):
        for words in _NAME:
            if named := [n for n in columns if words.intersection(table.headings[n].words)]:
                return named[0], well
    if not worded:
        raise ColumnsUnclear(
            table.path,
            "there is no column with the names of the tops; choose the column for name",
            table.header_line,
        )
    return worded[0], well


def tops_depth_unit(
    table: Table,
    column: int,
    cell_units: list[str],
    assumed: str,
    findings: list[Finding],
    evident: tuple[str, str] | None = None,
) -> str:
    heading = table.headings[column]
    if heading.given and not length_unit(heading.unit):
        raise ColumnsUnclear(table.path, f"{heading.unit} is not a unit of depth; give another")
    words = [word for word in Heading(f"{heading.unit} {heading.name}").words if word != "IN"]
    if unit := next(filter(None, map(length_unit, (heading.unit, *words))), None):
        return unit
    if unit := length_unit(unit_and_qualifier(heading)[0]):
        return unit
    if heading.unit and not depth_family(Heading(heading.unit)):
        raise ColumnsUnclear(
            table.path, f"'{heading.unit}' is not a unit of depth; give the column's unit", table.header_line
        )
    if stated := table.stated.get("depth_unit"):
        return stated
    if evident and not any(cell_units):
        findings.append(unit_finding(table.label(column), *evident))
        return evident[0]
    if not all(cell_units):
        findings.append(
            Finding(
                "warning",
                f"The table gives no depth unit; {assumed} was assumed.",
                code="depth.unit_assumed",
                action="Give the depth column's unit if that is wrong.",
            )
        )
    return assumed
