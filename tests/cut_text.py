"""Finds text that is cut or lies over other text: in widgets, in cells, and painted."""

from contextlib import contextmanager
from itertools import combinations
from typing import NamedTuple
from unittest.mock import patch

import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPicture, QTextDocumentFragment
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QGraphicsTextItem,
    QGraphicsView,
    QHeaderView,
    QLabel,
    QStyle,
    QStyleOptionComboBox,
    QStyleOptionViewItem,
    QTableView,
    QTreeView,
    QWidget,
)

from echolith.ui.panels.hints import HintLine
from echolith.ui.widgets import TightCombo

_ROWS_READ = 60  # Of each table; more than a screen holds.
_SLACK = 1.0  # Pixels; smoothing blurs a letter's edge by as much.


def plain(tip):
    return " ".join(QTextDocumentFragment.fromHtml(tip or "").toPlainText().split())


def text_of(widget):
    if isinstance(widget, QComboBox):
        return widget.currentText()
    return widget.text() if isinstance(widget, QLabel | QAbstractButton) else ""


def _room_in(box):
    box.initStyleOption(option := QStyleOptionComboBox())
    parts = QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField
    return box.style().subControlRect(*parts, box).width()


def is_cut(widget):
    if isinstance(widget, HintLine):
        # One line by design, so that rows never move. The whole text must be within reach.
        return " ".join(widget.text().split()) not in plain(widget.toolTip())
    if isinstance(widget, TightCombo):
        # What it paints is judged instead.
        return False
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) > widget.height()
    if isinstance(widget, QLabel):
        return widget.sizeHint().width() > widget.width()
    if widget.inherits("QToolButton") and widget.toolButtonStyle().name == "ToolButtonIconOnly":
        return (
            widget.icon().isNull() and widget.fontMetrics().horizontalAdvance(widget.text()) > widget.width()
        )
    room = _room_in(widget) if isinstance(widget, QComboBox) else widget.width() - 4
    words = text_of(widget).replace("&", "").splitlines()
    return max(map(widget.fontMetrics().horizontalAdvance, words)) > room


def _widget_faults(widgets):
    texts = [widget for widget in widgets if text_of(widget).strip()]
    faults = [f"cut: {text_of(widget)}" for widget in texts if is_cut(widget)]
    for one, other in combinations(texts, 2):
        if one.parent() is other.parent() and one.geometry().intersects(other.geometry()):
            faults.append(f"overlap: {text_of(one)} / {text_of(other)}")
    return faults


def _cells(view, parent):
    model = view.model()
    columns = 1 if view.inherits("QListView") else model.columnCount(parent)
    for row in range(min(model.rowCount(parent), _ROWS_READ)):
        yield from (model.index(row, column, parent) for column in range(columns))
        if isinstance(view, QTreeView):
            yield from _cells(view, model.index(row, 0, parent))


def _cell_is_cut(view, index):
    box, delegate = view.visualRect(index), view.itemDelegateForIndex(index)
    if box.isEmpty():
        return False
    spanned = isinstance(view, QTreeView) and view.isFirstColumnSpanned(index.row(), index.parent())
    if spanned and index.column():
        # Not drawn as a cell.
        return False
    view.initViewItemOption(option := QStyleOptionViewItem())
    option.rect = box
    if isinstance(view, QTableView) and view.wordWrap():
        option.features |= QStyleOptionViewItem.ViewItemFeature.WrapText
    needed = delegate.sizeHint(option, index)
    return needed.width() > box.width() or needed.height() >= box.height() + view.fontMetrics().height() / 2


def _heading_faults(header):
    faults, across = [], header.orientation() == Qt.Orientation.Horizontal
    for section in range(min(header.count(), _ROWS_READ)):
        text = header.model().headerData(section, header.orientation())
        needed = header.sectionSizeFromContents(section)
        room = header.sectionSize(section) if across else header.width()
        if text and not header.isSectionHidden(section) and needed.width() > room:
            faults.append(f"cut heading: {text}")
    return faults


def _view_faults(view):
    if isinstance(view, QHeaderView):
        return _heading_faults(view)
    texts = (index for index in _cells(view, view.rootIndex()) if index.data())
    return [f"cut cell: {index.data()}" for index in texts if _cell_is_cut(view, index)]


class Lettering(NamedTuple):
    """A painted text: the device, the box of its ink there, and whether any of it was lost."""

    text: str
    device: object
    ink: QRectF
    cut: bool


def _holds(room, box):
    return room.adjusted(-_SLACK, -_SLACK, _SLACK, _SLACK).contains(box)


def _lettering(painter, place, *rest):
    metrics, text = QFontMetricsF(painter.font()), rest[-1]
    if isinstance(place, QRect | QRectF):
        flags = getattr(rest[0], "value", rest[0]) if len(rest) > 1 else 0
        lines = metrics.boundingRect(QRectF(place), flags, text)
    else:
        lines = metrics.boundingRect(text).translated(QPointF(place))
    # A line's box has air above its capitals, and below it unless a letter hangs down.
    tight = metrics.tightBoundingRect(text.replace("\n", ""))
    ink = lines.adjusted(0, metrics.ascent() + tight.top(), 0, tight.bottom() - metrics.descent())
    rooms = [painter.clipBoundingRect()] if painter.hasClipping() else []
    if not isinstance(place, QPoint | QPointF) and not flags & Qt.TextFlag.TextDontClip.value:
        rooms.append(QRectF(place))
    placed = painter.worldTransform().mapRect(ink)
    # A recording has no edges.
    on_device = isinstance(painter.device(), QPicture) or _holds(QRectF(painter.window()), placed)
    inside = on_device and all(_holds(room, ink) for room in rooms)
    return Lettering(text, painter.device(), placed, "…" in text or not inside)


@contextmanager
def painted_text():
    """Collects what Python code paints, which includes the ticks of plots."""
    found, draw = [], QPainter.drawText

    def note(painter, *arguments):
        if arguments[-1].strip():
            found.append(_lettering(painter, *arguments))
        draw(painter, *arguments)

    with patch.object(QPainter, "drawText", note):
        yield found


def painted_faults(found):
    faults = [f"cut: {one.text}" for one in found if one.cut]
    for one, other in combinations(found, 2):
        shared = one.ink.intersected(other.ink)
        if one.device is other.device and min(shared.width(), shared.height()) > _SLACK:
            faults.append(f"overlap: {one.text} / {other.text}")
    return faults


def _plot_labels(view):
    """Titles and the names of axes and lines, which Qt paints itself."""
    for item in view.scene().items():
        if isinstance(item, QGraphicsTextItem) and item.isVisible() and item.toPlainText().strip():
            margin = item.document().documentMargin()
            box = item.mapRectToScene(item.boundingRect().adjusted(margin, margin + 2, -margin, -margin - 2))
            ink, room = QRectF(view.mapFromScene(box).boundingRect()), QRectF(view.viewport().rect())
            if ink.intersects(room):
                yield Lettering(item.toPlainText(), view.viewport(), ink, not _holds(room, ink))


def faults_in(root):
    widgets = [widget for widget in (root, *root.findChildren(QWidget)) if widget.isVisible()]
    faults = _widget_faults(widgets)
    for view in (widget for widget in widgets if isinstance(widget, QGraphicsView)):
        for axis in (item for item in view.scene().items() if isinstance(item, pg.AxisItem)):
            # It would replay its recording.
            axis.picture = None
    with painted_text() as found:
        root.grab()
    found = [one for one in found if not isinstance(one.device, HintLine)]
    for widget in widgets:
        if isinstance(widget, QAbstractItemView):
            faults += _view_faults(widget)
        elif isinstance(widget, QGraphicsView):
            found += _plot_labels(widget)
    return faults + painted_faults(found)
