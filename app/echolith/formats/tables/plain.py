"""Reads the body of a long, regular text table a block at a time."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.formats.options import Progress
from echolith.formats.tables.csv_out import unguard
from echolith.formats.tables.table import Table
from echolith.formats.text.decoding import Text
from echolith.formats.text.numbers import is_missing, number_style

Cells = Floats | list[str]


def plain_columns(
    text: Text, head: Table, worded: Sequence[bool], progress: Progress
) -> tuple[Indices, list[Cells]] | None:
    """Line numbers and columns, or None at the first row that is not plain. `head` is the table's start."""
    if head.separator == "ruled":
        return None
    first = head.rows[0][0]
    start = 0
    for _ in range(first - 1):
        start = text.data.index(b"\n", start) + 1
    if any(text.data.find(mark, start) >= 0 for mark in (b'"', b"#")):
        return None
    styles = [
        None
        if words
        else number_style(head.path, [(line, [cells[n]]) for line, cells in head.rows], head.separator == ";")
        for n, words in enumerate(worded)
    ]
    if any(style and style.grouped for style in styles):
        return None
    separator, width = head.separator if len(head.separator) == 1 else None, len(worded)
    lines: list[int] = []
    numbers: list[list[Floats]] = [[] for _ in worded]
    words: list[list[str]] = [[] for _ in worded]
    for line, block, reached in text.blocks(start, len(text.data), first):
        progress(0.95 * reached / len(text.data))
        filled = [n for n, row in enumerate(block) if row.strip(f" \t{separator or ''}")]
        rows = [block[n].split(separator) for n in filled]
        if set(map(len, rows)) - {width}:
            return None
        lines += [line + n for n in filled]
        cells = list(chain.from_iterable(rows))
        for place, style in enumerate(styles):
            if style is None:
                words[place] += [unguard(cell.strip()) for cell in cells[place::width]]
            elif (values := _numbers(cells[place::width], style.decimal)) is None:
                return None
            else:
                numbers[place].append(values)
    return np.array(lines), [words[n] if worded[n] else np.concatenate(numbers[n]) for n in range(width)]


def _numbers(cells: list[str], decimal: str) -> Floats | None:
    joined = "\n".join(cells)
    # Python would read 1_000, and a point among decimal commas may separate thousands.
    if "_" in joined or (decimal == "," and "." in joined):
        return None
    if decimal == "," and cells:
        cells = joined.replace(",", ".").split("\n")
    try:
        values = np.array(cells, dtype=float)
    except ValueError:
        missing = {cell for cell in set(cells) if is_missing(cell.strip())}
        try:
            values = np.array(["nan" if cell in missing else cell for cell in cells], dtype=float)
        except ValueError:
            return None
    return np.where(np.isinf(values), np.nan, values)
