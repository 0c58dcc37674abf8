"""The processing panel. It is generated from the step declarations, and knows no step by name."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step
from echolith.ui.panels.findings import FAILED, findings_of
from echolith.ui.panels.hints import Attention
from echolith.ui.panels.steady_scroller import SteadyScroller
from echolith.ui.panels.step_listing import by_section, is_found, why_unlisted
from echolith.ui.panels.step_section import StepSection
from echolith.ui.session import Session
from echolith.ui.text import MUTED, caption, menu_text, plain_label, tooltip
from echolith.ui.widgets import TightCombo, flat_button

# Enough for a warning with its depths, or for a parameter's help.
_HINT_LINES = 3
# ms. Steps that are scrolled out of sight wait this long for a drag to end.
_CATCH_UP = 150

_ZONE_HINT = "Choose a zone to give it parameters of its own"


class Group(QWidget):
    """A folding section. A step is built when it is first shown."""

    def __init__(self, session: Session, title: str, steps: list[Step], attention: Attention) -> None:
        super().__init__()
        self._attention, self._query = attention, ""
        self.revealed: set[str] = set()
        self._session, self.title, self.steps = session, title, steps
        self._zone: str | None = None
        self._headed: object = None
        self._listed: list[Step] = []
        self.sections: dict[str, StepSection] = {}
        self.button = flat_button(menu_text(title), checkable=True)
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
        self.button.toggled.connect(lambda: self.refresh(self._zone, self._query))

    def asks(self, result: Result) -> bool:
        outcomes = (result.outcome(step.name) for step in self.steps)
        return any(outcome.missing and outcome.missing.ask for outcome in outcomes)

    def _shown(self, result: Result) -> list[Step]:
        if self._query:
            return [step for step in self.steps if is_found(step, self._query)]
        recipe = self._session.recipe
        return [s for s in self.steps if s.name in self.revealed or not why_unlisted(s, result, recipe)]

    def _section(self, step: Step) -> StepSection:
        if step.name not in self.sections:
            self.sections[step.name] = StepSection(self._session, step, self._attention)
            place = [known for known in self.steps if known.name in self.sections].index(step)
            self._sections.insertWidget(place, self.sections[step.name])
        return self.sections[step.name]

    def _is_scrolled_away(self, step: Step) -> bool:
        section = self.sections.get(step.name)
        return section is not None and section.isVisible() and section.visibleRegion().isEmpty()

    def refresh(self, zone: str | None, query: str, *, only_in_sight: bool = False) -> None:
        self._zone, self._query, result = zone, query, self._session.result
        if result is None:
            return
        if self._attention.held:
            for section in self.sections.values():
                if not section.visibleRegion().isEmpty():
                    section.refresh(zone, query)
            return
        opened, recipe = self.button.isChecked() or bool(query), self._session.recipe
        outcomes = [result.outcomes[step.name] for step in self.steps]
        names = {step.name for step in self.steps}
        touched = [key for key in recipe.values if key.partition(".")[0] in names]
        if self._headed != (
            headed := (zone, query, opened, {*self.revealed}, outcomes, touched, recipe.zones)
        ):
            self._headed, self._listed = headed, self._shown(result)
            self._show_heading(result, opened)
        for step in self._listed if opened else ():
            if not (only_in_sight and self._is_scrolled_away(step)):
                self._section(step).refresh(zone, query)
        listed = {step.name for step in self._listed}
        for name, section in self.sections.items():
            section.setVisible(name in listed)

    def _show_heading(self, result: Result, opened: bool) -> None:
        self.setVisible(bool(self._listed))
        found = (findings_of(result, step, self._zone) for step in self._listed)
        severities = {note.severity for notes in found for _, note in notes}
        warns = self.asks(result) or "warning" in severities
        sign = f"  {FAILED}" if "error" in severities else "  ⚠" if warns else ""
        self.button.setText(menu_text(self.title) + sign)
        self.button.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
        self._body.setVisible(opened)


class ProcessingPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._showing: str | None = None
        self._zones: list[tuple[str, bool]] | None = None
        self.zone_box = TightCombo(tip=_ZONE_HINT)
        self.zone_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setToolTip("Find a step, a parameter or a curve")
        self.hint = caption()
        self.hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.hint.setContentsMargins(6, 0, 4, 0)
        self.hint.setFixedHeight(_HINT_LINES * self.hint.fontMetrics().lineSpacing() + 2)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._attention = Attention(self)
        self.groups: dict[str, Group] = {}
        content = QWidget()
        self._column = QVBoxLayout(content)
        self._column.setContentsMargins(2, 0, 2, 0)
        self._column.setSpacing(2)
        self.scroller = SteadyScroller(content)
        scope = QHBoxLayout()
        scope.setContentsMargins(6, 2, 4, 0)
        scope.addWidget(plain_label("Applies to"))
        scope.addWidget(self.zone_box, 3)
        scope.addWidget(self.search, 2)
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.setSpacing(4)
        outer.addLayout(scope)
        outer.addWidget(self.scroller, 1)
        outer.addWidget(self.hint)
        self.search.textChanged.connect(self._search)
        self._attention.hinted.connect(self._show_hint)
        self._attention.released.connect(self._end_drag)
        self.zone_box.activated.connect(lambda: self.refresh())
        self._catch_up = QTimer(self, singleShot=True, interval=_CATCH_UP)
        self._catch_up.timeout.connect(self.refresh)
        session.changed.connect(lambda: self.refresh(only_in_sight=session.dragged))

    @property
    def zone(self) -> str | None:
        return self.zone_box.currentData() or None

    def _show_hint(self, text: str, role: QPalette.ColorRole = MUTED) -> None:
        self.hint.setText(text)
        self.hint.setForegroundRole(role)
        self.hint.setToolTip(tooltip(text))

    def _end_drag(self) -> None:
        """The last value's result may be still to come, and every step must then follow it at once."""
        self._session.dragged = False
        self.refresh()

    def _search(self) -> None:
        self.refresh()
        self.scroller.verticalScrollBar().setValue(0)
        nothing = self.search.text() and all(group.isHidden() for group in self.groups.values())
        self._show_hint("No step or parameter has these words." if nothing else "")

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def choose_zone(self, zone: str | None) -> None:
        self.zone_box.setCurrentIndex(max(self.zone_box.findData(zone), 0))
        self.refresh()

    def reveal(self, key: str) -> StepSection:
        """Opens a step's group and scrolls to it. Given "step.name", it focuses that parameter."""
        step_name, _, parameter = key.partition(".")
        group = next(g for g in self.groups.values() if any(step.name == step_name for step in g.steps))
        self.search.clear()
        group.revealed.add(step_name)
        group.button.setChecked(True)
        group.refresh(self.zone, "")
        section = group.sections[step_name]
        self._scroll_to(section.focus(parameter))
        return section

    def turn_to(self, title: str) -> None:
        """Opens this section and folds the others, unless it has nothing for the well."""
        wanted = self.groups.get(title)
        if wanted is None or wanted.isHidden():
            return
        for group in self.groups.values():
            group.button.setChecked(group is wanted)
        self._scroll_to(wanted)

    def _scroll_to(self, part: QWidget, opened: bool = True) -> None:
        """Far enough to show all of it, or else to put its top at the top."""

        def scroll() -> None:
            bar, top = self.scroller.verticalScrollBar(), self.scroller.top_of(part)
            bar.setValue(
                bar.value() + min(top, max(top + part.height() - self.scroller.viewport().height(), 0))
            )

        # It has its place only once the panel has been laid out again.
        if opened:
            QTimer.singleShot(30, part, scroll)

    def refresh(self, *, only_in_sight: bool = False) -> None:
        result = self._session.result
        if result is None:
            return
        if only_in_sight:
            self._catch_up.start()
        if not self.groups:
            self._add_groups()
        self._list_zones()
        self.zone_box.setToolTip(tooltip(f"Applies to {self.zone_box.currentText()}\n{_ZONE_HINT}"))
        if self._session.zone != self.zone:
            self._session.zone = self.zone
            self._session.zone_changed.emit()
        if self._showing != self._session.active:
            self._showing = self._session.active
            self._show_hint("")
            for group in self.groups.values():
                group.revealed.clear()
            self._open_first_groups(result)
        with self.scroller.steady():
            for group in self.groups.values() if self.isVisible() else ():
                group.refresh(self.zone, self.search.text().strip(), only_in_sight=only_in_sight)

    def _add_groups(self) -> None:
        """Only once a well is open, since importing the steps would delay the first screen."""
        for title, steps in by_section(all_steps()).items():
            self.groups[title] = group = Group(self._session, title, steps, self._attention)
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
            self.zone_box.setItemData(self.zone_box.count() - 1, tooltip(name), Qt.ItemDataRole.ToolTipRole)
        self.zone_box.setCurrentIndex(max(self.zone_box.findData(chosen), 0))
