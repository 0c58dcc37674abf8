"""The synthetic against time, beside the recorded trace."""

import numpy as np

from echolith.errors import EcholithError
from echolith.methods.seismic.synthetic import Synthetic, Tie
from echolith.model.display.figure import Changes, Figure, FigureAxis, Handle, Series
from echolith.pipeline.report import Part, Report, Subject, table_of
from echolith.pipeline.result import Result

_MARGIN = 0.04


def synthetic_of(result: Result) -> Synthetic:
    """For exports: the error says why there is none."""
    if synthetic := result.product(Synthetic):
        return synthetic
    missing = result.outcome("synthetic").missing
    raise EcholithError(f"the synthetic needs {missing}" if missing else "the synthetic is switched off")


def _shifted(milliseconds: float, _: float) -> Changes:
    return {"synthetic.shift": round(milliseconds, 1)}


def _correlation(tie: Tie, shift: float) -> Figure:
    return Figure(
        "Correlation",
        FigureAxis("Shift [ms]"),
        FigureAxis("r", (-1, 1)),
        (Series(tie.shifts * 1e3, tie.correlations),),
        handles=(Handle(shift * 1e3, float(np.nan_to_num(tie.correlation)), _shifted, "Drag to shift"),),
        double_clicked=lambda *_: _shifted(tie.best[0] * 1e3, 0),
    )


def _synthetic(subject: Subject) -> list[Part]:
    found = subject.need(Synthetic, "the synthetic", ("synthetic.enabled",))
    top, base = found.window[0] - _MARGIN, found.window[1] + _MARGIN
    rows = (found.time >= top) & (found.time <= base)
    time, gap = found.time[rows] * 1e3, 2 * float(np.abs(found.trace).max())
    series = [Series(time, found.trace[rows], "synthetic", colour="#1a1a1a")]
    parts: list[Part] = []
    if tie := found.tie:
        near = (tie.time >= top) & (tie.time <= base)
        series.append(Series(tie.time[near] * 1e3, tie.trace[near], "seismic", colour="#1766b5"))
        hint = ": double-click the correlation plot to apply it" * (abs(tie.best[0] - found.shift) > 2e-4)
        parts += [
            f"Correlation {tie.correlation:.2f}. The best is {tie.best[1]:.2f}, with a shift of "
            f"{tie.best[0] * 1e3:+.2f} ms{hint}.",
            _correlation(tie, found.shift),
        ]
    series.append(Series(time, found.reflectivity[rows] - gap, "reflectivity", colour="#9a9a9a"))
    axes = FigureAxis("Two-way time [ms]"), FigureAxis("Amplitude")
    wavelet = Figure(
        "Wavelet", FigureAxis("Time [ms]"), axes[1], (Series(found.wavelet[0] * 1e3, found.wavelet[1]),)
    )
    columns = ("TWT [ms]", time), ("RC", found.reflectivity[rows]), ("Synthetic", found.trace[rows])
    traces = Figure(
        "Against time", axes[0], FigureAxis("Amplitude", (-1.6 * gap, 1.5 * gap)), tuple(series), share=2.5
    )
    return [traces, *parts, wavelet, table_of("Reflectivity in time", *columns)]


REPORTS = (Report("Synthetic", _synthetic),)
