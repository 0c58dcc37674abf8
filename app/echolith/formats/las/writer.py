"""Writes LAS 2.0, one line for each depth. lasio lays out the header lines; the rows are our own."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from echolith import __version__
from echolith.arrays import Floats
from echolith.formats.las.header import INDEX_ITEMS
from echolith.formats.nulls import equals_null
from echolith.formats.tables.csv_out import encoding_for
from echolith.formats.text.number_formats import DEPTH_DECIMALS, fixed_format, formatted_rows
from echolith.model.export import Export
from echolith.model.units import all_units, convert

# Mnemonic, unit, value and description.
Entry = tuple[str, str, str, str]

_NULLS = (-999.25, -9999.25, -99999.25, -999999.25)
# The standard requires these lines; where it gives a choice, any of the names will do.
_REQUIRED = (
    (("COMP",), "Company"),
    (("FLD",), "Field"),
    (("LOC",), "Location"),
    (("CTRY", "PROV", "CNTY", "STAT"), "Country"),
    (("SRVC",), "Service company"),
    (("DATE",), "Log date"),
    (("UWI", "API"), "Unique well identifier"),
)
_OWN_PARAMETER = re.compile(r"(METHOD|LITH|HORIZON)_-?\d+")
_SETTING_MARK = "Echolith setting"
# Characters. One long name or value must not widen every line of its section.
_WIDEST_PADDING = 40
_VERSION = (
    ("VERS", "", "2.0", "CWLS log ASCII standard, version 2.0"),
    ("WRAP", "", "NO", "One line per depth step"),
)
CREDIT = f"Written by Echolith {__version__}."


@dataclass(frozen=True, eq=False)
class LasContent:
    """What a LAS file of an export holds. The curve section lists the `numbers`, then the `words`."""

    sections: dict[str, list[Entry]]
    numbers: list[Floats]
    formats: list[tuple[str, int]]
    words: list[list[str]]
    null: float


def las_content(export: Export) -> LasContent:
    depth = np.round(export.depth, DEPTH_DECIMALS)
    numbers = [depth, *(curve.values for curve in export.curves)]
    null = next(
        (n for n in _NULLS if not any(equals_null(values, n).any() for values in numbers)), _NULLS[-1]
    )
    names = _unique(["DEPT", *(curve.name for curve in export.curves), *(text.name for text in export.texts)])
    formats = [fixed_format(values, null, len(name)) for name, values in zip(names, numbers, strict=False)]
    # A blank would split a word into two columns.
    words = [
        [re.sub(r"[\s\"'#\x00-\x1f]+", "_", word.strip()) or str(null) for word in text.values]
        for text in export.texts
    ]
    about = [
        (export.depth_unit, "Measured depth"),
        *((curve.unit, curve.description) for curve in export.curves),
        *(("", text.description) for text in export.texts),
    ]
    sections: dict[str, Sequence[Entry]] = {
        "Version": _VERSION,
        "Well": _well_entries(export, depth, null),
        "Curves": [(name, _unit(unit), "", text) for name, (unit, text) in zip(names, about, strict=True)],
        "Parameter": _parameter_entries(export),
    }
    safe = {title: [_safe(*entry) for entry in entries] for title, entries in sections.items()}
    return LasContent(safe, numbers, formats, words, null)


def write_las(export: Export, path: Path) -> None:
    content = las_content(export)
    names = [name for name, *_ in content.sections["Curves"]]
    widths = [*(width for _, width in content.formats), *[0] * len(content.words)]
    headings = " ".join(name.rjust(width) for name, width in zip(names, widths, strict=True))
    header = [line for title, entries in content.sections.items() for line in _section(title, entries)]
    header += ["~Other", CREDIT, f"~A {headings}"]
    row_format = "   " + " ".join(number_format for number_format, _ in content.formats)
    encoding = encoding_for([*header, *(word for column in content.words for word in column)])
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        file.write("\n".join(header) + "\n")
        file.writelines(formatted_rows(content.numbers, row_format, content.words, " ", content.null))


def _well_entries(export: Export, depth: Floats, null: float) -> list[Entry]:
    unit = _unit(export.depth_unit)
    steps = np.diff(depth)
    regular = len(steps) > 0 and np.ptp(steps) < 2.5 * 10.0**-DEPTH_DECIMALS
    carried = [
        (item.mnemonic, item.unit, item.value, item.description)
        for item in export.well.header
        if item.section == "well" and _mnemonic(item.mnemonic).upper() not in (*INDEX_ITEMS, "WELL")
    ]
    present = {entry[0].upper() for entry in carried}
    return [
        ("STRT", unit, _decimal(depth[0]), "First depth"),
        ("STOP", unit, _decimal(depth[-1]), "Last depth"),
        ("STEP", unit, _decimal(steps.mean() if regular else 0, 9), "Depth step, or 0 if it varies"),
        ("NULL", "", str(null), "Null value"),
        ("WELL", "", export.well.name, "Well"),
        *carried,
        *((names[0], "", "", label) for names, label in _REQUIRED if present.isdisjoint(names)),
    ]


def _parameter_entries(export: Export) -> list[Entry]:
    # An earlier export's record describes curves that this one has computed again.
    entries = [
        (item.mnemonic, item.unit, item.value, item.description)
        for item in export.well.header
        if item.section == "parameter"
        and not _OWN_PARAMETER.fullmatch(item.mnemonic)
        and not item.description.startswith(_SETTING_MARK)
    ]
    names = _unique(setting.key.upper() for setting in export.settings)
    for name, setting in zip(names, export.settings, strict=True):
        zone = f" in zone {setting.zone}" if setting.zone else ""
        origin = f" ({setting.origin})" if setting.origin else ""
        entries.append(
            (name, _unit(setting.unit), setting.value, f"{_SETTING_MARK} {setting.key}{zone}{origin}")
        )
    entries += [(f"METHOD_{n}", "", step, equation) for n, (step, equation) in enumerate(export.methods, 1)]
    entries += [(f"LITH_{entry.code}", "", entry.name, f"LITH code {entry.code}") for entry in export.legend]
    unit = export.depth_unit
    entries += [
        (f"HORIZON_{n}", _unit(unit), _decimal(convert(horizon.depth, "m", unit), 4), horizon.name)
        for n, horizon in enumerate(export.horizons, 1)
    ]
    return entries


def _section(title: str, entries: Sequence[Entry]) -> Iterator[str]:
    """Not `LASFile.write`, which puts 0 for a blank value that has a unit, such as an unknown elevation."""
    from lasio import HeaderItem
    from lasio.writer import get_formatter_function

    yield "~Curve" if title == "Curves" else f"~{title}"
    # lasio reads a number and a word after one space as one unit, so two spaces end a unit.
    needed = [len(unit) + 2 + len(value) for _, unit, value, _ in entries]
    middle = min(max(needed, default=0), _WIDEST_PADDING)
    left = min(max((len(name) for name, *_ in entries), default=0), _WIDEST_PADDING)
    for entry, least in zip(entries, needed, strict=True):
        lay_out = get_formatter_function("value:descr", max(left, len(entry[0])) + 1, max(middle, least))
        yield f" {lay_out(HeaderItem(*entry))}".rstrip()


def _safe(name: str, unit: str, value: str, description: str) -> Entry:
    """The last colon ends a value, so a description may have none; no text may start a line."""
    unit = re.sub(r"[\s:]", "", _one_line(unit))
    return _mnemonic(name), unit, _one_line(value), _one_line(description).replace(":", ";")


def _one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029]+", " ", text).strip()


def _mnemonic(name: str) -> str:
    return re.sub(r"[\s.:]+|^[~#]", "_", _one_line(name)) or "UNNAMED"


def _unique(names: Iterable[str]) -> list[str]:
    unique: dict[str, str] = {}
    for stem in map(_mnemonic, names):
        name, copy = stem, 1
        while name.upper() in unique:
            copy += 1
            name = f"{stem}_{copy}"
        unique[name.upper()] = name
    return list(unique.values())


def _unit(symbol: str) -> str:
    unit = all_units().get(symbol)
    return unit.las if unit else symbol


def _decimal(value: float, decimals: int = DEPTH_DECIMALS) -> str:
    return np.format_float_positional(float(value), precision=decimals, trim="0")
