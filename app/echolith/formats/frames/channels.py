"""Turns the values and parameters of DLIS, LIS and JSON logs into columns, text and header items."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Floats
from echolith.formats.assemble import Column
from echolith.formats.text.code_pages import likeliest_code_page
from echolith.formats.text.numbers import parse_number
from echolith.model.units import find_multiple
from echolith.model.well import HeaderItem

# What LAS calls the items of its well section.
_WELL_ITEMS = {"WN": "WELL", "CN": "COMP", "FN": "FLD", "FL": "LOC", "NATI": "CTRY", "COUN": "CNTY"} | {
    name: name for name in ("WELL", "COMP", "FLD", "LOC", "SRVC", "UWI", "DATE", "CTRY", "STAT")
}
# Schlumberger leaves -50000 in a parameter that was never set, even after converting feet to metres.
_UNSET = re.compile(r"-999\.250*|-50000(\.0\d*)?|-15240(\.0\d*)?")


def as_text(value: object, encoding: str | None = None) -> str:
    """One line of text. dlisio hands over bytes where a string is not UTF-8."""
    if value is None:
        return ""
    if isinstance(value, list | tuple | np.ndarray):
        items = value.ravel() if isinstance(value, np.ndarray) else value
        return ", ".join(text for item in items if (text := as_text(item, encoding)))
    if isinstance(value, bytes):
        value = value.decode(encoding or likeliest_code_page(value), "replace")
    if isinstance(value, float | np.floating):
        return f"{value:.7g}" if abs(float(value)) < 1e6 else f"{value:.12g}"
    return " ".join("".join(letter if letter.isprintable() else " " for letter in str(value)).split())


def as_index(values: NDArray[Any]) -> Floats:
    """Single-precision depths become the decimals they stand for, so that a regular step stays regular."""
    return (values.astype(str) if values.dtype == np.float32 else values).astype(np.float64)


def as_column(
    name: str, unit: str, description: str, values: NDArray[Any], encoding: str | None = None
) -> Column:
    """A curve, an array channel with its dimensions flattened, or text."""
    if values.dtype.kind not in "biuf":
        return Column(name, unit, [as_text(value, encoding) for value in values], description)
    if values.size == len(values):
        return Column(name, unit, values.astype(np.float64).ravel(), description)
    return Column(name, unit, values.astype(np.float32).reshape(len(values), -1), description)


def header_items(entries: Iterable[tuple[str, str, str, str]]) -> tuple[HeaderItem, ...]:
    """From mnemonic, unit, value and description. Those without a value are dropped."""
    items: dict[tuple[str, str], HeaderItem] = {}
    for mnemonic, unit, value, description in entries:
        if mnemonic and value and not _UNSET.fullmatch(value):
            name = _WELL_ITEMS.get(mnemonic.upper())
            item = HeaderItem("well" if name else "parameter", name or mnemonic, unit, value, description)
            items.setdefault((item.mnemonic, value), _without_factor(item))
    return tuple(items.values())


def _without_factor(item: HeaderItem) -> HeaderItem:
    """1890 in "0.1 us/ft" becomes 189 in us/ft."""
    factor, unit = find_multiple(item.unit) or (1.0, None)
    if unit is None or factor == 1:
        return item
    scaled = []
    for word in item.value.split(", "):
        if (number := parse_number(word)) is None:
            return item
        scaled.append(word if _UNSET.fullmatch(word) else as_text(number * factor))
    return replace(item, unit=unit.symbol, value=", ".join(scaled))
