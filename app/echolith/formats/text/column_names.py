"""What a column's name and unit say about it."""

import re

from echolith.model.roles import plain_mnemonic
from echolith.model.units import find_unit

_DEPTH = re.compile(
    r"(T?DEPT?H?|MD|MDEPTH|MEASURED.?DEPTH|GL|GLEB\w*|ГЛУБ\w*|GLUB\w*|TIEFE|深度|井深|测深|PROF\w*)"
    r"([_ :.]?(\d+|MD|M|FT?))?"
)
_TIME = re.compile(r"E?TIME?(_\w+)?|TIMESTAMP|DATE.?(TIME)?|TWT|OWT|CZAS|ВРЕМЯ")
_IDENTIFIER = re.compile(r"UWI|WELL(.?(NAME|ID))?|SAMPLE.?(ID|NO)|DATE")


def is_depth_name(name: str) -> bool:
    return bool(_DEPTH.fullmatch(plain_mnemonic(name)))


def is_time_name(name: str) -> bool:
    return bool(_TIME.fullmatch(plain_mnemonic(name)))


def is_identifier_name(name: str) -> bool:
    """Such a column stays text even if it is all digits, so that 007 keeps its zeros."""
    return bool(_IDENTIFIER.fullmatch(plain_mnemonic(name)))


def length_unit(spelling: str) -> str | None:
    unit = find_unit(spelling)
    return unit.symbol if unit and unit.quantity == "length" else None
