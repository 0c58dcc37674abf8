"""The sections and header lines of a LAS file. Values stay text, and every item knows its line.

lasio splits each line into its fields. `lasio.read` is not used: it turns well 007 into 7, and gives no
line numbers. The rest of this module is for the lines that lasio gets wrong.
"""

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
_TOPS_GROUP = re.compile(r"(FORMATION_?)?TOPS?|FORMATIONS?|MARKERS?|HORIZONS?|PICKS")
_CLOCK_OR_FORMAT = re.compile(r"(?<![\d.])\d\d?(:[0-5]\d){1,2}(?![\d])|(?i:hh(:mm)(:ss)?)|\{[^{}]*\}")
# A unit and then nothing, or a number: whatever follows its colon is the description.
_PLAIN_VALUE = re.compile(r"[^\s:]*(\s+[-+.\d]*)?:(?!\d)")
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
    format: str = ""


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


def is_tops(section: Section) -> bool:
    """The rows of a LAS 3.0 group of tops, or a list that a program added to an older file."""
    return section.kind in ("data", "unknown") and bool(_TOPS_GROUP.fullmatch(section.group))


def read_items(text: Text, section: Section, findings: list[Finding], version: float = 2.0) -> list[Item]:
    items = []
    for number, line in _header_lines(text, section):
        item = _curve_item(line, number) if section.kind == "curve" else _value_item(line, number)
        if item is None:
            findings.append(
                Finding(
                    "warning",
                    f"'{line[:60]}' is not a header item, and was left out.",
                    number,
                    code="las.bad_header_line",
                    action="Write the line as NAME.UNIT VALUE : DESCRIPTION if you need it.",
                )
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


def _split(line: str, number: int) -> Item:
    # Imported late: lasio brings in urllib and ssl, which commands that read no LAS shouldn't wait for.
    from lasio.reader import read_header_line

    fields = read_header_line(line)
    return Item(fields["name"], fields["unit"], fields["value"], fields["descr"], number)


def _split_at(line: str, dot: int, colon: int, number: int) -> Item:
    """The item whose name ends at `dot` and whose description follows `colon`.

    lasio takes the first dot and the last colon, so it is shown only those, if there are others.
    """
    name, middle, description = line[:dot], line[dot + 1 : colon], line[colon + 1 :]
    if name and "." not in name and ":" not in name + description and colon < len(line):
        item = _split(line, number)
    else:
        item = replace(_split(f"_.{middle}:", number), mnemonic=name.strip(), description=description.strip())
    # lasio drops the dot that ends an abbreviation, and takes the "12 MILES" of a location for a unit.
    word = re.split(r"\s", middle)[0]
    scaled = item.unit.startswith(f"{word} ") and item.value and find_unit(item.unit[len(word) :].strip())
    if item.unit == word or scaled:
        return item
    return replace(item, unit=word, value=middle[len(word) :].strip())


def _value_item(line: str, number: int) -> Item | None:
    dot, colon = line.find("."), line.find(":")
    if dot < 0 or 0 <= colon < dot:
        return _split(line, number) if colon > 0 else None
    item = _split_at(line, dot, dot + 1 + _description_colon(line[dot + 1 :]), number)
    name, unit, words = item.mnemonic.upper(), item.unit, item.value.split()
    if not words and (name in ("WELL", "VERS", "WRAP") or parse_number(unit) is not None):
        return replace(item, unit="", value=unit)
    if not unit and len(words) == 2 and name in INDEX_ITEMS:
        unit, value = words if find_unit(words[0]) else words[::-1]
        return replace(item, unit=unit, value=value)
    return item


def _description_colon(text: str) -> int:
    """The standard says the last colon, but times and descriptions have colons too."""
    if (spaced := max(text.rfind(" :"), text.rfind("\t:"))) >= 0:
        return spaced + 1
    masked = _CLOCK_OR_FORMAT.sub(lambda match: "x" * len(match[0]), text)
    first, last = masked.find(":"), masked.rfind(":")
    if first < 0:
        return len(text)
    if _LABEL.fullmatch(text[:first].strip()):
        return first
    if _LABEL.fullmatch(text[last + 1 :].strip()):
        return last
    if _PLAIN_VALUE.match(text):
        return first
    # A colon inside a word, as in 7:A-1 or 1:200, is part of the value if a later one ends a word.
    ending = re.search(r":(\s|$)", masked)
    return ending.start() if ending else first


def _curve_item(line: str, number: int) -> Item | None:
    # A colon may be part of a name that another program made unique: GR:2 .GAPI
    match = re.match(r"(?:[^\s.:]+:\d+\s*\.)?[^:]*", line)
    left = match[0] if match else line
    if "." not in left:
        name, *rest = left.split() or [""]
        if ":" not in line and len(rest) > 1:
            return None
        unit = rest[0] if rest and find_unit(rest[0]) else ""
        return Item(name, unit, "", line[len(left) + 1 :].strip(), number)
    item = _split_at(line, unit_dot(left), len(left), number)
    if item.value and find_unit(item.unit + item.value):
        return replace(item, unit=item.unit + item.value, value="")
    return item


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
    formats = re.findall(r"\{([^{}]*)\}", item.description)
    return replace(item, description=description, format=formats[-1].strip() if formats else "")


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
