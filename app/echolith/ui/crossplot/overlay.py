"""What lies on the crossplot in pixels rather than in values: the marginal histograms."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from echolith.ui.crossplot.points import Points
from echolith.ui.theme import LIGHT

_BINS, _BAR_SHARE, _MOST_SAMPLES = 60, 0.13, 50_000


class Overlay(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, box: pg.ViewBox, points: Points) -> None:
        super().__init__(box)
        self._box, self._points = box, points
        self.theme = LIGHT
        self.setZValue(50)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        box.sigResized.connect(lambda: self.prepareGeometryChange())

    def boundingRect(self) -> QRectF:
        return QRectF(self._box.rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        area, colour, state = self.boundingRect(), QColor(self.theme.accent), self._box.state
        colour.setAlpha(90)
        for axis, values in enumerate((self._points.across, self._points.up)):
            counts = np.histogram(
                values[:: len(values) // _MOST_SAMPLES + 1], _BINS, self._box.viewRange()[axis]
            )[0]
            shares = counts / max(counts.max(), 1) * _BAR_SHARE
            for place, share in enumerate(
                shares[::-1] if (not state["yInverted"] if axis else state["xInverted"]) else shares
            ):
                x, y, width, height = (
                    (1 - share, place / _BINS, share, 1 / _BINS)
                    if axis
                    else (place / _BINS, 0, 1 / _BINS, share)
                )
                painter.fillRect(
                    QRectF(x * area.width(), y * area.height(), width * area.width(), height * area.height()),
                    colour,
                )
