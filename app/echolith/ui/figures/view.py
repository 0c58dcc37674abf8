"""Draws a report's figure."""

import html
from itertools import cycle
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from echolith.model.display.figure import Figure, FigureAxis, Picture, Series
from echolith.ui.figures.handles import Handles
from echolith.ui.figures.lanes import frame_lanes, guide_items
from echolith.ui.figures.legend import Entry, Legend
from echolith.ui.figures.plots import style_plot
from echolith.ui.session import Session

_COLOURS = ("#1766b5", "#c62828", "#1b7f2a", "#e08a1e", "#6a1b9a", "#00838f", "#6d5a3c", "#ad1457")
# In pixels. A plot keeps room for its title and the names of its axes, within reason.
_NARROWEST, _MOST_FOR_WORDS, _LOWEST, _LEFT_AXIS = 140, 220, 130, 50


class FigureView(pg.PlotWidget):  # type: ignore[misc]
    """The user's zoom is kept for as long as the axes stay the same."""

    def __init__(self, session: Session, figure: Figure) -> None:
        super().__init__()
        self._session, self.figure = session, figure
        self._framed: object = None
        self._drawn: list[Any] = []
        self.handles = Handles(session, self)
        self.key = Legend(self)
        self.scene().sigMouseClicked.connect(self._clicked)
        self.show_figure(figure)

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        for item in self._drawn:
            self.removeItem(item)
        self._drawn = [self._picture(figure.picture)] if figure.picture else []
        self._drawn += [
            self._series(s, s.colour or spare) for s, spare in zip(figure.series, cycle(_COLOURS))
        ]
        self._drawn += guide_items(figure, self._session.theme)
        self._frame()
        for item in self._drawn:
            self.addItem(item)
        theme = self._session.theme
        entries = [
            Entry(series.name, theme.pen(series.colour or spare), series.draw)
            for series, spare in zip(figure.series, cycle(_COLOURS))
            if series.name
        ]
        self.key.show_entries(entries, theme.ink)
        self.handles.logs = figure.x.log, figure.y.log
        self.handles.show(figure.handles)

    def _frame(self) -> None:
        figure, theme = self.figure, self._session.theme
        if self._framed == (framed := (figure.title, figure.x, figure.y, theme)):
            return
        self._framed = framed
        style_plot(self, theme, figure.x.label, figure.y.label)
        frame_lanes(self, figure, theme)
        self.setTitle(html.escape(figure.title), color=theme.ink, size="9pt")
        self._keep_room_for_words()
        self.setLogMode(figure.x.log, figure.y.log)
        self.getPlotItem().invertX(figure.x.reversed)
        self.getPlotItem().invertY(figure.y.reversed)
        self.setAspectLocked(figure.equal_scales)
        self._fit()

    def _keep_room_for_words(self) -> None:
        figure, advance = self.figure, self.fontMetrics().horizontalAdvance
        across, up = max(advance(figure.title), advance(figure.x.label)) + _LEFT_AXIS, advance(figure.y.label)
        self.setMinimumSize(
            min(max(across, _NARROWEST), _MOST_FOR_WORDS), min(max(up, _LOWEST), _MOST_FOR_WORDS)
        )

    def _fit(self) -> None:
        self.enableAutoRange()
        for axis, set_range in ((self.figure.x, self.setXRange), (self.figure.y, self.setYRange)):
            if axis.limits:
                set_range(*(_placed(axis, end) for end in axis.limits), padding=0)

    def _series(self, series: Series, colour: str) -> Any:
        ink, name = self._session.theme.pen(colour), html.escape(series.name) or None
        if series.draw == "points":
            size = 6 if len(series.x) < 300 else 3
            return pg.PlotDataItem(
                series.x, series.y, pen=None, symbolSize=size, symbolPen=None, symbolBrush=ink, name=name
            )
        if series.draw == "bars":
            fill = QColor(ink)
            fill.setAlpha(70)
            return pg.PlotDataItem(
                series.x, series.y, stepMode="center", fillLevel=0, fillBrush=fill, pen=ink, name=name
            )
        pen = pg.mkPen(ink, style=Qt.PenStyle.DashLine if series.draw == "dashed" else Qt.PenStyle.SolidLine)
        return pg.PlotDataItem(
            series.x, series.y, pen=pen, connect="finite", antialias=len(series.x) < 3000, name=name
        )

    def _picture(self, picture: Picture) -> Any:
        item = pg.ImageItem(picture.values, axisOrder="row-major", levels=(0, 1), colorMap="viridis")
        (left, right), (top, base) = picture.x, picture.y
        item.setRect(QRectF(left, top, right - left, base - top))
        return item

    def _clicked(self, event: Any) -> None:
        if event.double() and self.figure.double_clicked:
            place = self.handles.values_at(self.getViewBox().mapSceneToView(event.scenePos()))
            self._session.drag_parameters(self.figure.double_clicked(*place), None)
        elif event.double():
            self._fit()


def _placed(axis: FigureAxis, value: float) -> float:
    return float(np.log10(value)) if axis.log else value
