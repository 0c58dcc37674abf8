"""Paints rock classes as coloured patterns."""

import math
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QImage, QPainter, QPen

from echolith.bundled import bundled_table
from echolith.model.curve import Curve
from echolith.model.lithology import Lithology
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import Canvas
from echolith.ui.tracks.rows import trace_of
from echolith.ui.tracks.scene import Plotted

_TILE_WIDTH, _TILE_HEIGHT = 16, 12
LEGEND_ROW = 20
# A class less sure than the first number is veiled by that much paper. The veils add up.
_VEILS = ((0.7, 0.35), (0.5, 0.45))


def paint_pattern(painter: QPainter, box: QRectF, lithology: Lithology) -> None:
    """Fills a box with strokes that line up from one box to the next."""
    painter.fillRect(box, QColor(lithology.colour))
    strokes = bundled_table("patterns").get(lithology.pattern, [])
    if not strokes or box.height() < 2:
        return
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.setPen(QPen(QColor(lithology.colour).darker(210), 0.7))
    columns = range(math.floor(box.left() / _TILE_WIDTH) * _TILE_WIDTH, math.ceil(box.right()), _TILE_WIDTH)
    rows = range(math.floor(box.top() / _TILE_HEIGHT) * _TILE_HEIGHT, math.ceil(box.bottom()), _TILE_HEIGHT)
    painter.drawLines([QLineF(*stroke).translated(x, y) for x in columns for y in rows for stroke in strokes])
    painter.restore()


@lru_cache(maxsize=128)
def _tile(lithology: Lithology, ratio: float) -> QImage:
    image = QImage(round(_TILE_WIDTH * ratio), round(_TILE_HEIGHT * ratio), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(image.width() / _TILE_WIDTH, image.height() / _TILE_HEIGHT)
        paint_pattern(painter, QRectF(0, 0, _TILE_WIDTH, _TILE_HEIGHT), lithology)
    return image


def paint_lithology(canvas: Canvas, plotted: Plotted) -> None:
    trace = trace_of(plotted.curve)
    codes = canvas.rows(trace.sampling).nearest(trace.values)
    for lithology in plotted.legend:
        rows = codes == lithology.code
        if not rows.any():
            continue
        if canvas.vector:
            for box in canvas.band_boxes(rows, 0, canvas.width):
                paint_pattern(canvas.painter, box, lithology)
        else:
            canvas.fill_bands(rows, 0, canvas.width, QBrush(_tile(lithology, canvas.ratio)))
    if plotted.confidence is not None:
        _fade_doubtful(canvas, plotted.confidence)


def _fade_doubtful(canvas: Canvas, confidence: Curve) -> None:
    trace = trace_of(confidence)
    sure = canvas.rows(trace.sampling).nearest(trace.values)
    for below, opacity in _VEILS:
        veil = QColor(canvas.theme.paper)
        veil.setAlphaF(opacity)
        canvas.fill_bands(sure < below, 0, canvas.width, veil)


def legend_places(classes: tuple[Lithology, ...], width: float) -> list[QPointF]:
    """Where each entry of a legend starts, wrapping onto further rows."""
    metrics, places, x, y = QFontMetricsF(log_font()), [], 4.0, 0.0
    for lithology in classes:
        length = 38 + metrics.horizontalAdvance(lithology.name)
        if x > 4 and x + length - 10 > width:
            x, y = 4.0, y + LEGEND_ROW
        places.append(QPointF(x, y))
        x += length
    return places


def legend_height(classes: tuple[Lithology, ...], width: float) -> int:
    return round(legend_places(classes, width)[-1].y()) + LEGEND_ROW if classes else 0


def paint_legend(painter: QPainter, classes: tuple[Lithology, ...], width: float, theme: Theme) -> None:
    painter.setFont(log_font())
    for lithology, place in zip(classes, legend_places(classes, width), strict=True):
        swatch = QRectF(round(place.x()), place.y() + 3, 24, 14)
        paint_pattern(painter, swatch, lithology)
        painter.setPen(QPen(QColor(theme.ink), 0.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(swatch)
        painter.drawText(place + QPointF(28, 14), lithology.name)
