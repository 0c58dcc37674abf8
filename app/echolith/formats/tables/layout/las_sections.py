"""A LAS file as a table: its logs, a LAS 3.0 section, or the tops that a LAS 2.0 file lists as text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from echolith.errors import ColumnsUnclear, InputError
from echolith.formats.las.header import Item, Section, find_sections, is_tops, read_items
from echolith.formats.las.reader import by_mnemonic, definition_of
from echolith.formats.tables.cells import Row
from echolith.formats.tables.header import Heading
from echolith.formats.tables.layout.stated import stated_facts
from echolith.formats.text.cells import best_separator, fitted_cells
from echolith.formats.text.column_names import length_unit
from echolith.formats.text.decoding import Text
from echolith.formats.text.numbers import parse_number
from echolith.model.units import find_unit

LAS_SECTION = re.compile(rb"(?im)^[ \t]*~[VWCA]")

_SEPARATORS = {"COMMA": ",", "TAB": "\t"}
# The standard's names for groups and columns, in the words that tables use.
_GROUPS = {"INCLINOMETRY": "survey", "DEVIATION": "survey", "CHECKSHOT": "checkshots"}
_COLUMNS = {"TOPN": "Horizon", "TOPT": "Top MD", "TOPB": "Base", "CORT": "Depth", "CORET": "Depth"}
_VERTICAL = re.compile(r"(?i)tvd|sub.?sea|vertical|\bss\b|\bm?sl\b|elevation|\btwt\b|\btime\b")
_TOPS_TITLE = re.compile(r"(?i)\W*((formation|well|log|sample|geologic\w*) )?(tops|markers)\b\D{0,40}")
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_UNIT = r"(?P<unit>(?i:m|ft?|feet))"
_NAME = r"(?P<name>.*?[^\W\d].*?)"
_TOP_LINES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{_NAME}\s*\.{_UNIT}?\s+(?P<depth>{_NUMBER})\s*:.*",
        rf"{_NAME}\s*[,;]\s*(?P<depth>[-+]?[\d.]+)(?:\s*[,;]\s*[-+]?[\d.]*)*",
        rf"{_NAME}(?:\s*[:=\t]\s*|\s\s+)(?P<depth>{_NUMBER}) ?{_UNIT}?(?:\s+{_NUMBER})*",
        rf"{_NAME}\s(?P<depth>[-+]?\d+\.\d+)(?:\s+{_NUMBER})+",
        rf"{_NAME}\s(?P<depth>{_NUMBER}) ?{_UNIT}?",
        rf"(?P<depth>{_NUMBER}) ?{_UNIT}?(?:[\s,;]+{_NUMBER})?[\s,;:]+{_NAME}",
    )
)
_LONGEST_TOP_LINE = 160
_SAMPLE_LINES = 50


@dataclass(frozen=True)
class LasTable:
    """`unread` are the lines in a list of tops that are not a name and a depth."""

    line: int
    headings: tuple[Heading, ...]
    rows: list[Row]
    stated: dict[str, str]
    unread: tuple[int, ...] = ()


def las_table(text: Text, chosen: str, likely: Sequence[str]) -> LasTable:
    """The section that is `chosen`, or else one of the `likely` groups, or else the logs."""
    if not chosen and "tops" in likely and (tops := las_tops(text)):
        return tops
    sections = find_sections(text)
    tables = [section for section in sections if section.kind == "data"]
    if not tables:
        raise InputError(text.path, "the file has a header but no data: there is no ~ASCII section")
    wanted = [chosen.casefold()] if chosen else likely
    named = [s for s in tables if {s.group.casefold(), _GROUPS.get(s.group)}.intersection(wanted)]
    if chosen and not named:
        groups = ", ".join(dict.fromkeys(section.group.title() for section in tables))
        raise ColumnsUnclear(text.path, f"there is no section '{chosen}'; choose one of {groups}")
    if not named and "tops" in likely:
        raise InputError(text.path, "this LAS file has no section of tops")
    return _defined(text, sections, named or [s for s in tables if s.group == "LOG"][:1] or tables[:1])


def las_tops(text: Text) -> LasTable | None:
    sections = find_sections(text)
    if tables := [section for section in sections if is_tops(section) and section.kind == "data"]:
        return _defined(text, sections, tables[:1])
    lists = (_listed_tops(text, sections, s) for s in sections if is_tops(s) or s.kind == "other")
    return next(filter(None, lists), None)


def _items(text: Text, sections: Sequence[Section], *kinds: str) -> dict[str, Item]:
    """Of the well and its logs, and of the tops."""
    chosen = [s for s in sections if s.kind in kinds and s.group in ("LOG", "TOPS")]
    return by_mnemonic([item for section in chosen for item in read_items(text, section, [])])


def _stated(header: dict[str, Item]) -> dict[str, str]:
    def value(*names: str) -> str:
        return next((header[name].value for name in names if name in header and header[name].value), "")

    unit = length_unit(header["STRT"].unit) if "STRT" in header else None
    facts = {"well": value("WELL"), "uwi": value("UWI", "API"), "depth_unit": unit or ""}
    return {key: fact for key, fact in facts.items() if fact}


def _lines(text: Text, section: Section) -> Iterator[tuple[int, str]]:
    for first, lines, _ in text.blocks(section.start, section.end, section.line + 1):
        yield from ((n, line.strip()) for n, line in enumerate(lines, first) if line.strip("-=_*# \t"))


def _defined(text: Text, sections: Sequence[Section], tables: Sequence[Section]) -> LasTable:
    definitions = [section for section in sections if section.kind == "curve"]
    definition = definition_of(tables[0], definitions)
    curves = read_items(text, definition, []) if definition else []
    if definition is None or not curves:
        raise InputError(text.path, "no section says what the columns are", tables[0].line)
    header = _items(text, sections, "version", "well", "parameter")
    about = {name: item.value.upper() for name, item in header.items()}
    own = [table for table in tables if definition_of(table, definitions) is definition]
    lines = [row for table in own for row in _lines(text, table) if not row[1].startswith("#")]
    sample = [line for _, line in lines[:_SAMPLE_LINES]]
    separator = best_separator(sample, len(curves), _SEPARATORS.get(about.get("DLM", "")))[0]
    wrapped = about.get("WRAP", "").startswith("Y") and tables[0].group == "LOG"
    null = parse_number(about.get("NULL", ""))
    rows: list[Row] = []
    for number, line in lines:
        cells = fitted_cells(line, separator, len(curves))
        cells = ["" if null is not None and parse_number(cell) == null else cell for cell in cells]
        if wrapped and rows and len(rows[-1][1]) < len(curves):
            rows[-1][1].extend(cells)
        else:
            rows.append((number, cells))
    names = _COLUMNS | ({"TOPT": "TVD"} if _VERTICAL.search(about.get("TOPDR", "")) else {})
    headings = tuple(
        Heading(names.get(item.mnemonic.upper(), item.mnemonic), _symbol(item.unit)) for item in curves
    )
    return LasTable(definition.line, headings, rows, _stated(header))


def _symbol(spelling: str) -> str:
    unit = find_unit(spelling)
    return unit.symbol if unit else spelling


def _listed_tops(text: Text, sections: Sequence[Section], section: Section) -> LasTable | None:
    """In ~Other, only the run of names and depths under a title that calls them tops."""
    own_section = is_tops(section)
    above = [section.title] if own_section or re.search(r"(?i)\btops\b", section.title) else []
    rows: list[Row] = []
    unread = []
    for number, line in _lines(text, section):
        line = line[:_LONGEST_TOP_LINE]
        if not above:
            above = [line] if _TOPS_TITLE.fullmatch(line) else []
            continue
        is_comment = line.startswith("#")
        if rows and not own_section and number > rows[-1][0] + 1:
            break
        match = next(filter(None, (form.fullmatch(line) for form in _TOP_LINES)), None)
        if match and not is_comment:
            unit = match.groupdict().get("unit") or ""
            rows.append((number, [match["name"].strip("\"' "), f"{match['depth']} {unit}".strip()]))
        elif not rows:
            above.append(line)
            # A title, names and units; after more than that, the text is about something else.
            if not own_section and len(above) > 3:
                return None
        elif not is_comment:
            unread.append(number)
    if not rows:
        return None
    words = " ".join(above)
    # The first number on a line is the one that was read, so the first kind of depth named is its kind.
    kind = re.search(rf"{_VERTICAL.pattern}|\bmd\b|measured|depth(?!\W*(tvd|ss|sub))", words)
    depth = "TVD" if kind and _VERTICAL.match(kind[0]) else "Top MD"
    bracketed = re.search(r"(?i)[(\[](m|ft?|feet|met(?:er|re)s)[)\]]", words)
    unit = length_unit(bracketed[1]) if bracketed else stated_facts(above).get("depth_unit")
    stated = _stated(_items(text, sections, "well"))
    return LasTable(
        section.line, (Heading("Horizon"), Heading(depth, unit or "")), rows, stated, tuple(unread)
    )
