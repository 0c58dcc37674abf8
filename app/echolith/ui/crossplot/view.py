"""The crossplot: samples over the mineral lines, linked to the tracks."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QPen, QShowEvent
from PySide6.QtWidgets import QApplication, QSizePolicy, QVBoxLayout, QWidget

from echolith.arrays import Floats, Indices
from echolith.errors import EcholithError
from echolith.methods.crossplot import guides as crossplot
from echolith.methods.crossplot.cloud import Cloud, axes_of, cloud_of
from echolith.methods.crossplot.pickett import water_line
from echolith.methods.lithology.axes import Axis
from echolith.model.display.polygons import inside_polygon
from echolith.model.display.scales import round_limits
from echolith.model.sampling import nearest_row
from echolith.model.units import all_units, convert
from echolith.pipeline.result import Result
from echolith.ui.actions import reporting
from echolith.ui.crossplot import controls
from echolith.ui.crossplot.colours import Key, colours_of, ramp
from echolith.ui.crossplot.guides import guide_items, hide_colliding_labels
from echolith.ui.crossplot.lasso import LassoBox
from echolith.ui.crossplot.overlay import Overlay
from echolith.ui.crossplot.points import Points
from echolith.ui.dialogs.prompts import ask_target, ask_text
from echolith.ui.figures.handles import Handles
from echolith.ui.figures.legend import Entry, Legend
from echolith.ui.figures.plots import PICTURE_FILES, keep_picture, style_plot, write_picture
from echolith.ui.session import Session
from echolith.ui.text import caption, number
from echolith.ui.tracks.depth_view import DepthView

_HINT = "Drag to lasso samples. Wheel to zoom, right-drag to pan, double-click to reset."
_HOVER_PIXELS = 7
_DECADES = [
    [(power, f"{10.0**power:g}") for power in range(-3, 6)],
    [(power + np.log10(times), "") for power in range(-3, 6) for times in range(2, 10)],
]


def _entries(key: Key) -> list[Entry]:
    entries = list(key.entries)
    if key.label:
        steps = zip(np.linspace(*key.limits, 5), ramp()[[0, 64, 128, 191, 255]], strict=True)
        entries = [(key.label, 0), *((number(value, 3), int(colour)) for value, colour in steps)]
    return [Entry(name, QColor.fromRgba(colour)) for name, colour in entries]


class Crossplot(QWidget):
    def __init__(self, session: Session, view: DepthView) -> None:
        super().__init__()
        self._session, self._view = session, view
        self.axes: tuple[Axis, Axis] | None = None
        self.cloud: Cloud | None = None
        self._results: tuple[Result, ...] = ()
        self._framed: object = None
        self._plotted: object = None
        self._guided: object = None
        self._guides: list[Any] = []
        self._summary = ""
        self._well: str | None = None
        self.controls, self.remark = controls.Controls(session, self._export), caption()
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.box, self.points = LassoBox(), Points()
        self.plot = pg.PlotWidget(viewBox=self.box)
        self.key, self.legend = Key(), Legend(self.plot)
        self.remark.setToolTip(_HINT)
        self.marker = pg.ScatterPlotItem(size=11, brush=None)
        self.marker.setZValue(30)
        self.plot.addItem(self.points)
        self.overlay, self.handles = Overlay(self.box, self.points), Handles(session, self.plot)
        self.matrix, self.line = pg.PlotCurveItem(antialias=True), pg.PlotCurveItem(antialias=True)
        for item in (self.matrix, self.line, self.marker):
            self.plot.addItem(item, ignoreBounds=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(2)
        column.addWidget(self.controls)
        column.addWidget(self.plot, 1)
        column.addWidget(self.remark)
        column.addStretch()
        self._soon = QTimer(self, singleShot=True, interval=30)
        self._soon.timeout.connect(self.refresh)
        self.box.sigTransformChanged.connect(self._thin_labels)
        self.box.lassoed.connect(self._lassoed)
        self.box.clicked.connect(lambda: session.select_rows(None))
        self.box.double_clicked.connect(self._reset_view)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        for signal in (
            self.controls.changed,
            session.changed,
            session.selection_changed,
            session.zone_changed,
        ):
            signal.connect(self.refresh)
        session.cursor_moved.connect(self._mark_cursor)
        view.changed.connect(lambda: controls.VISIBLE in self.controls.switches and self._soon.start())

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        session, result, on = self._session, self._session.result, frozenset(self.controls.switches)
        if result is None or not self.isVisible():
            return
        if self._well != session.active:
            self._well = session.active
            self.controls.suit(result)
        others = (
            [other for other in session.all_results() if other is not result]
            if controls.ALL_WELLS in on
            else []
        )
        choice, self._results = (
            self.controls.choice((self._view.window.top, self._view.window.base)),
            (result, *others),
        )
        if self._plotted == (
            plotted := (
                self._results,
                session.selection,
                choice,
                on,
                session.zone,
                session.units,
                session.theme,
            )
        ):
            return
        self._plotted = plotted
        x, y = axes_of(result, choice, session.units)
        self.axes, self.cloud = (
            ((x, y), cloud_of(self._results, (x, y), choice, session.units)) if x and y else (None, None)
        )
        self.plot.setVisible(self.axes is not None)
        self.controls.draw.setVisible(self.axes is not None)
        if x and y and self.cloud:
            self._frame(x, y)
            self._show_points(self.cloud)
            self._show_fit(self.cloud, x, y, choice.zone)
            if choice.pickett:
                self._show_water_line(result, x, y, choice.zone or None)
            else:
                self._show_guides(result, x, y)
            self._mark_cursor()
        else:
            lacking = (
                crossplot.needs_of(source) for source, axis in ((choice.x, x), (choice.y, y)) if axis is None
            )
            self._summary = f"This plot needs {' and '.join(dict.fromkeys(lacking))}."
        self.remark.setText(self._summary)

    def _frame(self, x: Axis, y: Axis) -> None:
        theme = self._session.theme
        if self._framed == (framed := (x.label, y.label, self.controls.preset.currentIndex(), theme)):
            return
        self._framed = framed
        style_plot(self.plot, theme, x.label, y.label)
        for side, axis in (("bottom", x), ("left", y)):
            self.plot.getAxis(side).setLogMode(axis.log)
            # Over several decades, the labels between them would overlap.
            self.plot.getAxis(side).setTicks(_DECADES if axis.log and self.controls.declared else None)
        self.handles.logs = x.log, y.log
        for side in ("bottom", "left"):
            keep_picture(self.plot.getAxis(side))
        self.box.outline.setPen(QColor(theme.accent))
        self.marker.setPen(pg.mkPen(theme.accent, width=2))
        self._reset_view()

    def _replace_guides(self, guides: list[crossplot.Guide], x: Axis, y: Axis) -> None:
        for item in self._guides:
            self.plot.removeItem(item)
        self._guides = [item for guide in guides for item in guide_items(guide, (x, y), self._session.theme)]
        for item in self._guides:
            item.setZValue(10)
            keep_picture(item)
            self.plot.addItem(item, ignoreBounds=True)
        self._thin_labels()

    def _show_line(self, item: Any, places: tuple[Floats, Floats] | None, pen: QPen | None = None) -> None:
        item.setVisible(places is not None)
        if places and not (pen == item.opts["pen"] and all(map(np.array_equal, places, item.getData()))):
            item.setData(*places, pen=pen)

    def _thin_labels(self) -> None:
        hide_colliding_labels(self._guides, self.box)

    def _show_water_line(self, result: Result, x: Axis, y: Axis, zone: str | None) -> None:
        line = water_line(result, zone)
        self._guided, self.handles.zone = None, zone
        self._replace_guides([*line.guides, *crossplot.polygons_on(result, x, y)], x, y)
        self._show_line(self.matrix, None)
        self.handles.show(line.handles)
        self._summary += f"; {line.words}"

    def _show_guides(self, result: Result, x: Axis, y: Axis) -> None:
        on, rocks = self.controls.switches, crossplot.rocks_of(result, self._session.zone)
        guided = self._framed, rocks, result.recipe.values.get("drawn.polygons"), controls.PUBLISHED in on
        if self._guided != guided:
            self._guided = guided
            minerals = crossplot.guides_for(x, y, rocks, published=guided[-1])
            self._replace_guides([*minerals, *crossplot.polygons_on(result, x, y)], x, y)
        self.handles.zone = zone = self._session.zone
        line = None if controls.END_MEMBERS in on else crossplot.matrix_line(result, x, y, zone)
        self._show_line(self.matrix, line and (line[0].x, line[0].y), pg.mkPen(self._session.theme.horizon))
        members = crossplot.end_member_handles(result, x, y, zone) if controls.END_MEMBERS in on else ()
        self.handles.show(line[1:] if line else members)

    def _reset_view(self) -> None:
        if self.axes is None or self.cloud is None:
            return
        preset, ranges = self.controls.declared, []
        for name, axis, places in zip("xy", self.axes, (self.cloud.x, self.cloud.y), strict=True):
            metric = all_units()[axis.unit].metric if axis.unit in all_units() else axis.unit
            ranges.append(
                list(axis.placed(convert(np.array(preset[name]["range"], float), metric, axis.unit)))
                if preset
                else list(round_limits(places))
            )
        self.box.invertX(ranges[0][0] > ranges[0][1])
        self.box.invertY(ranges[1][0] > ranges[1][1])
        self.box.setRange(xRange=sorted(ranges[0]), yRange=sorted(ranges[1]), padding=0)

    def _show_points(self, cloud: Cloud) -> None:
        theme, selection, on = self._session.theme, self._session.selection, self.controls.switches
        colours, key = colours_of(cloud, theme)
        order: Indices | slice = slice(None)
        if selection and selection.depth is self._results[0].well.depth:
            chosen = (cloud.wells == 0) & (selection.values[cloud.rows * (cloud.wells == 0)] > 0)
            colours[~chosen], order = (
                QColor(theme.fine_grid).darker(108).rgba(),
                np.argsort(chosen, kind="stable"),
            )
        self.points.ramp = ramp() if controls.DENSITY in on and not selection else None
        self.points.set_points(cloud.x[order], cloud.y[order], colours[order])
        crowding = Key((("few", int(ramp()[0])), ("many", int(ramp()[-1]))))
        self.key = key if self.points.ramp is None else crowding
        self.legend.show_entries(_entries(self.key), theme.ink)
        self.overlay.theme = theme
        self.overlay.setVisible(controls.HISTOGRAMS in on)
        self.overlay.update()

    def _show_fit(self, cloud: Cloud, x: Axis, y: Axis, zone: str) -> None:
        on = self.controls.switches
        filters = [
            name.lower() for name in (controls.VISIBLE, controls.GOOD_HOLE, controls.ALL_WELLS) if name in on
        ]
        self._summary = ", ".join(filter(None, (f"{len(cloud.x):,} samples", zone, *filters)))
        fit, equation = cloud.fit if controls.REGRESSION in on else None, None
        if fit is None:
            self._show_line(self.line, None)
        else:
            ends = np.array([cloud.x.min(), cloud.x.max()])
            pen = pg.mkPen(self._session.theme.warning, style=Qt.PenStyle.DashLine)
            self._show_line(self.line, (ends, fit.predict(ends[:, None])), pen)
            (intercept, slope), (across, up) = (
                fit.coefficients,
                ("log " * axis.log + axis.name for axis in (x, y)),
            )
            equation = html.escape(
                f"{up} = {intercept:.4g} {slope:+.4g}·{across}, r = {np.copysign(fit.r, slope):.2f}"
            )
        if equation or self.plot.getPlotItem().titleLabel.isVisible():
            self.plot.setTitle(equation, color=self._session.theme.ink, size="8pt")

    def _lassoed(self, corners: list[tuple[float, float]]) -> None:
        if self.axes is None or self.cloud is None or len(corners) < 3:
            return
        result, title = self._results[0], self.controls.draw.text()
        if not self.controls.draw.isChecked():
            rows = np.zeros(len(result.well.depth), dtype=bool)
            rows[
                self.cloud.rows[inside_polygon(self.cloud.x, self.cloud.y, corners) & (self.cloud.wells == 0)]
            ] = True
            self._session.select_rows(rows)
            return
        self.controls.draw.setChecked(False)
        with reporting(self, title):
            if controls.SHALE in self.controls.switches:
                raise EcholithError(
                    "Classes are drawn on the logs themselves. Switch off the shale correction first."
                )
            if name := ask_text(self, title, "Class", options=[rock.name for rock in result.legend]):
                self._session.set_parameters(crossplot.with_polygon(result, *self.axes, name, corners))

    def _hover(self, position: QPointF) -> None:
        if (
            (cloud := self.cloud) is None
            or not len(cloud.x)
            or QApplication.mouseButtons() != Qt.MouseButton.NoButton
        ):
            return
        at, (across, up) = self.box.mapSceneToView(position), self.box.viewPixelSize()
        apart = ((cloud.x - at.x()) / across) ** 2 + ((cloud.y - at.y()) / up) ** 2
        if apart[nearest := int(apart.argmin())] > _HOVER_PIXELS**2:
            self.remark.setText(self._summary)
            return
        well, units = self._results[cloud.wells[nearest]].well, self._session.units
        depth = float(well.depth[cloud.rows[nearest]])
        self.remark.setText(f"{units.to_depth(depth):.2f} {units.depth} in {well.name}")
        if cloud.wells[nearest] == 0:
            self._session.move_cursor(depth)

    def _mark_cursor(self) -> None:
        depth, place = self._session.cursor, [np.nan]
        if (
            self.axes
            and depth is not None
            and self.isVisible()
            and (row := nearest_row(self._results[0].well.depth, depth)) is not None
        ):
            place = [float(axis.placed(axis.values[row : row + 1])[0]) for axis in self.axes]
        self.marker.setVisible(bool(np.isfinite(place).all()))
        if self.marker.isVisible():
            self.marker.setData([place[0]], [place[1]])

    def _export(self) -> None:
        with reporting(self, "Export"):
            if self.axes is None:
                raise EcholithError(self._summary)
            if path := ask_target(self, "Export crossplot", "crossplot", PICTURE_FILES):
                self._session.move_cursor(None)
                write_picture(self.plot, path, self._session.input_files)
