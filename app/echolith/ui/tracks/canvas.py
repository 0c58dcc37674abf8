"""A surface for one track's body that paints alike on screen and on paper."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
import shiboken6
from numpy.typing import NDArray
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from echolith.arrays import Flags, Floats, runs_of
from echolith.model.units import Number
from echolith.ui.theme import Theme
from echolith.ui.tracks.rows import Rows, Sampling, shared_rows

PEN_STYLES = {"solid": Qt.PenStyle.SolidLine, "dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_NO_PEN = QPen(Qt.PenStyle.NoPen)


@dataclass(frozen=True)
class DepthWindow:
    """The depths on show. Pixels are logical ones, 96 to the inch on paper."""

    top: float
    metres_per_pixel: float
    height: float

    @property
    def base(self) -> float:
        return self.depth_at(self.height)

    def y_of(self, depth: Number) -> Number:
        return (depth - self.top) / self.metres_per_pixel

    def depth_at(self, y: float) -> float:
        return self.top + y * self.metres_per_pixel


def polygon(x: Floats, y: Floats) -> QPolygonF:
    """Filled through its memory, since a QPointF for each point would cost more than drawing them."""
    points = QPolygonF()
    points.resize(len(x))
    memory = cast(Any, shiboken6).VoidPtr(points.data(), len(x) * 16, True)
    view = np.frombuffer(memory, dtype=np.float64).reshape(-1, 2)
    view[:, 0], view[:, 1] = x, y
    return points


class Canvas:
    """The painter's origin is the body's top left. `ratio` is the rows to a pixel: the screen's pixel ratio,
    or on a `vector` surface the resolution that dense curves are reduced to. With `labels_later`, the
    caller paints the depth labels, on top of its own lines."""

    def __init__(
        self,
        painter: QPainter,
        width: float,
        window: DepthWindow,
        theme: Theme,
        ratio: float,
        vector: bool = False,
        labels_later: bool = False,
    ) -> None:
        self.painter, self.width, self.window, self.theme = painter, width, window, theme
        self.ratio, self.vector, self.labels_later = ratio, vector, labels_later
        self.metres_per_row = window.metres_per_pixel / ratio
        self.first_row = round(window.top / self.metres_per_row)
        self.row_count = max(math.ceil(window.height * ratio - 1e-6), 1)
        self._rows: dict[Sampling, Rows] = {}

    @cached_property
    def edges(self) -> Floats:
        # Counted from depth zero, so that a sample on an edge falls in the same row wherever the top is.
        offset = self.window.top - self.first_row * self.metres_per_row
        return (np.arange(self.row_count + 1.0) + self.first_row) * self.metres_per_row + offset

    def rows(self, sampling: Sampling) -> Rows:
        if sampling not in self._rows:
            self._rows[sampling] = shared_rows(sampling, self.edges.tobytes())
        return self._rows[sampling]

    def _fill_boxes(self, corners: NDArray[np.int32], brush: QBrush | QColor) -> None:
        """Each row is a QRect's memory: left, top, right and bottom device pixel, all included."""
        if not len(corners):
            return
        painter = self.painter
        painter.save()
        if self.ratio != 1:
            painter.scale(1 / self.ratio, 1 / self.ratio)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(_NO_PEN)
        painter.setBrush(brush)
        if isinstance(brush, QBrush):
            painter.setBrushOrigin(0, -(self.first_row % (1 << 20)))
        painter.drawRects(cast(Any, shiboken6).wrapInstance(corners.ctypes.data, QRect), len(corners))
        painter.restore()

    def fill_rows(self, left: Floats, right: Floats, colour: QColor, thickness: float = 0.0) -> None:
        """Fills each row between two shares of the width, widened by `thickness` pixels. NaN is a gap."""
        shown = (left <= right) & (right >= 0) & (left <= 1)
        if self.vector:
            self._fill_outlines(left, right, shown, colour, thickness)
            return
        rows = np.flatnonzero(shown)
        last, extra = self.width * self.ratio - 1.001, max(round(thickness * self.ratio) - 1, 0)
        corners = np.empty((len(rows), 4), dtype=np.int32)
        corners[:, 0] = np.maximum(left[rows], 0) * last - extra // 2
        corners[:, 2] = np.minimum(right[rows], 1) * last + (extra - extra // 2)
        corners[:, 1], corners[:, 3] = rows, rows + extra
        self._fill_boxes(corners, colour)

    def _fill_outlines(
        self, left: Floats, right: Floats, shown: Flags, colour: QColor, thickness: float
    ) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)
        for start, stop in zip(*runs_of(shown), strict=True):
            y = np.concatenate([[start], np.arange(start, stop) + 0.5, [stop]]) / self.ratio
            sides = [
                np.pad(np.clip(side[start:stop], 0, 1), 1, mode="edge") * self.width for side in (left, right)
            ]
            x = np.concatenate([sides[0] - thickness / 4, sides[1][::-1] + thickness / 4])
            y = np.concatenate([y, y[::-1]])
            corner = (x != np.roll(x, 1)) | (x != np.roll(x, -1))
            if corner.any():
                self.painter.drawPolygon(polygon(x[corner], y[corner]))

    def band_boxes(self, flags: Flags, left: float, right: float) -> list[QRectF]:
        """A box in pixels, from x = left to right, for each run of flagged rows."""
        tops, bases = (edge / self.ratio for edge in runs_of(flags))
        return [QRectF(left, top, right - left, base - top) for top, base in zip(tops, bases, strict=True)]

    def fill_bands(self, flags: Flags, left: float, right: float, brush: QBrush | QColor) -> None:
        if self.vector:
            for box in self.band_boxes(flags, left, right):
                self.painter.fillRect(box, brush)
            return
        starts, stops = runs_of(flags)
        corners = np.empty((len(starts), 4), dtype=np.int32)
        corners[:, 0], corners[:, 2] = round(left * self.ratio), round(right * self.ratio) - 1
        corners[:, 1], corners[:, 3] = starts, stops - 1
        self._fill_boxes(corners, brush)

    def rules(
        self, positions: Floats, colour: QColor, *, horizontal: bool, span: tuple[float, float] | None = None
    ) -> None:
        """Hairlines at these pixel positions, right across the body or over `span`."""
        start, end = span or (0, self.width if horizontal else self.window.height)
        if self.vector:
            for at in positions:
                along, across = (start, end - start), (at - 0.25, 0.5)
                (x, width), (y, height) = (along, across) if horizontal else (across, along)
                self.painter.fillRect(QRectF(x, y, width, height), colour)
            return
        corners = np.empty((len(positions), 4), dtype=np.int32)
        at, over = (1, 0) if horizontal else (0, 1)
        corners[:, at] = corners[:, at + 2] = np.floor(positions * self.ratio + 1e-6)
        corners[:, over], corners[:, over + 2] = round(start * self.ratio), math.ceil(end * self.ratio) - 1
        self._fill_boxes(corners, colour)

    def polyline(self, shares: Floats, y: Floats, colour: QColor, width: float, line: str = "solid") -> None:
        """A smooth line, broken where a share is missing. A lone sample is a dot."""
        painter, x = self.painter, shares * (self.width - 1) + 0.5
        # On a raster, a pen wider than one device pixel costs a hundred times more than repeating a thin one.
        repeats = 1 if self.vector else max(round(width * self.ratio), 1)
        pen = QPen(colour, width * 0.7 if self.vector else 0, PEN_STYLES.get(line, Qt.PenStyle.SolidLine))
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        painter.setPen(pen)
        for start, stop in zip(*runs_of(np.isfinite(x)), strict=True):
            if stop - start == 1:
                painter.fillRect(QRectF(x[start] - 1, y[start] - 1, 2, 2), colour)
                continue
            for shift in (np.arange(repeats) - (repeats - 1) / 2) / self.ratio:
                painter.drawPolyline(polygon(x[start:stop] + shift, y[start:stop] + shift / 2))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
