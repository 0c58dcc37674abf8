"""Finds what each column of a survey, a checkshot table or the like stands for."""

import difflib
import re
from collections.abc import Collection, Sequence

import numpy as np

from echolith.errors import ColumnsUnclear
from echolith.formats.options import ReadOptions
from echolith.formats.tables.choices import ColumnRole, chosen_columns, list_columns, table_kind
from echolith.formats.tables.families import (
    depth_family,
    is_negative,
    is_not_measured,
    readings,
    unit_and_qualifier,
    wording,
)
from echolith.formats.tables.header import Heading
from echolith.formats.tables.table import Table
from echolith.model.report import Finding
from echolith.model.units import quantity_of

# Stands for owt or twt until the values show which.
PLAIN_TIME = "time"
_DATUM = re.compile(r"(?<=..)(RKB|BRT|KB|RT|DF)$")
_ANY_TIME = re.compile(r"TIME|\bTT\b|TIEMPO|TEMPO|TEMPS|ZEIT|CZAS|ВРЕМЯ|时间")
_NO_TRAVEL_TIME = re.compile(r"DELTA|INTERVAL|DIFF|DRIFT|STATIC|SONIC|INTEGR|DATE|CORRECTION|UPHOLE")
# A hole starts nearer vertical than horizontal; in degrees.
_STEEPEST_START = 45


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
                    findings.append(_taken(table, role, places))
    _by_families(table, kind, columns, chosen, findings)
    for role in declared.roles.values():
        if role.required and role.key not in columns and role.key not in chosen:
            long = [key for name in role.headings if len(key := _key(name)) > 6]
            near = [n for n, own in free().items() if difflib.get_close_matches(own[0], long, 1, 0.88)]
            if len(near) == 1 and not ("md" in role.depths and is_not_measured(table.headings[near[0]])):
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
    if declared.plain_time and not times:
        times = [n for n in free() if _is_time(table, n)]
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


def _is_time(table: Table, column: int) -> bool:
    words, unit = wording(table.headings[column]), unit_and_qualifier(table.headings[column])[0]
    named = quantity_of(unit) == "time" if unit else _ANY_TIME.search(words)
    return bool(named) and not _NO_TRAVEL_TIME.search(words) and table.is_numeric(column)


def _in_family(table: Table, column: int, role: ColumnRole) -> bool:
    heading = table.headings[column]
    words, unit = wording(heading), unit_and_qualifier(heading)[0]
    if (
        not role.family
        or not re.search(role.family, words)
        or (role.unless and re.search(role.unless, words))
    ):
        return False
    if role.key == "inclination" and "DIP" in words:
        # Miners measure dip from the horizontal.
        return all(0 <= first < _STEEPEST_START for first in readings(table, column)[:1])
    return not (unit and role.quantity) or quantity_of(unit) == role.quantity


def _by_families(
    table: Table, kind: str, columns: dict[str, int], chosen: Collection[str], findings: list[Finding]
) -> None:
    """Gives the roles that no heading names outright to columns whose words belong to them."""
    depths = [depth_family(heading) for heading in table.headings]
    filled = [n for n in range(len(depths)) if table.is_numeric(n) and readings(table, n)]
    is_vague = "md" in columns and "md" not in chosen and depths[columns["md"]] == "depth"
    if is_vague and any(depths[n] == "md" for n in filled):
        del columns["md"]
    if kind == "checkshots":
        for n in filled:
            if depths[n] == "depth" and "md" not in chosen and is_negative(table, n):
                depths[n] = "tvdss"
                if columns.get("md") == n:
                    del columns["md"]
    for role in table_kind(kind).roles.values():
        has_time = role.quantity == "time" and not {"owt", "twt"}.isdisjoint(columns)
        if role.key in columns or role.key in chosen or has_time:
            continue
        free = [n for n in filled if n not in columns.values()]
        groups = [[n for n in free if depths[n] == family] for family in role.depths]
        places = next(filter(None, groups), None) or [n for n in free if _in_family(table, n, role)]
        if role.key == "tvdss":
            # The elevation of the rig floor is the same on every row.
            places = [n for n in places if len(set(readings(table, n))) > 1]
        if places:
            columns[role.key] = places[0]
            findings.append(_taken(table, role, places))


def _taken(table: Table, role: ColumnRole, places: Sequence[int]) -> Finding:
    if len(places) == 1:
        message = f"{table.label(places[0])} was taken as {role.label.lower()}."
        return Finding("info", message, code="table.column_recognised")
    taken = f"{table.label(places[0])} (column {places[0] + 1})"
    return Finding(
        "warning",
        f"Several columns could be {role.label.lower()}; {taken} was taken.",
        code="table.column_ambiguous",
        action="Choose the column yourself if that is wrong.",
    )


def check_needs(table: Table, kind: str, columns: dict[str, int]) -> None:
    found = {*columns, *(["owt"] if PLAIN_TIME in columns else [])}
    if any(map(found.issuperset, table_kind(kind).other_forms)):
        return
    if lacking := [" or ".join(group) for group in table_kind(kind).needs if found.isdisjoint(group)]:
        cause = f"choose the column for {', and for '.join(lacking)}; the columns are {list_columns(table)}"
        if {"md", "depth"} & set(lacking) and kind != "trend" and any(map(is_not_measured, table.headings)):
            cause = f"the table has vertical depths or elevations but no measured depths; {cause}"
        raise ColumnsUnclear(table.path, cause, table.header_line)


def _key(name: str) -> str:
    return _DATUM.sub("", "".join(Heading(name).words))


def _heading_keys(heading: Heading) -> list[str]:
    """With what its brackets add, and without it unless that makes it another kind of depth."""
    qualifier = unit_and_qualifier(heading)[1]
    whole = _key(f"{heading.name} {qualifier}")
    return [whole, whole if is_not_measured(Heading(qualifier)) else _key(heading.name)]


def _matches(keys: dict[int, str], names: Sequence[str]) -> list[int]:
    wanted = dict.fromkeys(map(_key, names))
    return [place for name in wanted for place, key in keys.items() if key == name]


def _repeats_vertical_depth(table: Table) -> bool:
    """Whether a later column is the TVD that the first two give as measured depth and inclination."""
    columns = [np.array(readings(table, n)) for n in range(len(table.headings))]
    if len(table.rows) < 3 or any(len(values) != len(table.rows) for values in columns[:2]):
        return False
    cosines = np.cos(np.radians(columns[1]))
    drops = np.diff(columns[0]) * (cosines[1:] + cosines[:-1]) / 2
    whole = (values for values in columns[3:] if len(values) == len(table.rows))
    return any(np.allclose(np.diff(values), drops, rtol=0.02, atol=0.2) for values in whole)


def _by_values(table: Table, kind: str, findings: list[Finding]) -> dict[str, int]:
    roles = [group[0] for group in table_kind(kind).needs]
    places = range(len(table.headings))
    if kind == "survey" and len(places) > len(roles) and _repeats_vertical_depth(table):
        places = places[: len(roles)]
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
        fits &= bool(
            ((inclination >= 0) & (inclination <= 120)).all() and (inclination[:1] < _STEEPEST_START).all()
        )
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
