"""Splits the text of a table into rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.text.cells import split_cells
from echolith.formats.text.columns import is_row
from echolith.formats.text.numbers import parse_number
from echolith.model.units import find_unit

# A row's line number and its cells.
Row = tuple[int, list[str]]

_ALIGNED, _SPACED, _NAME_AND_NUMBERS = "aligned", "spaced", "name and numbers"
# In order of preference: a semicolon is seldom in a table by chance, a comma or a space often.
_SEPARATORS = ("\t", ";", "|", ",", _ALIGNED, _SPACED, _NAME_AND_NUMBERS)
_SAMPLE_CHARACTERS = 40_000
# Room for the first lines of a table that is wider than any that is read.
_LONGEST_SAMPLE = 2_000_000
# A title, names, units and two rows.
FEWEST_LINES = 5
_AMOUNT = re.compile(r"([-+]?[\d.,][\d.,\s]*?)\s*([^\W\d]{1,6}|%)")


def likeliest_separator(text: str) -> str:
    """One character, or the name of a way to split at spaces."""
    # A very wide header would fill the sample, and only rows of numbers tell the separator.
    sample = _first_lines(text[:_LONGEST_SAMPLE])
    best = max(_SEPARATORS, key=lambda choice: _merit(sample, choice))
    return _NAME_AND_NUMBERS if best == _SPACED and _has_split_names(sample) else best


def _first_lines(text: str) -> str:
    return max(text[:_SAMPLE_CHARACTERS], "\n".join(text.split("\n", FEWEST_LINES)[:FEWEST_LINES]), key=len)


def _has_split_names(sample: str) -> bool:
    """The row "Top Chalk 1080" is one name and a depth, unless a header gives each word a column."""
    rows = [cells for _, cells in split_rows(Path(), sample, _SPACED) if not cells[0].startswith("#")]
    body = [cells for cells in rows if any(map(is_amount, cells[:50]))]
    width = max(map(len, body), default=0)
    if width < 3 or any(len(cells) == width and not any(map(is_amount, cells[:50])) for cells in rows):
        return False
    numeric = [n for n in range(min(width, 50)) if all(is_amount(cells[n % len(cells)]) for cells in body)]
    return numeric in ([0], [width - 1])


def split_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    """The rows that hold anything, comments included."""
    if len(separator) > 1:
        rows: Iterator[Row] = (
            (line, _split_at_spaces(row.strip(), separator)) for line, row in enumerate(text.split("\n"), 1)
        )
    else:
        rows = _split_csv(path, text, separator)
    return (row for row in rows if any(cell.strip("-=+_| ") for cell in row[1]))


def _split_csv(path: Path, text: str, separator: str) -> Iterator[Row]:
    # A quote in a comment must not swallow the rows below it.
    lines = (line if is_row(line) else line.replace('"', "") for line in io.StringIO(text))
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            if reader.line_num - line > 1 and _holds_rows(cells, separator):
                raise InputError(path, "a quotation mark is not closed", line)
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(path, f"the row can't be split into cells: {error}", line) from error


def _holds_rows(cells: Sequence[str], separator: str) -> bool:
    """A note of several lines has commas too, but no numbers between them."""
    lines = [line.split(separator) for cell in cells for line in cell.split("\n")]
    return sum(len(parts) - 1 for parts in lines) > 1 and any(
        len(parts) > 1 and any(is_amount(part.strip()) for part in parts[:50]) for parts in lines
    )


def _split_at_spaces(line: str, separator: str) -> list[str]:
    if separator == _ALIGNED:
        return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line)]
    cells: list[str] = []
    for cell in split_cells(line, None):
        if cells and cells[-1][-1:] not in ")]" and re.fullmatch(r"[\[(][^\[\]()]*[\])]", cell):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    if separator == _NAME_AND_NUMBERS and any(numeric := [parse_number(cell) is not None for cell in cells]):
        if numeric[-1]:
            return [" ".join(cells[:-1]), cells[-1]] if len(cells) > 1 else cells
        if numeric[0]:
            return [cells[0], " ".join(cells[1:])]
    return cells


def _merit(sample: str, separator: str) -> int:
    """How many rows split into the same number of cells, with a number among them."""
    try:
        rows = [cells for _, cells in split_rows(Path(), sample, separator) if not cells[0].startswith("#")]
    except InputError:
        rows = [line.split(separator) for line in sample.split("\n")]
    if separator == _NAME_AND_NUMBERS:
        # "100 1.5" is no name.
        rows = [cells for cells in rows if " " not in cells[0] or not all(map(is_amount, cells[0].split()))]
    widths = Counter(len(cells) for cells in rows if len(cells) > 1 and any(map(is_amount, cells[:50])))
    if len(separator) > 1:
        return max(widths.values(), default=0)
    # In "Chalk   846,5" the comma is a decimal mark, and the spaces separate.
    if separator == "," and all(re.search(r"\s{2}\d+,\d+$", ",".join(row)) for row in rows[1:] or rows):
        return widths.total() - 1
    return widths.total()


def split_amount(cell: str) -> tuple[str, str]:
    match = _AMOUNT.fullmatch(cell[:80])
    unit = find_unit(match[2]) if match else None
    return (match[1], unit.symbol) if match and unit else (cell, "")


def is_amount(cell: str) -> bool:
    number = split_amount(cell)[0]
    return parse_number(number) is not None or bool(re.fullmatch(r"-?\d{1,3}([.,]\d{3})+([.,]\d+)?", number))


def filled_width(cells: Sequence[str]) -> int:
    return max((place for place, cell in enumerate(cells, 1) if cell), default=0)


def usual_width(rows: Sequence[Row]) -> int:
    widths = Counter(len(cells) for _, cells in rows if any(map(is_amount, cells[:50])))
    usual = widths.most_common(1)[0][0]
    return min(usual, max(filled_width(cells) for _, cells in rows))
