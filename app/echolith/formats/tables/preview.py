"""Tries a choice of columns and units on a table, and says what the reader makes of it."""

from dataclasses import dataclass, field
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.options import ReadOptions, no_progress
from echolith.formats.tables.attachment_columns import attachment_columns
from echolith.formats.tables.attachments import attachment_in
from echolith.formats.tables.choices import table_kind
from echolith.formats.tables.depth_units import unit_by_range
from echolith.formats.tables.log import depth_column, log_in
from echolith.formats.tables.side_by_side import stacked, stacked_tops
from echolith.formats.tables.table import Table, read_table
from echolith.formats.tables.tops import tops_columns, tops_depth_unit, tops_in
from echolith.formats.tables.wells import Wanted, known_well, rows_of_well
from echolith.model.report import Finding


@dataclass
class Trial:
    """Roles and units by column, as far as the reader came. `problem` is what stopped it."""

    roles: dict[int, str] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    problem: InputError | None = None


def preview_table(path: Path, kind: str, options: ReadOptions, findings: list[Finding]) -> Table:
    """The table as its reader sees it. Of a log, which may be long, only the start."""
    table = read_table(path, findings, options, table_kind(kind).sheets, head_only=kind == "log")
    if kind == "tops":
        return stacked_tops(table, findings)
    return table if kind == "log" else stacked(table, findings)


def try_table(table: Table, kind: str, depth_unit: str, well_name: Wanted, options: ReadOptions) -> Trial:
    trial = Trial(units={place: heading.unit for place, heading in enumerate(table.headings)})
    try:
        if kind == "log":
            depth = depth_column(table, options)
            trial.roles = {depth: "depth"}
            trial.units[depth] = log_in(table, options, no_progress, trial.findings).depth_unit
        elif kind == "tops":
            columns = tops_columns(table, well_name, options, [])
            trial.roles = {place: role for role, place in columns.items()}
            tops_in(table, depth_unit, well_name, options, trial.findings)
            depth = columns["depth"]
            if not options.table.units:
                values, cell_units = table.numbers(depth, [])
                rows = rows_of_well(table, columns.get("well"), well_name, [])
                evident = unit_by_range(values[rows], "tops", depth_unit, known_well(well_name))
                trial.units[depth] = cell_units[0] or tops_depth_unit(
                    table, depth, cell_units, depth_unit, [], evident
                )
        else:
            trial.roles = {
                place: role for role, place in attachment_columns(table, kind, options, []).items()
            }
            fields = attachment_in(table, kind, depth_unit, options, well_name, trial.findings).fields
            trial.roles = {place: column.role for place, column in enumerate(fields)}
            trial.units = {place: column.unit for place, column in enumerate(fields)}
    except InputError as error:
        trial.problem = error
    return trial
