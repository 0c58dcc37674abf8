"""Writes tables of results as CSV or xlsx."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.csv_out import write_rows
from echolith.model.display.table import Cell, Table

TABLE_SUFFIXES = (".csv", ".xlsx")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TITLE = 1_048_576, 16_384, 31
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_table(table: Table, path: Path | str, protect: Iterable[str | Path] = ()) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in TABLE_SUFFIXES:
        raise InputError(path, f"the name must end in {' or '.join(TABLE_SUFFIXES)}")
    if suffix == ".csv":
        write_rows(path, table.headings, table.rows, protect)
        return
    check_fits_sheet(table, path)
    with atomic_write(path, protect) as temporary:
        write_sheets([table], temporary)


def check_fits_sheet(table: Table, path: Path | str) -> None:
    if len(table.rows) >= _MOST_ROWS or len(table.headings) > _MOST_COLUMNS:
        raise InputError(path, f"a sheet holds {_MOST_ROWS:,} rows of {_MOST_COLUMNS:,} columns; use CSV")


def write_sheets(tables: Sequence[Table], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for table in tables:
        sheet = book.create_sheet(re.sub(r"[^\w ,-]", " ", table.title)[:_LONGEST_TITLE])
        sheet.freeze_panes = "A2"
        for column, heading in enumerate(table.headings, 1):
            sheet.column_dimensions[get_column_letter(column)].width = max(len(heading) + 2, 12)
        sheet.append([_cell(sheet, heading) for heading in table.headings])
        for row in table.rows:
            sheet.append([_cell(sheet, value) for value in row])
    book.save(path)


def _cell(sheet: Any, value: Cell) -> Any:
    if not isinstance(value, str):
        return value if value is not None and math.isfinite(value) else None
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", value))
    # openpyxl takes text that starts with = for a formula, and #N/A for an error.
    cell.data_type = "s"
    return cell if value else None
