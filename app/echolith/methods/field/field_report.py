"""Tables and plots over every open well."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from echolith.arrays import Floats
from echolith.methods.field.zones_report import main_lithology
from echolith.methods.reservoir.summary import has_pay, need_pay, summarise_zones
from echolith.methods.reservoir.summary_report import HOW_TO_READ, field_tables, warnings_table
from echolith.methods.seismic.prediction import Prediction, Relation
from echolith.methods.seismic.reflectors_report import contrast_plot
from echolith.model.display.histogram import histogram
from echolith.model.display.scales import convention_for
from echolith.model.display.table import Cell, Table
from echolith.model.horizons import Zone, zones_of
from echolith.model.statistics import all_samples, summarise
from echolith.model.units import convertible, si_factor
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.result import Result
from echolith.pipeline.step import Missing

_POROSITIES = ("PHI_TOT", "PHIS_SH", "PHIS", "PHID")


def zone_figures(result: Result, zone: Zone) -> tuple[float, float]:
    """Interval velocity, which is thickness over summed time, and mean porosity. Both are in SI."""
    slowness = result.derived.get("DT_COR")
    porosity = next((result.derived[name] for name in _POROSITIES if name in result.derived), None)
    return (
        1e6 / summarise(slowness, zone.top, zone.base).mean if slowness else math.nan,
        summarise(porosity, zone.top, zone.base).mean if porosity else math.nan,
    )


def _mean(values: Floats) -> float:
    return float(np.nanmean(values)) if np.isfinite(values).any() else math.nan


def _stratigraphic_order(field: Sequence[Result]) -> list[str]:
    """Next comes the horizon that the fewest wells have below a remaining one; of equals, the shallowest."""
    wells = [list(dict.fromkeys(horizon.name for horizon in result.horizons)) for result in field]
    depths = {horizon.name: horizon.depth for result in field for horizon in result.horizons}
    order: list[str] = []
    while depths:
        order.append(min(depths, key=lambda name: (sum(name in names[1:] for names in wells), depths[name])))
        del depths[order[-1]]
        wells = [[name for name in names if name in depths] for names in wells]
    return order


def _field_table(subject: Subject) -> list[Part]:
    units, speed = subject.units, subject.units.unit_for("m/s")
    found: dict[str, list[tuple[str, list[float], str | None]]] = {}
    for result in subject.field:
        for zone in zones_of(result.horizons):
            velocity, porosity = zone_figures(result, zone)
            # The last zone's base was not reached, so its thickness is unknown.
            thickness = zone.base - zone.top if math.isfinite(zone.base) else math.nan
            figures = [
                units.to_depth(zone.top),
                units.to_depth(thickness),
                velocity / si_factor(speed),
                porosity,
            ]
            found.setdefault(zone.name, []).append((result.well.name, figures, main_lithology(result, zone)))
    if not found:
        raise Missing("horizons: press H and click in a track, or import tops")
    by_well: list[list[Cell]] = []
    means: list[list[Cell]] = []
    for name in _stratigraphic_order(subject.field):
        wells = found[name]
        by_well += [[name, well, *figures, rock] for well, figures, rock in wells]
        rocks = Counter(rock for _, _, rock in wells if rock).most_common(1)
        columns = np.transpose([figures for _, figures, _ in wells])
        means.append([name, len(wells), *map(_mean, columns), rocks[0][0] if rocks else None])
    headings = (
        heading("Top", units.depth),
        heading("Thickness", units.depth),
        heading("Velocity", speed),
        "Porosity [v/v]",
        "Main lithology",
    )
    return [
        Table("Field means", ("Horizon", "Wells", *headings), means),
        Table("By well", ("Horizon", "Well", *headings), by_well),
    ]


def _field_histogram(subject: Subject) -> list[Part]:
    for name, model in subject.chosen().items():
        curves = ((result.well.name, result.find(subject.curves[0])) for result in subject.field)
        wells = {
            well: all_samples(curve.converted(model.unit))
            for well, curve in curves
            if curve and (curve.unit == model.unit or convertible(curve.unit, model.unit))
        }
        label, log = heading(name, model.unit), bool(convention_for(model).get("log"))
        pooled = {"": np.concatenate(list(wells.values()))}
        return [
            histogram(f"{len(wells)} wells together", label, pooled, log=log),
            histogram("By well", label, wells, log=log),
        ]
    raise Missing("a curve: choose one above")


def _field_reflections(subject: Subject) -> list[Part]:
    predictions = [found for result in subject.field if (found := result.product(Prediction))]
    if not predictions:
        raise Missing("wells with layers switched on, and resistivity or neutron-gamma")
    parts: list[Part] = [f"{len(predictions)} of {len(subject.field)} wells have layers."]
    for log in dict.fromkeys(relation.log for found in predictions for relation in found.relations):
        own = [relation for found in predictions for relation in found.relations if relation.log == log]
        columns = (
            np.concatenate([getattr(r, name) for r in own])
            for name in ("contrast", "velocity_contrast", "used")
        )
        pooled = Relation.fitted(log, *columns)
        parts += [pooled.equation(predictions[0].sign), contrast_plot(pooled, predictions[0].sign)]
    return parts


def _field_reservoir(subject: Subject) -> list[Part]:
    evaluated = list(filter(has_pay, subject.field))
    if not evaluated:
        need_pay(subject.result)
    left_out = []
    for result in subject.field:
        try:
            need_pay(result)
        except Missing as missing:
            left_out.append((result.well.name, str(missing)))
    parts: list[Part] = [HOW_TO_READ]
    parts += field_tables([summarise_zones(result) for result in evaluated], subject.units)
    parts += warnings_table(evaluated)
    return [*parts, Table("Wells left out", ("Well", "Needs"), left_out)] if left_out else parts


REPORTS = (
    Report("Field table", _field_table, all_wells=True),
    Report("Field reservoir summary", _field_reservoir, all_wells=True),
    Report("Field histogram", _field_histogram, ("DT_COR",), one_curve=True, all_wells=True),
    Report("Field reflection regression", _field_reflections, all_wells=True),
)
