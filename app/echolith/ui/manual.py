"""The manual, in a window of its own. It needs no network."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QWidget,
)

from echolith.bundled import MANUAL


def _in(folder: str, names: str) -> tuple[str, ...]:
    return tuple(f"{folder}/{name}" for name in names.split())


PARTS = {
    "Tasks": _in("tasks", "first-well old-log sonic-tie pay correlate archive python"),
    "Methods": _in(
        "methods",
        "sonic repair composite rebuild lithology porosity saturation seismic waveforms correlation",
    ),
    "Reference": (
        *_in("reference", "window editing formulas projects formats tables curves commands glossary"),
        *("accuracy", "performance"),
        *_in("reference", "sources install architecture"),
    ),
}
PAGES = tuple(page for pages in PARTS.values() for page in pages)
_PICTURE_WIDTH = 900
_LIST_WIDTH = 250


def anchor_of(heading: str) -> str:
    """As links to a heading are written in Markdown."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class _Browser(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openExternalLinks=True)
        self.path = Path()
        self.document().setDocumentMargin(14)
        self.sourceChanged.connect(self._opened)

    def doSetSource(
        self, name: QUrl | str, type: QTextDocument.ResourceType = QTextDocument.ResourceType.UnknownResource
    ) -> None:
        """Qt would keep a link as it is written, relative to a page that is then gone."""
        source = self.source().resolved(QUrl(name))
        self.path = Path(source.toLocalFile())
        super().doSetSource(source, type)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Screenshots are wider than the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture, ratio = QImage(str(MANUAL / "images" / QUrl(name).fileName())), self.devicePixelRatioF()
        width = round(min(picture.width(), _PICTURE_WIDTH) * ratio)
        picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def _opened(self, source: QUrl) -> None:
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                frame.setFormat(look)
        if source.hasFragment():
            self._scroll_to_heading(source.fragment())

    def _scroll_to_heading(self, anchor: str) -> None:
        """Qt gives Markdown's headings no anchors."""
        block = self.document().begin()
        while block.isValid() and not (
            block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor
        ):
            block = block.next()
        if block.isValid():
            # Coming from the end puts the heading at the top of the view.
            self.moveCursor(QTextCursor.MoveOperation.End)
            self.setTextCursor(QTextCursor(block))


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Echolith manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(_LIST_WIDTH + _PICTURE_WIDTH + 80, 680)
        self.contents, self.page, self.search = QListWidget(), _Browser(), QLineEdit(placeholderText="Search")
        self.contents.setWordWrap(True)
        self._pages: dict[int, tuple[Path, str]] = {}
        for title, pages in PARTS.items():
            self._list_part(title, pages)
        grid = QGridLayout(self)
        for row, widget in enumerate((self.search, self.contents)):
            widget.setFixedWidth(_LIST_WIDTH)
            grid.addWidget(widget, row, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.contents.currentRowChanged.connect(self._open)
        self.page.sourceChanged.connect(self._follow_link)
        self.search.textChanged.connect(self._filter)
        self.contents.setCurrentRow(min(self._pages, default=-1))

    def _list_part(self, title: str, pages: tuple[str, ...]) -> None:
        heading, bold = QListWidgetItem(title, self.contents), self.font()
        bold.setBold(True)
        heading.setFont(bold)
        heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
        for path in filter(Path.exists, (MANUAL / f"{page}.md" for page in pages)):
            text = path.read_text(encoding="utf-8")
            self._pages[self.contents.count()] = path, text
            self.contents.addItem("   " + text.partition("\n")[0].removeprefix("# "))

    def _open(self, row: int) -> None:
        if row in self._pages and (path := self._pages[row][0]) != self.page.path:
            self.page.setSource(QUrl.fromLocalFile(path))
            self.page.find(self.search.text())

    def _follow_link(self) -> None:
        for row, (path, _) in self._pages.items():
            if path == self.page.path:
                self.contents.setCurrentRow(row)

    def _filter(self, words: str) -> None:
        for row, (_, text) in self._pages.items():
            self.contents.item(row).setHidden(words.lower() not in text.lower())
