"""A scatter of any size, drawn as one picture at the view's resolution."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QTransform

from echolith.arrays import Floats, Indices

Colours = NDArray[np.uint32]


class Points(pg.GraphicsObject):  # type: ignore[misc]
    """Square dots in ARGB colours; later ones cover earlier ones.

    With a `ramp`, colour shows how many there are.
    """

    def __init__(self) -> None:
        super().__init__()
        self.across: Floats = np.empty(0)
        self.up: Floats = np.empty(0)
        self.colours: Colours = np.empty(0, dtype=np.uint32)
        self.ramp: Colours | None = None
        self._picture: QImage | None = None
        self._placed: tuple[object, NDArray[np.int32]] | None = None

    def set_points(self, x: Floats, y: Floats, colours: Colours) -> None:
        if not (np.array_equal(x, self.across) and np.array_equal(y, self.up)):
            self._placed = None
        self.across, self.up, self.colours, self._picture = x, y, colours, None
        self.update()

    def boundingRect(self) -> QRectF:
        return self.viewRect() or QRectF()

    def dataBounds(self, *_: Any, **__: Any) -> None:
        return None

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *_: Any) -> None:
        to_device = painter.deviceTransform()
        box = to_device.mapRect(self.boundingRect()).toAlignedRect()
        if box.isEmpty() or not len(self.across):
            return
        to_picture = to_device * QTransform.fromTranslate(-box.x(), -box.y())
        if self._placed is None or self._placed[0] != (to_picture, box.size()):
            self._placed = (to_picture, box.size()), self._place(to_picture, box.width(), box.height())
            self._picture = None
        if self._picture is None:
            self._picture = self._colour(self._placed[1], to_picture)
        painter.drawImage(to_device.inverted()[0].mapRect(QRectF(box)), self._picture)

    def _dot(self, width: int, height: int) -> int:
        return max(round(min(width, height) / (110 if len(self.across) < 5000 else 170)), 2)

    def _centres(self, to_picture: QTransform, width: int, height: int) -> tuple[Indices, Indices, Indices]:
        """The points that are in view, with the row and the column of each."""
        dot = self._dot(width, height)
        x = self.across * to_picture.m11() + (to_picture.dx() + dot / 2)
        y = self.up * to_picture.m22() + (to_picture.dy() + dot / 2)
        shown = np.flatnonzero((x >= 0) & (x < width + dot) & (y >= 0) & (y < height + dot))
        return shown, y.take(shown).astype(np.intp), x.take(shown).astype(np.intp)

    def _place(self, to_picture: QTransform, width: int, height: int) -> NDArray[np.int32]:
        """The point that shows in each pixel, counted from 1. It is kept while only the colours change."""
        dot, (shown, rows, columns) = self._dot(width, height), self._centres(to_picture, width, height)
        centres = np.zeros((height + dot, width + dot), dtype=np.int32)
        centres.put(rows * (width + dot) + columns, shown + 1)
        # Growing the picture costs the same however many points there are.
        for along in (centres, centres.T):
            for _ in range(1, dot):
                np.maximum(along[:-1], along[1:].copy(order="K"), out=along[:-1])
        # The picture is drawn in the plot's coordinates, whose axes may run either way.
        flips = tuple(
            slice(None, None, 1 if scale > 0 else -1) for scale in (to_picture.m22(), to_picture.m11())
        )
        return np.ascontiguousarray(centres[:height, :width][flips])

    def _colour(self, placed: NDArray[np.int32], to_picture: QTransform) -> QImage:
        height, width = placed.shape
        colours = np.zeros(len(self.across) + 1, np.uint32)
        if self.ramp is None:
            colours[1:] = self.colours
        else:
            cell, (shown, rows, columns) = (
                2 * self._dot(width, height),
                self._centres(to_picture, width, height),
            )
            cells = rows // cell * width + columns // cell
            crowd = np.log1p(np.bincount(cells))
            colours[shown + 1] = self.ramp[(crowd * (255 / crowd.max(initial=1))).astype(np.intp)][cells]
        pixels = colours.take(placed)
        return QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied).copy()
