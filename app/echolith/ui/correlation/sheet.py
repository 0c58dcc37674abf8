"""The correlation panel on paper: as wide as its wells, and to scale."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from echolith.errors import EcholithError
from echolith.ui.correlation.columns import Column
from echolith.ui.correlation.painting import GAP, Panel, heading_height, least_width
from echolith.ui.theme import LIGHT, log_font
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.body import paint_body
from echolith.ui.tracks.paint.lettering import draw_fitted
from echolith.ui.tracks.paint.lithology import legend_height, paint_legend
from echolith.ui.tracks.scene import TrackScene, classes_shown
from echolith.ui.tracks.sheet import MOST_PAGES, PIXELS_PER_MM, Page

_MARGIN, _TITLE = 32, 26


class PanelSheet:
    def __init__(
        self, columns: Sequence[Column], title: str, depths: tuple[float, float], scale: float, tallest: float
    ) -> None:
        self._columns, self._title, self._well = columns, f"{title}    1:{scale:g}", least_width(columns)
        self._classes = tuple(
            dict.fromkeys(rock for c in columns for rock in classes_shown(c.result, c.scenes))
        )
        self._inner = len(columns) * (self._well + GAP) - GAP
        self.width = self._inner + 2.0 * _MARGIN
        self._above = _TITLE + legend_height(self._classes, self._inner) + 4
        furniture, step = 2 * _MARGIN + self._above + heading_height(columns), scale / 1000 / PIXELS_PER_MM
        length = (depths[1] - depths[0]) / step
        room = min(tallest - furniture, length)
        if (count := math.ceil(length / room)) > MOST_PAGES:
            raise EcholithError(f"the panel would take over {MOST_PAGES} pages; choose a smaller scale")
        heights = [min(room, length - number * room) for number in range(count)]
        self.pages = [
            Page(n + 1, furniture + h, DepthWindow(depths[0] + n * room * step, step, h))
            for n, h in enumerate(heights)
        ]

    def paint(self, painter: QPainter, page: Page, ratio: float, *, vector: bool) -> None:
        def body(_: Column, scene: TrackScene, width: int, window: DepthWindow) -> None:
            paint_body(Canvas(painter, width, window, LIGHT, ratio, vector), scene)

        painter.save()
        painter.fillRect(QRectF(0, 0, self.width, page.height), QColor(LIGHT.paper))
        painter.translate(_MARGIN, _MARGIN + _TITLE)
        painter.setFont(log_font(15, bold=True))
        painter.setPen(QColor(LIGHT.ink))
        draw_fitted(painter, QRectF(0, -_TITLE, self._inner, _TITLE), self._title, Qt.AlignmentFlag.AlignLeft)
        paint_legend(painter, self._classes, self._inner, LIGHT)
        painter.translate(0, self._above - _TITLE)
        panel = Panel(self._columns, self._well, heading_height(self._columns), page.window, LIGHT)
        for index in range(len(self._columns)):
            panel.paint_heading(painter, index)
            panel.paint_well(painter, index, body)
        painter.restore()
