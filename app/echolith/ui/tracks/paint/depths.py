"""Paints a depth track: measured depth, or the round values of a curve that grows with it, such as TVD."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from echolith.arrays import Floats
from echolith.model.display.scales import round_step
from echolith.model.units import si_factor
from echolith.ui.theme import log_font
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.scene import Plotted, TrackScene

_LABEL_SPACING = 64
_LABEL_HEIGHT = 16
_CLOSEST_TICKS = 3


def _multiples(step: float, low: float, high: float) -> Floats:
    return np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=np.float64) * step


def _fine_step(step: float) -> float:
    return step / (4 if f"{step:e}"[0] == "2" else 5)


@lru_cache(maxsize=4)
def depth_ticks(window: DepthWindow, unit: str) -> tuple[Floats, Floats]:
    """Depths in `unit` of the labelled lines and of the fine ones, a little beyond the window."""
    metres = si_factor(unit)
    step = round_step(_LABEL_SPACING * window.metres_per_pixel / metres)
    top, base = (
        window.depth_at(-_LABEL_HEIGHT) / metres,
        window.depth_at(window.height + _LABEL_HEIGHT) / metres,
    )
    return _multiples(step, top, base), _multiples(_fine_step(step), top, base)


def _axis_ticks(window: DepthWindow, axis: Plotted) -> tuple[Floats, Floats, Floats]:
    """The labels' values and measured depths, and the fine ticks' depths. Time gets a tick each 1 ms."""
    known = np.isfinite(axis.curve.values)
    # Where a well turns upward, each value is marked where it was first reached.
    depth, values = (
        axis.curve.depth[known],
        np.maximum.accumulate(axis.curve.values[known]) * axis.scale.factor,
    )
    per_pixel = (values[-1] - values[0]) / max(depth[-1] - depth[0], 1e-9) * window.metres_per_pixel
    step = round_step(_LABEL_SPACING * per_pixel or 1.0)
    fine = 1.0 if axis.scale.unit == "ms" and step > 1 >= _CLOSEST_TICKS * per_pixel else _fine_step(step)
    low, high = np.interp(
        [window.depth_at(-_LABEL_HEIGHT), window.depth_at(window.height + _LABEL_HEIGHT)], depth, values
    )
    labels = _multiples(step, low, high)
    return labels, np.interp(labels, values, depth), np.interp(_multiples(fine, low, high), values, depth)


def _ticks(window: DepthWindow, scene: TrackScene) -> tuple[Floats, Floats, Floats]:
    if scene.plotted:
        return _axis_ticks(window, scene.plotted[0])
    labels, fine = depth_ticks(window, scene.depth_unit)
    return labels, labels * si_factor(scene.depth_unit), fine * si_factor(scene.depth_unit)


def paint_depths(canvas: Canvas, scene: TrackScene) -> None:
    _, labelled, fine = _ticks(canvas.window, scene)
    ink = QColor(canvas.theme.ink)
    for depths, length in ((fine, 3), (labelled, 6)):
        y = canvas.window.y_of(depths)
        canvas.rules(y, ink, horizontal=True, span=(0, length))
        canvas.rules(y, ink, horizontal=True, span=(canvas.width - 1 - length, canvas.width))
    if not canvas.labels_later:
        paint_depth_labels(canvas, scene)


def paint_depth_labels(canvas: Canvas, scene: TrackScene) -> None:
    """Each stands on blank paper. One at the edge moves inside, and one beyond it is left out."""
    labels, labelled, _ = _ticks(canvas.window, scene)
    painter, centre = canvas.painter, Qt.AlignmentFlag.AlignCenter
    painter.setFont(log_font())
    painter.setPen(QColor(canvas.theme.ink))
    for label, row in zip(labels, canvas.window.y_of(labelled) * canvas.ratio, strict=True):
        y = math.floor(row + 1e-6) / canvas.ratio
        if not -1 <= y <= canvas.window.height:
            continue
        top = min(max(y - _LABEL_HEIGHT / 2, 0), canvas.window.height - _LABEL_HEIGHT)
        box, text = QRectF(0, top, canvas.width - 1, _LABEL_HEIGHT), f"{label + 0.0:.7g}"
        painter.fillRect(painter.boundingRect(box, centre, text), QColor(canvas.theme.paper))
        painter.drawText(box, centre, text)
