"""A line for an expression, which completes names and underlines a fault."""

import re
from collections.abc import Iterable

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QColor, QFontDatabase, QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QCompleter, QPlainTextEdit, QTextEdit

from echolith.methods.formulas.expression import quoted
from echolith.methods.formulas.functions import FUNCTIONS

# The start of a name, bare or in a quote that is still open, but not the exponent of a number.
_BEGUN = re.compile(r"""(?:"[^"]*"|'[^']*'|[^"'])*?((?<![\w.])[^\W\d]\w*|"[^"]*)""")
_CHOOSING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)
_LINES = 4
_FAULT = QColor(220, 40, 40)
_FAULT_SHADE = QColor(220, 40, 40, 70)


class ExpressionField(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setFixedHeight(self.fontMetrics().lineSpacing() * (_LINES + 1))
        self.setTabChangesFocus(True)
        self._words = QStringListModel(self)
        self.completer = QCompleter(self._words, self)
        self.completer.setWidget(self)
        self.completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.completer.activated.connect(self._complete)

    def offer(self, curves: Iterable[str]) -> None:
        words = {*map(quoted, curves), *(f"{name}(" for name in FUNCTIONS)}
        self._words.setStringList(sorted(words, key=str.lower))

    def mark(self, place: tuple[int, int] | None) -> None:
        """A fault at the very end is shown on the last character."""
        marks = []
        if place and (length := len(self.toPlainText())):
            cursor, look = QTextCursor(self.document()), QTextCharFormat()
            cursor.setPosition(min(place[0], length - 1))
            cursor.setPosition(min(place[1], length), QTextCursor.MoveMode.KeepAnchor)
            look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            look.setUnderlineColor(_FAULT)
            look.setBackground(_FAULT_SHADE)
            marks.append(mark := QTextEdit.ExtraSelection())
            mark.cursor, mark.format = cursor, look
        self.setExtraSelections(marks)

    def _begun(self) -> str:
        match = _BEGUN.fullmatch(self.toPlainText()[: self.textCursor().position()])
        return match[1] if match else ""

    def _complete(self, word: str) -> None:
        cursor = self.textCursor()
        cursor.setPosition(cursor.position() - len(self._begun()), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(word)
        self.setTextCursor(cursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.completer.popup()
        if popup is None or event.key() in _CHOOSING_KEYS or event.key() == Qt.Key.Key_Escape:
            # These are for the list of names if it is open, and else for the dialog.
            event.ignore()
            return
        super().keyPressEvent(event)
        begun = self._begun() if event.text() else ""
        self.completer.setCompletionPrefix(begun)
        if not begun or not self.completer.completionCount() or begun in self._words.stringList():
            popup.hide()
            return
        place = self.cursorRect()
        place.setWidth(self.fontMetrics().horizontalAdvance("M" * 20))
        self.completer.complete(place)
        popup.setCurrentIndex(self.completer.completionModel().index(0, 0))
