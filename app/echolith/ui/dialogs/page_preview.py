"""Shows the pages of a printed log, one at a time, drawn by the code that prints them."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QPainter, QPalette, QPixmap, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSpinBox, QVBoxLayout, QWidget

from echolith.errors import EcholithError
from echolith.ui.text import plain_label
from echolith.ui.tracks.sheet import Sheet

_PAUSE_MS = 120  # typing a depth makes one drawing, not one for each key
_TALLEST = 32_000  # pixels: the limit of Qt's raster painter


class PagePreview(QWidget):
    """`make` lays the pages out as now chosen. If it refuses, its reason is shown instead."""

    def __init__(self, make: Callable[[], Sheet]) -> None:
        super().__init__()
        self._make = make
        self.sheet: Sheet | None = None
        self.picture = plain_label(wrap=True)
        self.picture.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.page = QSpinBox(prefix="Page ", minimum=1)
        self._area = QScrollArea(widgetResizable=True)
        self._area.setBackgroundRole(QPalette.ColorRole.Mid)
        self._area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._area.setMinimumSize(620, 380)
        self._area.setWidget(self.picture)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._area, 1)
        column.addWidget(self.page, 0, Qt.AlignmentFlag.AlignHCenter)
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._soon.timeout.connect(self._lay_out)
        self.page.valueChanged.connect(self._draw)

    def refresh(self) -> None:
        self._soon.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def _lay_out(self) -> None:
        self.sheet = None
        try:
            sheet = self._make()
        except (EcholithError, ValueError) as cause:
            self.picture.setText(f"No preview: {cause}.")
        else:
            self.page.setMaximum(len(sheet.pages))
            self.page.setSuffix(f" of {len(sheet.pages)}")
            self.sheet = sheet
            self._draw()
        self.page.setEnabled(self.sheet is not None)

    def _draw(self) -> None:
        if self.sheet is None:
            return
        page, density = self.sheet.pages[self.page.value() - 1], self.devicePixelRatioF()
        zoom = min(self._area.viewport().width() * density / self.sheet.width, _TALLEST / page.height)
        image = QPixmap(QSize(int(self.sheet.width * zoom), int(page.height * zoom)))
        with QPainter(image) as painter:
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.scale(zoom, zoom)
            self.sheet.paint(painter, page, 1, vector=False)
        image.setDevicePixelRatio(density)
        self.picture.setPixmap(image)
