"""Paints horizons across the tracks, and the zone track."""

import math
import zlib
from itertools import product

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from echolith.model.horizons import Horizon, zones_of
from echolith.ui.theme import Theme, group_colour, log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.paint.header import draw_fitted

_LABEL_HEIGHT = 10  # Pixels; a thinner zone is named by its tip.


def paint_depth_line(painter: QPainter, y: float, width: float, colour: str, thickness: int = 1) -> None:
    """A line on the device row that holds y, which is the row on which a sample at that depth is drawn."""
    ratio = painter.deviceTransform().m22()
    painter.fillRect(QRectF(0, math.floor(y * ratio + 1e-6) / ratio, width, thickness), QColor(colour))


def paint_horizons(
    painter: QPainter,
    horizons: tuple[Horizon, ...],
    window: DepthWindow,
    width: float,
    theme: Theme,
    *,
    labels: bool,
    selected: Horizon | None = None,
    in_force: str | None = None,
) -> None:
    """With `labels` this is the zone track: each zone is a coloured band with its name."""
    if labels:
        _paint_zones(painter, horizons, window, width, theme, in_force)
    for horizon in horizons:
        if window.top <= horizon.depth <= window.base:
            thickness = 1 + (horizon == selected)
            paint_depth_line(painter, window.y_of(horizon.depth), width, theme.horizon, thickness)


def zone_colour(name: str, theme: Theme) -> QColor:
    """It follows from the name, so that a zone looks alike in every well."""
    return theme.faded(group_colour(zlib.crc32(name.encode()) % 997), 0.35)


def _paint_zones(
    painter: QPainter,
    horizons: tuple[Horizon, ...],
    window: DepthWindow,
    width: float,
    theme: Theme,
    in_force: str | None,
) -> None:
    for zone in zones_of(horizons, window.base):
        top, base = max(window.y_of(zone.top), 0), min(window.y_of(zone.base), window.height)
        if base <= top:
            continue
        band, chosen = QRectF(0, top, width - 1, base - top), zone.name == in_force
        painter.fillRect(band, QColor(theme.accent) if chosen else zone_colour(zone.name, theme))
        painter.setPen(QColor(theme.paper if chosen else theme.ink))
        if band.height() >= _LABEL_HEIGHT:
            _paint_name(painter, band.adjusted(2, 1, -1, 0), zone.name)


def _paint_name(painter: QPainter, box: QRectF, name: str) -> None:
    """Whole if it fits, across or else on its side; shortened only as a last resort."""
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    for turned, size in product((False, True), (10, 9)):
        room = QRectF(QPointF(), box.size().transposed() if turned else box.size())
        painter.setFont(log_font(size))
        needed = QFontMetricsF(painter.font()).boundingRect(room, flags, name)
        if needed.width() <= room.width() and needed.height() <= room.height():
            painter.save()
            painter.translate(box.bottomLeft() if turned else box.topLeft())
            painter.rotate(-90 if turned else 0)
            painter.drawText(room, flags, name)
            painter.restore()
            return
    draw_fitted(painter, box, name)
