"""Reflectors by strength, and the regression that predicts them."""

import numpy as np

from echolith.methods.seismic.layers import Layers
from echolith.methods.seismic.prediction import POOLED, RESISTIVITY, Prediction, Relation
from echolith.model.display.figure import Figure, FigureAxis, Series
from echolith.pipeline.report import Part, Report, Subject, table_of

_LAYERS = "layers", ("layers.enabled",)
_AT_HORIZON = 1.0


def _reflectors(subject: Subject) -> list[Part]:
    layers, prediction = subject.need(Layers, *_LAYERS), subject.result.product(Prediction)
    measured = layers.coefficients
    coefficients = np.where(np.isnan(measured), prediction.coefficients, measured) if prediction else measured
    order = np.argsort(-np.abs(coefficients))[: np.isfinite(coefficients).sum()]
    depth = layers.bases[order]
    remarks = ["predicted" if np.isnan(measured[n]) else layers.doubts[n] for n in order]
    names = [
        ", ".join(h.name for h in subject.result.horizons if abs(h.depth - at) <= _AT_HORIZON) for at in depth
    ]
    ranked = table_of(
        "Reflectors",
        ("Rank", np.arange(1.0, len(order) + 1)),
        subject.column("Depth", "m", depth),
        subject.column("TWT", "ms", subject.at_depths("TWT", depth)),
        ("RC", coefficients[order]),
        ("Doubt", remarks),
        ("Horizon", names),
        depths=depth,
    )
    known = np.isfinite(layers.velocity)
    blocked = table_of(
        "Layers",
        subject.column("Top", "m", layers.tops[known]),
        subject.column("Base", "m", layers.bases[known]),
        subject.column("Velocity", "m/s", layers.velocity[known]),
        subject.column("Density", "g/cm3", layers.density[known]),
        ("RC at base", coefficients[known]),
        depths=layers.tops[known],
    )
    return [ranked, blocked]


def contrast_plot(relation: Relation, sign: int) -> Figure:
    x, y, ends = sign * relation.contrast, sign * relation.velocity_contrast, np.array([-1.0, 1.0])
    series = [
        Series(x[rows], y[rows], name, "points", colour)
        for rows, name, colour in (
            (~relation.used & np.isfinite(x + y), "left out", "#b0b0b0"),
            (relation.used, "boundaries", "#1766b5"),
        )
        if rows.any()
    ]
    if relation.fit:
        intercept, slope = relation.fit.coefficients
        series.append(Series(ends, sign * intercept + slope * ends, "fit", colour="#c62828"))
    if relation.log == RESISTIVITY:
        series.append(Series(ends, sign * POOLED[0] + POOLED[1] * ends, "published", "dashed", "#555555"))
    axes = FigureAxis(f"Contrast K in {relation.log}"), FigureAxis("Velocity contrast Kv")
    return Figure(relation.log.capitalize(), *axes, tuple(series))


def _predicted(subject: Subject) -> list[Part]:
    subject.need(Layers, *_LAYERS)
    prediction = subject.need(Prediction, "a resistivity or neutron-gamma log")
    relations, sign = prediction.relations, prediction.sign
    return [*(r.equation(sign) for r in relations), *(contrast_plot(r, sign) for r in relations)]


REPORTS = (Report("Reflectors", _reflectors), Report("Predicted reflections", _predicted))
