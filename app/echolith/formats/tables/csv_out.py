"""Writes CSV in which text can't become a spreadsheet formula."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from echolith.formats.atomic import atomic_write
from echolith.formats.text.number_formats import DEPTH_DECIMALS, formatted_rows, significant_format
from echolith.model.export import Export

_FORMULA = re.compile(r"['\s]*[=+\-@#]|'*[\t\r]")


def guard(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would evaluate, or a reader take as a comment."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def write_rows(
    path: Path | str,
    header: Sequence[str],
    rows: Iterable[Sequence[str | float | None]],
    protect: Iterable[str | Path] = (),
) -> None:
    """None and NaN are empty cells."""
    lines = [[_quoted(name) for name in header], *([_cell(value) for value in row] for row in rows)]
    encoding = encoding_for(cell for line in lines for cell in line)
    with (
        atomic_write(path, protect) as temporary,
        temporary.open("w", encoding=encoding, errors="replace", newline="") as file,
    ):
        file.writelines((",".join(line) or '""') + "\n" for line in lines)


def encoding_for(texts: Iterable[str]) -> str:
    """UTF-8, with the mark that Excel and lasio need only if there is more than ASCII."""
    return "utf-8" if all(text.isascii() for text in texts) else "utf-8-sig"


def write_csv(export: Export, path: Path) -> None:
    """One header row of `NAME [unit]`, depth first."""
    header, texts = [_quoted(name) for name in export.headings], export.words
    spelled = {word: _quoted(word) for words in texts.values() for word in set(words)}
    numbers = [np.round(export.depth, DEPTH_DECIMALS), *(curve.values for curve in export.curves)]
    row_format = ",".join(significant_format(values) for values in numbers)
    words = [[spelled[word] for word in column] for column in texts.values()]
    with path.open("w", encoding=encoding_for([*header, *spelled]), errors="replace", newline="") as file:
        file.write(",".join(header) + "\n")
        file.writelines(formatted_rows(numbers, row_format, words, ",", None))


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):
        return _quoted(value.replace("\r\n", "\n").replace("\r", "\n"))
    return f"{value:.12g}" if value is not None and math.isfinite(value) else ""


def _quoted(text: str) -> str:
    text = guard(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;|\t\r\n]', text) else text
