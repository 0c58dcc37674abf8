"""The well tie: impedance, reflectivity, the synthetic and the seismic in lanes, against time."""

import numpy as np

from echolith.arrays import Floats
from echolith.methods.seismic.synthetic import Synthetic
from echolith.model.display.figure import Figure, FigureAxis, Fill, Lane, Level, Series
from echolith.pipeline.report import Subject

_REPEATS = 5  # traces: enough for the eye to see an event as a band
_SWING = 1.2  # trace spacings that the largest peak reaches
_FINER = 4  # points drawn for each sample, so that wiggles are smooth
_INK = "#1a1a1a"
_SEISMIC = "#1766b5"


def _wiggles(time: Floats, trace: Floats, lane: Lane, colour: str) -> tuple[Series, Fill]:
    """`trace` is scaled to a peak of one. Its positive lobes are filled."""
    spacing = (lane.right - lane.left) / (_REPEATS - 1 + 2 * _SWING)
    zeros = lane.left + spacing * (_SWING + np.arange(_REPEATS)[:, None])
    fine = np.linspace(time[0], time[-1], _FINER * (len(time) - 1) + 1)
    swing = np.interp(fine, time, trace) * _SWING * spacing
    line = zeros + np.append(swing, np.nan)
    lobes = zeros + np.concatenate(([0], np.fmax(swing, 0), [0, np.nan]))
    outline = np.concatenate((fine[:1], fine, fine[-1:], [np.nan]))
    return (
        Series(line.ravel(), np.tile(np.append(fine, np.nan), _REPEATS), colour=colour),
        Fill(lobes.ravel(), np.tile(outline, _REPEATS), colour),
    )


def _impedance(subject: Subject, shift: float) -> tuple[Lane, Series]:
    si = subject.result.si
    unit, values = subject.column("", "m/s*g/cm3", si.get("AI", si["TWT"] * np.nan))
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [0.1, 99.9]) if len(known) else (0.0, 0.0)
    lane = Lane("Impedance", 0, 1.5, f"{low:.0f}–{high:.0f} {unit.strip(' []')}" if len(known) else "")
    across = np.clip((values - low) / ((high - low) or 1.0), 0, 1)
    return lane, Series(lane.right * (0.04 + 0.92 * across), (si["TWT"] + shift) * 1e3, colour="#1b7f2a")


def _reflectivity(time: Floats, coefficients: Floats, left: float) -> tuple[Lane, Series]:
    peak = _peak(coefficients)
    lane = Lane("Reflectivity", left, left + 1, f"±{peak:.2f}")
    sticks = np.column_stack((np.zeros(len(time)), coefficients / peak, np.full(len(time), np.nan)))
    return lane, Series(left + 0.5 + 0.46 * sticks.ravel(), np.repeat(time, 3), colour=_INK)


def _peak(values: Floats) -> float:
    return float(np.nanmax(np.abs(values), initial=0)) or 1.0


def tie_figure(subject: Subject, found: Synthetic, top: float, base: float) -> Figure:
    """From `top` to `base`, in seconds. The logs and horizons move with the synthetic's shift."""
    rows = (found.time >= top) & (found.time <= base)
    time = found.time[rows] * 1e3
    drawn = [_impedance(subject, found.shift)]
    drawn.append(_reflectivity(time, found.reflectivity[rows], drawn[0][0].right))
    lanes, series = [lane for lane, _ in drawn], [line for _, line in drawn]
    traces = [("Synthetic", f"shift {found.shift * 1e3:+.1f} ms", time, found.trace[rows], _INK)]
    if tie := found.tie:
        near = (tie.time >= top) & (tie.time <= base)
        traces.append(
            ("Seismic", f"r = {tie.correlation:.2f}", tie.time[near] * 1e3, tie.trace[near], _SEISMIC)
        )
    # The recorded trace comes scaled to the synthetic's RMS, so one gain serves both.
    peak, fills = max(_peak(trace[3]) for trace in traces), []
    for title, remark, times, values, colour in traces:
        lanes.append(Lane(title, lanes[-1].right, lanes[-1].right + 1.6, remark))
        if len(times) > 1:
            line, fill = _wiggles(times, values / peak, lanes[-1], colour)
            series.append(line)
            fills.append(fill)
    horizons = subject.result.horizons
    at = subject.at_depths("TWT", np.array([horizon.depth for horizon in horizons])) + found.shift
    levels = tuple(Level(h.name, t * 1e3) for h, t in zip(horizons, at, strict=True) if top <= t <= base)
    if levels:
        lanes.append(Lane("Horizons", lanes[-1].right, lanes[-1].right + 1.6))
    # Room above the first sample, for the lanes' titles.
    first = top - 0.08 * (base - top)
    return Figure(
        "Well tie",
        FigureAxis("", (0, lanes[-1].right)),
        FigureAxis("Two-way time [ms]", (first * 1e3, base * 1e3), reversed=True),
        tuple(series),
        share=4,
        fills=tuple(fills),
        lanes=tuple(lanes),
        levels=levels,
    )
