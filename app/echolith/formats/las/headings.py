"""Checks the curve section against the headings on the ~A line, and both against the rows."""

from itertools import islice

import numpy as np

from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.las.header import Item, Section
from echolith.formats.las.rows import first_row_width, row_lines
from echolith.formats.text.column_names import is_depth_name
from echolith.formats.text.decoding import Text
from echolith.formats.text.numbers import parse_number
from echolith.model.report import Finding

_ROWS_TRIED = 20  # Enough to tell an even step from chance.
_SHORTEST_CUT = 4  # Letters; a shorter heading is a name of its own, not a longer one cut to fit.


def curves_of_columns(
    text: Text, curves: list[Item], data: Section, well: dict[str, Item], findings: list[Finding]
) -> list[Item]:
    """The curve of each column of the rows."""
    headings, names = data.title.upper().split()[1:], [curve.mnemonic.upper() for curve in curves]
    if headings == names:
        return curves
    places = _listed_places(headings, names)
    known = [place for place in places if place is not None]
    if 1 < len(known) == len(headings) == first_row_width(text, data) < len(names):
        absent = ", ".join(curve.mnemonic for n, curve in enumerate(curves) if n not in known)
        findings.append(
            Finding(
                "warning",
                f"By the headings on the ~A line, there is no column for {absent}.",
                data.line,
                code="las.curve_without_column",
                action="Check the curve section against the headings, and correct the one that is wrong.",
            )
        )
        return [curves[place] for place in known]
    depth = next((n for n, name in enumerate(names) if is_depth_name(name)), 0)
    if len(headings) != len(names) or not known:
        return _without_headings(text, curves, depth, data, well, findings) if depth else curves
    spare = (n for n in range(len(names)) if n not in known)
    order = [next(spare) if place is None else place for place in places]
    if order == sorted(order):
        return curves
    fit = _fit_as_depth(text, data, len(names), well)
    if fit[order.index(depth)] > fit[depth]:
        findings.append(_order_finding("the headings were followed, since the depths bear them out", data))
        return [curves[place] for place in order]
    if fit[order.index(depth)] == fit[depth] and len(known) == len(names):
        cause = "the headings on the ~A line are in another order than the curve section; correct one of them"
        raise InputError(text.path, cause, data.line)
    findings.append(_order_finding("the curve section was followed", data))
    return curves


def _order_finding(choice: str, data: Section) -> Finding:
    return Finding(
        "warning",
        f"The curve section is in another order than the headings on the ~A line; {choice}.",
        data.line,
        code="las.curve_order",
        action="Check that each curve has values of its kind, and correct the order in the file.",
    )


def _listed_places(headings: list[str], names: list[str]) -> list[int | None]:
    """Where the curve section lists each heading. It may say Depth for DEPT, or cut a long name short."""
    free: dict[str, list[int]] = {}
    for place, name in enumerate(names):
        free.setdefault(name, []).append(place)
    places = [free[heading].pop(0) if free.get(heading) else None for heading in headings]
    for column, heading in enumerate(headings[:500]):
        if places[column] is not None:
            continue
        if is_depth_name(heading):
            alike = [name for name in free if free[name] and is_depth_name(name)]
        else:
            alike = [name for name in free if free[name] and name.startswith(heading)]
            alike = alike if len(heading) >= _SHORTEST_CUT else []
        if alike:
            places[column] = free[alike[0]].pop(0)
    return places


def _without_headings(
    text: Text, curves: list[Item], depth: int, data: Section, well: dict[str, Item], findings: list[Finding]
) -> list[Item]:
    """The depth is listed further down, but the rows may start with it all the same."""
    fit = _fit_as_depth(text, data, len(curves), well)
    if fit[depth] or fit[0] < 2:
        return curves
    fault = f"lists {curves[depth].mnemonic} as column {depth + 1}, but STRT and STOP fit column 1"
    if depth > 1:
        cause = f"the curve section {fault}, and no headings give the order of the others; correct it"
        raise InputError(text.path, cause, curves[depth].line)
    findings.append(
        Finding(
            "warning",
            f"The curve section {fault}; the first two curves were exchanged.",
            curves[depth].line,
            code="las.curve_order",
            action="Check that each curve has values of its kind, and correct the order in the file.",
        )
    )
    return [curves[1], curves[0], *curves[2:]]


def _fit_as_depth(text: Text, data: Section, count: int, well: dict[str, Item]) -> Floats:
    """For each column, 2 if it starts at STRT or STOP and moves on, and 1 more if its step is even."""
    lines = islice(row_lines(text, data), _ROWS_TRIED * count)
    cells = (cell for line in lines for cell in (line.split() if " " in line.strip() else _cells(line)))
    numbers = [parse_number(cell.rstrip(",;")) for cell in islice(cells, _ROWS_TRIED * count)]
    rows = np.array(numbers[: len(numbers) // count * count], dtype=float).reshape(-1, count)
    if not len(rows):
        return np.zeros(count)
    rows[~(np.abs(rows) < 1e12)] = np.nan
    ends = np.array([parse_number(well[name].value) for name in ("STRT", "STOP") if name in well], float)
    steps = np.diff(rows, axis=0)
    moves = (steps > 0).all(axis=0) | (steps < 0).all(axis=0)
    starts = (np.abs(rows[0] - ends[:, None]) < 0.01).any(axis=0)
    even = (np.abs(steps - steps[:1]) <= 0.02 * np.abs(steps[:1])).all(axis=0) & (len(steps) > 2)
    return np.asarray(moves * (2.0 * starts + even))


def _cells(line: str) -> list[str]:
    return line.split() if "\t" in line else line.split(";" if ";" in line else ",")
