"""The sections and header lines of a LAS file. Values stay text, and every item knows its line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from echolith.errors import InputError
from echolith.formats.options import MAX_HEADER_LINES
from echolith.formats.text.decoding import Text
from echolith.formats.text.numbers import parse_number
from echolith.model.report import Finding
from echolith.model.units import find_unit

INDEX_ITEMS = ("STRT", "STOP", "STEP", "NULL")

_KINDS = {"V": "version", "W": "well", "C": "curve", "P": "parameter", "O": "other", "A": "data"}
_LAS3_KINDS = {"DEFINITION": "curve", "PARAMETER": "parameter", "DATA": "data"}
_LAS3_TITLE = re.compile(r"(\w+?)_(DEFINITION|PARAMETER|DATA)S?(_\w+)?(\[\d+\])?")
_LAS2_TITLE = re.compile(r"[VWCPOA](?![A-Z])|VER|WELL|CURV|PAR|OTHER|ASC|ADATA")
_CLOCK_OR_FORMAT = re.compile(r"(?<![\d.])\d\d?(:[0-5]\d){1,2}(?![\d])|(?i:hh(:mm)(:ss)?)|\{[^{}]*\}")
_LABEL = re.compile(
    r"(?i)(well|company|field|location|province|county|state|country|service company|(log.)?date"
    r"|unique well id\w*|uwi|api( number)?)( name)?"
)


@dataclass(frozen=True)
class Section:
    """`group` is "LOG" for the logs, or a LAS 3.0 group such as "CORE". `line` is the title's."""

    title: str
    kind: str
    group: str
    line: int
    start: int
    end: int


@dataclass(frozen=True)
class Item:
    mnemonic: str
    unit: str
    value: str
    description: str
    line: int | None = None


def find_sections(text: Text) -> list[Section]:
    data = text.data
    titles = []
    line, counted, tilde = 1, 0, data.find(b"~")
    while tilde >= 0:
        start = data.rfind(b"\n", 0, tilde) + 1
        end = data.find(b"\n", tilde) + 1 or len(data)
        if not data[start:tilde].strip():
            line, counted = line + data.count(b"\n", counted, start), start
            titles.append((text.decode(tilde + 1, min(end, tilde + 100_000)).strip(), line, start, end))
            if len(titles) > MAX_HEADER_LINES:
                raise InputError(text.path, f"the file has more than {MAX_HEADER_LINES:,} sections", line)
        tilde = data.find(b"~", end)
    ends = [*(start for _, _, start, _ in titles[1:]), len(data)]
    return [
        Section(title, *_classify(title), line, body, end)
        for (title, line, _, body), end in zip(titles, ends, strict=False)
    ]


def _classify(title: str) -> tuple[str, str]:
    word = re.split(r"[\s|]", title.upper())[0][:200]
    if (match := _LAS3_TITLE.fullmatch(word)) and match[1] not in ("WELL", "CURVE"):
        return _LAS3_KINDS[match[2]], "LOG" if match[1] == "ASCII" else match[1]
    if _LAS2_TITLE.match(word):
        return _KINDS[word[0]], "LOG"
    return ("data", "LOG") if word in ("LOG", "DATA", "DEPT", "DEPTH") else ("unknown", word)


def read_items(text: Text, section: Section, findings: list[Finding], version: float = 2.0) -> list[Item]:
    items = []
    for number, line in _header_lines(text, section):
        item = _curve_item(line, number) if section.kind == "curve" else _value_item(line, number)
        if item is None:
            findings.append(
                Finding("warning", f"'{line[:60]}' is not a header item, and was left out.", number)
            )
        else:
            items.append(_without_format(item) if version >= 3 else item)
    return values_first(items, version) if section.kind == "well" else items


def _header_lines(text: Text, section: Section) -> Iterator[tuple[int, str]]:
    for first, lines, _ in text.blocks(section.start, section.end, section.line + 1):
        if first - section.line > MAX_HEADER_LINES:
            cause = f"the section is longer than the limit of {MAX_HEADER_LINES:,} lines"
            raise InputError(text.path, cause, section.line)
        for number, line in enumerate(lines, first):
            line = line.strip()
            if line.strip("-=_*,; \t") and not line.startswith("#"):
                yield number, line[:4000]


def _value_item(line: str, number: int) -> Item | None:
    dot, colon = line.find("."), line.find(":")
    if dot < 0 or 0 <= colon < dot:
        name, _, value = line.partition(":")
        return Item(name.strip(), "", value.strip(), "", number) if colon > 0 else None
    rest = line[dot + 1 :]
    # The standard says the last colon, but times and descriptions have colons too.
    masked = _CLOCK_OR_FORMAT.sub(lambda match: "x" * len(match[0]), rest)
    spaced = max(rest.rfind(" :"), rest.rfind("\t:"))
    cut = spaced + 1 if spaced >= 0 else masked.find(":")
    left, description = (rest, "") if cut < 0 else (rest[:cut], rest[cut + 1 :])
    unit = re.split(r"\s", left)[0]
    name, value = line[:dot].strip(), left[len(unit) :].strip()
    if not value and (name.upper() in ("WELL", "VERS", "WRAP") or parse_number(unit) is not None):
        unit, value = "", unit
    elif not unit and len(words := value.split()) == 2 and name.upper() in INDEX_ITEMS:
        unit, value = words if find_unit(words[0]) else words[::-1]
    return Item(name, unit, value, description.strip(), number)


def _curve_item(line: str, number: int) -> Item | None:
    # A colon may be part of a name that another program made unique: GR:2 .GAPI
    match = re.match(r"(?:[^\s.:]+:\d+\s*\.)?[^:]*", line)
    left = match[0] if match else line
    description = line[len(left) + 1 :].strip()
    if "." not in left:
        name, *rest = left.split() or [""]
        if ":" not in line and len(rest) > 1:
            return None
        return Item(name, rest[0] if rest and find_unit(rest[0]) else "", "", description, number)
    dot = unit_dot(left)
    name, after = left[:dot].strip(), left[dot + 1 :]
    unit = re.split(r"\s", after)[0]
    value = after[len(unit) :].strip()
    if value and find_unit(unit + value):
        unit, value = unit + value, ""
    return Item(name, unit, value, description, number)


def unit_dot(left: str) -> int:
    """Names have dots too: A2.0M0.5N.OHMM, or Cond. .MS/M."""
    if match := re.match(r"\S+\s+\.", left):
        return match.end() - 1
    if match := re.search(r"\.\.(?!\d)", left):
        return match.end() - 1
    first = left.find(".")
    word = re.split(r"\s", left[first:])[0][:80]
    dots = [place for place, letter in enumerate(word) if letter == "."]
    return first + next((place for place in dots if find_unit(word[place + 1 :])), 0)


def _without_format(item: Item) -> Item:
    """LAS 3.0 ends a description with a {format}."""
    description = re.sub(r"\{[^{}]*\}", "", item.description).strip()
    return replace(item, description=description)


def values_first(items: list[Item], version: float) -> list[Item]:
    """LAS 1.2 puts a well item's value after the colon. Files mix that up, so the labels decide."""
    labels_first = sum(bool(_LABEL.fullmatch(item.value)) for item in items)
    labels_last = sum(bool(_LABEL.fullmatch(item.description)) for item in items)
    if labels_first < labels_last + (0 if version < 2 else 2):
        return items
    return [
        item
        if item.mnemonic.upper() in INDEX_ITEMS or not (item.description or labels_first)
        else replace(item, value=item.description, description=item.value)
        for item in items
    ]
