"""What the {format} of a LAS 3.0 column says: that it is text, or when an array's sample was taken."""

import re

from echolith.formats.las.header import Item
from echolith.model.units import find_unit, parse_quantity

_STRING = re.compile(r"(?i)A?S\d*\s*([;:].*)?")
_DATE_OR_CLOCK = re.compile(r"(?i)(?=.*(YY|MM|DD|HH))[DMYHST\W]+")


def is_text(curve: Item) -> bool:
    """Some programs mark every column {S}, so one that has a unit of measure is left to its values."""
    if _STRING.fullmatch(curve.format):
        return not (curve.unit and find_unit(curve.unit))
    return bool(_DATE_OR_CLOCK.fullmatch(curve.format))


def sample_time(curve: Item) -> float | None:
    """In seconds. The standard writes {AF;5ms}, and its example file {A:5ms}."""
    kind, *spacings = re.split(r"[;:]", curve.format)
    if not kind.upper().startswith("A"):
        return None
    for spacing in spacings:
        # A bare number may be an angle or a distance as well.
        if spacing.strip()[-1:].isalpha():
            try:
                return parse_quantity(spacing, "s")
            except ValueError:
                continue
    return None
