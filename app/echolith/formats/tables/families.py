"""What the words of a heading say a column is, however a program has joined or decorated them."""

import re
from dataclasses import replace

import numpy as np

from echolith.errors import InputError
from echolith.formats.tables.header import Heading
from echolith.formats.tables.table import Table
from echolith.formats.text.column_names import is_depth_name
from echolith.formats.text.numbers import parse_number
from echolith.model.units import find_unit, quantity_of

_QUALIFIED_LENGTH = re.compile(r"(?i)(m|ft)(?:\s+|(?=md|tvd|r?kb|b?rt|ah|ss|[ab]sl|bsf|df))(.+)")
_VERTICAL = re.compile(r"TVD|\bT?VD?\b|\bVERT|PIONOW|ВЕРТИК|SEIGER|垂深")
_FROM_SEA = re.compile(
    r"(TVD|MD|DEPTH|\b[ZM]|\bFT|\b)SS(TVD)?\b|MSL|SUB ?SEA|SEA ?LEVEL|\b(M|FT)?[AB]SL\b|NAP\b|\bN[HP]?[NM]\b"
    r"|TVD ?LAT\b|\bАБС|RZEDNA|海拔"
)
_ELEVATION = re.compile(r"\bELEV|\bZ\b|ALTITU|ОТМЕТК|\bCOTA\b|\bHEIGHT|\bRL\b")
_FROM_SEISMIC_DATUM = re.compile(r"SRD|SEISMIC (REF\w* )?DATUM|(BELOW|FROM) DATUM|TVDSD\b")
_MEASURED = re.compile(
    r"\b(M|FT|TOP|DEPTH)?MD(B?R?(KB|RT|DF|GL|T))?\b"
    r"|\bMEAS|\bM?AH(D|B?RT|BDF)?\b|ALONG|СТВОЛ|测深|斜深"
)
_DEPTH = re.compile(r"DEPTH|\bDEPT?\b|TEUFE|TIEFE|DIEPTE|\bDYBDE|\bDYP\b|PROFUND|PROFOND|深度|井深|顶深")
_NO_DEPTH_OF_ROW = re.compile(
    r"\b(SHOT|SOURCE|SRC|GUN|CHARGE|WATER|TOTAL|TD|BASE|BOT|BOTTOM|THICK\w*|DELTA|DIFF\w*|INTERVAL|SHIFT"
    r"|ERROR|UNCERT\w*|SECT\w*|TIME|TWT|OWT|VEL\w*|KB ELEV\w*|GROUND ELEV\w*|INC\w*|AZI\w*)\b"
)
_DIRECTION = re.compile(r"N ?S|E ?W|(GRID|TRUE)( NORTH)?")
_NULLS = (-999, -999.25, -9999)
# Enough to tell what a column is, however long the table.
_SAMPLE_ROWS = 2000
# Only these are sought among the words of a name: S and IN are also south and a preposition.
_UNIT_WORDS = ("m", "ft", "feet", "metres", "meters", "ms", "msec", "sec", "seconds")


def unit_and_qualifier(heading: Heading) -> tuple[str, str]:
    """Brackets may hold more than a unit: (m TVDSS), (MD), (ms from MSL)."""
    if find_unit(heading.unit):
        return heading.unit, ""
    if match := _QUALIFIED_LENGTH.fullmatch(heading.unit):
        return match[1].lower(), match[2]
    words = re.split(r"[\s,]+", heading.unit)
    for place in (0, len(words) - 1):
        if words[place].lower() in _UNIT_WORDS and (unit := find_unit(words[place])):
            return unit.symbol, " ".join(words[:place] + words[place + 1 :])
    return "", heading.unit


def unit_in_name(heading: Heading, quantity: str) -> str:
    """The ft of Depth_ft_MD."""
    units = (find_unit(word) for word in map(str.lower, heading.words) if word in _UNIT_WORDS)
    return next((unit.symbol for unit in units if unit and unit.quantity == quantity), "")


def wording(heading: Heading) -> str:
    """The plain words of the name, and of whatever its brackets hold besides a unit."""
    return " ".join(Heading(f"{heading.name} {unit_and_qualifier(heading)[1]}").words)


def is_not_measured(heading: Heading) -> bool:
    """A vertical depth, an elevation, or a depth from sea level."""
    words = wording(heading)
    return any(sign.search(words) for sign in (_VERTICAL, _FROM_SEA, _ELEVATION, _FROM_SEISMIC_DATUM))


def is_from_seismic_datum(heading: Heading) -> bool:
    words = wording(heading)
    return bool(_FROM_SEISMIC_DATUM.search(words)) and not _FROM_SEA.search(words)


def depth_family(heading: Heading) -> str:
    """ "md", "tvd", "tvdss", "depth" where the heading doesn't say which, or nothing."""
    words, unit = wording(heading), unit_and_qualifier(heading)[0]
    if _NO_DEPTH_OF_ROW.search(words) or (unit and quantity_of(unit) != "length"):
        return ""
    is_depth = bool(_DEPTH.search(words)) or any(map(is_depth_name, words.split()))
    if _FROM_SEA.search(words) or _ELEVATION.search(words):
        return "tvdss"
    if _FROM_SEISMIC_DATUM.search(words):
        return "tvdss" if is_depth or _VERTICAL.search(words) else ""
    if _VERTICAL.search(words):
        return "tvd" if is_depth or re.search(r"VD|垂深", words) else ""
    if _MEASURED.search(words):
        return "md"
    return "depth" if is_depth else ""


def describes_column(qualifier: str) -> bool:
    """Brackets that say which depth or direction it is, and were never meant for a unit."""
    heading = Heading(qualifier)
    return bool(depth_family(heading) or _DIRECTION.fullmatch(wording(heading)))


def readings(table: Table, column: int) -> list[float]:
    """The numbers at the start of a column, without nulls and words."""
    start = replace(table, rows=table.rows[:_SAMPLE_ROWS])
    try:
        numbers = start.numbers(column, [])[0]
    except InputError:
        numbers = np.array([parse_number(cells[column]) for _, cells in start.rows], dtype=float)
    return [float(n) for n in numbers[np.isfinite(numbers)] if n not in _NULLS]


def is_negative(table: Table, column: int) -> bool:
    """Mostly so, as elevations are and measured depths are not."""
    return bool(np.sign(readings(table, column)).sum() < 0)
