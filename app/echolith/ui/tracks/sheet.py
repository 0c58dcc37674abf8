"""Lays a log out on pages, in logical pixels of 1/96 inch."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from echolith import __version__
from echolith.errors import EcholithError
from echolith.model.display.layout import Layout
from echolith.model.display.plot import PAPERS_MM, PlotOptions
from echolith.model.horizons import Zone, zones_of
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.result import Result
from echolith.ui.theme import LIGHT, log_font
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.heading.bands import Band, fact_bands, height_of, paged, parameter_bands, zone_bands
from echolith.ui.tracks.heading.content import parameter_tables, well_facts
from echolith.ui.tracks.paint.body import paint_body
from echolith.ui.tracks.paint.depths import paint_depth_labels
from echolith.ui.tracks.paint.header import header_height, paint_header
from echolith.ui.tracks.paint.horizons import paint_horizons, tops_named
from echolith.ui.tracks.paint.lettering import draw_fitted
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

_MARGIN, _GAP, _FOOT = 32, 6, 16
_LEAST_BODY = 200  # pixels: with less room under the heading, the log starts on the next page
_CONTINUOUS_WIDTH_MM, _FITTED_HEIGHT = 297.0, 1100
_LEFT = Qt.AlignmentFlag.AlignLeft


@dataclass(frozen=True)
class Page:
    number: int
    height: float
    window: DepthWindow


class Sheet:
    """The well header, the parameters and the legend come first; every page of log has track headers.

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
        self._furniture = 2 * _MARGIN + header_height(self._scenes) + _FOOT
        self._paged = options.paper in PAPERS_MM
        self._page_height = height_mm * PIXELS_PER_MM if self._paged else tallest
        if self._page_height - self._furniture - self._legend_height < _LEAST_BODY:
            raise EcholithError("the headers leave no room for the log on this paper; choose a larger one")
        self._parameters = parameter_bands(*parameter_tables(result, self._units), self._inner)
        self._listed: set[Zone] = set()
        self._lay_out(options)
        # Listing zones leaves a fitted log less room, which can make more of them too thin.
        while unnamed := self._unnamed_zones() - self._listed:
            self._listed |= unnamed
            self._lay_out(options)

    def _unnamed_zones(self) -> set[Zone]:
        """None without a zone track, since the user then wants no names."""
        horizons, edges = self._result.horizons, pairwise(track_edges(self._scenes, self._inner))
        widths = [
            right - left
            for scene, (left, right) in zip(self._scenes, edges, strict=True)
            if scene.kind == ZONES
        ]
        if not widths:
            return set()
        named = {top for page in self.pages for top in tops_named(horizons, page.window, max(widths))}
        zones = zones_of(horizons, self._base)
        return {
            zone
            for zone in zones
            if zone.base > self._top and zone.top < self._base and zone.top not in named
        }

    def _lay_out(self, options: PlotOptions) -> None:
        # A fitted scale depends on the heading's height, which the scale's own words don't change.
        self._heading = self._heading_pages(options.scale or 1)
        first_body = self._body_room(len(self._heading))
        fitted = (self._base - self._top) / (first_body if self._paged else _FITTED_HEIGHT)
        self._metres_per_pixel = options.scale / 1000 / PIXELS_PER_MM if options.scale else fitted
        self._heading = self._heading_pages(self._metres_per_pixel * 1000 * PIXELS_PER_MM)
        self.pages = self._paginate()

    @property
    def _legend_height(self) -> float:
        return legend_height(self._classes, self._inner) + 2 * _GAP

    def _heading_pages(self, scale: float) -> list[list[Band]]:
        """The log starts on the last of them."""
        facts = well_facts(self._result, self._units)
        facts["Depths"] = f"{self._units.text(self._top, 'm')} to {self._units.text(self._base, 'm')}"
        facts["Scale"] = f"1:{scale:.0f}"
        listed = sorted(self._listed, key=lambda zone: (zone.top, zone.name))
        tops = [(zone.name, self._units.text(zone.top, "m")) for zone in listed]
        bands = [
            *fact_bands(self._result.well.name, facts, self._inner),
            *self._parameters,
            *zone_bands(tops, self._inner),
        ]
        pages = paged(bands, self._page_height - 2 * _MARGIN - _FOOT)
        left = self._page_height - self._furniture - self._legend_height - height_of(pages[-1])
        return pages if left >= _LEAST_BODY else [*pages, []]

    def _heading_height(self, number: int) -> float:
        return height_of(self._heading[-1]) + self._legend_height if number == len(self._heading) else 0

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
        return self._page_height - self._furniture - self._heading_height(number)

    def _paginate(self) -> list[Page]:
        no_log = DepthWindow(self._top, self._metres_per_pixel, 0)
        pages = [Page(number, self._page_height, no_log) for number in range(1, len(self._heading))]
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
            used = self._furniture + window.height + self._heading_height(number)
            pages.append(Page(number, self._page_height if self._paged else used, window))
            rest = replace(rest, top=window.base, height=rest.height - window.height)
        return pages

    def paint(self, painter: QPainter, page: Page, ratio: float, *, vector: bool) -> None:
        painter.save()
        painter.fillRect(QRectF(0, 0, self.width, page.height), QColor(LIGHT.paper))
        painter.translate(_MARGIN, _MARGIN)
        for band in self._heading[page.number - 1] if page.number <= len(self._heading) else ():
            band.paint(painter)
            painter.translate(0, band.height)
        if page.number == len(self._heading):
            painter.translate(0, _GAP)
            painter.save()
            painter.setPen(QColor(LIGHT.ink))
            painter.setFont(log_font(9))
            paint_legend(painter, self._classes, self._inner, LIGHT)
            painter.restore()
            painter.translate(0, self._legend_height - _GAP)
        if page.window.height:
            self._paint_log(painter, page, ratio, vector=vector)
            painter.translate(0, header_height(self._scenes) + page.window.height)
        painter.setPen(QColor(LIGHT.ink))
        painter.setFont(log_font(9))
        foot = (
            f"{self._result.well.name}  ·  page {page.number} of {len(self.pages)}  ·  Echolith {__version__}"
        )
        draw_fitted(painter, QRectF(0, 2, self._inner, _FOOT), foot, _LEFT)
        painter.restore()

    def _paint_log(self, painter: QPainter, page: Page, ratio: float, *, vector: bool) -> None:
        top, named = header_height(self._scenes), horizon_track(self._scenes)
        edges = track_edges(self._scenes, self._inner)
        for scene, (left, right) in zip(self._scenes, pairwise(edges), strict=True):
            painter.save()
            painter.translate(left, 0)
            paint_header(painter, scene, right - left, top, LIGHT)
            painter.translate(0, top)
            canvas = Canvas(painter, right - left, page.window, LIGHT, ratio, vector, labels_later=True)
            paint_body(canvas, scene)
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
            if scene.kind == "depth":
                paint_depth_labels(canvas, scene)
            painter.restore()
        painter.setPen(QColor(LIGHT.ink))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(0, 0, self._inner, top + page.window.height))
