"""Small widgets that many panels use."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QStyle, QStyleOptionComboBox, QToolButton

from echolith.ui.theme import log_font

_TWO_LINE_TYPE = 9  # Pixels; two lines of it fit in a combo box.


class TightCombo(QComboBox):
    """For a narrow place. A choice that is too long for it is set small, on two lines."""

    def __init__(self, options: Iterable[str] = (), tip: str = "") -> None:
        super().__init__()
        self.addItems(list(options))
        self.setToolTip(tip)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.initStyleOption(option := QStyleOptionComboBox())
        frame, text = QStyle.ComplexControl.CC_ComboBox, self.currentText()
        room = self.style().subControlRect(frame, option, QStyle.SubControl.SC_ComboBoxEditField, self)
        if self.fontMetrics().horizontalAdvance(text) + 2 <= room.width():
            super().paintEvent(event)
            return
        with QPainter(self) as painter:
            self.style().drawComplexControl(frame, option, painter, self)
            painter.setFont(log_font(_TWO_LINE_TYPE))
            box = room.adjusted(1, -room.top(), 0, self.height() - 1 - room.bottom())
            flags = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
            if painter.boundingRect(box, flags, text).height() > box.height():
                text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, box.width())
            painter.drawText(box, flags, text)

    def showPopup(self) -> None:
        view = self.view()
        view.setMinimumWidth(view.sizeHintForColumn(0) + view.verticalScrollBar().sizeHint().width())
        super().showPopup()


def flat_button(text: str = "", tip: str = "", *, checkable: bool = False) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(text)
    button.setToolTip(tip)
    button.setCheckable(checkable)
    return button


def combo(options: Iterable[str] = (), current: str = "", tip: str = "") -> QComboBox:
    box = QComboBox()
    box.addItems(list(options))
    box.setCurrentText(current)
    box.setToolTip(tip)
    return box


def check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text.replace("&", "&&"))
    box.setChecked(checked)
    return box
