"""The title bar of a dock whose plots may need more room."""

from collections.abc import Callable

from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QToolButton, QWidget

from echolith.ui.text import plain_label

# Shares of the window: large enough to read, with the log still in sight.
_FLOATING_WIDTH = 0.6
_FLOATING_HEIGHT = 0.7


class TitleBar(QWidget):
    def __init__(self, dock: QDockWidget, window: QWidget, fill: Callable[[bool], None]) -> None:
        super().__init__()
        self._dock, self._window, self._fill = dock, window, fill
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(4, 0, 0, 0)
        self._row.setSpacing(0)
        self._row.addWidget(plain_label(dock.windowTitle()), 1)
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
