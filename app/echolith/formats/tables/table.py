"""Reads a table as people save it: a sheet, or text with any encoding, separator or decimal mark.

A title, comments, empty rows and a row of units may surround the header, or there may be no header.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.nulls import blank_nulls
from echolith.formats.options import MAX_CURVES, MAX_TABLE_BYTES, Progress, ReadOptions, no_progress
from echolith.formats.tables.cells import (
    FEWEST_LINES,
    Row,
    filled_width,
    is_amount,
    likeliest_separator,
    split_amount,
    split_rows,
    usual_width,
)
from echolith.formats.tables.csv_out import unguard
from echolith.formats.tables.header import (
    MOST_HEADER_ROWS,
    Heading,
    first_data_row,
    header_rows,
    numeric_places,
    read_headings,
    uncommented,
)
from echolith.formats.tables.layout.fixed_width import cells_over, ruled_rows
from echolith.formats.tables.layout.las_sections import LAS_SECTION, LasTable, las_table
from echolith.formats.tables.layout.listed import numbered_names, petrel_block, with_list_commented
from echolith.formats.tables.layout.notes import said, split_notes, well_titles, with_wells
from echolith.formats.tables.layout.stated import stated_facts, with_stated_units
from echolith.formats.tables.xlsx import is_workbook, read_sheet
from echolith.formats.text.columns import name_lines
from echolith.formats.text.decoding import Text, read_text
from echolith.formats.text.numbers import is_missing, number_style
from echolith.model.report import Finding

_HEAD_BYTES, _HEAD_ROWS = 1 << 16, 300
# Enough rows to show where the columns of a printed table stand.
_ALIGNED_ROWS = 30
# Lines of text around a table that are searched for facts.
_MOST_STATEMENTS = 300


@dataclass(frozen=True)
class Table:
    """Every row has a cell for each heading. Without a header, `header_line` is None and names are empty.

    `stated` holds what the text around the table says, under the keys "well", "uwi", "depth_unit",
    "position_unit" and "time_unit" (symbols), "elevation" (of the depth reference, as in "25.0 m"), "datum"
    and "program".
    A column of depths or times with no unit of its own has been given the stated one.
    """

    path: Path
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    header_line: int | None
    separator: str
    stated: Mapping[str, str] = field(default_factory=dict)

    def texts(self, column: int) -> list[str]:
        return [unguard(cells[column]) for _, cells in self.rows]

    def is_numeric(self, column: int) -> bool:
        filled = [cells[column] for _, cells in self.rows[:500] if cells[column]]
        return bool(filled) and sum(map(is_amount, filled)) * 2 >= len(filled)

    def holds_numbers(self, column: int) -> bool:
        """As `is_numeric`, for a curve, which may start far down the table or be missing throughout."""
        known = (cells[column] for _, cells in self.rows if not is_missing(cells[column]))
        sample = list(islice(known, 500))
        return sum(map(is_amount, sample)) * 2 >= len(sample)

    def numbers(self, column: int, findings: list[Finding]) -> tuple[Floats, list[str]]:
        """The column's values, NaN where missing, and the unit that each cell names, if it does."""
        amounts = [(line, *split_amount(unguard(cells[column]))) for line, cells in self.rows]
        style = number_style(self.path, [(line, [cell]) for line, cell, _ in amounts], self.separator == ";")
        if not style.grouped and self.separator != ",":
            self._refuse_thousands_points([(line, cell) for line, cell, _ in amounts])
        parsed = [style.parse(cell) for _, cell, _ in amounts]
        for (line, cell, _), value in zip(amounts, parsed, strict=True):
            if value is None:
                raise InputError(self.path, f"'{cell[:40]}' in {self.label(column)} is not a number", line)
        values = np.array(parsed, dtype=float)
        self.blank_nulls(column, values, findings)
        return values, [unit for _, _, unit in amounts]

    def blank_nulls(self, column: int, values: Floats, findings: list[Finding]) -> None:
        # A depth in a table may well be 999.25 or 9999.
        unsigned = values > 0
        kept = values[unsigned]
        for null in blank_nulls(values, ()):
            if null < 0:
                findings.append(
                    Finding(
                        "warning",
                        f"{null:g} in {self.label(column)} was taken as missing.",
                        code="nulls.undeclared",
                        action="Check that the number is not a reading.",
                    )
                )
        values[unsigned] = np.where(kept < 1e29, kept, np.nan)

    def _refuse_thousands_points(self, cells: Sequence[tuple[int, str]]) -> None:
        """846 above 1.080 is more likely 1080 than a decimal, but only the author knows."""
        pointed = [(line, cell) for line, cell in cells if "." in cell]
        hundreds = any(re.fullmatch(r"\d{3}", cell) for _, cell in cells)
        grouped = all(re.fullmatch(r"[1-9]\d?\.\d{3}", cell) for _, cell in pointed)
        if pointed and grouped and (hundreds or self.separator == ";"):
            line, cell = pointed[0]
            cause = (
                f"'{cell}' could also be {cell.replace('.', '')}; save the file without thousands separators"
            )
            raise InputError(self.path, cause, line)

    def label(self, column: int) -> str:
        return self.headings[column].name or f"column {column + 1}"


def read_table(
    path: Path | str,
    findings: list[Finding],
    options: ReadOptions | None = None,
    likely_sheets: Sequence[str] = (),
    *,
    head_only: bool = False,
    progress: Progress = no_progress,
) -> Table:
    """Unless a sheet is chosen, one of `likely_sheets` is read, or else the first that holds numbers."""
    path, options = Path(path), options or ReadOptions()
    if is_workbook(path):
        most_rows = _HEAD_ROWS if head_only else None
        rows = read_sheet(path, options.table.sheet, likely_sheets, most_rows, progress, findings)
        # As in a comma-separated file, a point is decimal and the text 1,234 is in doubt.
        return _arranged(path, rows, ",", findings)
    text = read_text(path, options.encoding, findings, MAX_TABLE_BYTES)
    if LAS_SECTION.search(text.data):
        return table_of_las(path, las_table(text, options.table.sheet, likely_sheets), findings)
    return parse_table(head_of(text) if head_only else text, findings, progress)


def table_of_las(path: Path, section: LasTable, findings: list[Finding]) -> Table:
    if section.unread:
        findings.append(
            Finding(
                "warning",
                f"Lines that are not a name and a depth were left out: {name_lines(section.unread)}.",
                section.unread[0],
                code="las.tops_lines_unread",
                action="Add those tops by hand if you need them.",
            )
        )
    return _named(path, section.line, section.headings, section.rows, "spaced", section.stated, findings)


def _named(
    path: Path,
    line: int,
    headings: Sequence[Heading],
    rows: Sequence[Row],
    separator: str,
    stated: Mapping[str, str],
    findings: list[Finding],
) -> Table:
    """A table whose file lists its columns, so that no header need be looked for."""
    if not any(map(numeric_places, rows)):
        raise InputError(path, "the table has no rows with numbers", line)
    if len(headings) > MAX_CURVES:
        raise InputError(path, f"the table has more than the limit of {MAX_CURVES:,} columns", line)
    fitted = tuple(_fitted(path, rows, len(headings), separator, findings))
    return Table(path, with_stated_units(headings, stated), fitted, line, separator, stated)


def head_of(text: Text) -> Text:
    """The first whole lines: enough to show the header and the manner of the rows."""
    end = text.data.find(b"\n", _HEAD_BYTES) + 1
    while end and text.data.count(b"\n", 0, end) < FEWEST_LINES:
        end = text.data.find(b"\n", end) + 1
    return Text(text.path, text.data[: end or None], text.encoding)


def parse_table(source: Text, findings: list[Finding], progress: Progress = no_progress) -> Table:
    path, text = source.path, source.decode()
    if block := petrel_block(path, text):
        stated = stated_facts(block.around)
        if stated.get("program") == "petrel":
            # Petrel states the unit of depth only; its times are milliseconds.
            stated.setdefault("time_unit", "ms")
        headings = read_headings([block.names], len(block.names[1]))
        return _named(path, block.names[0], headings, block.rows, block.separator, stated, findings)
    text = with_list_commented(text)
    if ruled := ruled_rows(text):
        return _arranged(path, ruled, "ruled", findings)
    if hint := re.match(r'"?sep=(.)"?\n', text):
        text, separator = text[hint.end() - 1 :], hint[1]
    else:
        separator = likeliest_separator(text)
    rows: list[Row] = []
    lines = text.count("\n") + 1
    for row in split_rows(path, text, separator):
        if len(rows) % 2000 == 0:
            progress(row[0] / lines)
        rows.append(row)
    return _arranged(path, rows, separator, findings, text if len(separator) > 1 else "")


def _arranged(
    path: Path, rows: list[Row], separator: str, findings: list[Finding], printed: str = ""
) -> Table:
    """`printed` is the text of a table whose cells are set apart by spaces."""
    titles = well_titles(rows)
    comments = [(line, cells) for line, cells in rows if cells[0].startswith("#")]
    rows = [row for row in rows if not row[1][0].startswith("#")]
    if not any(map(numeric_places, rows)) and sum(bool(numeric_places(row)) for row in comments) > 2:
        findings.append(
            Finding(
                "warning",
                "Every row is marked as a comment; the marks were ignored.",
                code="table.all_comments",
                action="Check that the rows were not commented out on purpose.",
            )
        )
        rows, comments = [(line, uncommented(cells)) for line, cells in comments if any(cells[1:])], []
    first = first_data_row(rows)
    if first is None or not any(map(numeric_places, rows[first:])):
        raise InputError(path, "the table has no rows with numbers", rows[0][0] if rows else None)
    body, notes = split_notes([row for row in rows[first:] if row[0] not in titles])
    if not any(map(numeric_places, body)):
        raise InputError(path, "the table has no rows with numbers", rows[first][0])
    above = _over_columns(rows[:first], body, printed) if printed else rows[:first]
    preamble = sorted([*rows[:first], *(row for row in comments if row[0] < body[0][0])])
    numbered = numbered_names([(row[0], said(row)) for row in preamble], usual_width(body))
    header = header_rows(above, comments, body)
    if numbered and (not header or numbered_names([(0, said(row)) for row in preamble[-2:]], MAX_CURVES)):
        header = [numbered]
    header_lines = {line for line, _ in header}
    around = [row for row in preamble if row[0] not in header_lines]
    stated = stated_facts(said(row) for row in [*around, *notes][:_MOST_STATEMENTS])
    if notes:
        message = f"Text under the table was taken as notes: {name_lines([line for line, _ in notes])}."
        findings.append(Finding("info", message, notes[0][0], code="table.notes"))
    if skipped := [line for line, _ in rows[:first] if line not in header_lines]:
        findings.append(
            Finding(
                "info",
                f"Text above the table was passed over: {name_lines(skipped)}.",
                skipped[0],
                code="table.preamble",
            )
        )
    if hidden := [
        row[0]
        for row in comments
        if row[0] >= rows[first - 1 if first else 0][0] and numeric_places(row) and row[0] not in titles
    ]:
        message = f"Rows that start with # were taken as comments: {name_lines(hidden)}."
        findings.append(
            Finding(
                "warning",
                message,
                hidden[0],
                code="table.commented_rows",
                action="Remove the # from any row that you need.",
            )
        )
    width = max([usual_width(body), *(filled_width(cells) for _, cells in header)])
    if width > MAX_CURVES:
        raise InputError(path, f"the table has more than the limit of {MAX_CURVES:,} columns", rows[first][0])
    repeated = [cells for line, cells in rows[:first] if line in header_lines] or [row[1] for row in header]
    fitted = list(_fitted(path, [row for row in body if row[1] not in repeated], width, separator, findings))
    headings = with_stated_units(read_headings(header, width), stated)
    if len(set(titles.values())) > 1 and max(titles) > body[0][0]:
        stated.pop("well", None)
        if not any("WELL" in heading.words for heading in headings):
            headings, fitted = (*headings, Heading("Well")), with_wells(fitted, titles)
    return Table(path, headings, tuple(fitted), header[0][0] if header else None, separator, stated)


def _over_columns(above: Sequence[Row], body: Sequence[Row], printed: str) -> list[Row]:
    """Between spaces an empty heading leaves no trace, so each one's place must tell its column."""
    width, sample = usual_width(body), body[:_ALIGNED_ROWS]
    lines = printed.split("\n", sample[-1][0])
    below = [lines[line - 1] for line, _ in sample]
    rows = list(above)
    for n in range(len(rows) - 1, max(len(rows) - MOST_HEADER_ROWS, 0) - 1, -1):
        line, cells = rows[n]
        if len(cells) != width and (placed := cells_over(lines[line - 1], below, width)):
            rows[n] = (line, placed)
    return rows


def _fitted(
    path: Path, rows: Sequence[Row], width: int, separator: str, findings: list[Finding]
) -> Iterator[Row]:
    short = []
    for line, cells in rows:
        if filled_width(cells) > width:
            cause = f"the row has {filled_width(cells)} cells but the table has {width} columns"
            raise InputError(
                path, f"{cause}; put quotation marks round a cell that holds the separator", line
            )
        if len(cells) < width:
            short.append(line)
            # Between spaces an empty cell leaves no trace, so only the first one is sure of its column.
            cells = cells[:1] if len(separator) > 1 else cells
        yield line, [*cells, *[""] * width][:width]
    if short:
        message = f"Fewer than {width} cells on {name_lines(short)}; the rest were taken as empty."
        findings.append(
            Finding(
                "warning",
                message,
                short[0],
                code="rows.too_few_values",
                action="Check those lines for a lost value or separator.",
            )
        )
