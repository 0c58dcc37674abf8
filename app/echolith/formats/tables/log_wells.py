"""Keeps apart the wells of one log table. Sorted by depth, their rows would make a log of no well at all."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.errors import InputError, SeveralWells
from echolith.formats.assemble import RawLog
from echolith.formats.tables.table import Table
from echolith.formats.tables.wells import rows_of_well, well_column, well_key
from echolith.model.report import Finding
from echolith.model.well import HeaderItem

_LISTED_WELLS = 12  # As many names as a one-line message can bear.


@dataclass(frozen=True, eq=False)
class TableLog(RawLog):
    """`labels` holds the columns that name or number wells, for every row; None if there are none."""

    labels: Table | None = None


def rows_by_well(log: RawLog) -> dict[str, list[int]]:
    """Empty unless the log is a table that names its wells."""
    if not isinstance(log, TableLog) or not log.labels or (column := well_column(log.labels)) is None:
        return {}
    texts = log.labels.texts(column)
    keys = {text: well_key(text) for text in set(texts)}
    names: dict[str, str] = {}
    rows: dict[str, list[int]] = {}
    # People often name the well on its first row only.
    key = ""
    for row, text in enumerate(texts):
        key = keys[text] or key
        rows.setdefault(names.setdefault(key, text or "unnamed"), []).append(row)
    return rows


def log_of_rows(log: RawLog, name: str, rows: list[int], count: int, findings: list[Finding]) -> RawLog:
    """One of the table's `count` wells, with its number in the header so that its other tables find it."""
    findings.append(
        Finding(
            "info",
            f"The table holds {count} wells; only the {len(rows)} rows of {name} are in this one.",
            code="table.several_wells",
        )
    )
    header = [HeaderItem("well", "WELL", "", name)]
    if isinstance(log, TableLog) and log.labels:
        numbers = [text for text in log.labels.rows[rows[0]][1] if text and text != name]
        header += [
            HeaderItem("well", item, "", text) for item, text in zip(("UWI", "API"), numbers, strict=False)
        ]
    columns = [
        replace(c, values=[c.values[row] for row in rows] if isinstance(c.values, list) else c.values[rows])
        for c in log.columns
    ]
    lines = None if log.lines is None else log.lines[rows]
    return RawLog(name, np.asarray(log.index[rows]), log.depth_unit, columns, lines, header=tuple(header))


def chosen_well(path: object, log: RawLog, wanted: str | None, findings: list[Finding]) -> RawLog:
    """`wanted` is a name, a UWI or an API number. It may be left out if there is one well."""
    wells = rows_by_well(log)
    if not wanted:
        if len(wells) < 2:
            return log
        listed = ", ".join(list(wells)[:_LISTED_WELLS]) + (
            " and others" if len(wells) > _LISTED_WELLS else ""
        )
        cause = f"the table holds {len(wells)} wells ({listed}); choose one with --well"
        raise SeveralWells(path, cause, names=tuple(wells))
    if not wells or not isinstance(log, TableLog) or not log.labels:
        raise InputError(
            path, "a well is chosen (--well) only from a project, or a table with a column of wells"
        )
    found: list[Finding] = []
    column = well_column(log.labels, wanted)
    rows = wells.get(wanted) or rows_of_well(log.labels, column, wanted, found, "logs")
    findings += [finding for finding in found if finding.severity != "info"]
    name = wanted if wanted in wells else log.labels.rows[rows[0]][1][column or 0] or wanted
    if len(wells) == 1:
        return replace(log, name=name)
    return log_of_rows(log, name, rows, len(wells), findings)
