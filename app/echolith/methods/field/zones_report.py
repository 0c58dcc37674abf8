"""The zone table."""

import math

from echolith.model.display.table import Cell, Table
from echolith.model.horizons import Zone, zones_of
from echolith.model.statistics import commonest, summarise
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.result import Result
from echolith.pipeline.step import Missing

USUAL_CURVES = ("VP", "DT_COR", "VSH", "PHI_TOT", "PHI_EFF", "LITH")


def main_lithology(result: Result, zone: Zone) -> str | None:
    code = commonest(result.derived["LITH"], zone.top, zone.base) if "LITH" in result.derived else None
    return next((lithology.name for lithology in result.legend if lithology.code == code), None)


def zone_table(subject: Subject) -> Table:
    result, units, curves = subject.result, subject.units, subject.chosen()
    classified = "LITH" in result.derived and curves.pop("LITH", None) is not None
    headings = ["Zone", *(heading(name, units.depth) for name in ("Top", "Base", "Thickness"))]
    headings += ["Main lithology"] * classified
    for name, curve in curves.items():
        headings += [heading(f"{name} {word}", curve.unit) for word in ("min", "mean", "max")]
    rows, zones = [], zones_of(result.horizons)
    for zone in zones:
        base = zone.base if math.isfinite(zone.base) else max(float(result.well.depth[-1]), zone.top)
        row: list[Cell] = [zone.name, *map(units.to_depth, (zone.top, base, base - zone.top))]
        row += [main_lithology(result, zone)] if classified else []
        for curve in curves.values():
            summary = summarise(curve, zone.top, zone.base)
            row += [summary.minimum, summary.mean, summary.maximum]
        rows.append(row)
    return Table("Zones", tuple(headings), rows, [zone.top for zone in zones])


def export_table(result: Result, units: UnitSystem) -> Table:
    return zone_table(Subject(result, units, USUAL_CURVES))


def _zones(subject: Subject) -> list[Part]:
    if not subject.result.horizons:
        raise Missing("horizons: press H and click in a track, or import tops")
    return [zone_table(subject)]


REPORTS = (Report("Zone table", _zones, USUAL_CURVES),)
