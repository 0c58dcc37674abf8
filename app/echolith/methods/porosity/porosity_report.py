"""The regression on core, and porosities against one another."""

import numpy as np

from echolith.arrays import Floats, runs_of
from echolith.methods.lithology.axes import axis_of
from echolith.methods.porosity.agreement import POROSITIES, AgreementParameters, differences
from echolith.methods.porosity.core import PLUGS, Plugs
from echolith.methods.porosity.regression import CoreFit
from echolith.model.display.figure import Figure, FigureAxis, Series
from echolith.model.display.table import Cell, Table
from echolith.model.sampling import resample
from echolith.model.units import si_factor
from echolith.pipeline.catalogue import parse_value
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.step import Missing

_LEAST_AXIS = 0.05  # v/v: so that plugs without porosity still have an axis.


def _coefficients(subject: Subject, found: CoreFit) -> Table:
    fit, names, factors = found.fit, ["Intercept"], [1.0]
    for source in found.curves:
        axis, curve = axis_of(subject.result, source, subject.units), subject.result.find(source)
        names.append(axis.label if axis else source)
        factors.append(si_factor(axis.unit) if axis and curve and not curve.relative else 1.0)
    columns = zip(names, fit.coefficients * factors, fit.errors * factors, fit.p_values, strict=True)
    rows: list[list[Cell]] = [[name, value, error, f"{p:.2g}"] for name, value, error, p in columns]
    return Table("Coefficients", ("Term", "Coefficient", "Standard error", "p"), rows)


def _core_against_log(subject: Subject, plugs: Plugs) -> list[Part]:
    log, core = subject.result.si.get("PHI_TOT"), plugs.table.si("porosity")
    if log is None or core is None:
        return []
    logged = resample(subject.result.well.depth, log, plugs.depth)
    both = np.isfinite(logged + core)
    if not both.any():
        return []
    logged, core = logged[both], core[both]
    limits = 0.0, max(1.05 * float(max(logged.max(), core.max())), _LEAST_AXIS)
    error = logged - core
    title = f"RMS {np.sqrt(np.mean(error**2)):.3f}, bias {error.mean():+.3f}"
    series = (
        Series(logged, core, f"{len(core)} plugs", "points"),
        Series(np.array(limits), np.array(limits), "1:1", "dashed"),
    )
    return [Figure(title, FigureAxis("PHI_TOT", limits), FigureAxis(PLUGS, limits), series)]


def _regression(subject: Subject, found: CoreFit) -> list[Part]:
    fit, fitted = found.fit, found.porosity - found.fit.residuals
    caption = (
        f"{len(fitted)} plugs. R {fit.r:.3f}, standard error {fit.standard_error:.4f}, "
        f"F({len(found.curves)}, {fit.freedom}) {fit.f:.1f}, significance {fit.significance:.2g}. "
        f"RMS error with each {found.unit} left out: {found.validated_error:.4f}."
    )
    series = (
        Series(fitted, fit.residuals, draw="points"),
        Series(np.array([fitted.min(), fitted.max()]), np.zeros(2), draw="dashed"),
    )
    residuals = Figure("Residuals", FigureAxis("PHI_REG"), FigureAxis("Core less PHI_REG"), series)
    return [caption, _coefficients(subject, found), residuals]


def _core(subject: Subject) -> list[Part]:
    plugs, found, units = subject.result.product(Plugs), subject.result.product(CoreFit), subject.units
    if plugs is None:
        raise subject.result.outcome("core").missing or Missing("core plugs")
    missing = subject.result.outcome("regression").missing
    no_fit = f"The regression needs {missing}." if missing else "The regression is switched off."
    regression: list[Part] = [no_fit] if found is None else _regression(subject, found)
    tops = [float(plugs.depth[plugs.core == index].min()) for index in range(len(plugs.shifts))]
    cores: list[list[Cell]] = [
        [row.core, units.to_depth(top), units.to_depth(row.shift), r]
        for row, top, r in zip(plugs.shifts, tops, plugs.correlations, strict=True)
    ]
    headings = "Core", heading("Top", units.depth), heading("Shift", units.depth), "r"
    return [
        *regression[:2],
        *_core_against_log(subject, plugs),
        *regression[2:],
        Table("Cores", headings, cores, tops),
    ]


def _pair(first: str, second: str, a: Floats, b: Floats) -> list[Cell]:
    both = np.isfinite(a + b)
    a, b = a[both], b[both]
    if len(a) < 3 or not np.ptp(a) or not np.ptp(b):
        return [first, second, str(len(a)), None, None, None]
    return [
        first,
        second,
        str(len(a)),
        np.corrcoef(a, b)[0, 1],
        (a - b).mean(),
        np.sqrt(np.mean((a - b) ** 2)),
    ]


def _comparison(subject: Subject) -> list[Part]:
    result, depth, units = subject.result, subject.result.well.depth, subject.units
    curves = {result.name_of(curve): curve for curve in map(result.find, subject.curves) if curve}
    logs = {name: resample(curve.depth, curve.usable, depth) for name, curve in curves.items()}
    tolerance, window = (
        parse_value(
            f"agreement.{name}",
            result.recipe.values.get(f"agreement.{name}", getattr(AgreementParameters(), name)),
        )
        for name in ("tolerance", "window")
    )
    apart = differences(depth, logs, window)
    pairs = [_pair(a, b, logs[a], logs[b]) for a, b in apart]
    if core := result.shown.get(PLUGS):
        pairs += [
            _pair(name, "core", resample(depth, log, core.depth), core.values) for name, log in logs.items()
        ]
    if not pairs:
        raise Missing("two porosities: choose them above")
    partings = sorted(
        (depth[start], depth[end - 1], f"{a} − {b}", float(difference[start:end].mean()))
        for (a, b), difference in apart.items()
        for start, end in zip(*runs_of(np.abs(difference) > tolerance), strict=True)
        if depth[end - 1] - depth[start] >= window
    )
    headings = heading("Top", units.depth), heading("Base", units.depth), "Pair", "Difference"
    rows: list[list[Cell]] = [
        [units.to_depth(top), units.to_depth(base), pair, mean] for top, base, pair, mean in partings
    ]
    return [
        f"Bias is first less second. Intervals are listed where a pair differs by over {tolerance:g}.",
        Table("Pairs", ("First", "Second", "Samples", "r", "Bias", "RMS"), pairs),
        Table("Intervals apart", headings, rows, [parting[0] for parting in partings]),
    ]


REPORTS = (
    Report("Core regression", _core),
    Report("Porosity comparison", _comparison, ("PHI_TOT", *POROSITIES)),
)
