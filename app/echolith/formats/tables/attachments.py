"""Reads the tables that belong to a well: a survey, checkshots, core, point data, a trend, a wavelet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import numpy as np

from echolith.arrays import Flags
from echolith.errors import ColumnsUnclear, InputError
from echolith.formats.options import MAX_DEPTH_METRES, ReadOptions
from echolith.formats.tables.attachment_columns import (
    PLAIN_TIME,
    attachment_columns,
    check_needs,
)
from echolith.formats.tables.attachment_units import check_size, median_size, with_unit, with_way
from echolith.formats.tables.cells import split_amount
from echolith.formats.tables.choices import list_columns, table_kind, with_given_units
from echolith.formats.tables.depth_units import unit_by_range, unit_by_velocity, unit_finding
from echolith.formats.tables.families import (
    describes_column,
    is_from_seismic_datum,
    is_negative,
    unit_and_qualifier,
    unit_in_name,
)
from echolith.formats.tables.side_by_side import stacked
from echolith.formats.tables.survey_forms import check_descent, check_elevation, measured_along
from echolith.formats.tables.table import Table, read_table
from echolith.formats.tables.wells import KnownWell, Wanted, known_well, rows_of_well, well_column
from echolith.formats.text.column_names import is_identifier_name
from echolith.formats.text.columns import name_lines
from echolith.formats.text.numbers import parse_number
from echolith.model.attachment import Attachment, Field
from echolith.model.report import Finding
from echolith.model.units import quantity_of
from echolith.model.well import Well

_DEPTHS_IN_STATED_UNIT = ("md", "tvd", "tvdss", "depth")
_LABELS = ("core", "shot_point")
_LABORATORY = ("porosity", "grain_density", "bulk_density")
# A vertical depth over the measured one, if both are in one unit; metres over feet would be 0.3 at most.
_SAME_UNIT = (0.6, 1.1)


def read_attachment(
    path: Path | str,
    kind: str,
    depth_unit: str,
    options: ReadOptions | None = None,
    well_name: Wanted = None,
) -> Attachment:
    """Rows in order of depth, or of time for a wavelet. `depth_unit` is assumed if the table names none.

    A table of several wells gives the rows of `well_name`. Raises ColumnsUnclear if options are needed.
    """
    findings: list[Finding] = []
    table = stacked(read_table(path, findings, options, table_kind(kind).sheets), findings)
    return attachment_in(table, kind, depth_unit, options or ReadOptions(), well_name, findings)


def attachment_in(
    table: Table,
    kind: str,
    depth_unit: str,
    options: ReadOptions,
    well_name: Wanted,
    findings: list[Finding],
) -> Attachment:
    """`fields` has one entry for each column of the table, in its order, and then any that was derived."""
    declared = table_kind(kind)
    columns = attachment_columns(table, kind, options, findings)
    check_needs(table, kind, columns)
    roles = {place: role for role, place in columns.items()}
    quantities = {PLAIN_TIME: "time", "": ""} | {key: role.quantity for key, role in declared.roles.items()}
    table = with_given_units(table, options, [n for n, role in roles.items() if quantities[role] == "length"])
    if kind != "trend":
        rows = rows_of_well(table, well_column(table, well_name, roles), well_name, findings, "rows")
        table = replace(table, rows=tuple(table.rows[row] for row in rows))
    fields = [
        _field(table, n, roles.get(n, ""), quantities[roles.get(n, "")], findings)
        for n in range(len(table.headings))
    ]
    if len(declared.roles) == 1 and len(fields) < 2:
        raise InputError(table.path, "the table has depths but no values")
    well = known_well(well_name)
    index = next(columns[role] for role in (*declared.needs[0], "tvd", "tvdss") if role in columns)
    if roles[index] in ("md", "depth") and kind != "trend" and is_negative(table, index):
        cause = f"{table.label(index)} is negative, as elevations are; the table needs measured depths"
        raise ColumnsUnclear(table.path, cause, table.header_line)
    if quantities[roles[index]] == "length" and not fields[index].unit:
        fields[index] = _with_evident_unit(fields, index, kind, depth_unit, well, findings)
    has_angles = {"md", "inclination", "azimuth"} <= set(columns)
    # A vertical depth with no unit has that of the measured depth, so the index is settled first.
    for place in sorted(roles, key=lambda n: n != index):
        if (quantity := quantities[roles[place]]) and not fields[place].unit:
            unused = has_angles and roles[place] in ("northing", "easting")
            fields[place] = with_unit(
                table.path, fields[place], quantity, fields[index], depth_unit, [] if unused else findings
            )
        check_size(table.path, fields[place], fields[index])
    if quantities[roles[index]] == "length":
        _refuse(table, fields[index], np.abs(fields[index].si) > MAX_DEPTH_METRES, "a depth in a well")
    if kind in ("checkshots", "survey"):
        _settle_signs(table, fields, columns, findings)
    if (time := columns.get(PLAIN_TIME)) is not None and kind == "checkshots":
        printed = next((field for field in fields if field.role == "printed_velocity"), None)
        fields[time] = with_way(table.path, fields[time], fields[index], printed, findings, well.sonic)
    if kind == "core" and "porosity" not in columns:
        findings.append(
            Finding(
                "warning",
                f"The core table has no porosity; its columns are {list_columns(table)}.",
                table.header_line,
                code="core.no_porosity",
                action="If one of them is porosity, import the table again and choose it.",
            )
        )
    others = declared.needs[1:]
    if has_angles:
        _check_angles(table, fields[columns["inclination"]], fields[columns["azimuth"]])
    elif kind == "survey":
        others = (("tvd",) if "tvd" in columns else ("tvdss",),)
        if "md" not in columns:
            index = len(fields)
            fields.append(measured_along(table.path, fields, findings))
    usable = _usable_rows(table, fields, index, [[fields[index].role], *others], findings)
    if kind == "survey":
        check_elevation(table.stated.get("elevation", ""), usable, findings)
    if kind == "survey" and not has_angles:
        check_descent(table.path, usable)
    return Attachment(kind, str(table.path.absolute()), usable, tuple(findings))


def _with_evident_unit(
    fields: Sequence[Field], index: int, kind: str, assumed: str, well: KnownWell, findings: list[Finding]
) -> Field:
    """The depth column with the unit that the rest of the table or the log shows, if they show one."""
    depth = fields[index]
    evident = unit_by_range(depth.values, kind, assumed, well)
    for field in fields:
        if field.role in ("owt", "twt"):
            one_way = median_size(field.values) / (2 if field.role == "twt" else 1)
            evident = unit_by_velocity(median_size(depth.values), one_way, field.unit, assumed)
    for field in fields:
        is_vertical = field.role in ("tvd", "tvdss") and field.unit
        if (
            is_vertical
            and _SAME_UNIT[0] < median_size(field.values) / median_size(depth.values) < _SAME_UNIT[1]
        ):
            evident = field.unit, f"it agrees with {field.name}"
    if evident is None:
        return depth
    findings.append(unit_finding(depth.name, *evident))
    return replace(depth, unit=evident[0])


def _field(table: Table, place: int, role: str, quantity: str, findings: list[Finding]) -> Field:
    heading, name, texts = table.headings[place], table.label(place), tuple(table.texts(place))
    if role in _LABELS:
        # People often write the number on the first row of its group only.
        texts = tuple(accumulate(texts, lambda above, text: text or above))
        return Field(name, "", np.array([parse_number(text) for text in texts], dtype=float), role, texts)
    words = Field(name, heading.unit, np.full(len(texts), np.nan), role, texts)
    if not role and (is_identifier_name(name) or not table.holds_numbers(place)):
        return words
    try:
        values, cell_units = table.numbers(place, findings)
    except InputError as error:
        if (quantity and role not in _LABORATORY) or role == "amplitude":
            raise
        # A laboratory's "<0.01", or its "NPP" where no plug was possible, must not cost the whole table.
        findings.append(
            Finding(
                "warning",
                f"{error.cause}; only the plain numbers of {name} are used.",
                error.line,
                code="table.text_in_numbers",
                action="Replace the text with numbers if you need those rows.",
            )
        )
        plain = [parse_number(text) if "," not in text else None for text in texts]
        values = np.array(plain, dtype=float)
        table.blank_nulls(place, values, findings)
        if not quantity:
            return replace(words, values=values)
        cell_units = [split_amount(text)[1] for text in texts]
        if any(cell_units) or any(re.search(r"\d,\d", text) for text in texts):
            raise
    unit, qualifier = unit_and_qualifier(heading) if quantity else (heading.unit, "")
    units = {unit, *cell_units} - {""}
    if len(units) > 1:
        raise InputError(table.path, f"{name} has values in {' and '.join(sorted(units))}; use one unit")
    unit = min(units, default="") or unit_in_name(heading, quantity)
    if not unit and role in _DEPTHS_IN_STATED_UNIT:
        unit = table.stated.get("depth_unit", "")
    if quantity and unit and quantity_of(unit) != quantity:
        raise ColumnsUnclear(
            table.path,
            f"{name} is in {unit}, which is not a unit of {quantity}; give its unit or choose another column",
        )
    if qualifier and not unit and not describes_column(qualifier):
        findings.append(
            Finding(
                "warning",
                f"'{qualifier}' in the heading of {name} is not a known unit.",
                code="units.unknown",
                action="Give the column's unit.",
            )
        )
    return Field(name, unit, values, role)


def _settle_signs(
    table: Table, fields: list[Field], columns: dict[str, int], findings: list[Finding]
) -> None:
    """Petrel and others count times and depths from sea level upward."""
    downward = fields[columns["md"]].values if "md" in columns else None
    for role in ("owt", "twt", PLAIN_TIME, "tvd", "tvdss"):
        if role not in columns:
            continue
        field = fields[columns[role]]
        upward = np.count_nonzero(field.values < 0) > np.count_nonzero(field.values > 0)
        if role == "tvdss":
            # On high ground most of a well may be above the sea, so the trend decides.
            along = np.arange(len(field.values), dtype=float) if downward is None else downward
            known = np.isfinite(along + field.values)
            if known.sum() > 1:
                upward = (
                    field.values[known][np.argmax(along[known])]
                    < field.values[known][np.argmin(along[known])]
                )
        if upward:
            fields[columns[role]] = replace(field, values=0.0 - field.values)
            findings.append(
                Finding(
                    "warning" if role == "tvd" else "info",
                    f"{field.name} is negative downward; its sign was changed.",
                    code="checkshots.sign_changed",
                    action="If it is counted from sea level, choose the column as tvdss."
                    if role == "tvd"
                    else "",
                )
            )
        if downward is None:
            downward = fields[columns[role]].values
    if "tvdss" in columns and is_from_seismic_datum(table.headings[columns["tvdss"]]):
        findings.append(
            Finding(
                "warning",
                f"The datum of {table.label(columns['tvdss'])} was taken to be sea level.",
                code="table.datum_assumed",
                action="If the datum is elsewhere, give the well's elevation above that datum.",
            )
        )


def _check_angles(table: Table, inclination: Field, azimuth: Field) -> None:
    _refuse(table, inclination, (inclination.si < 0) | (inclination.si > np.pi), "an inclination")
    _refuse(table, azimuth, np.abs(azimuth.si) > 2.001 * np.pi, "an azimuth")
    # A vertical hole points nowhere, so surveys leave its azimuth out.
    azimuth.values[np.isnan(azimuth.values) & (inclination.values == 0)] = 0.0


def _refuse(table: Table, field: Field, impossible: Flags, meaning: str) -> None:
    if impossible.any():
        row = int(np.argmax(impossible))
        raise InputError(
            table.path, f"{field.values[row]:g} in {field.name} is not {meaning}", table.rows[row][0]
        )


def _usable_rows(
    table: Table, fields: list[Field], index: int, needed: Sequence[Sequence[str]], findings: list[Finding]
) -> tuple[Field, ...]:
    usable = np.ones(len(table.rows), dtype=bool)
    for group in needed:
        members = [field for field in fields if field.role in group]
        known = np.isfinite([field.values for field in members]).any(axis=0)
        if lines := [table.rows[row][0] for row in np.flatnonzero(usable & ~known)]:
            findings.append(
                Finding(
                    "warning",
                    f"Rows with no {members[0].name} were left out: {name_lines(lines)}.",
                    lines[0],
                    code="table.rows_without_value",
                    action="Fill in those rows if you need them.",
                )
            )
        usable &= known
        if not usable.any():
            raise InputError(table.path, f"no usable row has a value of {members[0].name}")
    rows = np.flatnonzero(usable)
    if (np.diff(fields[index].values[rows]) < 0).any():
        findings.append(
            Finding("info", f"The rows were put in order of {fields[index].name}.", code="table.rows_sorted")
        )
        rows = rows[np.argsort(fields[index].values[rows], kind="stable")]
    return tuple(
        replace(f, values=f.values[rows], texts=f.texts and tuple(f.texts[row] for row in rows))
        for f in fields
    )


def read_velocity_survey(path: Path | str, options: ReadOptions | None = None) -> Well:
    """A well that has checkshots and no logs."""
    table = read_attachment(path, "checkshots", (options and options.depth_unit) or "m", options)
    unit = next(field.unit for field in table.fields if field.role in ("md", "tvd", "tvdss"))
    return Well(Path(path).stem, (), "ft" if unit == "ft" else "m").with_attachment(table)
