"""Reads a log from a text table or a sheet of a workbook."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from echolith.arrays import Indices
from echolith.errors import InputError
from echolith.formats.assemble import Column, RawLog
from echolith.formats.depths import stray_end, stray_finding
from echolith.formats.options import MAX_TABLE_BYTES, Progress, ReadOptions
from echolith.formats.tables.choices import table_kind, with_given_units
from echolith.formats.tables.header import Heading
from echolith.formats.tables.log_depth import depth_column, unit_of_depths
from echolith.formats.tables.log_wells import TableLog
from echolith.formats.tables.plain import plain_columns
from echolith.formats.tables.table import Table, head_of, parse_table, read_table
from echolith.formats.tables.wells import well_columns
from echolith.formats.text.column_names import is_identifier_name
from echolith.formats.text.decoding import Text
from echolith.model.report import Finding

__all__ = ["curve_name", "depth_column", "log_in", "read_sheet_log", "read_table_log"]


def read_table_log(text: Text, options: ReadOptions, progress: Progress, findings: list[Finding]) -> RawLog:
    if len(text.data) > MAX_TABLE_BYTES:
        raise InputError(text.path, f"the table is larger than the limit of {MAX_TABLE_BYTES // 10**6} MB")
    if log := _plain_log(text, options, progress, findings):
        return log
    table = parse_table(text, findings, lambda done: progress(0.3 * done))
    return log_in(table, options, lambda done: progress(0.3 + 0.65 * done), findings)


def read_sheet_log(path: Path, options: ReadOptions, progress: Progress, findings: list[Finding]) -> RawLog:
    table = read_table(
        path, findings, options, table_kind("log").sheets, progress=lambda done: progress(0.7 * done)
    )
    return log_in(table, options, lambda done: progress(0.7 + 0.25 * done), findings)


def log_in(table: Table, options: ReadOptions, progress: Progress, findings: list[Finding]) -> RawLog:
    table = with_given_units(table, options)
    depth_column(table, options)
    columns, wells = [], well_columns(table)
    for place in range(len(table.headings)):
        progress(place / len(table.headings))
        columns.append(_column(table, place, wells, findings))
    return _log(table, columns, np.array([line for line, _ in table.rows]), options, findings)


def _plain_log(
    text: Text, options: ReadOptions, progress: Progress, findings: list[Finding]
) -> RawLog | None:
    """A long table whose rows are all like its first, or None if it needs to be read cell by cell."""
    head = head_of(text)
    if len(head.data) == len(text.data) or text.data.lstrip(b'"').startswith(b"sep="):
        return None
    found: list[Finding] = []
    try:
        table = with_given_units(parse_table(head, found), options)
        wells = well_columns(table)
        columns = [_column(table, place, wells, []) for place in range(len(table.headings))]
    except InputError:
        return None
    depth_column(table, options)
    worded = [isinstance(column.values, list) for column in columns]
    if any(finding.severity != "info" for finding in found) or not (
        body := plain_columns(text, table, worded, progress)
    ):
        return None
    findings += found
    lines, cells = body
    for place, values in enumerate(cells):
        if not isinstance(values, list):
            table.blank_nulls(place, values, findings)
        columns[place] = replace(columns[place], values=values)
    return _log(table, columns, lines, options, findings)


def _log(
    table: Table, columns: list[Column], lines: Indices, options: ReadOptions, findings: list[Finding]
) -> RawLog:
    wells = well_columns(table)
    labels = None
    if cells := [texts for n in wells if isinstance(texts := columns[n].values, list)]:
        rows = tuple(zip(lines.tolist(), map(list, zip(*cells, strict=True)), strict=True))
        labels = replace(table, headings=tuple(table.headings[n] for n in wells), rows=rows)
    index = columns.pop(depth_column(table, options, findings))
    if isinstance(index.values, list):
        raise InputError(table.path, f"the depth column {index.name} holds text", table.rows[0][0])
    depths = np.asarray(index.values, dtype=float)
    unit = unit_of_depths(table, Heading(index.name, index.unit), depths, options, findings)
    readings = [column.values for column in columns if not isinstance(column.values, list)]
    if not labels and (strays := stray_end(depths, readings)):
        findings.append(stray_finding(lines[-strays:].tolist()))
        columns = [replace(column, values=column.values[:-strays]) for column in columns]
        depths, lines = depths[:-strays], lines[:-strays]
    return TableLog("", depths, unit, columns, lines, labels=labels)


def curve_name(table: Table, place: int) -> str:
    return table.headings[place].name if table.header_line else f"COLUMN_{place + 1}"


def _column(table: Table, place: int, wells: list[int], findings: list[Finding]) -> Column:
    heading = table.headings[place]
    name = curve_name(table, place)
    if is_identifier_name(heading.name) or place in wells or not table.holds_numbers(place):
        return Column(name, heading.unit, table.texts(place), line=table.header_line)
    values, cell_units = table.numbers(place, findings)
    units = {heading.unit, *cell_units} - {""}
    if len(units) > 1:
        cause = f"{table.label(place)} has values in {' and '.join(sorted(units))}; use one unit"
        raise InputError(table.path, cause, table.header_line)
    return Column(name, min(units, default=""), values, line=table.header_line)
