"""Reads a sheet of a workbook as rows of text cells."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from echolith.errors import ColumnsUnclear, EcholithError, InputError
from echolith.formats.options import Progress, no_progress
from echolith.formats.tables.cells import Row, filled_width, is_amount
from echolith.formats.text.columns import name_lines
from echolith.model.report import Finding

MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 25_000_000
_MAX_ROWS = 1_048_576
_UNCALCULATED = re.compile(rb"</f>(<v ?/>|<v></v>|</c>)")


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in (".xlsx", ".xlsm")


def sheet_names(path: Path) -> list[str]:
    with _opened(path) as book:
        return [sheet.title for sheet in book.worksheets]


def read_sheet(
    path: Path,
    name: str,
    likely: Sequence[str],
    most_rows: int | None,
    progress: Progress,
    findings: list[Finding],
) -> list[Row]:
    """The rows that hold anything, all of one width. A formula gives the value that was saved with it."""
    with _opened(path) as book:
        sheet = _named(path, book, name) if name else _likeliest(path, book, likely)
        if len(book.worksheets) > 1:
            findings.append(
                Finding(
                    "info",
                    f"Of {len(book.worksheets)} sheets, {sheet.title} was read.",
                    code="table.sheet_chosen",
                )
            )
        rows = list(islice(_rows(path, sheet, progress), most_rows))
    if most_rows is None and (lines := _uncalculated(path, sheet.title)):
        cause = (
            f"formulas on {name_lines(lines)} have no saved value; save the file from a spreadsheet program"
        )
        raise InputError(path, cause, lines[0])
    width = max((len(cells) for _, cells in rows), default=0)
    if width * len(rows) > MAX_CELLS:
        raise _too_large(path)
    margin = min((next(n for n, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    return [(line, [*cells, *[""] * (width - len(cells))][margin:]) for line, cells in rows]


@contextmanager
def _opened(path: Path, *, values: bool = True) -> Iterator[Any]:
    from openpyxl import load_workbook

    if not path.is_file():
        raise InputError(path, "this is not an ordinary file" if path.exists() else "the file does not exist")
    try:
        with path.open("rb") as file, warnings.catch_warnings():
            # They are about styles and extensions, which are not read.
            warnings.filterwarnings("ignore", module="openpyxl")
            # zipfile never unpacks more than the size that a member declares.
            if sum(member.file_size for member in zipfile.ZipFile(file).infolist()) > MAX_UNPACKED_BYTES:
                cause = f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6:,} MB"
                raise InputError(path, cause)
            yield load_workbook(file, read_only=True, data_only=values, keep_links=False)
    except EcholithError:
        raise
    except PermissionError as error:
        raise InputError(path, f"the file can't be read: {error.strerror}") from error
    except Exception as error:
        # A damaged workbook raises whatever zipfile, zlib, the XML parser or openpyxl meets first.
        raise InputError(path, "the file is damaged, has a password, or is not an xlsx workbook") from error


def _named(path: Path, book: Any, name: str) -> Any:
    for sheet in book.worksheets:
        if sheet.title.strip().casefold() == name.strip().casefold():
            return sheet
    if name.isdecimal() and 0 < int(name) <= len(book.worksheets):
        return book.worksheets[int(name) - 1]
    raise ColumnsUnclear(path, f"there is no sheet '{name}'; choose one of {', '.join(book.sheetnames[:20])}")


def _likeliest(path: Path, book: Any, likely: Sequence[str]) -> Any:
    sheets = sorted(
        book.worksheets,
        key=lambda sheet: (sheet.sheet_state != "visible", sheet.title.casefold() not in likely),
    )
    for sheet in sheets:
        numeric = sum(
            any(map(is_amount, cells[:50])) for _, cells in islice(_rows(path, sheet, no_progress), 100)
        )
        if numeric > 1 or sheet.title.casefold() in likely:
            return sheet
    return sheets[0]


def _rows(path: Path, sheet: Any, progress: Progress) -> Iterator[Row]:
    # Some programs state a wrong size, at which openpyxl would cut the sheet off.
    sheet.reset_dimensions()
    count = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        if count > MAX_CELLS or line > _MAX_ROWS:
            raise _too_large(path)
        if line % 200 == 1:
            # The true length is unknown until the end.
            progress(line / (line + 20_000))
        cells = [_text(cell) for cell in row]
        if any(cell.strip("-=+_| ") for cell in cells):
            yield line, cells[: filled_width(cells)]


def _too_large(path: Path) -> InputError:
    return InputError(path, f"the sheet has more than the limit of {MAX_CELLS:,} cells or {_MAX_ROWS:,} rows")


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    # The sheet shows 17% for 0.17, and its heading speaks of what is shown.
    if type(value) in (int, float) and re.search(r"[0#] ?%", cell.number_format):
        return f"{value * 100:.12f}%"
    return "" if value is None else str(value).strip()


def _uncalculated(path: Path, title: str) -> list[int]:
    """Rows with a formula but no value, as scripts write them. They would pass for empty cells."""
    with _opened(path, values=False) as book, zipfile.ZipFile(path) as archive:
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        if not any(_UNCALCULATED.search(archive.read(name)) for name in sheets):
            return []
        lines = []
        with _opened(path) as saved:
            book[title].reset_dimensions()
            saved[title].reset_dimensions()
            for line, pair in enumerate(
                zip(book[title].iter_rows(), saved[title].iter_rows(), strict=True), 1
            ):
                # A formula that gives empty text is saved with the type of text.
                if any(
                    a.data_type == "f" and b.value is None and b.data_type == "n"
                    for a, b in zip(*pair, strict=True)
                ):
                    lines.append(line)
        return lines
