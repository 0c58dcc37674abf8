"""Lays a log out on pages, in logical pixels of 1/96 inch."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from echolith import __version__
from echolith.errors import EcholithError
from echolith.model.display.layout import Layout
from echolith.model.display.plot import PAPERS_MM, PlotOptions
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.provenance import settings_of
from echolith.pipeline.result import Result
from echolith.ui.theme import LIGHT, log_font
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.body import paint_body
from echolith.ui.tracks.paint.header import draw_fitted, header_height, paint_header
from echolith.ui.tracks.paint.horizons import paint_horizons
from echolith.ui.tracks.paint.lithology import legend_height, paint_legend
from echolith.ui.tracks.paint.marks import marks_on, paint_marks
from echolith.ui.tracks.scene import (
    ZONES,
    build_scene,
    classes_shown,
    horizon_track,
    least_width,
    track_edges,
)

PIXELS_PER_MM = 96 / 25.4
MOST_PAGES = 2000

_MARGIN, _TITLE, _LINE, _FOOT = 32, 28, 13, 16
_CONTINUOUS_WIDTH_MM, _FITTED_HEIGHT = 297.0, 1100
_WELL_FACTS = {
    "Company": ("COMP",),
    "Field": ("FLD",),
    "Location": ("LOC",),
    "Country": ("CTRY", "NATI"),
    "Well ID": ("UWI", "API", "APIN"),
    "Logged by": ("SRVC",),
    "Date": ("DATE",),
    "Depths from": ("LMF", "DREF"),
}
_LEFT = Qt.AlignmentFlag.AlignLeft


@dataclass(frozen=True)
class Page:
    number: int
    height: float
    window: DepthWindow


class Sheet:
    """The first page carries the well header, the parameters and the legend; every page has track headers.

    `tallest` is the longest continuous page that the file format allows.
    """

    def __init__(
        self, result: Result, layout: Layout, options: PlotOptions, tallest: float = math.inf
    ) -> None:
        self._result, self._units = result, UnitSystem.of(result.well, options.units)
        self._scenes = build_scene(result, layout, self._units)
        self._classes = classes_shown(result, self._scenes)
        self._top, self._base = self._depth_range(options)
        width_mm, height_mm = PAPERS_MM.get(options.paper, (_CONTINUOUS_WIDTH_MM, math.inf))
        self.width = width_mm * PIXELS_PER_MM
        self._inner = int(self.width) - 2 * _MARGIN
        if least_width(self._scenes) > self._inner:
            raise EcholithError("these tracks don't fit across the page; remove some or choose wider paper")
        self._blocks = [
            (self._columns(lines, size), lines)
            for lines, size in ((self._well_facts(), 10), (self._parameters(), 9))
        ]
        self._heading = _TITLE + legend_height(self._classes, self._inner) + 4
        self._heading += sum(math.ceil(len(lines) / columns) * _LINE + 8 for columns, lines in self._blocks)
        self._furniture = 2 * _MARGIN + header_height(self._scenes) + _FOOT
        self._paged = options.paper in PAPERS_MM
        self._page_height = height_mm * PIXELS_PER_MM if self._paged else tallest
        first_body = self._body_room(1)
        if first_body < 50:
            raise EcholithError("the headers leave no room for the log on this paper; choose a larger one")
        fitted = (self._base - self._top) / (first_body if self._paged else _FITTED_HEIGHT)
        self._metres_per_pixel = options.scale / 1000 / PIXELS_PER_MM if options.scale else fitted
        self.pages = self._paginate()

    def _columns(self, lines: list[str], size: int) -> int:
        """As many as leave every line whole, but two at least: a table of rows can be any length."""
        widest = max(map(QFontMetricsF(log_font(size)).horizontalAdvance, lines), default=1.0)
        return min(max(int(self._inner / (widest + 8)), 2), 4)

    def _depth_range(self, options: PlotOptions) -> tuple[float, float]:
        first, last = float(self._result.well.depth[0]), float(self._result.well.depth[-1])
        top = first if options.top is None else options.top
        base = max(last, first + 1) if options.base is None else options.base
        if top > last or base < first:
            logged = f"{self._units.text(first, 'm')} to {self._units.text(last, 'm')}"
            raise EcholithError(f"that depth range is outside the log, which runs from {logged}")
        if base <= top:
            raise EcholithError("the base of the plot must lie below its top")
        return top, base

    def _body_room(self, number: int) -> float:
        return self._page_height - self._furniture - (self._heading if number == 1 else 0)

    def _paginate(self) -> list[Page]:
        pages: list[Page] = []
        rest = DepthWindow(
            self._top, self._metres_per_pixel, (self._base - self._top) / self._metres_per_pixel
        )
        while rest.height > 1e-3:
            if len(pages) == MOST_PAGES:
                raise EcholithError(
                    f"the plot would take over {MOST_PAGES} pages; choose a smaller scale or range"
                )
            number = len(pages) + 1
            window = replace(rest, height=min(rest.height, self._body_room(number)))
            used = self._furniture + window.height + (self._heading if number == 1 else 0)
            pages.append(Page(number, self._page_height if self._paged else used, window))
            rest = replace(rest, top=window.base, height=rest.height - window.height)
        return pages

    def _well_facts(self) -> list[str]:
        well = self._result.well
        items = {label: well.header_item(*mnemonics) for label, mnemonics in _WELL_FACTS.items()}
        depths = f"Depths: {self._units.text(self._top, 'm')} to {self._units.text(self._base, 'm')}"
        return [depths, *(f"{label}: {item.value}" for label, item in items.items() if item)]

    def _parameters(self) -> list[str]:
        lines = []
        for setting in settings_of(self._result, self._units):
            zone = f" in {setting.zone}" if setting.zone else ""
            estimated = "" if setting.origin in ("set", "default") else f" (estimated: {setting.origin})"
            lines.append(f"{setting.key}{zone} = {setting.text}{estimated}")
        return lines

    def paint(self, painter: QPainter, page: Page, ratio: float, *, vector: bool) -> None:
        painter.save()
        painter.fillRect(QRectF(0, 0, self.width, page.height), QColor(LIGHT.paper))
        painter.translate(_MARGIN, _MARGIN)
        if page.number == 1:
            self._paint_heading(painter)
            painter.translate(0, self._heading)
        top, named = header_height(self._scenes), horizon_track(self._scenes)
        edges = track_edges(self._scenes, self._inner)
        for scene, (left, right) in zip(self._scenes, pairwise(edges), strict=True):
            painter.save()
            painter.translate(left, 0)
            paint_header(painter, scene, right - left, top, LIGHT)
            painter.translate(0, top)
            paint_body(Canvas(painter, right - left, page.window, LIGHT, ratio, vector), scene)
            paint_marks(
                painter,
                marks_on(scene, self._result),
                page.window,
                right - left,
                LIGHT,
                labels=scene is named,
            )
            paint_horizons(
                painter, self._result.horizons, page.window, right - left, LIGHT, labels=scene.kind == ZONES
            )
            painter.restore()
        painter.setPen(QColor(LIGHT.ink))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(0, 0, self._inner, top + page.window.height))
        painter.setFont(log_font(9))
        foot = (
            f"{self._result.well.name}  ·  page {page.number} of {len(self.pages)}  ·  Echolith {__version__}"
        )
        draw_fitted(painter, QRectF(0, top + page.window.height + 2, self._inner, _FOOT), foot, _LEFT)
        painter.restore()

    def _paint_heading(self, painter: QPainter) -> None:
        painter.save()
        painter.setPen(QColor(LIGHT.ink))
        painter.setFont(log_font(18, bold=True))
        draw_fitted(painter, QRectF(0, 0, self._inner - 140, _TITLE - 4), self._result.well.name, _LEFT)
        painter.setFont(log_font(13))
        scale = f"1:{self._metres_per_pixel * 1000 * PIXELS_PER_MM:.0f}"
        draw_fitted(painter, QRectF(0, 0, self._inner, _TITLE - 4), scale, Qt.AlignmentFlag.AlignRight)
        painter.translate(0, _TITLE)
        for size, (columns, lines) in zip((10, 9), self._blocks, strict=True):
            painter.setFont(log_font(size))
            painter.fillRect(QRectF(0, 0, self._inner, 0.5), QColor(LIGHT.muted))
            rows, width = math.ceil(len(lines) / columns), self._inner / columns
            for place, line in enumerate(lines):
                corner = QPointF(place // rows * width, place % rows * _LINE + 4)
                draw_fitted(painter, QRectF(0, 0, width - 6, _LINE).translated(corner), line, _LEFT)
            painter.translate(0, rows * _LINE + 8)
        paint_legend(painter, self._classes, self._inner, LIGHT)
        painter.restore()
