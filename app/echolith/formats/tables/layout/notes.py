"""Text under a table and between its rows: footnotes, and the titles of each well's part."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence

from echolith.formats.tables.cells import Row, is_amount
from echolith.formats.tables.header import numeric_places
from echolith.formats.tables.layout.stated import stated_well

_MARKS = "*†‡"
_OPENING = re.compile(
    rf"(?i)[{_MARKS}]|\(?\d\)\s|(notes?|remarks?|source|uwag[ai]|примечание) ?(\d?[:.]|$)|end( of|$)"
)
# No top or lithology has a name of so many words.
_SENTENCE_WORDS = 7
# A damaged number is one word, or two.
_PHRASE_WORDS = 3
_SAMPLE_ROWS = 200


def said(row: Row) -> str:
    return " ".join(cell for cell in row[1] if cell)


def split_notes(body: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The rows, and the notes under the last of them. A damaged last row is no note."""
    counts = Counter(place for row in body[:_SAMPLE_ROWS] for place in numeric_places(row))
    numeric = {place for place, count in counts.items() if count * 2 > max(counts.values())}
    end = len(body)
    while end > 1 and not _is_data(body[end - 1], numeric):
        end -= 1
    start = next((n for n in range(end, len(body)) if _opens_notes(body[n], body[n - 1], numeric)), len(body))
    rows, notes = list(body[:start]), list(body[start:])
    if any(said(note).startswith(tuple(_MARKS)) for note in notes):
        rows = [(line, [_unmarked(cell) for cell in cells]) for line, cells in rows]
    return rows, notes


def _is_data(row: Row, numeric: set[int]) -> bool:
    places = numeric_places(row)
    return (0 in numeric & places) or len(places & numeric) * 2 > len(numeric)


def _opens_notes(row: Row, before: Row, numeric: set[int]) -> bool:
    filled = [place for place, cell in enumerate(row[1]) if cell]
    words = len(said(row).split())
    if _OPENING.match(said(row)):
        return True
    set_apart = row[0] > before[0] + 1
    if filled[0] in numeric and not is_amount(row[1][filled[0]]):
        return set_apart or words >= _PHRASE_WORDS
    if set_apart and words > _PHRASE_WORDS:
        return not numeric_places(row) & numeric
    return len(filled) == 1 and words >= _SENTENCE_WORDS


def _unmarked(cell: str) -> str:
    return cell.rstrip(_MARKS) or cell


def well_titles(rows: Sequence[Row]) -> dict[int, str]:
    """By line, the wells that rows of one cell, or with a label, name."""
    titles = {}
    for row in rows:
        first = row[1][0]
        stands_alone = first.startswith("#") or ":" in first or not any(row[1][1:])
        if stands_alone and not first[:1].isdigit() and (well := stated_well(said(row))):
            titles[row[0]] = well
    return titles


def with_wells(rows: Sequence[Row], titles: dict[int, str]) -> list[Row]:
    """Each row gains a last cell: the well of the title above it."""
    lines = sorted(titles)
    wells = ["", *(titles[line] for line in lines)]
    return [(line, [*cells, wells[bisect(lines, line)]]) for line, cells in rows]
