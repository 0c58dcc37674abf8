"""Reads the log sets of a LIS 79 file through dlisio."""

from collections.abc import Iterator
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from echolith.formats.frames.channels import as_column, as_index, as_text, header_items
from echolith.formats.frames.frame import ABSENT, Frame, scaled_unit
from echolith.model.report import Finding
from echolith.model.units import si_factor

# Representation codes of numbers and text. The rest are bit masks and contractors' raw blocks.
_READABLE_CODES = (49, 50, 56, 65, 66, 68, 70, 73, 79)
_BYTE_CODE = 66
_PARAMETER_TABLES = ("CONS", "SONI")
_UPWARD, _DOWNWARD = 1, 255


def lis_frames(path: str, encoding: str | None, handler: object) -> Iterator[Frame]:
    from dlisio import lis

    with lis.load(path, error_handler=handler) as files:
        for file_number, file in enumerate(files, 1):
            tables = list(_table_rows(file, encoding))
            header = header_items(
                (row["MNEM"], row.get("unit") or row.get("TUNI", ""), row["VALU"], row.get("DEFI", ""))
                for table, row in tables
                if table in _PARAMETER_TABLES and "MNEM" in row and "VALU" in row
            )
            meanings = {row["MNEM"]: row["DEFI"] for _, row in tables if "MNEM" in row and "DEFI" in row}
            name = as_text(file.header().file_name, encoding) if file.header() else ""
            frames = []
            for layout in file.data_format_specs():
                empty = Frame("", name, np.empty(0), header=header)
                try:
                    frames.append(_filled(empty, file, layout, meanings, encoding))
                except (ValueError, RuntimeError, TypeError) as error:
                    frames.append(replace(empty, fault=f"is damaged ({as_text(error)[:160]})"))
            # Tapes carry each format record twice for safety; the first copy has no rows.
            kept = [frame for frame in frames if frame.fault or len(frame.index)] or frames[:1]
            for number, frame in enumerate(kept, 1):
                yield replace(frame, key=f"{file_number}/{number}")


def _table_rows(file: Any, encoding: str | None) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row with its table's name. "unit" is that of the row's value."""
    for record in (*file.job_identification(), *file.wellsite_data()):
        blocks = [
            [as_text(part, encoding) for part in (block.mnemonic, block.component, block.units)]
            for block in record.components()
        ]
        if not record.isstructured():
            yield from (("CONS", {"MNEM": name, "VALU": value, "unit": unit}) for name, value, unit in blocks)
            continue
        rows: list[dict[str, str]] = []
        for name, value, unit in blocks[1:]:
            if name == blocks[1][0]:
                rows.append({})
            rows[-1] |= {name: value, "unit": unit} if name == "VALU" else {name: value}
        yield from ((blocks[0][1], row) for row in rows)


def _filled(empty: Frame, file: Any, layout: Any, meanings: dict[str, str], encoding: str | None) -> Frame:
    from dlisio import lis

    readable = _readable_layout(layout)
    # In mode 0 the first channel is the depth; in mode 1 each record starts with one.
    numbered = list(enumerate(layout.specs))[0 if layout.depth_mode == 1 else 1 :]
    channels = [(place, spec) for place, spec in numbered if readable.specs[place].reserved_size > 0]
    rates = sorted({1, *(spec.samples for _, spec in channels)})
    tables = {rate: lis.curves(file, readable, sample_rate=rate) for rate in rates}
    by_rate = {}
    for rate, rows in tables.items():
        named = [(as_text(s.mnemonic, encoding), place, s) for place, s in channels if s.samples == rate]
        by_rate[rate] = tuple(
            as_column(name, as_text(spec.units, encoding), meanings.get(name, ""), rows[str(place)], encoding)
            for name, place, spec in named
        )
    findings = tuple(
        Finding(
            "warning",
            f"{as_text(spec.mnemonic, encoding)} was left out: it is raw data, not numbers.",
            code="lis.raw_channel",
            action="If you need the channel, ask for it as numbers in DLIS or LAS.",
        )
        for _, spec in numbered
        if spec.reprc not in _READABLE_CODES
    )
    absent = layout.absent_value
    return replace(
        empty,
        index=as_index(tables[1][tables[1].dtype.names[0]]),
        index_name=as_text(layout.index_mnem, encoding),
        index_unit=as_text(layout.index_units, encoding),
        columns=by_rate.pop(1),
        fast=tuple(by_rate.items()),
        nulls=(float(absent) if isinstance(absent, int | float) else ABSENT,),
        findings=findings,
    )


def _readable_layout(layout: Any) -> SimpleNamespace:
    """The format record with its channels numbered, and those that dlisio would refuse marked to skip."""
    specs = [
        SimpleNamespace(mnemonic=str(place), reprc=s.reprc, samples=s.samples, reserved_size=s.reserved_size)
        if s.reprc in _READABLE_CODES and s.reserved_size > 0
        else SimpleNamespace(mnemonic="", reprc=_BYTE_CODE, samples=1, reserved_size=-abs(s.reserved_size))
        for place, s in enumerate(layout.specs)
    ]
    return SimpleNamespace(
        specs=specs,
        info=layout.info,
        depth_mode=layout.depth_mode,
        depth_reprc=layout.depth_reprc,
        default_index_mnem="DEPT",
        directional_spacing=lambda: _spacing(layout),
    )


def _spacing(layout: Any) -> float:
    """The signed step between rows in the unit of the depth, which need not be the step's own."""
    if layout.spacing is None or layout.direction not in (_UPWARD, _DOWNWARD):
        raise ValueError("it gives one depth for each record, but no step or direction")
    step = abs(float(layout.spacing)) * (-1 if layout.direction == _UPWARD else 1)
    own, depth = (scaled_unit(as_text(unit), "length") for unit in (layout.spacing_units, layout.index_units))
    if own and depth and own != depth:
        step *= own[0] * si_factor(own[1]) / (depth[0] * si_factor(depth[1]))
    return round(step, 9)
