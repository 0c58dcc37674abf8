"""The kinds of table in `resources/tables.toml`, and the user's choice of columns and units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from echolith.bundled import bundled_table
from echolith.errors import ColumnsUnclear, ParameterError
from echolith.formats.options import ReadOptions
from echolith.formats.tables.table import Table
from echolith.model.units import find_unit


@dataclass(frozen=True)
class ColumnRole:
    """Of several columns that fit, the one whose heading comes first in `headings` has the role.

    Failing those, it goes to a heading in whose words `family` is found and `unless` is not.
    """

    key: str
    label: str
    required: bool = False
    quantity: str = ""
    headings: Sequence[str] = ()
    depths: Sequence[str] = ()
    family: str = ""
    unless: str = ""


@dataclass(frozen=True)
class TableKind:
    """`needs` holds groups of roles. A table must have one of each, and is sorted by the first.

    Failing that, it may have all the roles of one of `other_forms`.
    """

    label: str
    roles: dict[str, ColumnRole]
    needs: tuple[tuple[str, ...], ...]
    sheets: tuple[str, ...]
    plain_time: tuple[str, ...]
    other_forms: tuple[tuple[str, ...], ...] = ()


@cache
def table_kind(key: str) -> TableKind:
    kinds = bundled_table("tables")
    if key not in kinds:
        raise ParameterError(f"'{key}' is not a kind of table; the kinds are {', '.join(kinds)}")
    kind = kinds[key]
    roles = {role: ColumnRole(role, **row) for role, row in kind["roles"].items()}
    needs = [*((role.key,) for role in roles.values() if role.required), *map(tuple, kind.get("one_of", ()))]
    forms = tuple(map(tuple, kind.get("other_forms", ())))
    plain_time = tuple(kind.get("plain_time", ()))
    return TableKind(kind["label"], roles, tuple(needs), tuple(kind["sheets"]), plain_time, forms)


def chosen_columns(table: Table, options: ReadOptions, kind: TableKind) -> dict[str, int | None]:
    """The column of each role that the user named; None where they said that the table has none."""
    chosen: dict[str, int | None] = {}
    for role, column in options.table.columns:
        if role not in kind.roles:
            raise ColumnsUnclear(
                table.path, f"'{role}' is not a role here; give one of {', '.join(kind.roles)}"
            )
        place = _place(table, column) if column else None
        if place is None and kind.roles[role].required and not kind.other_forms:
            raise ColumnsUnclear(table.path, f"choose the column for {role}")
        if place is not None and place in chosen.values():
            raise ColumnsUnclear(table.path, f"{table.label(place)} was given two roles; give it one")
        chosen[role] = place
    return chosen


def with_given_units(table: Table, options: ReadOptions, depths: Sequence[int] = ()) -> Table:
    """`depths` are the columns to which the option of a depth unit applies."""
    given = dict.fromkeys(depths, options.depth_unit) if options.depth_unit else {}
    given |= {_place(table, column): spelling for column, spelling in options.table.units}
    headings = list(table.headings)
    for place, spelling in given.items():
        if (unit := find_unit(spelling)) is None:
            raise ColumnsUnclear(
                table.path, f"'{spelling}', given for {table.label(place)}, is not a known unit"
            )
        headings[place] = replace(headings[place], unit=unit.symbol, given=True)
    return replace(table, headings=tuple(headings))


def list_columns(table: Table) -> str:
    if table.header_line is None:
        return f"1 to {len(table.headings)}"
    return ", ".join(f"{n} {heading.name}".strip() for n, heading in enumerate(table.headings[:20], 1))


def _place(table: Table, column: str) -> int:
    wanted = " ".join(str(column).casefold().split())
    if wanted.isdecimal() and len(wanted) < 9 and 0 < int(wanted) <= len(table.headings):
        return int(wanted) - 1
    forms = ("{0}", "{0} [{1}]", "{0} ({1})", "{0}_{1}")
    places = [
        n
        for n, h in enumerate(table.headings)
        if any(form.format(h.name, h.unit).casefold() == wanted for form in forms)
    ]
    if len(places) != 1:
        cause = f"{'several columns are' if places else 'no column is'} called '{column}'"
        raise ColumnsUnclear(table.path, f"{cause}; give one of {list_columns(table)}")
    return places[0]
