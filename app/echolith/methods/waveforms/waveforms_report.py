"""The waveforms at the cursor's depth, and their slowness-time coherence."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from echolith.methods.waveforms import picks
from echolith.methods.waveforms.channels import Gather
from echolith.methods.waveforms.semblance import Coherent, receivers_of
from echolith.model.display.figure import Changes, Figure, FigureAxis, Handle, Picture, Series
from echolith.model.sampling import nearest_rows
from echolith.model.units import si_factor
from echolith.physics.waveforms.semblance import Receivers, Scanner, Search
from echolith.physics.waveforms.traces import band_passed
from echolith.pipeline.catalogue import parameters_of
from echolith.pipeline.report import Part, Report, Subject, heading

_TIME = "Time [µs]"
_ROWS, _SLOWEST, _COMPRESSION = 200, 1200e-6, 6.0


@lru_cache(maxsize=1)
def _scanner(receivers: Receivers, search: Search) -> Scanner:
    widest = search.slowness_range[0], max(search.slowness_range[1], _SLOWEST)
    return Scanner(
        receivers,
        replace(search, slowness_range=widest, band=(search.band[0] / 4, search.band[1])),
        whole=True,
    )


def _picked(subject: Subject, row: int) -> dict[str, float]:
    curves = {wave: subject.result.well.curve(name) for wave, name in picks.CURVES.items()}
    return {wave: float(curve.usable[row]) for wave, curve in curves.items() if curve}


def _corrected(subject: Subject, wave: str, depth: float, value: float) -> Changes:
    known = parameters_of(picks.STEP, subject.result.recipe.values).corrections
    return picks.corrected(known, wave, round(depth, 3), round(depth, 3), value)


def _coherence(subject: Subject, found: Coherent, row: int) -> Figure:
    gather, unit = found.gather, subject.units.slowness
    scanner = _scanner(receivers_of(gather), found.search)
    scan = scanner.scan(
        scanner.spectra(gather.traces(slice(row, row + 1))) * found.health.sound[row, :, None]
    )
    even = np.linspace(scan.slowness[0], scan.slowness[-1], _ROWS)
    values = np.column_stack([np.interp(even, scan.slowness, column) for column in scan.coherence[..., 0].T])
    # No wave can arrive before its slowness times the offset.
    values[scan.time + found.search.window < even[:, None] * gather.offsets[0]] = 0
    picked, depth = _picked(subject, row), float(gather.depth[row])

    def moved(wave: str, _: float, slowness: float) -> Changes:
        return _corrected(subject, wave, depth, slowness * si_factor(unit))

    def added(time: float, slowness: float) -> Changes:
        return moved(
            next((wave for wave, s in picked.items() if np.isnan(s)), picks.STONELEY), time, slowness
        )

    handles = tuple(
        Handle(
            (s * gather.offsets[0] + 1.3 * found.search.window) * 1e6,
            s / si_factor(unit),
            partial(moved, wave),
            wave,
        )
        for wave, s in picked.items()
        if np.isfinite(s)
    )
    times, slownesses = (
        (scan.time[0] * 1e6, scan.time[-1] * 1e6),
        (even[0] / si_factor(unit), even[-1] / si_factor(unit)),
    )
    return Figure(
        "Coherence",
        FigureAxis(_TIME, times),
        FigureAxis(heading("Slowness", unit), slownesses),
        picture=Picture(values, times, slownesses),
        handles=handles,
        double_clicked=added if np.isnan(list(picked.values())).any() else None,
    )


def _waveforms(subject: Subject) -> list[Part]:
    gather, found = subject.need(Gather, "waveforms"), subject.result.product(Coherent)
    row = int(nearest_rows(gather.depth, np.array([subject.cursor or gather.depth[0]]))[0])
    depth, picked = float(gather.depth[row]), _picked(subject, row)
    traces = band_passed(gather.traces(slice(row, row + 1))[0], gather.interval, *gather.band)
    # The first arrival is far weaker than what follows, so large amplitudes are squeezed.
    squeezed = 0.6 * np.tanh(_COMPRESSION * traces / (np.abs(traces).max() or 1))
    series = [
        Series(gather.times * 1e6, number + trace, colour="#1a1a1a")
        for number, trace in enumerate(squeezed, 1)
    ]
    handles = []
    for wave, value in picked.items():
        if wave == picks.FIRST_BREAK and np.isfinite(value):
            handles.append(
                Handle(
                    value * 1e6, 1, lambda t, _: _corrected(subject, picks.FIRST_BREAK, depth, t / 1e6), wave
                )
            )
        elif found and np.isfinite(value):
            times = (value * np.array(gather.offsets) + found.search.window / 2) * 1e6
            series.append(Series(times, np.arange(1.0, len(times) + 1), wave, colour=picks.COLOURS[wave]))
    wiggles = Figure(
        "Waveforms", FigureAxis(_TIME), FigureAxis("Receiver"), tuple(series), handles=tuple(handles)
    )
    hint = "Drag a pick to correct it" + (", or double-click to place one that is missing." if found else ".")
    return [
        f"At {subject.units.text(depth, 'm')}. {hint}",
        wiggles,
        *([_coherence(subject, found, row)] if found else []),
    ]


REPORTS = (Report("Waveforms", _waveforms, follows_cursor=True),)
