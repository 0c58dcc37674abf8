"""Writes the log display as PDF, SVG or PNG."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImageWriter, QPageSize, QPainter, QPdfWriter

from echolith.errors import InputError
from echolith.formats.text.xml_text import xml_safe
from echolith.model.display.layout import Layout
from echolith.model.display.plot import CONTINUOUS, PLOT_SUFFIXES, PlotOptions
from echolith.pipeline.result import Result
from echolith.ui.figures.picture_file import blank_image, save_picture
from echolith.ui.tracks.sheet import PIXELS_PER_MM, Page, Sheet

PLOT_FILES = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG"}
# PDF readers stop at 200 inches, and Qt's raster painter at 32,767 pixels.
TALLEST_PDF = 200 * 96 - 2
_TALLEST_PNG = 32_000
_PDF_DPI = 1200
_VECTOR_ROWS_PER_PIXEL = 3


class Printable(Protocol):
    width: float
    pages: list[Page]

    def paint(self, painter: QPainter, page: Page, ratio: float, *, vector: bool) -> None: ...


def write_plot(
    result: Result,
    layout: Layout,
    options: PlotOptions,
    path: Path,
    progress: Callable[[float], None] | None = None,
    protect: Iterable[str | Path] = (),
) -> None:
    """Only a PDF has pages; an image is always one continuous sheet."""
    options = options if path.suffix.lower() == ".pdf" else replace(options, paper=CONTINUOUS)
    write_sheet(
        partial(Sheet, result, layout, options),
        result.well.name,
        path,
        progress,
        (*result.source.sources, *protect),
    )


def write_sheet(
    make: Callable[[float], Printable],
    title: str,
    path: Path,
    progress: Callable[[float], None] | None,
    protect: Iterable[str | Path],
) -> None:
    """`make` is given the height of the tallest page that the format allows."""
    suffix = path.suffix.lower()
    if suffix not in PLOT_SUFFIXES:
        raise InputError(path, f"a plot's name must end in {', '.join(PLOT_SUFFIXES)}")
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix == ".pdf":
        _write_pdf(make(TALLEST_PDF), title, buffer, progress)
    else:
        sheet = make(math.inf)
        if max(sheet.pages[0].height, sheet.width) > (
            _TALLEST_PNG if suffix == ".png" else 30 * _TALLEST_PNG
        ):
            raise InputError(
                path, "the plot is too long for an image; choose a shorter range, a smaller scale or PDF"
            )
        (_write_png if suffix == ".png" else _write_svg)(sheet, buffer)
    save_picture(buffer, path, protect)


def _write_pdf(
    sheet: Printable, title: str, buffer: QBuffer, progress: Callable[[float], None] | None
) -> None:
    writer = QPdfWriter(buffer)
    writer.setResolution(_PDF_DPI)
    writer.setTitle(xml_safe(title))
    writer.setCreator("Echolith")
    painter = QPainter()
    try:
        for page in sheet.pages:
            size = QSizeF(sheet.width, page.height) / PIXELS_PER_MM
            writer.setPageSize(
                QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
            )
            writer.setPageMargins(QMarginsF())
            if page.number == 1:
                painter.begin(writer)
                painter.scale(_PDF_DPI / 96, _PDF_DPI / 96)
            else:
                writer.newPage()
            sheet.paint(painter, page, _VECTOR_ROWS_PER_PIXEL, vector=True)
            if progress:
                progress(page.number / len(sheet.pages))
    finally:
        painter.end()


def _write_svg(sheet: Printable, buffer: QBuffer) -> None:
    from PySide6.QtSvg import QSvgGenerator

    page = sheet.pages[0]
    size = QSize(math.ceil(sheet.width), math.ceil(page.height))
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(size)
    generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
    with QPainter(generator) as painter:
        sheet.paint(painter, page, _VECTOR_ROWS_PER_PIXEL, vector=True)


def _write_png(sheet: Printable, buffer: QBuffer) -> None:
    page = sheet.pages[0]
    ratio = 2 if 2 * max(page.height, sheet.width) <= _TALLEST_PNG else 1
    image = blank_image(QSize(int(sheet.width), int(page.height)) * ratio)
    with QPainter(image) as painter:
        painter.scale(ratio, ratio)
        sheet.paint(painter, page, ratio, vector=False)
    image.setDotsPerMeterX(round(PIXELS_PER_MM * 1000 * ratio))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    QImageWriter(buffer, b"png").write(image)
