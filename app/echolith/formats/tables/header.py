"""Finds the header of a table, and reads names and units from it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from echolith.formats.tables.cells import Row, filled_width, is_amount, usual_width
from echolith.formats.tables.csv_out import unguard
from echolith.formats.text.column_names import is_depth_name, length_unit
from echolith.formats.text.numbers import NumberStyle, is_missing
from echolith.model.roles import plain_mnemonic
from echolith.model.units import find_unit

_MEASURES = {"TOP", "TVD", "TVDSS", "TIME", "TWT", "OWT", "STROP", "КРОВЛЯ"}
# The first line of a heading such as Measured Depth, which means little or something else without it.
_OPENING_WORD = re.compile(
    r"(?i)(meas(ured|\.)?|true|(true )?vert(ical|\.)?|sub.?sea|(one|two).?way"
    r"|grain|bulk|dog.?leg|interval|average)"
)
# A heading of three words and its unit, one to a line.
MOST_HEADER_ROWS = 4
_UNIT_SENTENCE = re.compile(r"(?i)(all )?depths (are )?in \w+\.?")
_BRACKETED_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]")


@dataclass(frozen=True)
class Heading:
    """`unit` is a symbol of the unit table, the file's own spelling, or empty. `given`: by the user."""

    name: str
    unit: str = ""
    given: bool = False

    @property
    def words(self) -> list[str]:
        """The name as plain upper-case words: TopDepth_MD is TOP, DEPTH, MD."""
        return re.findall(r"[^\W_]+", plain_mnemonic(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name)))


def numeric_places(row: Row) -> set[int]:
    return {place for place, cell in enumerate(row[1][:50]) if is_amount(cell)}


def first_data_row(rows: Sequence[Row]) -> int | None:
    """Where the body starts: under the header if one can be told, else at the first full row of numbers."""
    rows = rows[:500]
    places = [numeric_places(row) for row in rows]
    counts = Counter(place for row in places for place in row)
    if not counts:
        return None
    numeric = {place for place, count in counts.items() if count * 2 > max(counts.values())}
    width = usual_width(rows)
    last = max(n for n, row in enumerate(places) if row & numeric)
    for n, (_, cells) in enumerate(rows[: min(last, 100)]):
        titles = [cell for place, cell in enumerate(cells) if place in numeric]
        if not places[n] and filled_width(cells) >= max(width - 1, 2) and any(map(_names_a_measure, titles)):
            if cells[0].endswith((":", "=")) or _is_statement(cells):
                continue
            below = n + 1
            while below < min(last, n + MOST_HEADER_ROWS) and _continues_names(rows[below], numeric):
                below += 1
            return below + _is_units_row(rows[below][1])
    full = [
        n for n, (_, cells) in enumerate(rows) if len(cells) >= width and not cells[0].endswith((":", "="))
    ]
    first = next((n for n in full if places[n] & numeric), last)
    # A first row whose number is damaged is no header.
    while first - 1 in full and any(
        _is_damaged_number(rows[first - 1][1][place]) for place in numeric if place < width
    ):
        first -= 1
    return first


def _continues_names(row: Row, numeric: set[int]) -> bool:
    """Words over two or more columns of numbers, one of which shows that they are headings."""
    words = [cell for place, cell in enumerate(row[1]) if place in numeric and not is_missing(cell)]
    return (
        len(words) > 1
        and not numeric_places(row)
        and not _is_units_row(row[1])
        and any(_names_a_measure(cell) or _BRACKETED_UNIT.fullmatch(cell) for cell in words)
    )


def _names_a_measure(cell: str) -> bool:
    words = Heading(cell[:200]).words
    return any(is_depth_name(word) or word in _MEASURES or length_unit(word) for word in words) and not any(
        word.isdigit() for word in words
    )


def _is_damaged_number(cell: str) -> bool:
    return bool(cell) and (NumberStyle().parse(cell) is not None or bool(re.search(r"\b\d{2,}", cell)))


def header_rows(above: Sequence[Row], comments: Sequence[Row], body: Sequence[Row]) -> list[Row]:
    """The rows of names, and the row of units if there is one."""
    width = usual_width(body)
    if above and _is_statement(above[-1][1]):
        above = []
    if not above or (filled_width(above[-1][1]) < 2 and not _is_units_row(above[-1][1])):
        # Programs often write the header as the last comment.
        above = [(line, uncommented(cells)) for line, cells in comments if line < body[0][0]]
        above = [row for row in above[-2:] if filled_width(row[1]) == width]
    count = 2 if len(above) > 1 and _is_units_row(above[-1][1]) else 1
    while count < min(len(above), MOST_HEADER_ROWS) and _opens_names(above[-count - 1], above[-count]):
        count += 1
    return list(above[-count:])


def _is_statement(cells: Sequence[str]) -> bool:
    """Such as "Field: Alder" or "Depths in feet", cut into cells at its spaces."""
    is_labelled = cells[0].endswith(":") and not any(cell.endswith(":") for cell in cells[1:])
    return is_labelled or bool(_UNIT_SENTENCE.fullmatch(" ".join(cells)))


def _opens_names(row: Row, below: Row) -> bool:
    """Whether the headings `below` begin in this row, which may as well be a title."""
    if row[0] + 1 != below[0] or len(row[1]) != len(below[1]) or numeric_places(row):
        return False
    if any(cell.endswith((":", "=")) for cell in row[1]):
        return False
    filled = [cell for cell in row[1] if cell]
    has_gaps = any(upper and not lower for upper, lower in zip(row[1][1:], below[1][1:], strict=True))
    return any(map(_OPENING_WORD.fullmatch, filled)) or (
        has_gaps and len(filled) >= len(row[1]) - 1 and any(map(_names_a_measure, filled))
    )


def uncommented(cells: list[str]) -> list[str]:
    first = cells[0].lstrip("# ")
    return [first, *cells[1:]] if first else cells[1:]


def _is_units_row(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.strip("-")]
    # A top called M or S, beside its depth, is data. Only among several units is "1" one of them.
    if any(is_amount(cell) and not (find_unit(cell) and len(filled) > 2) for cell in filled[:50]):
        return False
    known = [cell for cell in filled if find_unit(cell) or re.fullmatch(r"[\[(].*[\])]", cell)]
    return bool(known) and len(known) * 3 >= len(filled)


def _split_unit(heading: str) -> tuple[str, str]:
    """The M of MD_M is a unit, but the S of DT_S is part of the name."""
    match = re.fullmatch(r"(.+?)[\s_,/]+([^\s_,]+)", heading)
    if not match or not find_unit(match[2]):
        return heading, ""
    is_letter = len(match[2]) == 1 and match[2].isalnum()
    return (heading, "") if is_letter and not _names_a_measure(match[1]) else (match[1], match[2])


def read_headings(header: Sequence[Row], width: int) -> tuple[Heading, ...]:
    rows = [[*cells, *[""] * width][:width] for _, cells in header]
    units = rows.pop() if len(rows) > 1 and _is_units_row(rows[-1]) else [""] * width
    headings = []
    for place, unit in enumerate(units):
        name = " ".join(unguard(row[place]) for row in rows)
        # A second line may finish the name before it gives the unit: hor. (g/cc).
        if (match := _BRACKETED_UNIT.fullmatch(unit)) and match[1] and find_unit(match[2]):
            name, unit = f"{name} {match[1]}", match[2]
        # A star after the unit points to a footnote.
        name = re.sub(r"(?<=[\])])\s*[*†‡]+$", "", " ".join(name[:200].split()))
        unit = unit.rstrip("*†‡").strip("[]()- ")
        if match := _BRACKETED_UNIT.fullmatch(name):
            name, unit = match[1], unit or match[2]
        elif not unit:
            name, unit = _split_unit(name)
        known = find_unit(unit)
        headings.append(Heading(name, known.symbol if known else unit))
    return tuple(headings)
