"""Paints curves: lines, sticks, flags and fills."""

from collections.abc import Iterable, Iterator

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from echolith.arrays import Flags, Floats
from echolith.model.curve import Curve
from echolith.model.units import convert, convertible
from echolith.ui.tracks.canvas import Canvas
from echolith.ui.tracks.rows import trace_of
from echolith.ui.tracks.scene import Plotted, TrackScene

FLAG_WIDTH = 5
_WRAPPED_STRENGTH = 0.5
_BAND_OPACITY = 0.2  # Fills and the grid show through.
_STALE_OPACITY = 0.3  # Plainly not current, yet still a guide.
# Rows on, and rows in all, of one period of a line's pattern.
_DASHES = {"dashed": (5, 8), "dotted": (1, 3)}


def faded_if_stale(canvas: Canvas, curves: Iterable[Plotted]) -> Iterator[Plotted]:
    """Sets the painter's opacity for each curve in turn."""
    for plotted in curves:
        canvas.painter.setOpacity(_STALE_OPACITY if plotted.stale else 1.0)
        yield plotted
    canvas.painter.setOpacity(1.0)


def row_spans(canvas: Canvas, plotted: Plotted) -> tuple[Floats, Floats]:
    """How far left and right the curve reaches in each row, as shares of the width."""
    trace = trace_of(plotted.curve)
    low, high = map(plotted.scale.across, canvas.rows(trace.sampling).spans(trace))
    return (low, high) if plotted.scale.left < plotted.scale.right else (high, low)


def _is_dense(plotted: Plotted, metres_per_row: float, vector: bool = False) -> bool:
    return trace_of(plotted.curve).sampling.step < metres_per_row * (0.5 if vector else 1.5)


def joins_up(plotted: Plotted, metres_per_row: float) -> bool:
    """Whether strips painted apart fit together. Qt starts a smooth line's dashes anew in each."""
    return plotted.line not in _DASHES or _is_dense(plotted, metres_per_row)


def paint_line(canvas: Canvas, plotted: Plotted) -> None:
    trace = trace_of(plotted.curve)
    if _is_dense(plotted, canvas.metres_per_row, canvas.vector):
        left, right = row_spans(canvas, plotted)
        if not canvas.vector:
            _paint_spans(canvas, plotted, left, right)
            return
        shares = np.column_stack([left, right]).ravel()
        y = (np.arange(len(shares)) + 0.5) / 2 / canvas.ratio
    else:
        visible = canvas.rows(trace.sampling).visible
        shares = plotted.scale.across(trace.values[visible])
        y = canvas.window.y_of(trace.sampling.depth[visible])
    shares = _within_reach(shares, plotted)
    for lap, colour in _laps(canvas, plotted, shares, shares):
        near = np.abs(shares - lap - 0.5) <= 0.5
        # A segment can cross the track with both its ends outside.
        crosses = np.diff(np.sign(shares - lap - 0.5)) != 0
        keep = near.copy()
        keep[1:] |= near[:-1] | crosses
        keep[:-1] |= near[1:] | crosses
        canvas.polyline(np.where(keep, shares - lap, np.nan), y, colour, plotted.style.width, plotted.line)


def _within_reach(shares: Floats, plotted: Plotted) -> Floats:
    """A curve wraps once each way. Beyond that it runs along the edge, so that no spike is lost."""
    reach = 1.0 if plotted.wrap else 0.0
    return np.minimum(np.maximum(shares, -reach), 1 + reach)


def _laps(canvas: Canvas, plotted: Plotted, left: Floats, right: Floats) -> list[tuple[int, QColor]]:
    """Each pass across the track, by how many widths it is moved, with its colour."""
    colour = canvas.theme.pen(plotted.colour)
    laps = [lap for lap, off_scale in ((-1, left < 0), (1, right > 1)) if off_scale.any()]
    return [*((lap, canvas.theme.faded(colour, _WRAPPED_STRENGTH)) for lap in laps), (0, colour)]


def _paint_spans(canvas: Canvas, plotted: Plotted, left: Floats, right: Floats) -> None:
    left, right = _within_reach(left, plotted), _within_reach(right, plotted)
    if plotted.line in _DASHES:
        on, period = _DASHES[plotted.line]
        between = (canvas.first_row + np.arange(len(left))) / canvas.ratio % period >= on
        # Only quiet rows are left out, since a dash must not swallow a spike.
        left = np.where(between & ((right - left) * canvas.width < 3), np.nan, left)
    for lap, colour in _laps(canvas, plotted, left, right):
        canvas.fill_rows(left - lap, right - lap, colour, plotted.style.width)


def paint_points(canvas: Canvas, plotted: Plotted) -> None:
    """A symbol for each sample; one that is off scale stands at the edge."""
    curve, window, radius = plotted.curve, canvas.window, 1.5 + plotted.style.width / 2
    rows = slice(
        *np.searchsorted(curve.depth, [window.depth_at(-radius), window.depth_at(window.height + radius)])
    )
    x = np.clip(plotted.scale.across(curve.values[rows]), 0, 1) * (canvas.width - 1)
    places = np.column_stack([x, window.y_of(curve.depth[rows])])[np.isfinite(x)]
    canvas.painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
    canvas.painter.setPen(Qt.PenStyle.NoPen)
    canvas.painter.setBrush(canvas.theme.pen(plotted.colour))
    for place in np.unique(np.round(places), axis=0) if len(places) > 3000 else places:
        canvas.painter.drawEllipse(QPointF(*place), radius, radius)
    canvas.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def paint_sticks(canvas: Canvas, plotted: Plotted) -> None:
    """A stick from zero to the extremes in each row."""
    trace = trace_of(plotted.curve)
    low, high = canvas.rows(trace.sampling).extremes(trace)
    ends = plotted.scale.across(np.minimum(low, 0)), plotted.scale.across(np.maximum(high, 0))
    left, right = np.clip(np.minimum(*ends), 0, 1), np.clip(np.maximum(*ends), 0, 1)
    canvas.fill_rows(left, right, canvas.theme.pen(plotted.colour), plotted.style.width)


def _highest_codes(canvas: Canvas, flag: Curve) -> Floats:
    trace = trace_of(flag)
    rows = canvas.rows(trace.sampling)
    return np.fmax(rows.extremes(trace)[1], rows.nearest(trace.values))


def flagged_rows(canvas: Canvas, flag: Curve) -> Flags:
    """The rows that hold any flagged sample."""
    return _highest_codes(canvas, flag) > 0


def _wholly_flagged_rows(canvas: Canvas, flag: Curve) -> Flags:
    trace = trace_of(flag)
    rows = canvas.rows(trace.sampling)
    return np.fmin(rows.extremes(trace)[0], rows.nearest(trace.values)) > 0


def paint_flag(canvas: Canvas, plotted: Plotted, slot: int) -> None:
    """A bar by the right edge. A row with several codes shows the highest, so a short repair is not lost."""
    right, codes = canvas.width - 1 - slot * FLAG_WIDTH, _highest_codes(canvas, plotted.curve)
    bands = [(codes == code, colour) for code, colour in enumerate(plotted.code_colours)]
    for rows, colour in bands or [(codes > 0, plotted.colour)]:
        if rows.any():
            canvas.fill_bands(rows, right - FLAG_WIDTH, right, canvas.theme.pen(colour))


def paint_band(canvas: Canvas, plotted: Plotted) -> None:
    """The curve plus and minus its uncertainty."""
    if plotted.uncertainty is None:
        return
    trace, doubt = trace_of(plotted.curve), trace_of(plotted.uncertainty)
    middle = np.add(*canvas.rows(trace.sampling).spans(trace)) / 2
    reach = np.add(*canvas.rows(doubt.sampling).spans(doubt)) / 2
    reach = convert(reach, plotted.uncertainty.unit, plotted.curve.unit)
    ends = plotted.scale.across(middle - reach), plotted.scale.across(middle + reach)
    colour = QColor(canvas.theme.pen(plotted.colour))
    colour.setAlphaF(_BAND_OPACITY)
    canvas.fill_rows(np.minimum(*ends), np.maximum(*ends), colour)


def paint_fill(canvas: Canvas, plotted: Plotted, scene: TrackScene) -> None:
    style, scale = plotted.style, plotted.scale
    level: Floats | float
    if other := scene.find(style.fill_to):
        level = np.add(*row_spans(canvas, other)) / 2
    elif style.fill_to == "baseline":
        unit = style.unit if convertible(style.unit, plotted.curve.unit) else scale.unit
        level = scale.share(convert(style.baseline, unit, plotted.curve.unit))
    elif style.fill_to in ("left", "right"):
        level = float(style.fill_to == "right")
    else:
        return
    own = np.add(*row_spans(canvas, plotted)) / 2
    if plotted.unfilled:
        own = np.where(_wholly_flagged_rows(canvas, plotted.unfilled), np.nan, own)
    if style.fill_left:
        canvas.fill_rows(own, np.where(own < level, level, np.nan), canvas.theme.fill(style.fill_left))
    if style.fill_right:
        canvas.fill_rows(np.where(own > level, level, np.nan), own, canvas.theme.fill(style.fill_right))
