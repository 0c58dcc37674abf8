"""Reads the log sets of a file in the JSON Well Log Format."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from echolith.errors import InputError
from echolith.formats.assemble import Column
from echolith.formats.frames.channels import as_column, as_text, header_items
from echolith.formats.frames.frame import Frame, check_size
from echolith.formats.options import MAX_CURVES, MAX_VALUES, Progress
from echolith.formats.text.decoding import Text

_HEADER = {
    "well": ("WELL", "Well"),
    "wellbore": ("WELLBORE", "Wellbore"),
    "field": ("FLD", "Field"),
    "country": ("CTRY", "Country"),
    "date": ("DATE", "Date"),
    "operator": ("COMP", "Company"),
    "serviceCompany": ("SRVC", "Service company"),
    "runNumber": ("RUN", "Run number"),
    "elevation": ("ELEV", "Elevation"),
    "source": ("SOURCE", "Source"),
}


def json_frames(text: Text, progress: Progress) -> list[Frame]:
    try:
        document = json.loads(text.decode(), strict=False)
    except json.JSONDecodeError as error:
        raise InputError(text.path, f"this is not valid JSON: {error.msg}", error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError(text.path, "the JSON is nested too deeply or has a number too long") from None
    sets = document if isinstance(document, list) else [document]
    if not any(isinstance(log, dict) and "curves" in log for log in sets):
        raise InputError(text.path, 'this JSON file is not a well log: it has no log set with "curves"')
    frames = []
    for number, log in enumerate(sets, 1):
        progress(0.4 + 0.5 * (number - 1) / len(sets))
        log = log if isinstance(log, dict) else {}
        header = log["header"] if isinstance(log.get("header"), dict) else {}
        empty = Frame(str(number), as_text(header.get("name")), np.empty(0))
        try:
            frames.append(_filled(replace(empty, header=header_items(_entries(header))), log, header))
        except ValueError as error:
            frames.append(replace(empty, fault=str(error)))
    check_size(text.path, frames)
    return frames


def _entries(header: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    for key, (mnemonic, description) in _HEADER.items():
        yield mnemonic, "", as_text(header.get(key)), description
    # Tables carry the parameters of the LAS, LIS or DLIS file that this one was made from.
    for table in header.values():
        if not isinstance(table, dict) or not isinstance(table.get("objects"), dict):
            continue
        attributes = table.get("attributes")
        names = [as_text(name).lower() for name in attributes] if isinstance(attributes, list) else []
        for mnemonic, cells in table["objects"].items():
            row = dict(zip(names, map(as_text, cells if isinstance(cells, list) else ()), strict=False))
            value = row.get("value") or row.get("values") or row.get("valu", "")
            unit = row.get("unit") or row.get("units") or row.get("tuni", "")
            yield as_text(mnemonic), unit, value, row.get("description") or row.get("long-name", "")


def _filled(empty: Frame, log: dict[str, Any], header: dict[str, Any]) -> Frame:
    """Raises ValueError with the frame's fault."""
    curves, rows = log.get("curves"), log.get("data")
    if not isinstance(curves, list) or not curves or not all(isinstance(curve, dict) for curve in curves):
        raise ValueError("has no list of curve definitions")
    if len(curves) > MAX_CURVES:
        raise ValueError(f"has more than the limit of {MAX_CURVES:,} curves")
    if not rows and header.get("dataUri"):
        raise ValueError("keeps its values in a separate file (dataUri), which is not supported")
    if not isinstance(rows, list) or not rows:
        raise ValueError("has no rows")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != len(curves):
            raise ValueError(f"does not have one value for each of its {len(curves)} curves in row {number}")
    index, *columns = map(_column, curves, zip(*rows, strict=True))
    if isinstance(index.values, list) or index.values.ndim > 1:
        kind = "time" if curves[0].get("valueType") == "datetime" else index.name
        raise ValueError(f"is indexed by {kind}, not by depth")
    depth = index.values.astype(np.float64)
    return replace(empty, index=depth, index_name=index.name, index_unit=index.unit, columns=tuple(columns))


def _column(curve: dict[str, Any], cells: tuple[Any, ...]) -> Column:
    name, unit, description = (as_text(curve.get(key)) for key in ("name", "unit", "description"))
    if curve.get("valueType") in ("string", "datetime"):
        return Column(name, unit, [as_text(cell) for cell in cells], description)
    width = next((len(cell) for cell in cells if isinstance(cell, list)), 0)
    if width * len(cells) > MAX_VALUES:
        raise ValueError(f"has more than the limit of {MAX_VALUES:,} values")
    absent = [None] * width if width else None
    filled = [absent if cell is None or cell == "" else cell for cell in cells]
    try:
        return as_column(name, unit, description, np.array(filled, dtype=np.float64))
    except (ValueError, TypeError, OverflowError):
        row = next((number for number, cell in enumerate(filled, 1) if not _fits(cell, width)), 1)
        wanted = f"a list of {width} numbers" if width else "a number"
        raise ValueError(f"has a value of {name} that is not {wanted} in row {row}") from None


def _fits(cell: Any, width: int) -> bool:
    try:
        return np.array(cell, dtype=np.float64).shape[:1] == ((width,) if width else ())
    except (ValueError, TypeError, OverflowError):
        return False
