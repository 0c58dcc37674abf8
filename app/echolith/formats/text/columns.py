"""Turns rows of text into columns of numbers. A column never shifts."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.formats.nulls import CUSTOMARY_NULLS
from echolith.formats.options import MAX_DEPTH_METRES
from echolith.formats.text.aligned import parse_aligned
from echolith.formats.text.cells import Separator, cut_like, fitted_cells
from echolith.formats.text.decimals import parse_decimals
from echolith.formats.text.numbers import NumberStyle
from echolith.model.report import Finding, Intervals, intervals_of_rows

# Line numbers, and the rows that start on them.
Block = tuple[Sequence[int], list[str]]

_LINES_NAMED = 10


@dataclass(frozen=True)
class RowLayout:
    """`depth` is the place of the depth column and the metres in its unit, where they are known."""

    names: Sequence[str]
    separator: Separator
    style: NumberStyle
    depth: tuple[int, float] | None = None


@dataclass(frozen=True, eq=False)
class Columns:
    """`numbers` has one row for each column, `texts` the columns that are words, `lines` each row's line."""

    numbers: Floats
    texts: dict[int, list[str]]
    lines: Indices


def is_row(line: str) -> bool:
    """False for a comment and for a line with nothing but separators."""
    return line.lstrip(" \t,;\xa0\r\f\v\0")[:1] not in ("", "#")


def name_lines(lines: Sequence[int]) -> str:
    shown = ", ".join(str(line) for line in lines[:_LINES_NAMED])
    more = f" and {len(lines) - _LINES_NAMED} more" if len(lines) > _LINES_NAMED else ""
    return f"line{'s' if len(lines) > 1 else ''} {shown}{more}"


def parse_columns(
    blocks: Callable[[], Iterable[Block]],
    most_rows: int,
    layout: RowLayout,
    text_columns: Collection[int],
    findings: list[Finding],
) -> Columns:
    """Reads every row. `blocks` is called a second time if some columns turn out to be text."""
    numbers = np.empty((len(layout.names), most_rows))
    lines = np.empty(most_rows, dtype=np.intp)
    careful = _CarefulParser(layout)
    filled = 0
    for block in blocks():
        values = _parse_sound_block(block[1], layout)
        numbered = block[0]
        if values is None:
            numbered, rows = _only_rows(block)
            values = _parse_sound_block(rows, layout) if len(rows) < len(block[1]) else None
            if values is None:
                values = careful.parse(numbered, rows)
        numbers[:, filled : filled + len(values)] = values.T
        lines[filled : filled + len(values)] = numbered
        filled += len(values)
    numbers = numbers[:, :filled]
    wordy = {column for column, words in careful.words.items() if _is_text(words.kinds, numbers[column])}
    texts: dict[int, list[str]] = {column: [] for column in sorted(wordy.union(text_columns))}
    if texts:
        _collect_texts(blocks(), layout, texts)
    depth = numbers[layout.depth[0]] * layout.depth[1] if layout.depth else np.full(filled, np.nan)
    findings += careful.findings(texts, lines[:filled], depth)
    return Columns(numbers, texts, lines[:filled])


def _is_text(words: set[str], numbers: Floats) -> bool:
    """A log with ERR on most rows has more kinds of number than of word; a column of names has not."""
    return len(words) > len(np.setdiff1d(numbers[np.isfinite(numbers)], CUSTOMARY_NULLS))


def _only_rows(block: Block) -> Block:
    kept = [(number, line) for number, line in zip(*block, strict=True) if is_row(line)]
    return [number for number, _ in kept], [line for _, line in kept]


def _parse_sound_block(rows: list[str], layout: RowLayout) -> Floats | None:
    """The fast path: None unless every line is a full row of plain numbers."""
    if layout.style.grouped or not rows or not rows[0].strip():
        return None
    if layout.style.decimal == "," and layout.separator != ",":
        rows = [row.replace(",", ".") for row in rows]
    values = None
    if layout.separator is None and (values := parse_aligned(rows)) is None:
        values = parse_decimals(rows)
    if values is None:
        try:
            values = np.loadtxt(rows, delimiter=layout.separator, comments=None, ndmin=2)
        except ValueError:
            return None
    return values if values.shape == (len(rows), len(layout.names)) else None


def _collect_texts(blocks: Iterable[Block], layout: RowLayout, texts: dict[int, list[str]]) -> None:
    count = len(layout.names)
    for block in blocks:
        for row in _only_rows(block)[1]:
            cells = fitted_cells(row, layout.separator, count)
            for column, words in texts.items():
                words.append(cells[column] if len(cells) == count else "")


@dataclass
class _Words:
    """The cells of one column that are not numbers."""

    example: str
    lines: list[int] = field(default_factory=list)
    kinds: set[str] = field(default_factory=set)


class _CarefulParser:
    """Reads cell by cell, and remembers what it found wrong."""

    def __init__(self, layout: RowLayout) -> None:
        self.layout = layout
        self.words: dict[int, _Words] = {}
        self.short: list[int] = []
        self.long: list[int] = []
        self.run_together: list[int] = []
        self.model = ""

    def parse(self, numbered: Sequence[int], rows: list[str]) -> Floats:
        count = len(self.layout.names)
        values = np.empty((len(rows), count))
        for column, cells in enumerate(zip(*self._cells(numbered, rows), strict=True)):
            values[:, column] = self._numbers(column, cells, numbered)
        return values

    def _cells(self, numbered: Sequence[int], rows: list[str]) -> Iterator[list[str]]:
        count, separator = len(self.layout.names), self.layout.separator
        self.model = next((row for row in rows if len(row.split()) == count), self.model)
        for line, row in zip(numbered, rows, strict=True):
            cells = fitted_cells(row, separator, count)
            if separator is None and len(row.split()) < count:
                if len(cells) < count and self.model:
                    cells = cut_like(row, self.model) or cells
                if len(cells) == count:
                    self.run_together.append(line)
            if len(cells) != count:
                (self.short if len(cells) < count else self.long).append(line)
                cells = [cells[0] if cells else "", *[""] * (count - 1)]
            yield cells

    def _numbers(self, column: int, cells: Sequence[str], numbered: Sequence[int]) -> list[float]:
        style = self.layout.style
        if not style.grouped and "_" not in "".join(cells):
            try:
                return [float(cell or "nan") for cell in cells]
            except ValueError:
                pass
        known = {cell: style.parse(cell) for cell in set(cells)}
        values = [known[cell] for cell in cells]
        if None in values:
            first = values.index(None)
            words = self.words.setdefault(column, _Words(cells[first]))
            words.lines += [line for line, value in zip(numbered, values, strict=True) if value is None]
            words.kinds.update(cell for cell, value in known.items() if value is None)
        return [math.nan if value is None else value for value in values]

    def findings(self, text_columns: Collection[int], rows: Indices, depth: Floats) -> Iterator[Finding]:
        """`rows` has the line of each row, and `depth` its depth in metres."""

        def at(lines: list[int]) -> Intervals:
            return intervals_of_rows(depth, np.isin(rows, lines) & (np.abs(depth) <= MAX_DEPTH_METRES))

        count = len(self.layout.names)
        misfits = ((self.short, "Fewer", "rows.too_few_values"), (self.long, "More", "rows.too_many_values"))
        for lines, amount, code in misfits:
            if lines:
                message = f"{amount} than {count} values on {name_lines(lines)}"
                yield Finding(
                    "error",
                    f"{message}: the depth is kept and the values are missing.",
                    lines[0],
                    code=code,
                    intervals=at(lines),
                    action="Correct those lines in the file, and open it again.",
                )
        if lines := self.run_together:
            yield Finding(
                "warning",
                f"Values that ran together were separated on {name_lines(lines)}.",
                lines[0],
                code="rows.run_together",
                intervals=at(lines),
                action="Compare the values with those lines of the file.",
            )
        for column, words in self.words.items():
            if column not in text_columns:
                cause = f"{self.layout.names[column]} has text such as '{words.example[:40]}'"
                yield Finding(
                    "warning",
                    f"{cause} in {len(words.lines)} of its rows, which are missing.",
                    words.lines[0],
                    code="rows.text_in_numbers",
                    intervals=at(words.lines),
                    action="Replace the text with numbers if you need those rows.",
                )
