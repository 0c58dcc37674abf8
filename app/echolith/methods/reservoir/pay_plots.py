"""Plots behind the summary: permeability against core, and pay against each cut-off."""

from dataclasses import replace
from functools import partial

import numpy as np

from echolith.arrays import Floats
from echolith.methods.reservoir.pay import SHALE_USED
from echolith.methods.reservoir.permeability import CoreFit
from echolith.methods.reservoir.saturation import POROSITY_USED
from echolith.methods.reservoir.summary import CUTOFFS, curve_or_missing, cutoffs_in, need_pay
from echolith.model.display.figure import Changes, Figure, FigureAxis, Handle, Series
from echolith.model.display.table import Table
from echolith.model.horizons import zones_of
from echolith.model.sampling import sample_edges
from echolith.physics.reservoir.net_pay import Cutoffs, net_and_pay
from echolith.pipeline.report import Part, Report, Subject, table_of
from echolith.pipeline.result import Result
from echolith.pipeline.step import Missing

# Each cut-off, and the highest value of it that is plotted.
_SWEPT = {"porosity": 0.4, "shale": 1.0, "saturation": 1.0}
# Steps of 0.01 in porosity.
_POINTS = 41


def _regression(subject: Subject) -> list[Part]:
    fits = (outcome.product for outcome in subject.result.outcomes["permeability"].values())
    if (fit := next((fit for fit in fits if isinstance(fit, CoreFit)), None)) is None:
        raise Missing("core plugs with permeability, and the method core", ("permeability.method",))
    ends = np.array([fit.porosity.min(), fit.porosity.max()])
    span = np.array([fit.measured.min(), fit.measured.max()])
    core = FigureAxis("Core permeability [mD]", log=True)
    line = (Series(fit.porosity, fit.measured, "Plugs", "points"), Series(ends, fit.at(ends), "Regression"))
    blind = (Series(fit.held_out, fit.measured, "Plugs", "points"), Series(span, span, "Equal", "dashed"))
    errors = {
        "Held out": fit.error(fit.held_out),
        "Fitted": fit.error(fit.at(fit.porosity)),
        "One value for all plugs": fit.spread,
    }
    rows = [(name, error, 10**error) for name, error in errors.items()]
    return [
        fit.words,
        Figure("Regression", FigureAxis("Log porosity [v/v]"), core, line),
        Figure("Held out", FigureAxis("Predicted [mD]", log=True), core, blind),
        Table("Errors", ("Prediction", "RMS [decades]", "Factor"), rows),
    ]


def _cutoffs_by_row(result: Result) -> Cutoffs:
    depth = result.well.depth
    values = np.tile(cutoffs_in(result, None), (len(depth), 1))
    for zone in zones_of(result.horizons):
        values[zone.holds(depth)] = cutoffs_in(result, zone.name)
    return Cutoffs(*values.T)


def _moved(key: str, x: float, _: float) -> Changes:
    return {key: round(min(max(x, 0.0), 1.0), 3)}


def _sensitivity(subject: Subject) -> list[Part]:
    result = subject.result
    need_pay(result)
    depth, in_force = result.well.depth, _cutoffs_by_row(result)
    porosity, shale, water = (curve_or_missing(result, n) for n in (POROSITY_USED, SHALE_USED, "SW_CALC"))
    edges = sample_edges(depth)
    thickness = np.minimum(edges[1], depth[-1]) - np.maximum(edges[0], depth[0])

    def pay_at(name: str, values: Floats) -> tuple[str, Floats]:
        trials = (replace(in_force, **{name: value}) for value in values)
        flags = (net_and_pay(porosity, shale, water, edges, trial)[1] for trial in trials)
        return subject.column("Pay", "m", np.array([thickness[pay == 1].sum() for pay in flags]))

    figures: list[Part] = []
    columns = []
    for (name, highest), key, own in zip(_SWEPT.items(), CUTOFFS, cutoffs_in(result, None), strict=False):
        values = np.linspace(0, highest, _POINTS)
        label, pay = pay_at(name, values)
        handle = Handle(own, float(pay_at(name, np.array([own]))[1][0]), partial(_moved, key), f"{own:g}")
        title = f"{name.capitalize()} cut-off"
        axes = FigureAxis(f"{title} [v/v]"), FigureAxis(label)
        mark = Series(np.array([own, own]), np.array([0, pay.max()]), draw="dashed")
        figures.append(Figure(title, *axes, (Series(values, pay), mark), handles=(handle,)))
        columns += [(title, values), (label.replace("Pay", f"Pay by {name}"), pay)]
    caption = "Measured pay of the whole well. One cut-off moves in every zone; the others stay as they are."
    return [caption, *figures, table_of("Pay against each cut-off", *columns)]


REPORTS = (Report("Permeability regression", _regression), Report("Cut-off sensitivity", _sensitivity))
