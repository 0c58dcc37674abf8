"""Writes tables of results as CSV or xlsx."""

import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.csv_out import write_rows
from echolith.formats.text.xml_text import xml_safe
from echolith.model.display.table import Cell, Table

TABLE_SUFFIXES = (".csv", ".xlsx")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TITLE = 1_048_576, 16_384, 31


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
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook(write_only=True)
    try:
        _fill(book, tables)
        # `book.save` would leave the archive open after a failure.
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            ExcelWriter(book, archive).write_data()
    except BaseException:
        for sheet in book.worksheets:
            _abandon(sheet)
        raise


def _abandon(sheet: Any) -> None:
    """openpyxl streams each sheet to a file of its own, and would try to finish it when it is collected."""
    for stream, ending in (("_rows", "close"), ("_writer", "close"), ("_writer", "cleanup")):
        with suppress(Exception):
            getattr(getattr(sheet, stream), ending)()


def _fill(book: Any, tables: Sequence[Table]) -> None:
    from openpyxl.utils import get_column_letter

    for table in tables:
        sheet = book.create_sheet(re.sub(r"[^\w ,-]", " ", table.title)[:_LONGEST_TITLE])
        sheet.freeze_panes = "A2"
        for column, heading in enumerate(table.headings, 1):
            sheet.column_dimensions[get_column_letter(column)].width = max(len(heading) + 2, 12)
        sheet.append([_cell(sheet, heading) for heading in table.headings])
        for row in table.rows:
            sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Cell) -> Any:
    if not isinstance(value, str):
        return value if value is not None and math.isfinite(value) else None
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, xml_safe(value))
    # openpyxl takes text that starts with = for a formula, and #N/A for an error.
    cell.data_type = "s"
    return cell if value else None
