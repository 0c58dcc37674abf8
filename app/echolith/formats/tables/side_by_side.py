"""A printed table may continue in a second group of the same columns, beside the first."""

import re
from collections.abc import Sequence
from dataclasses import replace

from echolith.formats.tables.header import Heading
from echolith.formats.tables.table import Table
from echolith.model.report import Finding

# What programs and people add to a repeated heading: MD.1, MD_2, MD*.
_REPEAT_MARK = re.compile(r"([._]\d|\s*[*†‡]+)$")


def stacked(table: Table, findings: list[Finding]) -> Table:
    groups = _groups(table)
    if not groups:
        return table
    rows = [(line, [cells[n] for n in group]) for line, cells in table.rows for group in groups]
    findings.append(
        Finding(
            "info",
            f"{len(groups)} groups of columns side by side were read as one table.",
            code="table.groups_joined",
        )
    )
    headings = tuple(table.headings[n] for n in groups[0])
    return replace(table, headings=headings, rows=tuple(row for row in rows if any(row[1])))


def stacked_tops(table: Table, findings: list[Finding]) -> Table:
    """Groups that list the same names are of different wells or interpreters, and stay apart."""
    worded = [[n for n in group if not table.is_numeric(n)] for group in _groups(table)]
    names = [{tuple(cells[n] for n in group) for _, cells in table.rows} for group in worded]
    repeated = any(any(name) for others in names[1:] for name in names[0] & others)
    return table if repeated else stacked(table, findings)


def _groups(table: Table) -> list[list[int]]:
    filled = [n for n, heading in enumerate(table.headings) if heading.name or any(table.texts(n))]
    headings = [table.headings[n] for n in filled]
    for width in range(2, len(filled) // 2 + 1):
        if len(filled) % width == 0 and _repeat(headings, width):
            return [filled[start : start + width] for start in range(0, len(filled), width)]
    return []


def _repeat(headings: Sequence[Heading], width: int) -> bool:
    """A later group need not say its units again."""

    def key(heading: Heading) -> str:
        return _REPEAT_MARK.sub("", heading.name).casefold()

    return all(
        key(heading)
        and key(heading) == key(headings[n % width])
        and heading.unit in ("", headings[n % width].unit)
        for n, heading in enumerate(headings)
    )
