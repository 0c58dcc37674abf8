"""The title bar of a dock whose plots may need more room."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QToolButton, QWidget

from echolith.ui.text import WARNING

# Shares of the window: large enough to read, with the log still in sight.
_FLOATING_WIDTH = 0.6
_FLOATING_HEIGHT = 0.7
_STALE = " Out of date… "


class Title(QWidget):
    """Says when the dock is stale. It paints itself, so that nothing is laid out or plotted anew."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text, self.stale = text, False
        self.setAccessibleName(text)
        self.setMinimumWidth(max(map(self.fontMetrics().horizontalAdvance, (text, _STALE))))

    def show_stale(self, stale: bool) -> None:
        if stale != self.stale:
            self.stale = stale
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.stale:
                badge = self.fontMetrics().horizontalAdvance(_STALE)
                painter.fillRect(0, 1, badge, self.height() - 2, self.palette().color(WARNING))
                painter.setPen(self.palette().base().color())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, _STALE if self.stale else self._text)


class TitleBar(QWidget):
    def __init__(self, dock: QDockWidget, window: QWidget, fill: Callable[[bool], None]) -> None:
        super().__init__()
        self._dock, self._window, self._fill = dock, window, fill
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(4, 0, 0, 0)
        self._row.setSpacing(0)
        self.title = Title(dock.windowTitle())
        self._row.addWidget(self.title, 1)
        self.fill = self._button("Fill window", fill)
        self.floating = self._button("Float", self._float)
        self.closing = self._button("Close", self._close)
        self.closing.setCheckable(False)
        dock.topLevelChanged.connect(self.floating.setChecked)

    def _button(self, text: str, act: Callable[[bool], None]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setAutoRaise(True)
        button.setCheckable(True)
        button.clicked.connect(lambda: act(button.isChecked()))
        self._row.addWidget(button)
        return button

    def _float(self, on: bool) -> None:
        self._fill(False)
        self._dock.setFloating(on)
        if on:
            whole = self._window.geometry()
            self._dock.resize(
                round(whole.width() * _FLOATING_WIDTH), round(whole.height() * _FLOATING_HEIGHT)
            )
            self._dock.move(whole.center() - self._dock.rect().center())

    def _close(self, _: bool) -> None:
        self._fill(False)
        self._dock.close()
