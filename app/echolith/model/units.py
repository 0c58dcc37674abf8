"""Units of measure, from `resources/units.toml`."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from echolith.arrays import Floats
from echolith.bundled import bundled_table

Number = TypeVar("Number", float, Floats)

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
# 7 7/8, 7-7/8 or 7/8. Only halves, quarters and so on, since 9/42 or 4/16/18 is something else.
_FRACTION = re.compile(r"\s*(?:(\d{1,6})(?:\s*[-+]\s*|\s+))?(\d\d?)\s*/\s*(2|4|8|16|32|64)(?![\d/.,])")
_FRACTION_SIGN = re.compile("[¼½¾⅛⅜⅝⅞]")
_INCH_MARK = re.compile(r"""(?<=[\d.])\s*(?:''|["\u201d\u2033])\s*$""")
_FOOT_MARK = re.compile(r"(?<=[\d.])\s*['\u2019\u2032]\s*$")
_FEET_AND_INCHES = re.compile(r"\s*(\d+)\s*'[\s-]*(\d[\d.]*) in")
_THOUSANDS = re.compile(r"\s*[1-9]\d?,\d{3}(\.\d*)?(?![\d,])")
_DATUM_AFTER = re.compile(r"(?i)\s+\(?(R?K\.?B|G\.?L|D\.?F|MD|A?MSL|ASL)\.?\)?\s*$")


@dataclass(frozen=True)
class Unit:
    symbol: str
    quantity: str
    si: float
    las: str
    label: str
    metric: str
    imperial: str
    zero: float = 0.0


@cache
def all_units() -> dict[str, Unit]:
    return {
        symbol: Unit(
            symbol,
            row["quantity"],
            row["si"],
            row["las"],
            row.get("label", symbol),
            row.get("metric", symbol),
            row.get("imperial", symbol),
            row.get("zero", 0.0),
        )
        for symbol, row in bundled_table("units").items()
    }


def _plain(spelling: str) -> str:
    # NFKC turns superscripts into digits, and the micro sign into Greek mu.
    text = unicodedata.normalize("NFKC", spelling).casefold().replace("μ", "u")
    return re.sub(r"[\s^\[\]()]", "", text).rstrip(".")


@cache
def _by_spelling() -> dict[str, Unit]:
    rows = bundled_table("units")
    return {
        _plain(spelling): unit
        for symbol, unit in all_units().items()
        for spelling in (symbol, unit.las, unit.label, *rows[symbol].get("spellings", ()))
    }


def find_unit(spelling: str) -> Unit | None:
    """The unit that a file or a user means, or None if the spelling is unknown."""
    known, text = _by_spelling(), _plain(spelling)
    if text in known:
        return known[text]
    # A ratio may spell each part in any known way: uSec/F, мкс/м.
    over, _, under = text.partition("/")
    if over in known and under in known:
        return known.get(_plain(f"{known[over].symbol}/{known[under].symbol}"))
    return None


def find_multiple(spelling: str) -> tuple[float, Unit] | None:
    """The factor and the unit of a spelling such as `0.5 ms` or `1E-3 m`. A plain unit's factor is 1."""
    if unit := find_unit(spelling):
        return 1.0, unit
    match = _QUANTITY.fullmatch(spelling)
    if not match or not match[2] or not (unit := find_unit(match[2])):
        return None
    factor = float(match[1].replace(",", "."))
    return (factor, unit) if 0 < factor < math.inf else None


def si_factor(symbol: str) -> float:
    """One such unit in SI; 1 for a pure number or an unknown unit."""
    unit = all_units().get(symbol)
    return unit.si if unit else 1.0


def _zero(symbol: str) -> float:
    unit = all_units().get(symbol)
    return unit.zero if unit else 0.0


def to_si(value: Number, symbol: str) -> Number:
    """Unlike `si_factor`, it is right for temperatures too, which are computed in °C."""
    zero = _zero(symbol)
    return (value - zero if zero else value) * si_factor(symbol)


def from_si(value: Number, symbol: str) -> Number:
    scaled = value / si_factor(symbol)
    return scaled + _zero(symbol) if _zero(symbol) else scaled


def quantity_of(symbol: str) -> str:
    unit = all_units().get(symbol)
    return unit.quantity if unit else ""


def unit_label(symbol: str) -> str:
    """The unit as people read it: µs/ft for us/ft."""
    unit = all_units().get(symbol)
    return unit.label if unit else symbol


def convertible(source: str, target: str) -> bool:
    return source == target or quantity_of(source) == quantity_of(target) != ""


def convert(value: Number, source: str, target: str) -> Number:
    if source == target:
        return value
    if not convertible(source, target):
        raise ValueError(f"{source or 'a pure number'} can't be converted to {target or 'a pure number'}")
    if _zero(source) or _zero(target):
        return from_si(to_si(value, source), target)
    return value * (si_factor(source) / si_factor(target))


def _as_decimal_length(text: str, unit: str) -> str:
    """A length as drillers write it, such as 7-7/8" or 2,013' KB, as a decimal number and any unit."""
    text = _FRACTION_SIGN.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    text = _DATUM_AFTER.sub("", text.replace("\u2044", "/"))
    if (parts := _FRACTION.match(text)) and int(parts[2]) < int(parts[3]):
        text = f"{int(parts[1] or 0) + int(parts[2]) / int(parts[3])}{text[parts.end() :]}"
    text = _FOOT_MARK.sub(" ft", _INCH_MARK.sub(" in", text))
    if both := _FEET_AND_INCHES.fullmatch(text):
        return f"{int(both[1]) + float(both[2]) / 12} ft"
    # Those who measure in feet don't write decimal commas.
    if grouped := _THOUSANDS.match(text):
        given = find_unit(text[grouped.end() :].strip() or unit)
        return text.replace(",", "", 1) if given and given.symbol == "ft" else text
    return text


def parse_stated(text: str, label: str, unit: str) -> float:
    """A header's value in `unit`. A unit in the text wins over its `label`, and one of them must give it."""
    if labelled := find_unit(label) if label.strip() else None:
        return convert(parse_quantity(text, labelled.symbol), labelled.symbol, unit)
    plain = _as_decimal_length(text, "") if quantity_of(unit) == "length" else text
    if (match := _QUANTITY.fullmatch(plain)) and not match[2]:
        # Only a diameter in inches is written as a fraction.
        if unit not in ("mm", "in") or not (_FRACTION.match(text) or _FRACTION_SIGN.search(text)):
            raise ValueError(f"'{text}' has no unit")
        plain += " in"
    return parse_quantity(plain, unit)


def parse_quantity(text: str, unit: str) -> float:
    """The value of text such as `47.6us/ft` or `7 7/8"` in `unit`, which is also what a bare number is in."""
    match = _QUANTITY.fullmatch(_as_decimal_length(text, unit) if quantity_of(unit) == "length" else text)
    if not match or not math.isfinite(number := float(match[1].replace(",", "."))):
        raise ValueError(f"'{text}' is not a number")
    if not match[2]:
        return number
    given = find_unit(match[2])
    if given is None:
        raise ValueError(f"'{match[2]}' is not a known unit")
    return convert(number, given.symbol, unit) if unit else number
