"""The reservoir summary's tables, for one well or for many."""

import math
from collections.abc import Sequence
from functools import reduce
from operator import add

from echolith.methods.reservoir.summary import Tally, ZoneSummary, summarise_zones
from echolith.model.display.table import Cell, Table
from echolith.model.unit_system import UnitSystem
from echolith.physics.reservoir.net_pay import ratio
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.result import Result

Row = dict[str, Cell]
HOW_TO_READ = (
    "Missing is thickness where pay can't be told: it counts neither as pay nor as non-pay. Net to gross is "
    "over the thickness where net can be told. Sw is weighted by pore volume, the rest by thickness."
)


def _lengths(units: UnitSystem, named: dict[str, float]) -> Row:
    # Rounding takes off what sums of many samples leave in the last digits.
    return {heading(name, units.depth): round(units.to_depth(m), 6) + 0.0 for name, m in named.items()}


def _thicknesses(tally: Tally, units: UnitSystem, wells: int = 1) -> Row:
    """A zone in which nothing can be told has no net or pay, which is not the same as none."""
    lengths = {
        "Gross": tally.gross,
        "Net": tally.net.thickness if tally.net_known else math.nan,
        "Pay": tally.pay.thickness if tally.pay_known else math.nan,
        "Missing": tally.gross - tally.pay_known,
    }
    row = _lengths(units, {name: length / wells for name, length in lengths.items()})
    return row | {"Net to gross": ratio(tally.net.thickness, tally.net_known)}


def _column(tally: Tally, units: UnitSystem, wells: int = 1) -> Row:
    column = tally.pay.hydrocarbon_column / wells if tally.pay_known else math.nan
    return _lengths(units, {"Hydrocarbon column": column})


def _means(tally: Tally) -> Row:
    return {
        f"{rock} {name}": mean
        for rock, sums in (("Net", tally.net), ("Pay", tally.pay))
        for name, mean in zip(("porosity", "Sw", "Vsh"), sums.means, strict=True)
    }


def _permeabilities(tally: Tally) -> Row:
    return {
        f"{rock} {name} [mD]": mean
        for rock, sums in (("Net", tally.net), ("Pay", tally.pay))
        for name, mean in zip(("arithmetic", "geometric", "harmonic"), sums.permeabilities, strict=True)
    }


def _rows(summary: ZoneSummary, units: UnitSystem) -> dict[str, Row]:
    """A zone's row in each table, by title."""
    measured, vertical = summary.measured, summary.vertical
    *fractions, least = summary.cutoffs
    gaps = {
        "Net unknown": measured.gross - measured.net_known,
        "Pay unknown": measured.gross - measured.pay_known,
        "Net without permeability": measured.net.thickness - measured.net.with_permeability,
    }
    place = _lengths(units, {"Top": summary.top, "Base": summary.base})
    return {
        "Measured thickness and means": place | _thicknesses(measured, units) | _means(measured),
        "Vertical thickness": {
            **_thicknesses(vertical, units),
            **_column(vertical, units),
            "Well path": summary.path,
        },
        "Permeability": _permeabilities(measured),
        "Missing data": {"Missing samples": summary.missing_samples, **_lengths(units, gaps)},
        "Cut-offs": {
            **dict(zip(("Least porosity", "Most shale", "Most Sw"), fractions, strict=True)),
            **_lengths(units, {"Least thickness": least}),
        },
    }


def _table(title: str, rows: Sequence[Row], depths: Sequence[float] = ()) -> Table:
    return Table(title, tuple(rows[0]), [list(row.values()) for row in rows], depths)


def summary_tables(summaries: Sequence[ZoneSummary], units: UnitSystem, by_well: bool = False) -> list[Table]:
    tables: dict[str, list[Row]] = {}
    for summary in summaries:
        names: Row = {"Zone": summary.zone, "Well": summary.well} if by_well else {"Zone": summary.zone}
        for title, row in _rows(summary, units).items():
            tables.setdefault(title, []).append(names | row)
    depths = [] if by_well else [summary.top for summary in summaries]
    return [_table(title, rows, depths) for title, rows in tables.items()]


def field_tables(wells: Sequence[Sequence[ZoneSummary]], units: UnitSystem) -> list[Table]:
    """Each well's rows, then the wells pooled by vertical thickness, so that a slanted one counts no more."""
    by_zone: dict[str, dict[int, list[ZoneSummary]]] = {}
    for number, summaries in enumerate(wells):
        for summary in summaries:
            by_zone.setdefault(summary.zone, {}).setdefault(number, []).append(summary)
    thicknesses, means, permeabilities = [], [], []
    ordered: list[ZoneSummary] = []
    for zone, by_well in by_zone.items():
        own = [summary for summaries in by_well.values() for summary in summaries]
        ordered += own
        # A well that tells nothing about the zone would count as one without pay.
        told = [rows for rows in by_well.values() if any(row.measured.pay_known for row in rows)]
        counted = told or list(by_well.values())
        pooled = reduce(add, (row.vertical for rows in counted for row in rows))
        names: Row = {"Zone": zone, "Wells": len(told), "Wells without data": len(by_well) - len(told)}
        count = len(counted)
        thicknesses.append(names | _thicknesses(pooled, units, count) | _column(pooled, units, count))
        means.append({"Zone": zone, **_means(pooled)})
        permeabilities.append({"Zone": zone, **_permeabilities(pooled)})
    return [
        *summary_tables(ordered, units, by_well=True),
        _table("Field mean vertical thickness", thicknesses),
        _table("Field means", means),
        _table("Field permeability", permeabilities),
    ]


def _doubts(result: Result) -> list[str]:
    """The warnings of the steps that the summary rests on."""
    outcomes = (o for step in ("saturation", "permeability", "pay") for o in result.outcomes[step].values())
    notes = (note for outcome in outcomes for note in outcome.notes if note.severity == "warning")
    return list(dict.fromkeys(note.message for note in notes))


def warnings_table(results: Sequence[Result]) -> list[Table]:
    """A table, so that a workbook has them too. There is none without warnings."""
    rows = [(result.well.name, doubt) for result in results for doubt in _doubts(result)]
    return [Table("Warnings", ("Well", "Warning"), rows)] if rows else []


def _warnings_line(doubts: Sequence[str]) -> list[str]:
    """The table of warnings comes last, where nobody looks unless told to."""
    if len(doubts) > 1:
        return [f"{len(doubts)} warnings, listed under Warnings. The first: {doubts[0]}"]
    return [f"1 warning: {doubt}" for doubt in doubts]


def _summary(subject: Subject) -> list[Part]:
    tables = summary_tables(summarise_zones(subject.result), subject.units)
    warned = _warnings_line(_doubts(subject.result))
    return [*warned, HOW_TO_READ, *tables, *warnings_table([subject.result])]


REPORTS = (Report("Reservoir summary", _summary),)
