"""A scrolling column in which whatever is under the mouse stays there while rows come and go."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

# A new size climbs by one layout in each round: row, step, body, group, column, scroller.
_LAYOUT_ROUNDS = 6


def _lay_out_now() -> None:
    for _ in range(_LAYOUT_ROUNDS):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)


class SteadyScroller(QScrollArea):
    """Where scrolling can't make up for a change, blank room does, until the mouse leaves."""

    def __init__(self, content: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self._content = content
        self.setFrameShape(QFrame.Shape.NoFrame)
        # A bar that came and went would change every slider's length.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setWidget(content)

    def top_of(self, part: QWidget) -> int:
        return part.mapTo(self.viewport(), QPoint()).y()

    def _under_mouse(self) -> list[QWidget]:
        """From the innermost outward, since the change may hide the inner ones."""
        parts: list[QWidget] = []
        if self.underMouse():
            part = self._content.childAt(self._content.mapFromGlobal(QCursor.pos()))
            while part is not None and part is not self._content:
                parts.append(part)
                part = part.parentWidget()
        return parts

    @contextmanager
    def steady(self) -> Iterator[None]:
        tops = {part: self.top_of(part) for part in self._under_mouse()}
        yield
        if tops:
            _lay_out_now()
        if part := next((part for part in tops if part.isVisible()), None):
            self._shift(self.top_of(part) - tops[part])

    def _shift(self, pixels: int) -> None:
        bar = self.verticalScrollBar()
        wanted = bar.value() + pixels
        if wanted < 0:
            self._content.setContentsMargins(0, self._content.contentsMargins().top() - wanted, 0, 0)
            _lay_out_now()
        elif wanted > bar.maximum():
            below = wanted + self.viewport().height() - self._content.minimumSizeHint().height()
            self._content.setContentsMargins(0, self._content.contentsMargins().top(), 0, below)
            _lay_out_now()
        bar.setValue(wanted)

    def leaveEvent(self, event: QEvent) -> None:
        self._content.setContentsMargins(0, 0, 0, 0)
