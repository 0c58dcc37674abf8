"""Finds the column that tells a table's wells apart, and picks one well's rows by name, UWI or API number."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import accumulate

from echolith.errors import InputError
from echolith.formats.tables.header import Heading
from echolith.formats.tables.table import Table
from echolith.model.curve import Curve
from echolith.model.report import Finding
from echolith.model.roles import plain_mnemonic
from echolith.model.units import find_unit
from echolith.model.well import Well

_WELL = (
    r"WELL(?:BORE)?|WLB|BORE ?HOLE|(?:DRILL ?)?HOLE(?= ?(?:ID|NAME|NO))|BHID|UWI|UWBI|UWN|OTWOR|ODWIERT"
    r"|СКВАЖИН[АЫ]|СКВ|POZO|POCO|PUITS|BOHRUNG|BORING|BOORGAT|BRØNN(?:BANE)?|井号|井名"
)
_LABEL = (
    r"NAMES?|ID|IDENTIFIER|NO|NR|NUM|NUMBER|CODE|LABEL|COMMON|UNIQUE|OFFICIAL|SHORT|LEGAL|NPDID|API|\d\d"
    r"|NAZWA|НОМЕР|ИМЯ|NOMBRE|NOME?|DEL?|D[OU]"
)
_WELL_HEADING = re.compile(rf"(?:(?:{_LABEL}) ?)*(?:{_WELL})(?: ?(?:{_LABEL}|{_WELL}))*")
_API_HEADING = re.compile(rf"API(?: ?(?:{_LABEL}|WELL|UWI))*")
# State, county and well, then the sidetrack and the event. A spreadsheet drops a state's leading zero.
_API = re.compile(r"(?:US)?(\d\d?)[- .]?(\d{3})[- .]?(\d{5})(?:[- .]?(\d\d)(?:[- .]?(\d\d))?)?")
_WHOLE_API, _API_OF_BORE, _API_OF_WELL = 14, 12, 10
# Western Canada: exception, subdivision, section, township, range, meridian and event.
_LAND_SURVEY = re.compile(r"1?(\w\d)[/ ]?(\d\d)-?(\d\d)-?(\d{3})-?(\d\d) ?W(\d)[/ ]?0?(\d)")
_NUMBER_ITEMS = ("UWI", "API", "APIN", "UWID", "UBID")
_ABOUT_WELL = re.compile(
    r"TOPS?|PICK|MARKER|HORIZON|SURFACE|FORMATION|FM|UNIT|ZONE|TYPE|STATUS|CLASS|SECTION|DATE|SYMBOL|OPERATOR"
)
_LISTED_WELLS = 5
_SHORTEST_TELLING_NAME = 4


@dataclass(frozen=True)
class KnownWell:
    """What a log says of its well. `numbers` are its UWI and API number; `depths`, in m, its logged range."""

    name: str = ""
    numbers: tuple[str, ...] = ()
    depths: tuple[float, float] | None = None
    sonic: Curve | None = None
    # That of the header's elevation. A log indexed in tenths of an inch may belong to a metric well.
    height_unit: str = ""


# A well's name alone will do.
Wanted = KnownWell | str | None


def known_well(well: Well | Wanted) -> KnownWell:
    if isinstance(well, KnownWell):
        return well
    if not isinstance(well, Well):
        return KnownWell(well or "")
    items = filter(None, map(well.header_item, _NUMBER_ITEMS))
    numbers = tuple(item.value.strip() for item in items if re.search(r"[1-9]", item.value))
    depths = (float(well.depth[0]), float(well.depth[-1])) if well.curves and len(well.depth) else None
    height = well.header_item("EKB", "EDF", "ELZ", "APD", "EREF", "EGL")
    unit = find_unit(height.unit) if height else None
    return KnownWell(well.name, numbers, depths, well.by_role("sonic"), unit.symbol if unit else "")


def _api_digits(text: str) -> str:
    match = _API.fullmatch(text.strip().removesuffix(".0"))
    return match[1].zfill(2) + "".join(match.groups("00")[1:]) if match else ""


def well_key(name: str) -> str:
    """15/9-13 and 15_9-13 are one well, and so are L07-04 and L7-4; 15/9-1 3 is another."""
    if digits := _api_digits(name):
        return digits
    plain = plain_mnemonic(name)
    if match := _LAND_SURVEY.fullmatch(plain):
        return "W".join(match.groups())
    parts = re.findall(r"\d+|[^\W\d_]+", plain)
    key = " ".join(part.lstrip("0") or "0" for part in parts).removeprefix("NO ")
    return re.sub(r" NO (?=\d)", " ", key)


def named_key(keys: Iterable[str], well_name: str) -> str | None:
    """A log's header may add the field to the name: "15/9-13 Sleipner East"."""
    wanted = well_key(well_name)
    return max(
        (key for key in keys if key and re.match(rf"{re.escape(key)}($| [^\W\d]{{3}})", wanted)),
        key=len,
        default=None,
    )


def _match(keys: Collection[str], well: KnownWell) -> tuple[str, bool] | None:
    """The well's key among these, and whether it is beyond doubt."""
    spellings = (*well.numbers, well.name)
    for key in map(well_key, spellings):
        if key and key in keys:
            return key, True
    for length in (_API_OF_BORE, _API_OF_WELL):
        for digits in filter(None, map(_api_digits, spellings)):
            alike = [key for key in keys if len(key) == _WHOLE_API and key[:length] == digits[:length]]
            if len(alike) == 1:
                return alike[0], length == _API_OF_BORE
    named = named_key(keys, well.name)
    return (named, False) if named else None


def is_well_heading(heading: Heading) -> bool:
    return bool(_WELL_HEADING.fullmatch(" ".join(heading.words)))


def _or_above(above: str, key: str) -> str:
    return key or above


def _keys(table: Table, column: int) -> list[str]:
    texts = table.texts(column)
    keys = {text: well_key(text) for text in set(texts)}
    # People often name the well on its first row only.
    return list(accumulate((keys[text] for text in texts), _or_above))


def well_columns(table: Table, taken: Collection[int | None] = ()) -> list[int]:
    """Every column that names or numbers wells. API is also a unit, so its values must be API numbers."""

    def tells_wells(column: int) -> bool:
        heading = table.headings[column]
        if _API_HEADING.fullmatch(" ".join(heading.words)):
            return any(_api_digits(cells[column]) for _, cells in table.rows[:500])
        return is_well_heading(heading) and any(cells[column] for _, cells in table.rows)

    return [n for n in range(len(table.headings)) if n not in taken and tells_wells(n)]


def well_column(table: Table, well: Wanted = None, taken: Collection[int | None] = ()) -> int | None:
    """The column that holds this well; of several, the one that tells most wells apart, names first."""

    def merit(column: int) -> tuple[bool, bool, int, bool]:
        keys = set(_keys(table, column))
        match = _match(keys, known_well(well))
        return bool(match), bool(match and match[1]), len(keys), not table.is_numeric(column)

    return max(well_columns(table, taken) or _likely_columns(table, well, taken), key=merit, default=None)


def _likely_columns(table: Table, well: Wanted, taken: Collection[int | None]) -> list[int]:
    """Under a heading that isn't known: those that hold this well, or else words about a well."""
    if table.header_line is None:
        return []
    known = known_well(well)
    # A short name, such as 1 or A, could as well be that of a core or a zone.
    keys = {well_key(text) for text in (known.name, *known.numbers) if len(text) >= _SHORTEST_TELLING_NAME}
    free = [n for n in range(len(table.headings)) if n not in taken]
    worded = [n for n in free if not table.is_numeric(n)]
    numbered = [n for n in free if n not in worded and _api_digits(table.rows[0][1][n])]
    holding = [n for n in (*worded, *numbered) if keys.intersection(_keys(table, n)) - {""}]
    headings = {n: table.headings[n].words for n in worded}
    return holding or [
        n
        for n, words in headings.items()
        if any(re.fullmatch(_WELL, word) for word in words) and not any(map(_ABOUT_WELL.fullmatch, words))
    ]


def holds_well(table: Table, column: int, well: Wanted) -> bool:
    return _match(set(_keys(table, column)), known_well(well)) is not None


def _listed(spellings: Collection[str]) -> str:
    others = " and others" if len(spellings) > _LISTED_WELLS else ""
    return ", ".join(list(spellings)[:_LISTED_WELLS]) + others


def _other_well(content: str, spelling: str, well: KnownWell) -> Finding:
    return Finding(
        "warning",
        f"The {content} are those of {spelling}; the well is {well.name}.",
        code="table.other_well",
        action="Check that both names mean the same well.",
    )


def _refuse_namesakes(table: Table, column: int, rows: list[int], name: str, content: str) -> None:
    """Two wells of one name, or a well and its sidetrack, differ in another column."""
    for other in well_columns(table, [column]):
        texts = table.texts(other)
        spellings = {
            _api_digits(text)[:_API_OF_BORE] or well_key(text): text for row in rows if (text := texts[row])
        }
        is_number = _api_digits(name) or _LAND_SURVEY.fullmatch(plain_mnemonic(name))
        if len(spellings) > 1 and not is_number:
            cause = f"the table has {content} of {len(spellings)} wells called {name}"
            raise InputError(
                table.path, f"{cause} ({_listed(spellings.values())}); keep the rows of one in a file"
            )


def rows_of_well(
    table: Table, column: int | None, well_name: Wanted, findings: list[Finding], content: str = "tops"
) -> list[int]:
    well = known_well(well_name)
    if column is None:
        stated = [text for fact in ("well", "uwi") if (text := table.stated.get(fact))]
        if stated and well.name and _match(set(map(well_key, stated)), well) is None:
            findings.append(_other_well(content, stated[0], well))
        return list(range(len(table.rows)))
    rows: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    for row, (key, text) in enumerate(zip(_keys(table, column), table.texts(column), strict=True)):
        rows.setdefault(key, []).append(row)
        spellings.setdefault(key, text)
    match = _match(rows, well)
    if match is None and len(rows) > 1:
        called = " or ".join(dict.fromkeys(filter(None, (well.name, *well.numbers))))
        cause = f"none of them is {called}" if called else "no well was chosen"
        raise InputError(
            table.path,
            f"the table has {content} of {len(rows)} wells ({_listed(spellings.values())}), and {cause}",
        )
    wanted, certain = match or (next(iter(rows)), False)
    _refuse_namesakes(table, column, rows[wanted], spellings[wanted], content)
    if well.name and wanted and not certain:
        findings.append(_other_well(content, spellings[wanted], well))
    if len(rows) > 1:
        findings.append(
            Finding(
                "info",
                f"The table has {len(rows)} wells, among them {spellings[wanted]}.",
                code="table.several_wells",
            )
        )
    return rows[wanted]
