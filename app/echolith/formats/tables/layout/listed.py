"""Columns that are named one to a line above the table, as Petrel and RokDoc write them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.tables.cells import Row
from echolith.formats.text.cells import best_separator, split_cells

_BEGIN = re.compile(r'(?im)^[ \t"]*BEGIN HEADER[ \t",;]*$')
_END = re.compile(r'(?im)^[ \t"]*END HEADER[ \t",;]*$')
_TYPE = re.compile(r"^(FLOAT|DOUBLE|REAL|INT|STRING|BOOL|DATE)[, ]\s*(?=\S)")
_PETREL_NULL = re.compile(r"-999(\.0*)?")
_NUMBERED = re.compile(r"(?i)[#\s]*col(?:umn|\.)?\s*#?(\d{1,3})(?:\s*[:=.)-]\s*|\s+)(\S.*)")
_UNMARKED_LIST = re.compile(r"(?im)^(?: *column ?\d{1,3}\b.*\n){2,}")
# The block opens the file, so a long log need not be searched to its end.
_SEARCHED_CHARACTERS = 20_000
_SAMPLE_LINES = 50


@dataclass(frozen=True)
class Block:
    """A table whose names are known, with the lines of text around it."""

    names: Row
    rows: list[Row]
    around: list[str]
    separator: str


def petrel_block(path: Path, text: str) -> Block | None:
    begin = _BEGIN.search(text, 0, _SEARCHED_CHARACTERS)
    if begin is None:
        return None
    line = text.count("\n", 0, begin.start()) + 1
    end = _END.search(text, begin.end())
    if end is None:
        raise InputError(path, "BEGIN HEADER has no END HEADER", line)
    listed = (name.strip(' \t",;') for name in text[begin.end() : end.start()].split("\n"))
    names = [_TYPE.sub("", name) for name in listed if name and not name.startswith("#")]
    below = enumerate(text[end.end() :].split("\n"), text.count("\n", 0, end.end()) + 1)
    body = [(number, row) for number, row in below if row.strip(" \t,;") and not row.lstrip().startswith("#")]
    separator = best_separator([row for _, row in body[:_SAMPLE_LINES]], len(names))[0]
    rows = [
        (number, ["" if _PETREL_NULL.fullmatch(cell) else cell for cell in split_cells(row, separator)])
        for number, row in body
    ]
    return Block((line, names), rows, text[: begin.start()].split("\n"), separator or "spaced")


def with_list_commented(text: str) -> str:
    """Unmarked, the lines of a numbered list of columns would pass for rows with a number."""
    run = _UNMARKED_LIST.search(text, 0, _SEARCHED_CHARACTERS)
    return text.replace(run[0], re.sub(r"(?m)^(?=.)", "# ", run[0]), 1) if run else text


def numbered_names(above: Sequence[tuple[int, str]], width: int) -> Row | None:
    """The names in lines such as "# Column 2 one-way time (ms)"."""
    found = [(line, match) for line, text in above if (match := _NUMBERED.fullmatch(text[:200]))]
    names = {int(match[1]): match[2] for _, match in found}
    if len(names) < 2 or len(names) < len(found) or not set(names) <= set(range(1, width + 1)):
        return None
    return found[0][0], [names.get(number, "") for number in range(1, width + 1)]
