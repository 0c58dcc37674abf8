"""What the pyqtgraph plots share."""

import html
from collections.abc import Callable, Iterable
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsItem

from echolith.errors import InputError
from echolith.ui.figures.axis import PlotAxis
from echolith.ui.figures.picture_file import blank_image, save_picture
from echolith.ui.theme import Theme, log_font

PICTURE_FILES = {".png": "PNG", ".svg": "SVG", ".pdf": "PDF"}
_BOTTOM_AXIS = 32  # Pixels for the ticks and the name; pyqtgraph takes more, which a small dock lacks.


def style_plot(plot: pg.PlotWidget, theme: Theme, x_label: str, y_label: str) -> None:
    if not isinstance(plot.getAxis("left"), PlotAxis):
        plot.setAxisItems({side: PlotAxis(side) for side in ("left", "bottom")})
    plot.setBackground(theme.paper)
    plot.hideButtons()
    plot.setMenuEnabled(False)
    plot.showGrid(x=True, y=True, alpha=0.18)
    for side, label in (("bottom", x_label), ("left", y_label)):
        axis = plot.getAxis(side)
        # Switching the prefix off is not enough: setting a label scales the ticks by 1000 all the same.
        axis.setSIPrefixEnableRanges(())
        axis.enableAutoSIPrefix(False)
        axis.setPen(QColor(theme.muted))
        axis.setTextPen(QColor(theme.ink))
        axis.setStyle(tickFont=log_font(10), maxTickLevel=1)
        axis.setLabel(html.escape(label), color=theme.ink, **{"font-size": "11px"})
        # A new name is not centred until the axis is resized.
        axis.resizeEvent()
    plot.getAxis("bottom").setHeight(_BOTTOM_AXIS)


def keep_picture(item: QGraphicsItem) -> None:
    """For what stays as it is while the data under it change."""
    item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)


def paint_plot(painter: QPainter, plot: pg.PlotWidget) -> None:
    source = plot.viewport().rect()
    painter.fillRect(source, plot.backgroundBrush())
    plot.scene().prepareForPaint()
    # A kept picture would go into a PDF or an SVG as pixels.
    kept = [item for item in plot.scene().items() if item.cacheMode() != QGraphicsItem.CacheMode.NoCache]
    for item in kept:
        item.setCacheMode(QGraphicsItem.CacheMode.NoCache)
    plot.scene().render(painter, QRectF(source), plot.mapToScene(source).boundingRect())
    for item in kept:
        keep_picture(item)


def write_picture(plot: pg.PlotWidget, path: Path, protect: Iterable[str | Path] = ()) -> None:
    """The plot as it stands, as PNG, SVG or PDF."""
    write_painted(plot.viewport().size(), lambda painter: paint_plot(painter, plot), path, protect)


def write_painted(
    size: QSize, paint: Callable[[QPainter], None], path: Path, protect: Iterable[str | Path]
) -> None:
    if path.suffix.lower() not in PICTURE_FILES:
        raise InputError(path, f"the name must end in {', '.join(PICTURE_FILES)}")
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    device = _device(path.suffix.lower(), size, buffer)
    with QPainter(device) as painter:
        paint(painter)
    if isinstance(device, QImage):
        QImageWriter(buffer, b"png").write(device)
    save_picture(buffer, path, protect)


def _device(suffix: str, size: QSize, buffer: QBuffer) -> QPaintDevice:
    if suffix == ".png":
        return blank_image(size)
    if suffix == ".pdf":
        writer = QPdfWriter(buffer)
        writer.setResolution(96)
        writer.setPageSize(
            QPageSize(QSizeF(size) * 0.75, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        writer.setPageMargins(QMarginsF())
        return writer
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setSize(size)
    generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
    return generator
