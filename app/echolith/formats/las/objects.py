"""Wells from lasio's objects, and exports as such objects."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.assemble import Column, assemble_well
from echolith.formats.las.depth import check_range, depth_column, depth_unit
from echolith.formats.las.header import Item, unit_dot, values_first
from echolith.formats.las.reader import by_mnemonic, las_log
from echolith.formats.las.writer import CREDIT, Entry, las_content
from echolith.formats.options import ReadOptions
from echolith.formats.text.column_names import is_identifier_name, length_unit
from echolith.formats.text.columns import RowLayout, parse_columns
from echolith.formats.text.numbers import number_style
from echolith.model.export import Export
from echolith.model.report import Finding
from echolith.model.units import find_unit
from echolith.model.well import Well

if TYPE_CHECKING:
    import lasio

# Stands for the file in errors, and names a well that has no name.
_SOURCE = Path("LASFile")
_NAMES = ("WELL", "UWI", "API")
# A leading zero marks a code, which must stay text.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


def well_from_lasio(las: "lasio.LASFile", options: ReadOptions | None = None) -> Well:
    """The well that reading the file would give, as far as lasio kept it. `las` is not changed."""
    options = options or ReadOptions()
    findings: list[Finding] = []
    _check_rows(las)
    well_items = values_first(_items(las.well), 2.0)
    well = by_mnemonic(well_items)
    curves = [_with_whole_name(item) for item in _items(las.curves)]
    place = depth_column(_SOURCE, curves, well, options, findings)
    if not any(length_unit(item.unit) for item in (curves[place], *well.values())):
        options = replace(options, depth_unit=options.depth_unit or las.index_unit)
    unit = depth_unit(_SOURCE, curves[place], well, options, findings)
    index = _values(curves[place].mnemonic, las.curves[place].data, findings)
    if isinstance(index, list):
        cause = f"the depth column {curves[place].mnemonic} holds text such as '{index[0][:40]}'"
        raise InputError(_SOURCE, cause)
    columns = [
        Column(item.mnemonic, item.unit, _values(item.mnemonic, curve.data, findings), item.description)
        for n, (item, curve) in enumerate(zip(curves, las.curves, strict=True))
        if n != place
    ]
    findings += check_range(index, unit, well, options)
    log = las_log(index, unit, columns, None, well_items, _items(las.params), findings)
    return replace(assemble_well(_SOURCE, log, options, findings), sources=())


def export_to_lasio(export: Export) -> "lasio.LASFile":
    """The header and the values of the LAS file that `write_export` writes. Missing numbers are NaN."""
    import lasio

    if not len(export.depth):
        raise InputError(_SOURCE, "there is nothing to write: no sample lies in the depth range")
    content = las_content(export)
    columns = [
        *(
            _as_written(values, form)
            for values, (form, _) in zip(content.numbers, content.formats, strict=True)
        ),
        *(np.array(words) for words in content.words),
    ]
    las = lasio.LASFile()
    for title, entries in content.sections.items():
        if title == "Curves":
            items = [lasio.CurveItem(*entry, data) for entry, data in zip(entries, columns, strict=True)]
        else:
            items = [lasio.HeaderItem(*_typed(entry)) for entry in entries]
        las.sections[title] = lasio.SectionItems(items)
        las.sections[title].mnemonic_transforms = True
        las.sections[title].assign_duplicate_suffixes()
    las.other = CREDIT
    las.index_unit = export.depth_unit.upper()
    # Without this, lasio's writer would give irregular depths a STEP.
    las.index_initial = las.index.copy()
    return las


def _check_rows(las: "lasio.LASFile") -> None:
    if not len(las.curves):
        raise InputError(_SOURCE, "it has no curves")
    first = las.curves[0]
    if not np.ndim(first.data) or not len(first.data):
        raise InputError(_SOURCE, "it has a header but no data rows")
    for curve in las.curves:
        if np.shape(curve.data) != (len(first.data),):
            cause = f"{curve.mnemonic} doesn't have one value for each of the {len(first.data)} rows"
            raise InputError(_SOURCE, cause)


def _items(section: Iterable[Any]) -> list[Item]:
    items = []
    for item in section:
        # A new LASFile has STRT, STOP and STEP of NaN in metres, which say nothing about its depths.
        unset = isinstance(item.value, float) and np.isnan(item.value)
        unit, value = ("", "") if unset else (_text(item.unit), _text(item.value))
        items.append(Item(_text(item.original_mnemonic), unit, value, _text(item.descr)))
    return items


def _text(value: object) -> str:
    return "" if value is None else str(value).strip()


def _with_whole_name(curve: Item) -> Item:
    """lasio cuts A2.0M0.5N.OHMM at its first dot."""
    if "." not in curve.unit or find_unit(curve.unit):
        return curve
    whole = f"{curve.mnemonic}.{curve.unit}"
    dot = unit_dot(whole)
    return (
        replace(curve, mnemonic=whole[:dot], unit=whole[dot + 1 :]) if find_unit(whole[dot + 1 :]) else curve
    )


def _values(name: str, data: Any, findings: list[Finding]) -> Floats | list[str]:
    """A copy of a column. lasio leaves all of it as text if one cell is, so text is parsed as in a file."""
    column = np.asarray(data)
    if column.dtype.kind in "fiub":
        numbers = np.ma.filled(np.ma.array(data, dtype=np.float64, copy=True), np.nan)
        if is_identifier_name(name):
            return ["" if np.isnan(number) else f"{number:.15g}" for number in numbers]
        return np.asarray(numbers)
    cells = [" ".join(_text(cell).split()) for cell in column]
    rows = [f"0\t{cell}" for cell in cells]
    style = number_style(_SOURCE, [(row, ["0", cell]) for row, cell in enumerate(cells[:1000], 1)])
    found: list[Finding] = []
    table = parse_columns(
        lambda: [(range(1, len(rows) + 1), rows)],
        len(rows),
        RowLayout(["", name], "\t", style),
        [1] if is_identifier_name(name) else [],
        found,
    )
    findings += [replace(finding, line=None) for finding in found]
    return cells if 1 in table.texts else table.numbers[1]


def _as_written(values: Floats, number_format: str) -> Floats:
    text = f"{number_format} " * len(values) % tuple(np.where(np.isfinite(values), values, np.nan).tolist())
    return np.array(text.split(), dtype=np.float64)


def _typed(entry: Entry) -> tuple[str, str, str | float, str]:
    """Numbers are numbers, as lasio gives them, but well 007 is not well 7."""
    name, unit, value, description = entry
    if name.upper() in _NAMES or not _PLAIN_NUMBER.fullmatch(value):
        return entry
    return name, unit, int(value) if value.lstrip("-").isdigit() else float(value), description
