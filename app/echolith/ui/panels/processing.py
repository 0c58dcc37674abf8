"""The processing panel. It is generated from the step declarations, and knows no step by name."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step
from echolith.ui.panels.findings import FAILED, findings_of
from echolith.ui.panels.step_section import StepSection, is_listed
from echolith.ui.session import Session
from echolith.ui.text import plain_label
from echolith.ui.widgets import combo, flat_button


class Group(QWidget):
    """A folding section. Its steps are built when it is first opened."""

    def __init__(self, session: Session, title: str, steps: list[Step]) -> None:
        super().__init__()
        self._session, self.title, self.steps = session, title, steps
        self._zone: str | None = None
        self.sections: dict[str, StepSection] = {}
        self.button = flat_button(title, checkable=True)
        self.button.setAutoRaise(False)
        self.button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setArrowType(Qt.ArrowType.RightArrow)
        self._body = QWidget()
        self._sections = QVBoxLayout(self._body)
        column = QVBoxLayout(self)
        for layout in (column, self._sections):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        column.addWidget(self.button)
        column.addWidget(self._body)
        self.button.toggled.connect(lambda: self.refresh(self._zone))

    def asks(self, result: Result) -> bool:
        outcomes = (result.outcome(step.name) for step in self.steps)
        return any(outcome.missing and outcome.missing.ask for outcome in outcomes)

    def refresh(self, zone: str | None) -> None:
        self._zone, result, opened = zone, self._session.result, self.button.isChecked()
        if result is None:
            return
        self.setVisible(any(is_listed(step, result) for step in self.steps))
        severities = {note.severity for step in self.steps for _, note in findings_of(result, step, zone)}
        warns = self.asks(result) or "warning" in severities
        sign = f"  {FAILED}" if "error" in severities else "  ⚠" if warns else ""
        self.button.setText(self.title + sign)
        self.button.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
        self._body.setVisible(opened)
        for step in self.steps if opened else ():
            if step.name not in self.sections:
                self.sections[step.name] = StepSection(self._session, step)
                self._sections.addWidget(self.sections[step.name])
            self.sections[step.name].refresh(zone)


class ProcessingPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._showing: str | None = None
        self._zones: list[tuple[str, bool]] | None = None
        self.zone_box = combo(tip="Choose a zone to give it parameters of its own")
        self.zone_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.groups: dict[str, Group] = {}
        content = QWidget()
        self._column = QVBoxLayout(content)
        self._column.setContentsMargins(2, 0, 2, 0)
        self._column.setSpacing(2)
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setWidget(content)
        scope = QHBoxLayout()
        scope.setContentsMargins(6, 2, 4, 0)
        scope.addWidget(plain_label("Applies to"))
        scope.addWidget(self.zone_box, 1)
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.setSpacing(4)
        outer.addLayout(scope)
        outer.addWidget(self.scroller)
        self.zone_box.activated.connect(self.refresh)
        session.changed.connect(self.refresh)

    @property
    def zone(self) -> str | None:
        return self.zone_box.currentData() or None

    def choose_zone(self, zone: str | None) -> None:
        self.zone_box.setCurrentIndex(max(self.zone_box.findData(zone), 0))
        self.refresh()

    def reveal(self, key: str) -> StepSection:
        """Opens a step's group and scrolls to it. Given "step.name", it focuses that parameter."""
        step_name, _, parameter = key.partition(".")
        group = next(g for g in self.groups.values() if any(step.name == step_name for step in g.steps))
        group.button.setChecked(True)
        section = group.sections[step_name]
        self._scroll_to(section.focus(parameter))
        return section

    def _scroll_to(self, part: QWidget, opened: bool = True) -> None:
        """Far enough to show all of it, or else to put its top at the top."""

        def scroll() -> None:
            bar, top = self.scroller.verticalScrollBar(), part.mapTo(self.scroller.viewport(), QPoint()).y()
            bar.setValue(
                bar.value() + min(top, max(top + part.height() - self.scroller.viewport().height(), 0))
            )

        # It has its place only once the panel has been laid out again.
        if opened:
            QTimer.singleShot(30, part, scroll)

    def refresh(self) -> None:
        result = self._session.result
        if result is None:
            return
        if not self.groups:
            self._add_groups()
        self._list_zones()
        if self._session.zone != self.zone:
            self._session.zone = self.zone
            self._session.zone_changed.emit()
        if self._showing != self._session.active:
            self._showing = self._session.active
            self._open_first_groups(result)
        for group in self.groups.values():
            group.refresh(self.zone)

    def _add_groups(self) -> None:
        """Only once a well is open, since importing the steps would delay the first screen."""
        for title in dict.fromkeys(step.group for step in all_steps()):
            self.groups[title] = group = Group(
                self._session, title, [s for s in all_steps() if s.group == title]
            )
            self._column.addWidget(group)
            group.button.clicked.connect(partial(self._scroll_to, group))
        self._column.addStretch()

    def _open_first_groups(self, result: Result) -> None:
        """A group that asks for something opens by itself; otherwise the first one that derives a curve."""
        groups = list(self.groups.values())
        asking = [group for group in groups if group.asks(result)]
        if not asking and not any(group.button.isChecked() for group in groups):
            asking = [g for g in groups if any(result.outcome(step.name).curves for step in g.steps)][:1]
        for group in asking:
            group.button.setChecked(True)
        for step in (step for group in asking for step in group.steps):
            if (missing := result.outcome(step.name).missing) and missing.ask:
                self.reveal(step.name)
                break

    def _list_zones(self) -> None:
        names = dict.fromkeys(horizon.name for horizon in self._session.horizons)
        zones = [(name, name in self._session.recipe.zones) for name in names]
        if zones == self._zones:
            return
        self._zones, chosen = zones, self.zone
        self.zone_box.clear()
        self.zone_box.addItem("the whole well", None)
        for name, overridden in zones:
            self.zone_box.addItem(f"zone {name}{'  •' if overridden else ''}", name)
        self.zone_box.setCurrentIndex(max(self.zone_box.findData(chosen), 0))
