"""Numbers as people and programs spell them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from echolith.errors import InputError

_MISSING = re.compile(
    r"(?i)|-+|—|–|\*+|\?|[-+]?(nan|inf|infinity)|\(?(null|none)\)?|n/?a|#n/a|#(div/0|value|ref|num)!|n\.a\.|-?1\.#(inf|ind|io|qnan)\d*"
)
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_WITH_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")
_COMMA_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_POINT_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?")
_SPACE_GROUPS = re.compile(r"[-+]?\d{1,3}([ \xa0\u202f\u2009'’]\d{3})+([.,]\d*)?")
# The typographic minus, and Fortran's exponent letter.
_RESPELL = str.maketrans("−–dD", "--ee")


@dataclass(frozen=True)
class NumberStyle:
    """`grouped` means that the mark which is not the decimal one separates thousands."""

    decimal: str = "."
    grouped: bool = False

    def parse(self, cell: str) -> float | None:
        """The number, NaN for a cell that says it is missing, or None for text."""
        if len(cell) > 400:
            return None
        if not self.grouped and _PLAIN.fullmatch(cell):
            return float(cell)
        if _MISSING.fullmatch(cell):
            return math.nan
        cell = unicodedata.normalize("NFKC", cell).translate(_RESPELL)
        if _SPACE_GROUPS.fullmatch(cell):
            cell = re.sub(r"[\s'’]", "", cell)
        elif self.decimal == "," and self.grouped and _POINT_GROUPS.fullmatch(cell):
            cell = cell.replace(".", "")
        elif self.decimal == "." and _COMMA_GROUPS.fullmatch(cell):
            if not self.grouped and "." not in cell:
                return None
            cell = cell.replace(",", "")
        cell = cell.replace(",", ".")
        return float(cell) if _PLAIN.fullmatch(cell) else None


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def parse_number(cell: str) -> float | None:
    """A finite number with either decimal mark, or None."""
    value = NumberStyle(",").parse(cell.strip())
    return value if value is not None and math.isfinite(value) else None


def number_style(path: Path, rows: Iterable[tuple[int, list[str]]], comma_alone: bool = True) -> NumberStyle:
    """The style of these numbered rows. Raises where 1,234 could be either of two numbers.

    `comma_alone` says whether such a comma is decimal in a file that has no decimal points.
    """
    points = commas = comma_groups = point_groups = False
    doubtful: tuple[int, str] | None = None
    for line, cells in rows:
        for cell in cells:
            if "," not in cell:
                points = points or ("." in cell and bool(_PLAIN.fullmatch(cell[:400])))
            elif _COMMA_GROUPS.fullmatch(cell):
                comma_groups = comma_groups or "." in cell or cell.count(",") > 1
                doubtful = doubtful or (line, cell)
            elif _WITH_COMMA.fullmatch(cell) or _SPACE_GROUPS.fullmatch(cell):
                commas = True
            elif _POINT_GROUPS.fullmatch(cell):
                commas = point_groups = True
    if commas:
        return NumberStyle(",", point_groups)
    if comma_groups or not doubtful:
        return NumberStyle(".", comma_groups)
    if points or not comma_alone:
        line, cell = doubtful
        readings = f"{cell.replace(',', '.')} or {cell.replace(',', '')}"
        raise InputError(
            path, f"'{cell}' could be {readings}; save the file without thousands separators", line
        )
    return NumberStyle(",")
