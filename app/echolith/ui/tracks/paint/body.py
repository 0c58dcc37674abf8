"""Paints a track's body: grid, fills, curves and depth labels."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from echolith.arrays import Floats
from echolith.model.curve import ImageCurve
from echolith.model.units import si_factor
from echolith.ui.tracks.canvas import Canvas
from echolith.ui.tracks.paint.curves import (
    faded_if_stale,
    paint_band,
    paint_fill,
    paint_flag,
    paint_line,
    paint_points,
    paint_sticks,
)
from echolith.ui.tracks.paint.depths import depth_ticks, paint_depths
from echolith.ui.tracks.paint.image import paint_image
from echolith.ui.tracks.paint.lithology import paint_lithology
from echolith.ui.tracks.scene import Scale, TrackScene


@lru_cache(maxsize=64)
def _value_lines(scale: Scale | None, width: float) -> tuple[Floats, Floats]:
    """Shares of the width for the heavy and the fine vertical lines."""
    if scale is None or not scale.log:
        return np.array([0.5]), np.linspace(0, 1, 11 if width > 70 else 3)[1:-1]
    low, high = sorted((scale.left, scale.right))
    decades = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1) / scale.factor
    roomy = width / math.log10(high / low) > 45
    fine = np.outer(decades, range(2, 10) if roomy else [2, 5]).ravel().astype(np.float64)
    return scale.across(decades), scale.across(fine)


def _paint_grid(canvas: Canvas, scene: TrackScene) -> None:
    scale = next((plotted.scale for plotted in scene.plotted if plotted.has_scale), None)
    ticks = depth_ticks(canvas.window, scene.depth_unit)
    colours = canvas.theme.heavy_grid, canvas.theme.fine_grid
    for shares, depths, colour in reversed(
        list(zip(_value_lines(scale, canvas.width), ticks, colours, strict=True))
    ):
        canvas.rules(
            shares[(shares > 0) & (shares < 1)] * (canvas.width - 1), QColor(colour), horizontal=False
        )
        canvas.rules(
            canvas.window.y_of(depths * si_factor(scene.depth_unit)), QColor(colour), horizontal=True
        )


def paint_body(canvas: Canvas, scene: TrackScene) -> None:
    """The one routine behind the screen, PNG, SVG and PDF."""
    painter, box = canvas.painter, QRectF(0, 0, canvas.width, canvas.window.height)
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.fillRect(box, QColor(canvas.theme.paper))
    drawn = () if scene.kind == "depth" else scene.plotted
    for plotted in faded_if_stale(canvas, drawn):
        if plotted.has_scale:
            paint_fill(canvas, plotted, scene)
    for plotted in faded_if_stale(canvas, drawn):
        if plotted.draw == "line":
            paint_band(canvas, plotted)
    if scene.kind == "depth":
        paint_depths(canvas, scene)
    elif scene.kind == "curves" and {plotted.draw for plotted in scene.plotted} != {"lithology"}:
        _paint_grid(canvas, scene)
    flags = 0
    for plotted in faded_if_stale(
        canvas, sorted(drawn, key=lambda plotted: plotted.draw not in ("lithology", "image"))
    ):
        if isinstance(plotted.curve, ImageCurve):
            paint_image(canvas, plotted.curve, plotted.scale)
        elif plotted.draw == "lithology":
            paint_lithology(canvas, plotted)
        elif plotted.draw == "points":
            paint_points(canvas, plotted)
        elif plotted.draw == "sticks":
            paint_sticks(canvas, plotted)
        elif plotted.draw == "flag":
            paint_flag(canvas, plotted, flags)
            flags += 1
        else:
            paint_line(canvas, plotted)
    canvas.rules(np.array([canvas.width - 0.5]), QColor(canvas.theme.muted), horizontal=False)
    painter.restore()
