"""Paints the correlation panel, on screen and on paper."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from echolith.model.horizons import Horizon, zones_of
from echolith.ui.correlation.columns import Column
from echolith.ui.theme import Theme, group_colour, log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.paint.header import draw_fitted, header_height, paint_header
from echolith.ui.tracks.paint.horizons import paint_horizons
from echolith.ui.tracks.scene import DEPTH_TRACK_WIDTH, NARROWEST_TRACK, TrackScene, track_edges

GAP, TITLE = 40, 20
_TRACK_WIDTH, _FAR = 64, 20_000
# Paints one track's body at the painter's origin: its column, scene, width and depths.
PaintBody = Callable[[Column, TrackScene, int, DepthWindow], None]


def least_width(columns: Sequence[Column]) -> int:
    return max(
        sum(
            DEPTH_TRACK_WIDTH
            if s.kind == "depth"
            else max(round(_TRACK_WIDTH * min(s.width, 1)), NARROWEST_TRACK)
            for s in c.scenes
        )
        for c in columns
    )


def heading_height(columns: Sequence[Column]) -> int:
    return TITLE + max(header_height(column.scenes) for column in columns)


@dataclass(frozen=True)
class Panel:
    """Each well is `width` wide, with a gap between. Bodies start `top` below the origin."""

    columns: Sequence[Column]
    width: int
    top: int
    window: DepthWindow
    theme: Theme

    def left(self, index: int) -> int:
        return index * (self.width + GAP)

    def y_of(self, column: Column, measured: float) -> float:
        return min(max(self.window.y_of(column.place(measured)), -_FAR), _FAR)

    def paint_heading(self, painter: QPainter, index: int, *, active: bool = False) -> None:
        column, theme = self.columns[index], self.theme
        painter.save()
        painter.translate(self.left(index), 0)
        painter.fillRect(
            box := QRectF(0, 0, self.width, TITLE), QColor(theme.accent if active else theme.heavy_grid)
        )
        painter.setFont(log_font(11, bold=True))
        painter.setPen(QColor(theme.paper if active else theme.ink))
        draw_fitted(painter, box, column.result.well.name + (f" ({column.remark})" if column.remark else ""))
        painter.translate(0, TITLE)
        for scene, (left, right) in zip(
            column.scenes, pairwise(track_edges(column.scenes, self.width)), strict=True
        ):
            paint_header(painter, scene, right - left, self.top - TITLE, theme)
            painter.translate(right - left, 0)
        painter.restore()

    def paint_well(self, painter: QPainter, index: int, paint_body: PaintBody) -> None:
        """Its tracks and horizons, and the gap to its right."""
        column = self.columns[index]
        painter.save()
        painter.translate(self.left(index), self.top)
        painter.setClipRect(
            QRectF(0, 0, self.width + GAP, self.window.height), Qt.ClipOperation.IntersectClip
        )
        painter.save()
        for scene, (left, right) in zip(
            column.scenes, pairwise(track_edges(column.scenes, self.width)), strict=True
        ):
            paint_body(column, scene, right - left, replace(self.window, top=self.window.top + column.shift))
            painter.translate(right - left, 0)
        painter.restore()
        painter.fillRect(QRectF(0, 0, 1, self.window.height), QColor(self.theme.muted))
        placed = tuple(Horizon(horizon.name, column.place(horizon.depth)) for horizon in column.horizons)
        paint_horizons(painter, placed, self.window, self.width, self.theme, labels=True)
        if index + 1 < len(self.columns):
            painter.translate(self.width, 0)
            self._paint_gap(painter, column, self.columns[index + 1])
        painter.restore()

    def _spans(self, column: Column) -> dict[str, tuple[float, float]]:
        zones = zones_of(column.horizons, float(column.result.well.depth[-1]))
        return {zone.name: (self.y_of(column, zone.top), self.y_of(column, zone.base)) for zone in zones}

    def _paint_gap(self, painter: QPainter, left: Column, right: Column) -> None:
        ours, theirs = self._spans(left), self._spans(right)
        for name in (name for name in ours if name in theirs):
            (top, base), (other_top, other_base) = ours[name], theirs[name]
            if max(base, other_base) < 0 or min(top, other_top) > self.window.height:
                continue
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.theme.faded(group_colour(zlib.crc32(name.encode()) % 997), 0.35))
            painter.drawPolygon(
                [QPointF(0, top), QPointF(GAP, other_top), QPointF(GAP, other_base), QPointF(0, base)]
            )
            painter.setPen(QPen(QColor(self.theme.horizon), 1))
            painter.drawLine(QLineF(0, top, GAP, other_top))
