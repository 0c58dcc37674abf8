"""Showing text from users and files as it is, never as markup."""

import html
import math
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

MISSING = "–"
UNIT_SYSTEMS = {"source": "as in the file", "metric": "metric (m)", "imperial": "imperial (ft)"}
MUTED, WARNING, ACCENT = (
    QPalette.ColorRole.PlaceholderText,
    QPalette.ColorRole.BrightText,
    QPalette.ColorRole.Link,
)


def plain_label(text: str = "", *, wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def caption(text: str = "", role: QPalette.ColorRole = MUTED) -> QLabel:
    """A small, quiet, wrapping label."""
    label = plain_label(text, wrap=True)
    font = label.font()
    font.setPointSizeF(max(font.pointSizeF() - 1, 7))
    label.setFont(font)
    label.setForegroundRole(role)
    return label


def tooltip(text: str) -> str:
    """Tooltips guess whether they hold markup, so this makes them hold it, escaped."""
    return f"<p>{html.escape(text).replace(chr(10), '<br>')}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def number(value: float, digits: int = 4) -> str:
    """A reading, without an exponent at everyday sizes; a dash if it is missing."""
    if not math.isfinite(value):
        return MISSING
    return f"{value:.0f}" if 10**digits <= abs(value) + 0.5 < 1e9 else f"{value + 0.0:.{digits}g}"


def with_unit(typed: str, unit: str) -> str:
    """A bare number is in the unit on show; anything else is left as typed."""
    return f"{typed} {unit}".rstrip() if re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d+)?", typed) else typed


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def show_message(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> None:
    box = message_box(parent, icon, title, text)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def show_problem(parent: QWidget | None, title: str, text: str) -> None:
    show_message(parent, QMessageBox.Icon.Warning, title, text)
