"""Printed tables, in which a cell's place on the line tells its column."""

import re
from collections.abc import Sequence
from itertools import pairwise

from echolith.formats.tables.cells import Row, is_amount

_RULER = re.compile(r"(?m)^ *[-=]{2,}(?: +[-=]+)+ *$")
# The ruler is near the top, so a long log need not be searched to its end.
_SEARCHED_CHARACTERS = 20_000
# Two words with one space between them are one heading.
_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")


def ruled_rows(text: str) -> list[Row] | None:
    """The rows, cut at the gaps in a line of dashes under the names. None unless the numbers keep to it."""
    ruler = _RULER.search(text, 0, _SEARCHED_CHARACTERS)
    if ruler is None or "\t" in text:
        return None
    starts = [match.start() for match in _WORD.finditer(ruler[0])][1:]
    first = text.count("\n", 0, ruler.start()) + 1
    rows: list[Row] = []
    kept = crossed = 0
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip("-=+_| "):
            continue
        cells = [line[start:end].strip() for start, end in pairwise([0, *starts, len(line) + starts[-1]])]
        fits = not any(line[start - 1 : start].strip() for start in starts)
        if line.lstrip().startswith("#") or not fits:
            cells = [line.strip()]
        rows.append((number, cells))
        if number > first:
            kept += fits and any(map(is_amount, cells))
            crossed += not fits and sum(map(is_amount, line.split())) > 1
    has_names = any(len(cells) > 1 and all(cells) for number, cells in rows if first - 3 <= number < first)
    return rows if kept and has_names and not crossed else None


def cells_over(line: str, body: Sequence[str], width: int) -> list[str] | None:
    """A line of headings, with each word in the column that it stands over. None if that is in doubt."""
    rows = [[match.span() for match in _WORD.finditer(row)] for row in body]
    if any(len(row) != width for row in rows) or any("\t" in row for row in (line, *body)):
        return None
    spans = [(min(a for a, _ in column), max(b for _, b in column)) for column in zip(*rows, strict=True)]
    if any(left[1] >= right[0] for left, right in pairwise(spans)):
        return None

    def under(match: re.Match[str]) -> list[int]:
        return [n for n, (start, end) in enumerate(spans) if start < match.end() and match.start() < end]

    cells = [""] * width
    for phrase in _PHRASE.finditer(line):
        parts = [phrase] if len(under(phrase)) == 1 else _WORD.finditer(line, *phrase.span())
        for part in parts:
            if len(places := under(part)) != 1:
                return None
            cells[places[0]] = f"{cells[places[0]]} {part[0]}".strip()
    return cells
