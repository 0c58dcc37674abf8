"""The curves' samples themselves: as a table, and as a histogram."""

import math

import numpy as np

from echolith.arrays import Floats
from echolith.model.display.histogram import histogram
from echolith.model.display.scales import convention_for
from echolith.model.display.table import Columns, Table
from echolith.model.statistics import all_samples
from echolith.pipeline.export import build_export
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.step import Missing


def _curve_table(subject: Subject) -> list[Part]:
    export = build_export(subject.result, subject.units.name)
    headings = [heading("Depth", export.depth_unit), *(heading(c.name, c.unit) for c in export.curves)]
    columns = Columns([export.depth, *(c.values for c in export.curves), *(t.values for t in export.texts)])
    return [
        Table(
            "Curves", (*headings, *(text.name for text in export.texts)), columns, subject.result.well.depth
        )
    ]


def _statistics(values: Floats) -> list[float]:
    spread = (
        [*np.percentile(values, [0, 5, 50, 95, 100]), values.mean(), values.std()]
        if len(values)
        else [math.nan] * 7
    )
    return [float(value) for value in spread]


def _histogram(subject: Subject) -> list[Part]:
    for name, curve in subject.chosen().items():
        values, label = all_samples(curve), heading(name, curve.unit)
        words = ("Minimum", "5th percentile", "Median", "95th percentile", "Maximum", "Mean", "Deviation")
        table = Table(
            "Statistics",
            (f"{len(values)} samples", label),
            list(zip(words, _statistics(values), strict=True)),
        )
        return [histogram(name, label, {"": values}, log=bool(convention_for(curve).get("log"))), table]
    raise Missing("a curve: choose one above")


REPORTS = (
    Report("Curve table", _curve_table),
    Report("Histogram", _histogram, ("DT_COR",), one_curve=True),
)
