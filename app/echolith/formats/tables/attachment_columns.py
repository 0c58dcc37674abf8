"""Finds what each column of a survey, a checkshot table or the like stands for."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from echolith.errors import ColumnsUnclear
from echolith.formats.options import ReadOptions
from echolith.formats.tables.choices import chosen_columns, list_columns, table_kind
from echolith.formats.tables.header import Heading
from echolith.formats.tables.table import Table
from echolith.model.report import Finding
from echolith.model.units import find_unit

# Stands for owt or twt until the values show which.
PLAIN_TIME = "time"
_DATUM = re.compile(r"(?<=..)(RKB|BRT|KB|RT|DF)$")
_QUALIFIED_LENGTH = re.compile(r"(?i)(m|ft)(?:\s+|(?=md|tvd|r?kb|b?rt|ah|ss))(.+)")


def unit_and_qualifier(heading: Heading) -> tuple[str, str]:
    """Brackets may hold more than a unit: (m TVDSS), (MD)."""
    if find_unit(heading.unit):
        return heading.unit, ""
    match = _QUALIFIED_LENGTH.fullmatch(heading.unit)
    return (match[1].lower(), match[2]) if match else ("", heading.unit)


def stacked(table: Table, findings: list[Finding]) -> Table:
    """A printed table may continue in a second group of the same columns, beside the first."""
    filled = [n for n, heading in enumerate(table.headings) if heading.name or any(table.texts(n))]
    headings = [table.headings[n] for n in filled]
    width = headings.index(headings[0], 1) if headings[0] in headings[1:] else 0
    if (
        width < 2
        or not all(h.name for h in headings)
        or headings != headings[:width] * (len(filled) // width)
    ):
        return table
    groups = [filled[start : start + width] for start in range(0, len(filled), width)]
    rows = [(line, [cells[n] for n in group]) for line, cells in table.rows for group in groups]
    findings.append(
        Finding(
            "info",
            f"{len(groups)} groups of columns side by side were read as one table.",
            code="table.groups_joined",
        )
    )
    return replace(table, headings=tuple(headings[:width]), rows=tuple(row for row in rows if any(row[1])))


def attachment_columns(
    table: Table, kind: str, options: ReadOptions, findings: list[Finding]
) -> dict[str, int]:
    """The roles that the user gave or the table shows. Some that are needed may be absent."""
    declared = table_kind(kind)
    chosen = chosen_columns(table, options, declared)
    columns = {role: place for role, place in chosen.items() if place is not None}
    if table.header_line is None:
        return columns if chosen else _by_values(table, kind, findings)
    keys = [_heading_keys(heading) for heading in table.headings]

    def free() -> dict[int, list[str]]:
        return {n: own for n, own in enumerate(keys) if n not in columns.values()}

    # Depth (TVD) must find its role before Depth alone is tried.
    for attempt in range(2):
        for role in declared.roles.values():
            if role.key in chosen or role.key in columns:
                continue
            if places := _matches({n: own[attempt] for n, own in free().items()}, role.headings):
                columns[role.key] = places[0]
                if len(places) > 1:
                    taken = f"{table.label(places[0])} (column {places[0] + 1})"
                    message = f"Several columns could be {role.label.lower()}; {taken} was taken."
                    findings.append(
                        Finding(
                            "warning",
                            message,
                            code="table.column_ambiguous",
                            action="Choose the column yourself if that is wrong.",
                        )
                    )
    for role in declared.roles.values():
        if role.required and role.key not in columns:
            long = [key for name in role.headings if len(key := _key(name)) > 6]
            near = [n for n, own in free().items() if difflib.get_close_matches(own[0], long, 1, 0.88)]
            if len(near) == 1:
                columns[role.key] = near[0]
                findings.append(
                    Finding(
                        "warning",
                        f"{table.label(near[0])} was taken as {role.label.lower()}.",
                        code="table.column_guessed",
                        action="Choose the column yourself if that is wrong.",
                    )
                )
    times = _matches({n: own[0] for n, own in free().items()}, declared.plain_time)
    if len(times) == 1 and not set(declared.needs[-1]) & {*columns, *chosen}:
        columns["observed" if "offset" in columns else PLAIN_TIME] = times[0]
        if "offset" in columns:
            findings.append(
                Finding(
                    "warning",
                    f"{table.label(times[0])} was taken as observed time, since the shots have offsets.",
                    code="checkshots.observed_time_assumed",
                    action="Choose the column as owt or twt if its times are already vertical.",
                )
            )
    return columns


def check_needs(table: Table, kind: str, columns: dict[str, int]) -> None:
    found = {*columns, *(["owt"] if PLAIN_TIME in columns else [])}
    if lacking := [" or ".join(group) for group in table_kind(kind).needs if found.isdisjoint(group)]:
        cause = f"choose the column for {', and for '.join(lacking)}; the columns are {list_columns(table)}"
        raise ColumnsUnclear(table.path, cause, table.header_line)


def _key(name: str) -> str:
    return _DATUM.sub("", "".join(Heading(name).words))


def _heading_keys(heading: Heading) -> list[str]:
    """With what its brackets add, and without it unless that makes it another kind of depth."""
    qualifier = unit_and_qualifier(heading)[1]
    whole = _key(f"{heading.name} {qualifier}")
    return [whole, whole if re.search(r"(?i)tvd|ss|msl", qualifier) else _key(heading.name)]


def _matches(keys: dict[int, str], names: Sequence[str]) -> list[int]:
    wanted = dict.fromkeys(map(_key, names))
    return [place for name in wanted for place, key in keys.items() if key == name]


def _by_values(table: Table, kind: str, findings: list[Finding]) -> dict[str, int]:
    roles = [group[0] for group in table_kind(kind).needs]
    places = range(len(table.headings))
    if (
        kind not in ("survey", "wavelet")
        or len(places) != len(roles)
        or not all(map(table.is_numeric, places))
    ):
        return {}
    first, *others = (table.numbers(place, [])[0] for place in places)
    fits = len(first) > 1 and bool((np.diff(first[np.isfinite(first)]) >= 0).all())
    if kind == "survey":
        inclination, azimuth = (values[np.isfinite(values)] for values in others)
        # A hole starts nearer vertical than horizontal, and never turns far upward.
        fits &= bool(((inclination >= 0) & (inclination <= 120)).all() and (inclination[:1] < 45).all())
        fits &= bool(((azimuth >= -180) & (azimuth <= 360)).all())
    if not fits:
        return {}
    findings.append(
        Finding(
            "warning",
            f"The table has no header; its columns were taken as {', '.join(roles)}.",
            code="table.no_header",
            action="Add a header, or choose the columns, if that is wrong.",
        )
    )
    return dict(zip(roles, places, strict=True))
