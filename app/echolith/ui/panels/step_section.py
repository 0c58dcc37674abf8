"""One step in the processing panel, built from its declaration."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMessageBox, QVBoxLayout, QWidget

from echolith.pipeline.catalogue import is_enabled
from echolith.pipeline.explanation import explain_step
from echolith.pipeline.parameters import specs_of
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step
from echolith.ui.offers import edit_with_tracks
from echolith.ui.panels.findings import finding_text, findings_of
from echolith.ui.panels.parameter_row import ParameterRow, editor_for, override_remark, show_remark
from echolith.ui.panels.remedies import Remedies
from echolith.ui.panels.step_links import StepLinks
from echolith.ui.session import Session, zone_for
from echolith.ui.text import MUTED, WARNING, caption, plain_label, show_message
from echolith.ui.widgets import flat_button

_WHOLE_WELL = "Its switch applies to the whole well."


class StepSection(QWidget):
    def __init__(self, session: Session, step: Step) -> None:
        super().__init__()
        self._session, self.step = session, step
        self._zone: str | None = None
        self._specs = {name: spec for name, spec in specs_of(step.parameters).items() if editor_for(spec)}
        self.rows: dict[str, ParameterRow] = {}
        self.switch = QCheckBox(step.title)
        self.more = flat_button("more", "Show the advanced parameters", checkable=True)
        self.help = flat_button("?", "The equation, its assumptions and the values in force")
        self.notes, self.warnings = caption(), caption("", WARNING)
        title = plain_label(step.title) if step.enabled is None else self.switch
        font = title.font()
        font.setBold(True)
        title.setFont(font)
        heading = QHBoxLayout()
        heading.setSpacing(0)
        heading.addWidget(title, 1)
        heading.addWidget(self.more)
        heading.addWidget(self.help)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(6, 2, 2, 4)
        self._column.setSpacing(2)
        self._column.addLayout(heading)
        self._column.addWidget(self.warnings)
        self._column.addWidget(self.notes)
        self.remedies = Remedies(session)
        self._column.addWidget(self.remedies)
        self.links = StepLinks(session, step)
        self._column.addWidget(self.links)
        self.switch.clicked.connect(self._switch)
        self.more.toggled.connect(lambda: self.refresh(self._zone))
        self.help.clicked.connect(self._explain)

    def _switch(self, on: bool) -> None:
        key = f"{self.step.name}.enabled"
        of_well = zone_for(key, self._zone) is None
        inherited = self.step.enabled if of_well else is_enabled(self.step, self._session.recipe.values)
        value = None if on == inherited else on
        if on and not self.step.enabled:
            recipe = self._session.recipe_with({key: value}, self._zone)
            edit_with_tracks(self._session, f"Switch on {self.step.title.lower()}", recipe=recipe)
        else:
            self._session.set_parameter(key, value, self._zone)

    def _explain(self) -> None:
        text = explain_step(self.step, self._session.current_result(), self._session.units, self._zone)
        show_message(self.window(), QMessageBox.Icon.NoIcon, self.step.title, text)

    def _row(self, name: str) -> ParameterRow:
        """Rows are made when first shown, which keeps the window quick to open."""
        if name not in self.rows:
            self.rows[name] = ParameterRow(self._session, f"{self.step.name}.{name}", self._specs[name])
            place = [known for known in self._specs if known in self.rows].index(name)
            self._column.insertWidget(self._column.indexOf(self.remedies) + 1 + place, self.rows[name])
        return self.rows[name]

    def focus(self, name: str) -> QWidget:
        """Unfolds a parameter and gives it the keyboard. Returns the part to scroll to."""
        if name == "enabled":
            self.switch.setFocus()
        if name not in self._specs:
            return self
        if name not in self.rows or self.rows[name].isHidden():
            self.more.setChecked(True)
        self.rows[name].editor.take_focus()
        return self.rows[name]

    def refresh(self, zone: str | None) -> None:
        self._zone, recipe, result = zone, self._session.recipe, self._session.result
        if result is None:
            return
        switch = None if self.step.enabled is None else f"{self.step.name}.enabled"
        outcome = result.outcome(self.step.name, zone)
        on = is_enabled(self.step, recipe.in_zone(switch and zone_for(switch, zone)))
        self.switch.setChecked(on)
        notes, warnings = list[str](), list[str]()
        found = findings_of(result, self.step, zone)
        self.remedies.refresh([(place, finding) for place, finding in found if finding.remedy])
        for place, finding in found:
            if finding.remedy:
                continue
            text = finding_text(finding, place, self._session.units)
            (notes if finding.severity == "info" else warnings).append(text)
        if outcome.missing:
            (warnings if outcome.missing.ask else notes).append(f"Needs {outcome.missing}.")
        if switch:
            scope = override_remark(self._session, switch, zone)
            notes.append(_WHOLE_WELL if zone and zone_for(switch, zone) is None else scope)
        show_remark(self.notes, " ".join(filter(None, notes)), MUTED)
        show_remark(self.warnings, "\n".join(warnings), WARNING)
        asked, folded = asked_parameters(result, zone), False
        idle = not on or (outcome.missing is not None and not outcome.missing.ask)
        for name, spec in self._specs.items():
            key = f"{self.step.name}.{name}"
            touched = key in recipe.values or bool(recipe.zones_overriding(key))
            wanted = key in asked or touched or not (spec.advanced or idle or name in outcome.unused)
            folded |= not wanted
            if wanted or self.more.isChecked():
                self._row(name).refresh(zone, outcome, key in asked)
            if name in self.rows:
                self.rows[name].setVisible(wanted or self.more.isChecked())
        self.more.setVisible(folded)
        self.links.refresh(outcome, usable=not idle)
        self.setVisible(is_listed(self.step, result))


def asked_parameters(result: Result, zone: str | None) -> set[str]:
    outcomes = (result.outcome(step, zone) for step in result.outcomes)
    return {key for outcome in outcomes if outcome.missing for key in outcome.missing.ask}


def is_listed(step: Step, result: Result) -> bool:
    editable = any(editor_for(spec) for spec in step.specs.values())
    return bool(findings_of(result, step, None)) or (editable and not result.outcome(step.name).hidden)
