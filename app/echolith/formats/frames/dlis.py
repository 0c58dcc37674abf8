"""Reads the frames of a DLIS (RP66 version 1) file through dlisio."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from echolith.formats.assemble import Column
from echolith.formats.frames.channels import as_column, as_index, as_text, header_items
from echolith.formats.frames.frame import Frame, scaled_unit
from echolith.model.report import Finding
from echolith.model.units import si_factor

_ORIGIN = (
    ("WELL", "well_name", "Well"),
    ("UWI", "well_id", "Unique well identifier"),
    ("FLD", "field_name", "Field"),
    ("COMP", "company", "Company"),
    ("SRVC", "producer_name", "Service company"),
)
_MOST_RECEIVERS, _FEWEST_SAMPLES = 32, 64
_DEPTH_NAME = re.compile(r"(?i)T?DEP|MD$")
_DEPTH_TYPE = re.compile(r"DEPTH|^MD$|^TVD")
# RP66's index types that are known to be no depth, whatever the channel is called.
_OTHER_TYPE = re.compile(r"DRIFT|TIME")


def dlis_frames(path: str, encoding: str | None, handler: object) -> Iterator[Frame]:
    from dlisio import dlis

    with dlis.load(path, error_handler=handler) as files:
        for file_number, file in enumerate(files, 1):
            header = header_items(_entries(file, encoding))
            for number, frame in enumerate(file.frames, 1):
                empty = Frame(f"{file_number}/{number}", as_text(frame.name, encoding), np.empty(0))
                try:
                    yield _filled(replace(empty, header=header), frame, encoding)
                except (ValueError, RuntimeError, TypeError, AttributeError, KeyError) as error:
                    yield replace(empty, fault=f"is damaged ({as_text(error)[:160]})")


def _unit_of(item: Any, attribute: str) -> str:
    return as_text(item.attic[attribute].units) if attribute in item.attic.keys() else ""  # noqa: SIM118


def _long_name(item: Any, encoding: str | None) -> str:
    return as_text(getattr(item.long_name, "quantity", item.long_name), encoding)


def _entries(file: Any, encoding: str | None) -> Iterator[tuple[str, str, str, str]]:
    for origin in file.origins[:1]:
        for mnemonic, attribute, description in _ORIGIN:
            yield mnemonic, "", as_text(getattr(origin, attribute), encoding), description
    for item in file.parameters:
        # The raw values, since dlisio refuses those that disagree with their stated dimension.
        value = as_text(item["VALUES"], encoding)
        yield as_text(item.name, encoding), _unit_of(item, "VALUES"), value, _long_name(item, encoding)


def _filled(empty: Frame, frame: Any, encoding: str | None) -> Frame:
    if not frame.channels:
        return replace(empty, fault="has no channels")
    if any(channel is None for channel in frame.channels):
        return replace(empty, fault="lists a channel that the file does not describe")
    index, *channels = frame.channels
    index_name, index_unit = as_text(index.name, encoding), as_text(index.units, encoding)
    index_type = as_text(frame.index_type, encoding).upper()
    if fault := _index_fault(index_type, index_name, index_unit):
        unread = (Column(as_text(channel.name, encoding), "", []) for channel in channels)
        return replace(empty, fault=fault, columns=tuple(unread))
    rows = frame.curves(strict=False)
    _, index_field, *fields = rows.dtype.names
    if rows[index_field].size != len(rows):
        return replace(empty, fault="has an index with several values in each row")
    columns, findings = [], []
    for channel, field in zip(channels, fields, strict=True):
        name, unit = as_text(channel.name, encoding), as_text(channel.units, encoding)
        column = as_column(name, unit, _long_name(channel, encoding), rows[field], encoding)
        if rows[field].ndim == 2:
            column = replace(column, timing=_axis(channel, "time"))
        elif rows[field].ndim == 3 and (receivers := _by_receiver(column, channel, rows[field])):
            columns += receivers
            continue
        elif rows[field].ndim > 2:
            shape = " by ".join(map(str, rows[field].shape[1:]))
            findings.append(
                Finding(
                    "info",
                    f"{name} has {shape} values at each depth, kept as one row.",
                    code="dlis.array_flattened",
                )
            )
        columns.append(column)
    if "VERTICAL" in index_type or index_type.startswith("TVD"):
        findings.append(
            Finding(
                "warning",
                f"The depths of part {empty.title} are vertical, not measured.",
                code="depth.vertical",
                action="In a deviated well, open a part that is indexed by measured depth.",
            )
        )
    return replace(
        empty,
        index=as_index(rows[index_field].ravel()),
        index_name=index_name,
        index_unit=index_unit or _unit_of(frame, "SPACING") or _unit_of(frame, "INDEX-MIN"),
        columns=tuple(columns),
        findings=tuple(findings),
    )


def _index_fault(index_type: str, name: str, unit: str) -> str:
    """A radial drift is in metres too, so the type decides. If it says nothing, the channel's name does."""
    if _DEPTH_TYPE.search(index_type) or (_DEPTH_NAME.match(name) and not _OTHER_TYPE.search(index_type)):
        return ""
    if not index_type:
        return "has no index, so its rows have no depths"
    kind = "time" if index_type == "TIME" else index_type
    channel = f"{name} in {unit}" if unit else name
    return f"is indexed by {kind} ({channel}), not by depth"


def _by_receiver(column: Column, channel: Any, values: Any) -> list[Column]:
    """A few long rows at each depth are the waveforms of several receivers."""
    count, samples = values.shape[1:]
    if count > _MOST_RECEIVERS or samples < _FEWEST_SAMPLES:
        return []
    spread, timing = _axis(channel, "length"), _axis(channel, "time")
    return [
        replace(
            column,
            name=f"{column.name}{n + 1}",
            values=values[:, n],
            timing=timing,
            offset=spread[0] + n * spread[1] if spread and spread[0] else None,
        )
        for n in range(count)
    ]


def _axis(channel: Any, quantity: str) -> tuple[float, float] | None:
    """The first value and the spacing, in SI, of the channel's axis of this quantity."""
    for axis in filter(None, channel.axis):
        scale = scaled_unit(_unit_of(axis, "SPACING"), quantity)
        if scale and isinstance(axis.spacing, int | float) and axis.spacing > 0:
            start_scale = scaled_unit(_unit_of(axis, "COORDINATES"), quantity) or scale
            start = next((value for value in axis.coordinates[:1] if isinstance(value, int | float)), 0.0)
            return start * start_scale[0] * si_factor(start_scale[1]), axis.spacing * scale[0] * si_factor(
                scale[1]
            )
    return None
