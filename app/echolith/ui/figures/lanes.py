"""What turns a figure into a log: lanes side by side, filled wiggles, named levels and shaded spans."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsPathItem

from echolith.model.display.figure import Figure
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.paint.lettering import draw_whole

_LINE = 12  # pixels: one line of names
_LEVEL = "#c62828"
_SPAN_ALPHA = 60  # of 255: points and lines show through


def guide_items(figure: Figure, theme: Theme) -> list[Any]:
    items = []
    for fill in figure.fills:
        item = QGraphicsPathItem(pg.arrayToQPath(fill.x, fill.y, connect="finite"))
        item.setPen(pg.mkPen(None))
        item.setBrush(QColor(theme.pen(fill.colour)))
        items.append(item)
    if figure.lanes or figure.levels or figure.spans:
        items.append(Guides(figure, theme))
    return items


def frame_lanes(plot: pg.PlotWidget, figure: Figure, theme: Theme) -> None:
    """Lanes take their titles in place of the x axis, and only the axis that they share can be zoomed."""
    laned, top = bool(figure.lanes), plot.getAxis("top")
    plot.showAxis("top", laned)
    plot.showAxis("bottom", not laned)
    plot.setMouseEnabled(x=not laned)
    if laned:
        plot.showGrid(x=False)
        top.setStyle(showValues=False, tickLength=0)
        top.setPen(QColor(theme.muted))
        top.setHeight(1)


class Guides(pg.GraphicsObject):  # type: ignore[misc]
    """Painted in pixels, so that text keeps its size. `named` are the levels whose names last had room."""

    def __init__(self, figure: Figure, theme: Theme) -> None:
        super().__init__()
        self._figure, self._theme = figure, theme
        self.named: list[str] = []
        self.setZValue(1)

    def dataBounds(self, *_: Any, **__: Any) -> None:
        """Guides never widen the view."""

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *_: Any) -> None:
        view = self.getViewBox()
        painter.save()
        to_data, _invertible = view.childTransform().inverted()
        painter.setTransform(to_data, combine=True)
        painter.setFont(log_font(10))
        box = view.rect()
        self._paint_spans(painter, box)
        self._paint_levels(painter, box)
        self._paint_lanes(painter, box)
        painter.restore()

    def _pixel(self, x: float, y: float) -> tuple[float, float]:
        point = self.getViewBox().mapFromView(pg.Point(x, y))
        return point.x(), point.y()

    def _paint_spans(self, painter: QPainter, box: QRectF) -> None:
        shade = QColor(self._theme.muted)
        shade.setAlpha(_SPAN_ALPHA)
        for span in self._figure.spans:
            top, base = sorted(self._pixel(0, y)[1] for y in span)
            painter.fillRect(QRectF(0, top, box.width(), max(base - top, 1)).intersected(box), shade)

    def _paint_levels(self, painter: QPainter, box: QRectF) -> None:
        lanes = self._figure.lanes
        left = self._pixel(lanes[-1].left, 0)[0] if lanes else 0.0
        free = 2.0 * _LINE if lanes else -math.inf
        self.named = []
        for y, name in sorted((self._pixel(0, level.y)[1], level.name) for level in self._figure.levels):
            if not 0 <= y <= box.height():
                continue
            painter.setPen(QColor(self._theme.pen(_LEVEL)))
            painter.drawLine(QLineF(0, y, left, y))
            # A crowded name moves down, with a leader, but never far from its line.
            top = max(y - _LINE / 2, free)
            if top - y > 3 * _LINE or top + _LINE > box.height():
                continue
            painter.drawLine(QLineF(left, y, left + 8, top + _LINE / 2))
            painter.setPen(QColor(self._theme.ink))
            room = QRectF(left + 10, top, box.width() - left - 10, _LINE)
            draw_whole(painter, room, name, Qt.AlignmentFlag.AlignLeft)
            self.named.append(name)
            free = top + _LINE

    def _paint_lanes(self, painter: QPainter, box: QRectF) -> None:
        for lane in self._figure.lanes:
            left, right = (self._pixel(x, 0)[0] for x in (lane.left, lane.right))
            painter.fillRect(QRectF(left, 0, right - left, 2 * _LINE), QColor(self._theme.window))
            painter.setPen(QColor(self._theme.muted))
            painter.drawLine(QLineF(left, 0, left, box.height()))
            painter.setPen(QColor(self._theme.ink))
            for top, text in zip(np.arange(2.0) * _LINE, (lane.title, lane.scale), strict=True):
                draw_whole(painter, QRectF(left, top, right - left, _LINE), text)
