"""Splits a line of text into cells."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise

from echolith.formats.text.numbers import parse_number

# None stands for any run of white space.
Separator = str | None
SEPARATORS: tuple[Separator, ...] = (None, "\t", ";", ",", "|")
SEPARATOR_NAMES = {None: "spaces", "\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}

_QUOTED_OR_BARE = re.compile(r""""([^"]*)"(?!\S)|'([^']*)'(?!\S)|(\S+)""")
_DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}")
_CLOCK = re.compile(r"\d{1,2}:\d\d[\d:.]*")
_RUN_ON_MINUS = re.compile(r"(?<=[\d.])(?=-[\d.])")


def split_cells(line: str, separator: Separator) -> list[str]:
    if '"' not in line and (separator is not None or "'" not in line):
        return line.split() if separator is None else [cell.strip() for cell in line.split(separator)]
    if separator is None:
        return ["".join(forms) for forms in _QUOTED_OR_BARE.findall(line)]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [line]


def fitted_cells(line: str, separator: Separator, count: int) -> list[str]:
    """The cells of a line that should have `count`, mended where that can be done in only one way."""
    cells = split_cells(line, separator)
    if len(cells) == count:
        return cells
    if "#" in line:
        cells = split_cells(re.split(r"\s#(?!N/A)", line)[0], separator)
    while len(cells) > count and not cells[-1]:
        cells.pop()
    if len(cells) > count and separator is None:
        return _join_dates_and_times(cells)
    if len(cells) < count and separator is None:
        return [part for cell in cells for part in _split_at_minus(cell)]
    return cells


def cut_like(line: str, model: str) -> list[str]:
    """Cuts a fixed-width line where the cells of a sound line end. Empty if the two don't line up."""
    if len(line.rstrip()) != len(model.rstrip()):
        return []
    spans = [match.span() for match in re.finditer(r"\S+", model)]
    starts = [0, *(end for _, end in spans)]
    cells = [line[start:end] for start, (_, end) in zip(starts, spans, strict=False)]
    # Each piece must be a number with its decimal point where the model has one.
    aligned = all(
        parse_number(cell) is not None
        and " " not in cell.lstrip()
        and _decimals(cell) == _decimals(model[a:b]) > 0
        for cell, (a, b) in zip(cells, spans, strict=True)
    )
    return [cell.strip() for cell in cells] if aligned else []


def best_separator(lines: Sequence[str], count: int, declared: Separator = None) -> tuple[Separator, int]:
    """The separator that gives the most lines `count` cells, and how many those are."""

    def merit(separator: Separator) -> tuple[int, int]:
        rows = [cells for line in lines if len(cells := fitted_cells(line, separator, count)) == count]
        return len(rows), sum(parse_number(cell) is not None for cells in rows[:5] for cell in cells)

    present = [s for s in SEPARATORS if s is None or any(s in line for line in lines)]
    merits = {separator: merit(separator) for separator in dict.fromkeys([declared, *present])}
    best = max(merits, key=merits.__getitem__)
    return best, merits[best][0]


def _decimals(cell: str) -> int:
    return len(cell.partition(".")[2])


def _join_dates_and_times(cells: list[str]) -> list[str]:
    joined = cells[:1]
    for before, cell in pairwise(cells):
        if (_DATE.fullmatch(before) and _CLOCK.fullmatch(cell)) or (
            _CLOCK.fullmatch(before) and cell.upper() in ("AM", "PM")
        ):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _split_at_minus(cell: str) -> list[str]:
    if "-" not in cell[1:] or (_DATE.fullmatch(cell) and "." not in cell):
        return [cell]
    parts = _RUN_ON_MINUS.split(cell)
    return parts if all(parse_number(part) is not None for part in parts) else [cell]
