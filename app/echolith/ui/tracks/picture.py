"""A track's body, kept as a picture so that the cursor and scrolling cost almost nothing."""

import math

from PySide6.QtGui import QPainter, QPixmap

from echolith.ui.theme import Theme
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.body import paint_body
from echolith.ui.tracks.paint.curves import joins_up
from echolith.ui.tracks.scene import TrackScene


class TrackPicture:
    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._shows: object = None
        self._first_row = 0

    def of(self, scene: TrackScene, width: int, window: DepthWindow, theme: Theme, ratio: float) -> QPixmap:
        """The picture for this view. After a scroll, only the rows that came into view are painted."""
        columns, rows = math.ceil(width * ratio), math.ceil(window.height * ratio)
        metres_per_row = window.metres_per_pixel / ratio
        first_row = round(window.top / metres_per_row)
        shows, moved = (scene, columns, rows, metres_per_row, theme, ratio), first_row - self._first_row
        if shows == self._shows and moved == 0:
            return self._pixmap
        start, stop = 0, rows
        if (
            shows == self._shows
            and abs(moved) < rows
            and all(joins_up(p, metres_per_row) for p in scene.plotted)
        ):
            self._pixmap.scroll(0, -moved, self._pixmap.rect())
            start, stop = (rows - moved, rows) if moved > 0 else (0, -moved)
        elif self._pixmap.size().toTuple() != (columns, rows):
            self._pixmap = QPixmap(columns, rows)
        self._shows, self._first_row = shows, first_row
        # Lines just outside the strip reach into it, and Qt smooths a line differently at a picture's edge.
        margin = math.ceil(max((plotted.style.width for plotted in scene.plotted), default=0) * ratio) + 2
        strip = QPixmap(columns, stop - start + 2 * margin)
        strip.setDevicePixelRatio(ratio)
        if columns != width * ratio:
            strip.fill(theme.paper)
        top = (first_row + start - margin) * metres_per_row
        with QPainter(strip) as painter:
            depths = DepthWindow(top, window.metres_per_pixel, strip.height() / ratio)
            paint_body(Canvas(painter, width, depths, theme, ratio, labels_later=True), scene)
        for pixmap in (strip, self._pixmap):
            pixmap.setDevicePixelRatio(1)
        with QPainter(self._pixmap) as painter:
            painter.drawPixmap(0, start, strip, 0, margin, columns, stop - start)
        self._pixmap.setDevicePixelRatio(ratio)
        return self._pixmap
