"""Hints that take the same room whatever they say, so that no control moves under the mouse."""

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QEnterEvent, QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolTip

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
    """One line. Its tooltip has the whole text, and a click shows that at once."""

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

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        QToolTip.showText(event.globalPosition().toPoint(), self.toolTip(), self)

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.rect().adjusted(max(self.indent(), 0), 0, 0, 0)
        line = self.text().replace("\n", " ")
        with QPainter(self) as painter:
            painter.drawText(
                box, self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, box.width())
            )
