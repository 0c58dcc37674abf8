"""A legend in a strip of its own under a plot, where it can cover no data."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from echolith.ui.theme import log_font

_LINE = 13  # pixels: one line of the font
_SAMPLE = 16  # pixels: enough to tell dashes from a line
_GAP = 9  # pixels between entries
_UNDER_THE_AXIS = 4  # the first free row of pyqtgraph's grid


class Entry(NamedTuple):
    name: str
    colour: QColor
    draw: str = "points"


class Legend(pg.GraphicsWidget):  # type: ignore[misc]
    def __init__(self, plot: pg.PlotWidget) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self._ink = QColor()
        self._places: list[QPointF] = []
        self.setFixedHeight(0)
        plot.getPlotItem().layout.addItem(self, _UNDER_THE_AXIS, 0, 1, 3)
        self.widthChanged.connect(self._flow)

    def show_entries(self, entries: Sequence[Entry], ink: str) -> None:
        if (self.entries, self._ink) != (entries, QColor(ink)):
            self.entries, self._ink = entries, QColor(ink)
            self._flow()

    def _flow(self) -> None:
        metrics = QFontMetricsF(log_font(10))
        x, y = float(_GAP), 0
        self._places = []
        for entry in self.entries:
            width = _SAMPLE + metrics.horizontalAdvance(entry.name)
            if self._places and x + width > self.width():
                x, y = _GAP, y + _LINE
            self._places.append(QPointF(x, y))
            x += width + _GAP
        self.setFixedHeight(y + _LINE if self.entries else 0)
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(log_font(10))
        for entry, place in zip(self.entries, self._places, strict=True):
            if entry.draw in ("line", "dashed"):
                style = Qt.PenStyle.DashLine if entry.draw == "dashed" else Qt.PenStyle.SolidLine
                painter.setPen(QPen(entry.colour, 1, style))
                painter.drawLine(place + QPointF(0, 6), place + QPointF(_SAMPLE - 3, 6))
            else:
                painter.fillRect(QRectF(place.x() + 6, place.y() + 3, 7, 7), entry.colour)
            painter.setPen(self._ink)
            painter.drawText(place + QPointF(_SAMPLE, 10), entry.name)
