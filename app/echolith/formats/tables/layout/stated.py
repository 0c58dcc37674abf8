"""Facts in the text above and below a table: its well, its units and its datum."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from echolith.formats.tables.header import Heading
from echolith.formats.text.column_names import is_depth_name
from echolith.model.units import find_unit

# A longer line is prose or data, not a statement.
_LONGEST_LINE = 400
_LENGTH = r"(?P<unit>met(?:er|re)s?|m|ft(?:us)?|feet|foot|usft)(?![\w/])"
_TIME = r"(?P<unit>milliseconds?|msecs?|ms|seconds?|secs?|s)(?![\w/])"
_DEPTHS = r"(?:depths?|md|tvd\w*|lengths?)"
_TIMES = r"(?:times?|twt|owt)"
_IS_IN = r"(?:\s*\([^()]*\))?(?: (?:values|units?|is|are|given|measured|and \w+))*(?: in |\s*[:=(\[]\s*)"
_UNIT_OF = r"\bunits? (?:in|of|for) {}[\s:=]+"
# The first that matches wins, so a statement about depths goes before one about everything.
_UNITS = (
    ("depth_unit", _UNIT_OF.format(_DEPTHS) + _LENGTH),
    ("depth_unit", rf"\b{_DEPTHS}{_IS_IN}{_LENGTH}(?![)\]]?[\s:=]*[-+]?\d)"),
    ("depth_unit", rf"\b(?:depth|z)[ _]?units?[\s:=]+{_LENGTH}"),
    ("depth_unit", rf"^(?:all (?:data|units|measurements)(?: is| are)? in |units?[\s:=]+){_LENGTH}"),
    ("position_unit", _UNIT_OF.format("x and y direction") + _LENGTH),
    ("position_unit", rf"^dx dy are given .*\bin {_LENGTH}"),
    ("time_unit", _UNIT_OF.format(_TIMES) + _TIME),
    ("time_unit", rf"\b{_TIMES}{_IS_IN}{_TIME}"),
    ("time_unit", rf"\btime[ _]?units?[\s:=]+{_TIME}"),
)
_WELL = re.compile(
    r"(?i)(?:well(?:bore)?(?:[ _]?name)?|borehole|hole|otwór|скважина)"
    r"(?:\s*[:=]\s*(?P<labelled>\S.*)|\s+(?P<bare>(?:\S+ ){0,2}\S*\d\S*(?: \S{1,3}){0,2}|well[ _]\S+))"
)
_NOT_A_NAME = re.compile(r"(?i)\b(tops?|picks?|head|datum|data|type|survey|path|report|logs?|td|kb)\b|:")
_UWI = re.compile(r"(?i)\b(?:uwi|api)(?: ?(?:number|no\.?|#))?[\s:=]+(\d[\w/-]{7,})")
_REFERENCE = r"(?P<datum>r?kb|kelly bushing|rt|rotary table|df|drill floor)"
_HEIGHT = rf"(?P<height>[-+]?\d+(?:\.\d+)?)\s*\(?{_LENGTH}"
_ELEVATIONS = (
    rf"^well datum \((?P<datum>\w+)[^()]*\)[\s:=]+{_HEIGHT}",
    rf"^(?:elevation (?:of )?)?{_REFERENCE}(?: elev\w*\.?| height)?[\s:=]+{_HEIGHT}",
    rf"\( ?(?:actual )?(?P<datum>datum)(?: #\d+)? {_HEIGHT} above mean sea level",
)
_PROGRAM = re.compile(r"(?i)\b(petrel|rokdoc|opendtect|techlog)\b")
_DEPTH_WORD = re.compile(r"(MD|TVD)(R?KB|B?RT|DF|GL|M?SL|SS|SD)?|Z|TOP|BASE|BOTTOM|SUBSEA")
_TIME_WORD = re.compile(r"TWT|OWT|TIME")
# With one of these, a heading is about something else than a depth or a travel time.
_OTHER_WORD = re.compile(r"NAME|NO|NUMBER|ID|TYPE|VELOCITY|DATE|TRANSIT|REFERENCE|DATUM|UNITS?")


def stated_facts(lines: Iterable[str]) -> dict[str, str]:
    """The keys are those of `Table.stated`. A unit or a well that is stated in two ways is left out."""
    said = [_plain(line) for text in lines for line in text.split("\n")]
    facts: dict[str, str] = {}
    for key, pattern in _UNITS:
        units = {_symbol(match["unit"]) for line in said for match in re.finditer(pattern, line, re.I)}
        if units:
            facts.setdefault(key, units.pop() if len(units) == 1 else "")
    for key, values in (
        ("well", {stated_well(line) for line in said} - {""}),
        ("uwi", {match[1] for line in said if (match := _UWI.search(line))}),
        ("program", {match[1].lower() for line in said if (match := _PROGRAM.search(line))}),
    ):
        facts[key] = values.pop() if len(values) == 1 else ""
    heights = (re.search(pattern, line, re.I) for pattern in _ELEVATIONS for line in said)
    if height := next(filter(None, heights), None):
        facts["elevation"] = f"{float(height['height'])} {_symbol(height['unit'])}"
        facts["datum"] = height["datum"]
    return {key: value for key, value in facts.items() if value}


def stated_well(line: str) -> str:
    """The name in "Well: Alder 3" or "Well 15/9-19 A", but none in "Well tops 2019"."""
    match = _WELL.fullmatch(_plain(line))
    if not match or _NOT_A_NAME.search(match["bare"] or ""):
        return ""
    # Another label may follow on the same line.
    return re.split(r"\s+[^\W\d]+\s*[:=]", match["labelled"] or match["bare"])[0].strip("\"',; ")


def with_stated_units(headings: Sequence[Heading], stated: Mapping[str, str]) -> tuple[Heading, ...]:
    return tuple(_with_unit(heading, stated) for heading in headings)


def _with_unit(heading: Heading, stated: Mapping[str, str]) -> Heading:
    # The brackets of "Depth (MD)" hold no unit.
    if heading.unit and not _DEPTH_WORD.fullmatch(heading.unit.upper()):
        return heading
    whole = Heading(f"{heading.name} {heading.unit}".strip())
    words = whole.words
    if any(_OTHER_WORD.fullmatch(word) or (len(words) > 1 and _is_own_unit(word)) for word in words):
        return heading
    if any(map(_TIME_WORD.fullmatch, words)):
        unit = stated.get("time_unit")
    elif any(is_depth_name(word) or _DEPTH_WORD.fullmatch(word) for word in words):
        unit = stated.get("depth_unit")
    elif words in (["DX"], ["DY"], ["X"], ["Y"]):
        unit = stated.get("position_unit")
    else:
        unit = None
    return replace(heading, name=whole.name, unit=unit) if unit else heading


def _is_own_unit(word: str) -> bool:
    return bool(re.fullmatch(_LENGTH, word, re.I) or re.fullmatch(_TIME, word, re.I))


def _plain(line: str) -> str:
    return " ".join(line[:_LONGEST_LINE].strip("#*!;, \t").split())


def _symbol(spelling: str) -> str:
    spelling = spelling.lower()
    if known := find_unit(spelling):
        return known.symbol
    if spelling.startswith(("ms", "milli")):
        return "ms"
    return {"m": "m", "s": "s"}.get(spelling[0], "ft")
