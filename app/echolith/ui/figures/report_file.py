"""Draws a whole report on one sheet: its captions, then its figures, then its tables."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from echolith.model.display.figure import Figure
from echolith.model.display.table import Table
from echolith.pipeline.report import Part
from echolith.ui.figures.plots import paint_plot, write_painted
from echolith.ui.figures.table_view import TableModel
from echolith.ui.figures.view import FigureView
from echolith.ui.session import Session
from echolith.ui.theme import LIGHT, log_font

# Sizes are in pixels of 1/96 inch. With its margins, the least width is that of A4 on its side.
_LEAST_WIDTH = 1058
_MARGIN = 32
_GAP = 12
_FIGURE_HEIGHT = 480
_LANES_HEIGHT = 900
_CELL_PADDING = 4
# A longer cell is wrapped.
_WIDEST_CELL = 420
# No one reads more than this from a picture, and PDF readers stop at 200 inches.
_MOST_ROWS = 300
_MOST_COLUMNS = 100

_WRAPPED = Qt.TextFlag.TextWordWrap.value


@dataclass(frozen=True)
class _Block:
    """`paint` draws it with its corner at the origin."""

    width: float
    height: float
    paint: Callable[[QPainter], None]


def _extent(metrics: QFontMetricsF, text: str, width: float) -> QRectF:
    return metrics.boundingRect(QRectF(0, 0, width, 0), _WRAPPED, text)


def _words(text: str, pixels: int = 12, *, bold: bool = False) -> _Block:
    font = log_font(pixels, bold=bold)
    height = _extent(QFontMetricsF(font), text, _LEAST_WIDTH).height()

    def paint(painter: QPainter) -> None:
        painter.setFont(font)
        painter.drawText(QRectF(0, 0, _LEAST_WIDTH, height), _WRAPPED, text)

    return _Block(_LEAST_WIDTH, height, paint)


def _figures(figures: Sequence[Figure]) -> _Block:
    """Side by side, as in the window."""
    whole = sum(figure.share for figure in figures)
    height = _LANES_HEIGHT if any(figure.lanes for figure in figures) else _FIGURE_HEIGHT

    def paint(painter: QPainter) -> None:
        session = Session()
        for figure in figures:
            view = FigureView(session, replace(figure, handles=()))
            view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            view.resize(int(_LEAST_WIDTH * figure.share / whole), height if figure.lanes else _FIGURE_HEIGHT)
            view.show()
            QCoreApplication.sendPostedEvents()
            paint_plot(painter, view)
            painter.translate(view.width(), 0)
            view.deleteLater()
            QCoreApplication.sendPostedEvents(view, QEvent.Type.DeferredDelete)

    return _Block(_LEAST_WIDTH, height, paint)


def _grid(table: Table) -> _Block:
    model, font = TableModel(table), log_font(11)
    metrics, columns = QFontMetricsF(font), range(min(len(table.headings), _MOST_COLUMNS))
    rows = range(min(len(table.rows), _MOST_ROWS))
    texts = [[model.headerData(column, Qt.Orientation.Horizontal) for column in columns]]
    texts += [[model.data(model.index(row, column)) for column in columns] for row in rows]
    extents = [[_extent(metrics, text, _WIDEST_CELL) for text in line] for line in texts]
    widths = [math.ceil(max(line[c].width() for line in extents)) + 3 * _CELL_PADDING for c in columns]
    heights = [math.ceil(max(extent.height() for extent in line)) + _CELL_PADDING for line in extents]
    worded = [any(isinstance(table.rows[row][column], str) for row in rows) for column in columns]

    def paint(painter: QPainter) -> None:
        painter.setFont(font)
        for number, (line, height) in enumerate(zip(texts, heights, strict=True)):
            if number % 2 == 0:
                painter.fillRect(QRectF(0, 0, sum(widths), height), QColor(LIGHT.window))
            left = _CELL_PADDING
            for text, width, is_text in zip(line, widths, worded, strict=True):
                side = Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight
                flags = _WRAPPED | (side | Qt.AlignmentFlag.AlignVCenter).value
                painter.drawText(QRectF(left, 0, width - 2 * _CELL_PADDING, height), flags, text)
                left += width
            painter.translate(0, height)

    return _Block(sum(widths), sum(heights), paint)


def _table(table: Table) -> list[_Block]:
    blocks = [_words(table.title, 13, bold=True)]
    rows, columns = len(table.rows), len(table.headings)
    if rows > _MOST_ROWS or columns > _MOST_COLUMNS:
        shown = f"{min(rows, _MOST_ROWS)} of {rows:,} rows and {min(columns, _MOST_COLUMNS)} of {columns}"
        blocks.append(_words(f"The first {shown} columns. A CSV or xlsx file has them all."))
    return [*blocks, _grid(table)]


def write_report(title: str, parts: Sequence[Part], path: Path, protect: Iterable[str | Path]) -> None:
    blocks = [_words(title, 18, bold=True), *(_words(part) for part in parts if isinstance(part, str))]
    if figures := [part for part in parts if isinstance(part, Figure)]:
        blocks.append(_figures(figures))
    blocks += [block for part in parts if isinstance(part, Table) for block in _table(part)]
    width = max(block.width for block in blocks) + 2 * _MARGIN
    height = sum(block.height + _GAP for block in blocks) + 2 * _MARGIN

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, width, height), QColor(LIGHT.paper))
        painter.translate(_MARGIN, _MARGIN)
        for block in blocks:
            painter.save()
            painter.setPen(QColor(LIGHT.ink))
            block.paint(painter)
            painter.restore()
            painter.translate(0, math.floor(block.height) + _GAP)

    write_painted(QSize(int(width), int(height)), paint, path, protect)
