"""The manual, in a window of its own. It needs no network."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QTextBrowser, QWidget

from echolith.bundled import MANUAL

PAGES = (
    *(
        "tutorial",
        "window",
        "composite",
        "methods",
        "porosity",
        "saturation",
        "lithology",
        "seismic",
        "waveforms",
        "field",
    ),
    *("editing", "rebuild", "formulas", "pay"),
    *("projects", "formats", "curves", "tables", "binary-formats", "reference", "python", "accuracy"),
    *("performance", "install", "architecture"),
)
_PICTURE_WIDTH = 720


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Screenshots are wider than the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(str(MANUAL / "images" / QUrl(name).fileName()))
        return picture.scaledToWidth(
            min(picture.width(), _PICTURE_WIDTH), Qt.TransformationMode.SmoothTransformation
        )


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Echolith manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1020, 660)
        self._texts = {
            path: path.read_text(encoding="utf-8")
            for page in PAGES
            if (path := MANUAL / f"{page}.md").exists()
        }
        self.contents, self.page, self.search = QListWidget(), _Browser(), QLineEdit(placeholderText="Search")
        self.contents.addItems([text.partition("\n")[0].removeprefix("# ") for text in self._texts.values()])
        self.page.document().setDocumentMargin(14)
        grid = QGridLayout(self)
        for row, widget in enumerate((self.search, self.contents)):
            widget.setFixedWidth(210)
            grid.addWidget(widget, row, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.contents.currentRowChanged.connect(self._open)
        self.page.sourceChanged.connect(self._opened)
        self.search.textChanged.connect(self._filter)
        self.contents.setCurrentRow(0)

    def _open(self, row: int) -> None:
        if row >= 0 and (path := list(self._texts)[row]).name != self.page.source().fileName():
            self.page.setSource(QUrl.fromLocalFile(path))
            self.page.find(self.search.text())

    def _opened(self, source: QUrl) -> None:
        for frame in self.page.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                frame.setFormat(look)
        if (path := MANUAL / Path(source.path()).name) in self._texts:
            self.contents.setCurrentRow(list(self._texts).index(path))

    def _filter(self, words: str) -> None:
        for row, text in enumerate(self._texts.values()):
            self.contents.item(row).setHidden(words.lower() not in text.lower())
