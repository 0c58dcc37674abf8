"""One finding in the list of what to check. Chosen, it unfolds to show what can be done."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from echolith.model.report import Finding, Setting
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.catalogue import all_specs
from echolith.ui.panels.doubts import Doubt, in_panel_words, label_of
from echolith.ui.panels.findings import FAILED, depths_text
from echolith.ui.text import ACCENT, MUTED, WARNING, caption, plain_label
from echolith.ui.widgets import flat_button

ROLES = "curves.roles"
_SIGNS = {"error": f"{FAILED} ", "warning": "⚠ ", "info": ""}
_ABOUT_CURVES = ("roles.", "units.", "curves.impossible_values")


def controls_of(finding: Finding) -> list[str]:
    """The Curves sheet settles what a reader doubts about a role or a unit."""
    of_curves = [ROLES] if finding.code.startswith(_ABOUT_CURVES) else []
    return [key for key in dict.fromkeys([*finding.controls, *of_curves]) if key in all_specs()]


def _setting_text(setting: Setting) -> str:
    value = {"true": "on", "false": "off"}.get(setting.value.lower(), setting.value)
    # Rows of a table are written as in a recipe, which is not for reading.
    value = "as above" if value.startswith("[") else value
    return f"{label_of(setting.key)}: {value}{f' in {setting.zone}' if setting.zone else ''}"


class Link(QLabel):
    """Unlike a button's, its text wraps in a narrow dock."""

    clicked = Signal()

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setText(text)
        self.setForegroundRole(ACCENT)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self.clicked.emit()
        else:
            event.ignore()


class DoubtCard(QFrame):
    """`stepped` asks for the next interval with 1, and for the one before with -1."""

    stepped = Signal(int)
    control_wanted = Signal(str)
    remedy_wanted = Signal()
    accept_toggled = Signal()

    def __init__(self, doubt: Doubt, units: UnitSystem) -> None:
        super().__init__()
        self.doubt, self._units = doubt, units
        finding = doubt.finding
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        sign = "✓ " if finding.accepted else _SIGNS[finding.severity]
        self.heading = plain_label(sign + doubt.title, wrap=True)
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.heading.setForegroundRole(WARNING if doubt.open else MUTED)
        self.depths = caption(self._all_depths)
        self.cause = caption(doubt.cause, QPalette.ColorRole.Text)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(4, 2, 4, 3)
        self._column.setSpacing(1)
        for label in (self.heading, self.depths, self.cause):
            # A long word, such as a file's name, must not widen the whole list.
            label.setMinimumWidth(1)
            self._column.addWidget(label)
        self._details: QWidget | None = None
        self.links: dict[str, Link] = {}

    @property
    def _all_depths(self) -> str:
        return depths_text(self.doubt.finding.intervals, self._units, most=2) or "Whole well"

    def show_place(self, place: int | None) -> None:
        """Which of its intervals is on show. None folds it."""
        intervals = self.doubt.finding.intervals
        if place is not None and self._details is None:
            self._details = self._make_details()
            self._column.addWidget(self._details)
        if self._details:
            self._details.setVisible(place is not None)
        self.setAutoFillBackground(place is not None)
        if place is None or len(intervals) < 2:
            self.depths.setText(self._all_depths)
        else:
            here = depths_text(intervals[place : place + 1], self._units)
            self.depths.setText(f"{here}, {place + 1} of {len(intervals)}")

    def _make_details(self) -> QWidget:
        finding, details = self.doubt.finding, QWidget()
        column = QVBoxLayout(details)
        column.setContentsMargins(0, 2, 0, 0)
        column.setSpacing(2)
        if finding.action:
            column.addWidget(caption(in_panel_words(finding.action)))
        for key in controls_of(finding):
            self.links[key] = Link("Curves sheet…" if key == ROLES else f"{label_of(key)}…")
            self.links[key].clicked.connect(partial(self.control_wanted.emit, key))
            column.addWidget(self.links[key])
        if finding.remedy:
            settings = "; ".join(dict.fromkeys(map(_setting_text, finding.remedy)))
            self.remedy = Link(f"Apply {settings}")
            self.remedy.clicked.connect(self.remedy_wanted)
            column.insertWidget(1 if finding.action else 0, self.remedy)
        self.previous = flat_button("▲", "The interval above")
        self.next = flat_button("▼", "The interval below")
        self.accept = QPushButton("Reopen" if finding.accepted else "Accept")
        self.accept.setToolTip("An accepted finding leaves the list and the strips until its cause changes")
        self.accept.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.previous.clicked.connect(lambda: self.stepped.emit(-1))
        self.next.clicked.connect(lambda: self.stepped.emit(1))
        self.accept.clicked.connect(self.accept_toggled)
        foot = QHBoxLayout()
        column.addLayout(foot)
        for button in (self.previous, self.next):
            foot.addWidget(button)
            button.setVisible(len(finding.intervals) > 1)
        foot.addStretch()
        foot.addWidget(self.accept)
        self.accept.setVisible(finding.severity != "info")
        return details

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.stepped.emit(1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self.stepped.emit(1)
        else:
            event.ignore()
