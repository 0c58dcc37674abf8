"""Paints the correlation panel, on screen and on paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from echolith.model.horizons import Horizon, in_depth_order
from echolith.ui.correlation.columns import Column
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.depths import paint_depth_labels
from echolith.ui.tracks.paint.header import header_height, paint_header
from echolith.ui.tracks.paint.horizons import paint_horizons, zone_colour
from echolith.ui.tracks.paint.lettering import draw_fitted
from echolith.ui.tracks.scene import NARROWEST_TRACK, ZONES, TrackScene, depth_track_width, track_edges

GAP, TITLE = 40, 20
_TRACK_WIDTH, _FAR = 64, 20_000
# Paints one track's body at the painter's origin: its column, scene, width and depths.
PaintBody = Callable[[Column, TrackScene, int, DepthWindow], None]


def least_width(columns: Sequence[Column]) -> int:
    return max(
        sum(
            depth_track_width(s)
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
        placed = tuple(Horizon(horizon.name, column.place(horizon.depth)) for horizon in column.horizons)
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
            if scene.kind == ZONES:
                logged = replace(
                    self.window, height=min(self.window.y_of(column.limits[1]), self.window.height)
                )
                paint_horizons(painter, placed, logged, right - left, self.theme, labels=True)
            painter.translate(right - left, 0)
        painter.restore()
        painter.fillRect(QRectF(0, 0, 1, self.window.height), QColor(self.theme.muted))
        paint_horizons(painter, placed, self.window, self.width, self.theme, labels=False)
        if index + 1 < len(self.columns):
            painter.translate(self.width, 0)
            self._paint_gap(painter, column, self.columns[index + 1])
        painter.restore()

    def paint_depth_labels(self, painter: QPainter, index: int, ratio: float) -> None:
        """For the screen, where the tracks are pictures that scroll and so carry no labels."""
        column = self.columns[index]
        window = replace(self.window, top=self.window.top + column.shift)
        edges = pairwise(track_edges(column.scenes, self.width))
        for scene, (left, right) in zip(column.scenes, edges, strict=True):
            if scene.kind == "depth":
                painter.save()
                painter.translate(self.left(index) + left, self.top)
                paint_depth_labels(Canvas(painter, right - left, window, self.theme, ratio), scene)
                painter.restore()

    def _paint_gap(self, painter: QPainter, left: Column, right: Column) -> None:
        """A zone is shaded only where both wells have the same horizon at its base."""
        ours, theirs = self._places(left), self._places(right)
        painter.setPen(Qt.PenStyle.NoPen)
        for upper, lower in shared_zones(left.horizons, right.horizons):
            painter.setBrush(zone_colour(upper, self.theme))
            corners = (0, ours[upper]), (GAP, theirs[upper]), (GAP, theirs[lower]), (0, ours[lower])
            painter.drawPolygon([QPointF(*corner) for corner in corners])
        painter.setPen(QPen(QColor(self.theme.horizon), 1))
        for name in (name for name in ours if name in theirs):
            painter.drawLine(QLineF(0, ours[name], GAP, theirs[name]))

    def _places(self, column: Column) -> dict[str, float]:
        return {horizon.name: self.y_of(column, horizon.depth) for horizon in _firsts(column.horizons)}


def _firsts(horizons: Sequence[Horizon]) -> list[Horizon]:
    """Of several horizons with one name, the shallowest is tied."""
    firsts: dict[str, Horizon] = {}
    for horizon in in_depth_order(horizons):
        firsts.setdefault(horizon.name, horizon)
    return list(firsts.values())


def shared_zones(ours: Sequence[Horizon], theirs: Sequence[Horizon]) -> list[tuple[str, str]]:
    """Pairs of names that follow each other in both wells, among the horizons that both have."""
    common = {horizon.name for horizon in ours} & {horizon.name for horizon in theirs}
    left, right = ([h.name for h in _firsts(well) if h.name in common] for well in (ours, theirs))
    below = dict(pairwise(right))
    return [(upper, lower) for upper, lower in pairwise(left) if below.get(upper) == lower]
