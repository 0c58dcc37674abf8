"""Paints horizons across the tracks, and the zone track."""

import math
import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from echolith.model.horizons import Horizon, Zone, zones_of
from echolith.ui.theme import Theme, group_colour, log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.paint.lettering import SMALLEST_TYPE, draw_whole, fits_narrowed

_LABEL_HEIGHT = 10  # Pixels; a thinner zone is named by its tip, or on paper in the heading.
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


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


def _bands(horizons: tuple[Horizon, ...], window: DepthWindow, width: float) -> Iterator[tuple[Zone, QRectF]]:
    for zone in zones_of(horizons, window.base):
        top, base = max(window.y_of(zone.top), 0), min(window.y_of(zone.base), window.height)
        if base > top:
            yield zone, QRectF(0, top, width - 1, base - top)


def _name_box(band: QRectF) -> QRectF:
    return band.adjusted(2, 1, -1, 0)


def tops_named(horizons: tuple[Horizon, ...], window: DepthWindow, width: float) -> set[float]:
    """Of the zones whose whole names the zone track has room for."""
    font = log_font(SMALLEST_TYPE)
    return {
        zone.top
        for zone, band in _bands(horizons, window, width)
        if band.height() >= _LABEL_HEIGHT
        and (fits_narrowed(font, _name_box(band).width(), zone.name) or _setting(_name_box(band), zone.name))
    }


def _paint_zones(
    painter: QPainter,
    horizons: tuple[Horizon, ...],
    window: DepthWindow,
    width: float,
    theme: Theme,
    in_force: str | None,
) -> None:
    for zone, band in _bands(horizons, window, width):
        chosen = zone.name == in_force
        painter.fillRect(band, QColor(theme.accent) if chosen else zone_colour(zone.name, theme))
        painter.setPen(QColor(theme.paper if chosen else theme.ink))
        if band.height() >= _LABEL_HEIGHT:
            _paint_name(painter, _name_box(band), zone.name)


def _setting(box: QRectF, name: str) -> tuple[bool, int] | None:
    """Whether on its side, and in what size of type, the name fits as it is."""
    return _setting_in(int(box.width()), int(box.height()), name)


@lru_cache(maxsize=1024)
def _setting_in(width: int, height: int, name: str) -> tuple[bool, int] | None:
    """Kept, since each move of the cursor paints the names again."""
    for turned, size in product((False, True), (10, SMALLEST_TYPE)):
        room = QRectF(0, 0, height, width) if turned else QRectF(0, 0, width, height)
        needed = QFontMetricsF(log_font(size)).boundingRect(room, _WRAPPED, name)
        if needed.width() <= room.width() and needed.height() <= room.height():
            return turned, size
    return None


def _paint_name(painter: QPainter, box: QRectF, name: str) -> None:
    """Across, or else on its side, or else narrowed; shortened only as a last resort."""
    if (setting := _setting(box, name)) is None:
        painter.setFont(log_font(SMALLEST_TYPE))
        draw_whole(painter, box, name)
        return
    turned, size = setting
    painter.save()
    painter.setFont(log_font(size))
    painter.translate(box.bottomLeft() if turned else box.topLeft())
    painter.rotate(-90 if turned else 0)
    painter.drawText(QRectF(QPointF(), box.size().transposed() if turned else box.size()), _WRAPPED, name)
    painter.restore()
