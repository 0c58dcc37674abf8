"""Hints that take the same room whatever they say, so that no control moves under the mouse."""

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QEnterEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy

from echolith.model.roles import with_role_labels
from echolith.ui.text import caption, tooltip


class Attention(QObject):
    """What the user is at in the panel. While a slider is `held`, nothing comes or goes."""

    hinted = Signal(str, object)
    released = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.held = False

    def hold(self) -> None:
        self.held = True

    def release(self) -> None:
        self.held = False
        self.released.emit()


class HintLine(QLabel):
    """One line. The whole text is in its tooltip, and at the panel's foot while the mouse is over it."""

    def __init__(self, attention: Attention) -> None:
        super().__init__()
        self._attention = attention
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setFont(caption().font())
        self.setFixedHeight(self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def say(self, text: str, role: QPalette.ColorRole) -> None:
        text = with_role_labels(text)
        if (self.text(), self.foregroundRole()) != (text, role):
            self.setText(text)
            self.setForegroundRole(role)
            self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.height())

    def enterEvent(self, event: QEnterEvent) -> None:
        if self.text():
            self._attention.hinted.emit(self.text(), self.foregroundRole())

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.rect().adjusted(max(self.indent(), 0), 0, 0, 0)
        line = self.text().replace("\n", " ")
        with QPainter(self) as painter:
            painter.drawText(
                box, self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, box.width())
            )
