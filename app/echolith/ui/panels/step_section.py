"""One step in the processing panel, built from its declaration."""

from weakref import WeakKeyDictionary

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMessageBox, QVBoxLayout, QWidget

from echolith.pipeline.catalogue import is_enabled
from echolith.pipeline.explanation import explain_step
from echolith.pipeline.findings import answer_to_plea
from echolith.pipeline.parameters import specs_of
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step
from echolith.ui.offers import edit_with_tracks
from echolith.ui.panels.doubts import in_panel_words
from echolith.ui.panels.findings import finding_text, findings_of
from echolith.ui.panels.hints import Attention, HintLine
from echolith.ui.panels.parameter_row import ParameterRow, editor_for, override_remark
from echolith.ui.panels.remedies import Remedies
from echolith.ui.panels.step_links import StepLinks
from echolith.ui.panels.step_listing import parameters_found, why_unlisted
from echolith.ui.session import Session, zone_for
from echolith.ui.text import MUTED, WARNING, plain_label, show_message, tooltip
from echolith.ui.widgets import flat_button

_WHOLE_WELL = "Its switch applies to the whole well."
_asked: WeakKeyDictionary[Result, dict[str | None, set[str]]] = WeakKeyDictionary()


class StepSection(QWidget):
    def __init__(self, session: Session, step: Step, attention: Attention) -> None:
        super().__init__()
        self._attention, self._query = attention, ""
        self._session, self.step = session, step
        self._zone: str | None = None
        self._shown: object = None
        self._specs = {name: spec for name, spec in specs_of(step.parameters).items() if editor_for(spec)}
        self.rows: dict[str, ParameterRow] = {}
        self.switch = QCheckBox(step.title)
        self.more = flat_button("more", "Show the advanced parameters", checkable=True)
        self.help = flat_button("?", "The equation, its assumptions and the values in force")
        self.notes, self.warnings = HintLine(attention), HintLine(attention)
        title = plain_label(step.title) if step.enabled is None else self.switch
        font = title.font()
        font.setBold(True)
        title.setFont(font)
        heading = QHBoxLayout()
        heading.setSpacing(0)
        heading.addStrut(self.more.sizeHint().height())
        heading.addWidget(title, 1)
        heading.addWidget(self.more)
        heading.addWidget(self.help)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(6, 4, 2, 4)
        self._column.setSpacing(2)
        self._column.addLayout(heading)
        self._column.addWidget(self.warnings)
        self._column.addWidget(self.notes)
        self.links = StepLinks(session, step)
        self._column.addWidget(self.links)
        self.remedies = Remedies(session)
        self._column.addWidget(self.remedies)
        self.switch.clicked.connect(self._switch)
        self.more.toggled.connect(lambda: self.refresh(self._zone, self._query))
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
            key = f"{self.step.name}.{name}"
            self.rows[name] = ParameterRow(self._session, key, self._specs[name], self._attention)
            place = [known for known in self._specs if known in self.rows].index(name)
            self._column.insertWidget(self._column.indexOf(self.notes) + 1 + place, self.rows[name])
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
        self.rows[name].hint()
        return self.rows[name]

    def refresh(self, zone: str | None, query: str = "") -> None:
        self._zone, self._query = zone, query
        recipe, result = self._session.recipe, self._session.result
        if result is None:
            return
        switch = None if self.step.enabled is None else f"{self.step.name}.enabled"
        outcome, asked = result.outcome(self.step.name, zone), asked_parameters(result, zone)
        if self._shown != self._depends_on(result, asked):
            on = is_enabled(self.step, recipe.in_zone(switch and zone_for(switch, zone)))
            self.switch.setChecked(on)
            self._report(result, switch)
            if not self._attention.held:
                self._arrange(result, asked, on)
            self._shown = self._depends_on(result, asked)
        for row in self.rows.values():
            if not row.isHidden():
                row.refresh(zone, outcome, row.key in asked)

    def _depends_on(self, result: Result, asked: set[str]) -> object:
        """All that the section shows but for its rows. Most edits leave that of most steps as it was."""
        session, recipe = self._session, self._session.recipe
        own = {key: raw for key, raw in recipe.values.items() if key.startswith(f"{self.step.name}.")}
        panel = self._zone, self._query, self._attention.held, self.more.isChecked(), self.switch.isChecked()
        window = session.units, session.horizons, session.project.layout
        said = {
            zone: (run.notes, run.missing, run.unused, run.tracks, run.hidden)
            for zone, run in result.outcomes[self.step.name].items()
        }
        return panel, window, own, recipe.zones, asked, said

    def _report(self, result: Result, switch: str | None) -> None:
        """One line: the warnings if there are any, else the notes."""
        zone, notes, warnings = self._zone, list[str](), list[str]()
        missing = result.outcome(self.step.name, zone).missing
        if why := why_unlisted(self.step, result, self._session.recipe):
            notes.append(why)
        elif missing and not answer_to_plea(result.outcome(self.step.name, zone)):
            (warnings if missing.ask else notes).append(in_panel_words(f"Needs {missing}."))
        if switch:
            scope = override_remark(self._session, switch, zone)
            notes.append(_WHOLE_WELL if zone and zone_for(switch, zone) is None else scope)
        for place, finding in findings_of(result, self.step, zone):
            if not finding.remedy:
                text = finding_text(finding, place, self._session.units)
                (notes if finding.severity == "info" else warnings).append(text)
        self.notes.say(" ".join(filter(None, notes)), MUTED)
        self.warnings.say("\n".join(warnings), WARNING)
        if warnings:
            self.warnings.setToolTip(tooltip("\n".join((self.warnings.text(), self.notes.text())).strip()))
        self.warnings.setVisible(bool(warnings))
        self.notes.setVisible(not warnings)

    def _arrange(self, result: Result, asked: set[str], on: bool) -> None:
        """Everything that can change the section's height."""
        recipe, outcome = self._session.recipe, result.outcome(self.step.name, self._zone)
        idle = not on or (outcome.missing is not None and not outcome.missing.ask)
        sought, folded = parameters_found(self.step, self._query), False
        for name, spec in self._specs.items():
            key = f"{self.step.name}.{name}"
            touched = key in recipe.values or bool(recipe.zones_overriding(key))
            usual = key in asked or touched or not (spec.advanced or idle or name in outcome.unused)
            wanted = name in sought if sought and "enabled" not in sought else usual
            folded |= not wanted
            if wanted or self.more.isChecked():
                self._row(name).show()
            elif name in self.rows:
                self.rows[name].hide()
        self.more.setVisible(folded)
        self.links.refresh(outcome, usable=not idle)
        found = findings_of(result, self.step, self._zone)
        self.remedies.refresh([(place, finding) for place, finding in found if finding.remedy])


def asked_parameters(result: Result, zone: str | None) -> set[str]:
    by_zone = _asked.setdefault(result, {})
    if zone not in by_zone:
        outcomes = (result.outcome(step, zone) for step in result.outcomes)
        by_zone[zone] = {key for outcome in outcomes if outcome.missing for key in outcome.missing.ask}
    return by_zone[zone]
