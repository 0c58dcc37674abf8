"""The synthetic against time, beside the recorded trace."""

import numpy as np

from echolith.errors import EcholithError
from echolith.methods.seismic.synthetic import Synthetic, Tie
from echolith.methods.seismic.tie_report import tie_figure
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
    # Switching the synthetic on is no help without these.
    for curve, step in (("RC", "reflectivity"), ("TWT", "time_depth")):
        if curve not in subject.result.derived:
            subject.need(Synthetic, f"the curve {curve}", (f"{step}.enabled",))
    found = subject.need(Synthetic, "the synthetic", ("synthetic.enabled",))
    top, base = found.window[0] - _MARGIN, found.window[1] + _MARGIN
    rows = (found.time >= top) & (found.time <= base)
    parts: list[Part] = []
    if tie := found.tie:
        hint = ": double-click the correlation plot to apply it" * (abs(tie.best[0] - found.shift) > 2e-4)
        parts += [
            f"Correlation {tie.correlation:.2f}. The best is {tie.best[1]:.2f}, with a shift of "
            f"{tie.best[0] * 1e3:+.2f} ms{hint}.",
            _correlation(tie, found.shift),
        ]
    elif subject.result.source.attachment("seismic") is None:
        parts.append("There is no seismic to tie to yet: use File > Import > Seismic trace.")
    axes = FigureAxis("Time [ms]"), FigureAxis("Amplitude")
    wavelet = Figure("Wavelet", *axes, (Series(found.wavelet[0] * 1e3, found.wavelet[1]),))
    table = table_of(
        "Reflectivity in time",
        ("TWT [ms]", found.time[rows] * 1e3),
        ("RC", found.reflectivity[rows]),
        ("Synthetic", found.trace[rows]),
    )
    return [tie_figure(subject, found, top, base), *parts, wavelet, table]


REPORTS = (Report("Synthetic", _synthetic),)
