"""Reads a sheet of a workbook as rows of text cells."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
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


@dataclass(frozen=True)
class _Sheet:
    title: str
    visible: bool
    rows: Callable[[], Iterator[list[str]]]


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in (".xlsx", ".xlsm") or _is_xls(path)


def _is_xls(path: Path) -> bool:
    """Many programs give the name .xls to text."""
    if path.suffix.lower() != ".xls" or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return file.read(4) in (b"\xd0\xcf\x11\xe0", b"PK\x03\x04")
    except OSError:
        return False


def sheet_names(path: Path) -> list[str]:
    with _sheets(path) as sheets:
        return [sheet.title for sheet in sheets]


def read_sheet(
    path: Path,
    name: str,
    likely: Sequence[str],
    most_rows: int | None,
    progress: Progress,
    findings: list[Finding],
) -> list[Row]:
    """The rows that hold anything, all of one width. A formula gives the value that was saved with it."""
    with _sheets(path) as sheets:
        sheet = _named(path, sheets, name) if name else _likeliest(path, sheets, likely)
        if len(sheets) > 1:
            findings.append(
                Finding(
                    "info",
                    f"Of {len(sheets)} sheets, {sheet.title} was read.",
                    code="table.sheet_chosen",
                )
            )
        rows = list(islice(_rows(path, sheet, progress), most_rows))
    if most_rows is None and not _is_xls(path) and (lines := _uncalculated(path, sheet.title)):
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
def _sheets(path: Path) -> Iterator[list[_Sheet]]:
    """calamine gives no number formats or formulas, so it reads only what openpyxl can't."""
    if _is_xls(path):
        yield _xls_sheets(path)
        return
    with _opened(path) as book:
        yield [_Sheet(s.title, s.sheet_state == "visible", partial(_xlsx_rows, s)) for s in book.worksheets]


def _xlsx_rows(sheet: Any) -> Iterator[list[str]]:
    # Some programs state a wrong size, at which openpyxl would cut the sheet off.
    sheet.reset_dimensions()
    return ([_shown(cell) for cell in row] for row in sheet.iter_rows())


def _xls_sheets(path: Path) -> list[_Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def rows(values: Sequence[Sequence[object]]) -> Iterator[list[str]]:
        # The format has no integers, but core 7 is not core 7.0.
        return ([_text(int(v) if isinstance(v, float) and v.is_integer() else v) for v in r] for r in values)

    damaged = InputError(path, "the file is damaged, has a password, or is not an xls workbook")
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            sheets = [
                _Sheet(
                    about.name,
                    about.visible == SheetVisibleEnum.Visible,
                    partial(rows, book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)),
                )
                for about in book.sheets_metadata
                if about.typ == SheetTypeEnum.WorkSheet
            ]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # A panic in calamine's Rust is no Exception.
        raise damaged from error
    if not sheets:
        raise damaged
    return sheets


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


def _named(path: Path, sheets: Sequence[_Sheet], name: str) -> _Sheet:
    for sheet in sheets:
        if sheet.title.strip().casefold() == name.strip().casefold():
            return sheet
    if name.isdecimal() and 0 < int(name) <= len(sheets):
        return sheets[int(name) - 1]
    titles = ", ".join(sheet.title for sheet in sheets[:20])
    raise ColumnsUnclear(path, f"there is no sheet '{name}'; choose one of {titles}")


def _likeliest(path: Path, sheets: Sequence[_Sheet], likely: Sequence[str]) -> _Sheet:
    sheets = sorted(sheets, key=lambda sheet: (not sheet.visible, sheet.title.casefold() not in likely))
    for sheet in sheets:
        numeric = sum(
            any(map(is_amount, cells[:50])) for _, cells in islice(_rows(path, sheet, no_progress), 100)
        )
        if numeric > 1 or sheet.title.casefold() in likely:
            return sheet
    return sheets[0]


def _rows(path: Path, sheet: _Sheet, progress: Progress) -> Iterator[Row]:
    count = 0
    for line, cells in enumerate(sheet.rows(), 1):
        count += len(cells)
        if count > MAX_CELLS or line > _MAX_ROWS:
            raise _too_large(path)
        if line % 200 == 1:
            # The true length is unknown until the end.
            progress(line / (line + 20_000))
        if any(cell.strip("-=+_| ") for cell in cells):
            yield line, cells[: filled_width(cells)]


def _too_large(path: Path) -> InputError:
    return InputError(path, f"the sheet has more than the limit of {MAX_CELLS:,} cells or {_MAX_ROWS:,} rows")


def _shown(cell: Any) -> str:
    # The sheet shows 17% for 0.17, and its heading speaks of what is shown.
    if type(cell.value) in (int, float) and re.search(r"[0#] ?%", cell.number_format):
        return f"{cell.value * 100:.12f}%"
    return _text(cell.value)


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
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
