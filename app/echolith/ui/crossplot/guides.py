"""Draws mineral lines, end members, bands, published groups and the user's polygons."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsEllipseItem, QGraphicsItem, QGraphicsRectItem

from echolith.methods.crossplot.guides import Guide
from echolith.methods.lithology.axes import Axis
from echolith.model.lithology import described
from echolith.ui.text import tooltip
from echolith.ui.theme import Theme, log_font


class _Label(pg.TextItem):  # type: ignore[misc]
    def __init__(self, text: str, colour: QColor, anchor: tuple[float, float]) -> None:
        super().__init__(text, color=colour, anchor=anchor)
        self.setFont(log_font(9))
        self._usual = anchor

    def fit_inside(self, view: QRectF, point: QPointF) -> QRectF:
        """Moves the words in from the edge while their point is in view. Returns where they are."""
        size, margin = self.textItem.boundingRect().size(), self.textItem.document().documentMargin()
        left, top = point.x() - self._usual[0] * size.width(), point.y() - self._usual[1] * size.height()
        if view.contains(point):
            left = max(min(left, view.right() - size.width() + margin), view.left() - margin)
            top = max(min(top, view.bottom() - size.height() + margin), view.top() - margin)
        self.setAnchor(((point.x() - left) / size.width(), (point.y() - top) / size.height()))
        return QRectF(QPointF(left, top), size).adjusted(margin, margin, -margin, -margin)


def hide_colliding_labels(items: list[Any], box: pg.ViewBox) -> None:
    """Names go before porosity marks, and earlier before later. Zooming in brings the rest back."""
    labels = [item for item in items if isinstance(item, _Label)]
    taken: list[QRectF] = []
    view = box.sceneBoundingRect()
    for label in sorted(labels, key=lambda label: label.toPlainText().endswith("%")):
        place = label.fit_inside(view, box.mapViewToScene(label.pos()))
        whole = view.adjusted(-1, -1, 1, 1).contains(place)
        free = whole and not any(place.intersects(other) for other in taken)
        label.setVisible(free)
        if free:
            taken.append(place)


def _dot(x: float, y: float, ink: QColor, *, diamond: bool) -> QGraphicsItem:
    """Qt's own shapes, since pyqtgraph's scatter takes long to measure itself in every frame."""
    dot = QGraphicsRectItem(-2.1, -2.1, 4.2, 4.2) if diamond else QGraphicsEllipseItem(-1.5, -1.5, 3, 3)
    dot.setRotation(45)
    dot.setPen(Qt.PenStyle.NoPen)
    dot.setBrush(ink)
    dot.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations)
    dot.setPos(x, y)
    return dot


def guide_items(guide: Guide, axes: tuple[Axis, Axis], theme: Theme) -> list[Any]:
    x, y, ink = axes[0].placed(guide.x), axes[1].placed(guide.y), QColor(theme.ink)
    if guide.kind == "group":
        rock = guide.name.split(",")[0]
        ink = QColor(described(0, "gas sandstone" if "gas" in rock else rock.split()[0]).colour).darker(135)
        dot = pg.ScatterPlotItem(
            x[:1],
            y[:1],
            size=7,
            pen=theme.ink,
            brush=ink,
            hoverable=True,
            tip=lambda **_: tooltip(guide.name),
        )
        return [pg.PlotCurveItem(x, y, pen=ink), dot]
    pen, at, anchor = pg.mkPen(ink), 0, (0.0, 0.15)
    if guide.kind == "band":
        band = QColor(described(0, guide.name).colour)
        band.setAlpha(130)
        pen, at, anchor = pg.mkPen(band, width=12), len(x) // 2, (-0.15, 0.3)
    elif guide.kind in ("polygon", "arrow"):
        pen, at = pg.mkPen(ink := QColor(theme.horizon)), -1
    elif guide.kind == "water":
        pen, at, anchor = pg.mkPen(ink := QColor(theme.horizon), width=2), -1, (0.8, 1.0)
    elif guide.kind == "saturation":
        pen, at, anchor = pg.mkPen(ink, style=Qt.PenStyle.DashLine), -1, (0.4, 1.0)
    elif guide.name in ("sandstone", "quartz"):
        anchor = (0.5, 1.0)
    name = _Label(guide.name, ink, anchor)
    name.setPos(x[at], y[at])
    items = [pg.PlotCurveItem(x, y, pen=pen, antialias=True), name]
    if guide.kind == "arrow":
        items.append(pg.ScatterPlotItem(x[-1:], y[-1:], size=10, symbol="t", pen=None, brush=ink))
    elif guide.kind in ("line", "point"):
        lone = len(x) == 1
        items += [_dot(across, up, ink, diamond=lone) for across, up in zip(x, y, strict=True)]
    for across, up, porosity in (
        list(zip(x, y, guide.porosity, strict=False))[4::2] if guide.name == "dolomite" else ()
    ):
        items.append(mark := _Label(f"{porosity:.0%}", ink, (0.1, 0.1)))
        mark.setPos(across, up)
    return items
