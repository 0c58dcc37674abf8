"""Paints horizons across the tracks."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from echolith.model.horizons import Horizon
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.paint.header import draw_fitted

_LABEL_HEIGHT = 13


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
) -> None:
    """Names stand just below their lines, in their zones. A thin zone's stands above, with an arrow."""
    shown = [horizon for horizon in horizons if window.top <= horizon.depth <= window.base]
    for horizon in shown:
        paint_depth_line(painter, window.y_of(horizon.depth), width, theme.horizon, 1 + (horizon == selected))
    if not labels:
        return
    painter.setFont(log_font(10))
    painter.setPen(QColor(theme.horizon))
    backing = QColor(theme.paper)
    backing.setAlpha(215)
    # From the bottom up: a name that had to hang below the next horizon would lie in the wrong zone.
    free = math.inf
    for horizon in reversed(shown):
        line = math.floor(window.y_of(horizon.depth))
        top, name = line + 2.0, horizon.name
        if top + _LABEL_HEIGHT > free:
            top, name = min(line, free) - _LABEL_HEIGHT, f"↓ {name}"
        if line - top <= 2 * _LABEL_HEIGHT or horizon == selected:
            length = min(QFontMetricsF(painter.font()).horizontalAdvance(name) + 6, width - 3)
            box = QRectF(1, top, length, _LABEL_HEIGHT)
            painter.fillRect(box, backing)
            draw_fitted(painter, box.adjusted(2, 0, 0, 0), name, Qt.AlignmentFlag.AlignLeft)
            free = min(free, top)
        free = min(free, line + 2)
