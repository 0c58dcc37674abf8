"""A parameter in the panel: its editor, where its value came from, and the zones that override it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QEnterEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from echolith.errors import ParameterError
from echolith.methods.formulas.table import Formulas
from echolith.pipeline.catalogue import parse_value, spec_of
from echolith.pipeline.outcome import Estimate
from echolith.pipeline.parameters import Choice, Curves, NumberOrCurve, Quantity, Spec, Switch, Text
from echolith.pipeline.rows import Rows
from echolith.pipeline.step import Outcome
from echolith.ui.formulas.button import FormulasButton
from echolith.ui.panels.doubts import in_panel_words
from echolith.ui.panels.editors import ChoiceEditor, Editor, NumberOrCurveEditor, QuantityEditor, SwitchEditor
from echolith.ui.panels.hints import Attention, HintLine
from echolith.ui.panels.list_editors import CurvesEditor, RowsEditor, TextEditor
from echolith.ui.panels.which_logs import needs_logs, set_for_logs
from echolith.ui.session import Session, zone_for
from echolith.ui.text import ACCENT, MUTED, WARNING, plain_label, tooltip
from echolith.ui.widgets import flat_button

# A kind without an editor here is edited elsewhere, as roles and units are in the curve tree.
EDITORS: dict[type[Spec], Callable[[Session, Any], Editor]] = {
    Quantity: QuantityEditor,
    NumberOrCurve: NumberOrCurveEditor,
    Choice: ChoiceEditor,
    Switch: SwitchEditor,
    Text: TextEditor,
    Curves: CurvesEditor,
    Rows: RowsEditor,
    Formulas: FormulasButton,
}


def editor_for(spec: Spec) -> Callable[[Session, Any], Editor] | None:
    """A step's own kind of parameter is edited like the kind that it derives from."""
    return next((EDITORS[kind] for kind in type(spec).__mro__ if kind in EDITORS), None)


def override_remark(session: Session, key: str, zone: str | None) -> str:
    if not spec_of(key).by_zone:
        return "" if zone is None else "Applies to the whole well."
    present = {horizon.name for horizon in session.horizons}
    zones = [name for name in session.recipe.zones_overriding(key) if name in present]
    if zone is not None:
        return "Overridden in this zone." if zone in zones else ""
    if zones and isinstance(spec_of(key), Formulas):
        return f"Overridden in {', '.join(zones)}."
    values = (f"{name} ({session.recipe.zones[name][key]})" for name in zones)
    return f"Overridden in {', '.join(values)}." if zones else ""


class ParameterRow(QWidget):
    def __init__(self, session: Session, key: str, spec: Spec, attention: Attention) -> None:
        super().__init__()
        self._attention = attention
        self._session, self.key, self.spec = session, key, spec
        self._zone: str | None = None
        if (make_editor := editor_for(spec)) is None:
            raise TypeError(f"{key} has no editor")
        self.editor = make_editor(session, spec)
        self.label, self.remark = plain_label(spec.label, wrap=True), HintLine(attention)
        self.label.setFixedWidth(self.fontMetrics().horizontalAdvance("Density of matrix"))
        self.label.setToolTip(tooltip(spec.help))
        self.reset = flat_button("↺")
        self.reset.setFixedWidth(18)
        policy = self.reset.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.reset.setSizePolicy(policy)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(1)
        grid.addWidget(self.label, 0, 0)
        grid.addWidget(self.editor, 0, 1)
        grid.addWidget(self.reset, 0, 2)
        grid.addWidget(self.remark, 1, 0, 1, 3)
        grid.setColumnStretch(1, 1)
        self.remark.setIndent(8)
        # Only a value that can be estimated has a line, and keeps it. Other hints go to the panel's foot.
        self.remark.setVisible(isinstance(spec, Quantity) and spec.default is None)
        self.editor.edited.connect(self._set)
        self._waiting: Any = None
        self._shown: object = None
        if isinstance(self.editor, QuantityEditor):
            self.editor.slider.sliderPressed.connect(attention.hold)
            self.editor.slider.sliderReleased.connect(attention.release)
            self.editor.slider.sliderReleased.connect(self._released)
        self.reset.clicked.connect(lambda: self._set(None, None))

    def enterEvent(self, event: QEnterEvent) -> None:
        self.hint()

    def hint(self) -> None:
        said = self.remark.text()
        role = self.remark.foregroundRole() if said else MUTED
        self._attention.hinted.emit(f"{self.spec.label}: {said or self.spec.help}", role)

    def _say(self, text: str, role: QPalette.ColorRole) -> None:
        before = self.remark.text()
        self.remark.say(text, role)
        marked = bool(text) and self.remark.isHidden()
        ink = role if marked else QPalette.ColorRole.WindowText
        # Qt repaints the label even if the role is the same.
        if self.label.foregroundRole() != ink:
            self.label.setForegroundRole(ink)
        if self.remark.text() != before:
            # A remark without a line of its own may be too long for the panel's foot.
            self.label.setToolTip(tooltip(f"{self.remark.text()}\n{self.spec.help}".strip()))
            if self.underMouse():
                self.hint()

    def _set(self, value: Any, gesture: object) -> None:
        # The editor now shows what the user entered, which may not be taken.
        self._shown = None
        try:
            if value is not None and needs_logs(self._session, self.key, value, self._zone):
                self._ask_for_logs(value)
            else:
                self._session.set_parameter(self.key, value, self._zone, gesture)
        except ParameterError as error:
            self._say(f"Not used: {str(error).removeprefix(f'{self.key}: ')}.", WARNING)
            self.hint()

    def _ask_for_logs(self, value: Any) -> None:
        """A dialog would take the mouse from a slider, so it waits until that is let go."""
        if isinstance(self.editor, QuantityEditor) and self.editor.slider.isSliderDown():
            self._waiting = value
        else:
            set_for_logs(self, self._session, self.key, value, self._zone)

    def _released(self) -> None:
        value, self._waiting = self._waiting, None
        if value is not None:
            QTimer.singleShot(0, self, lambda: self._set(value, None))

    def _shows(self, raw: Any, estimate: Estimate | None, asked: bool) -> bool:
        """Whether the row is already up to date. Only numbers and choices are common enough to check."""
        session, result, recipe = self._session, self._session.result, self._session.recipe
        if result is None or not isinstance(self.editor, QuantityEditor | ChoiceEditor):
            return False
        own = raw, self.key in recipe.values, estimate, asked, self._zone, self._attention.held
        before, self._shown = (
            self._shown,
            (own, recipe.zones, result.well, session.horizons, session.project.units, session.theme),
        )
        return before == self._shown

    def refresh(self, zone: str | None, outcome: Outcome, asked: bool) -> None:
        self._zone, recipe = zone, self._session.recipe
        kept_in = zone_for(self.key, zone)
        raw = recipe.in_zone(kept_in).get(self.key, self.spec.default)
        estimate = outcome.estimates.get(self.key.partition(".")[2])
        # In a drag the result lags behind, and its estimate must not pull the slider back.
        result = self._session.result
        if result and raw not in (self.spec.default, result.recipe.in_zone(kept_in).get(self.key)):
            estimate = None
        if self._shows(raw, estimate, asked):
            return
        value = estimate.value if estimate else parse_value(self.key, raw)
        self.editor.show_value(value, raw, estimate is not None)
        self.reset.setVisible(self.key in (recipe.zones.get(kept_in, {}) if kept_in else recipe.values))
        self.reset.setToolTip("Back to the default" if kept_in is None else "Back to the whole well's value")
        remarks = [override_remark(self._session, self.key, zone)]
        if estimate:
            assumed = estimate.reason.startswith("assumed")
            taken = f"{value}: " if isinstance(value, str) else "" if assumed else "auto: "
            remark = f"{taken}{in_panel_words(estimate.reason).rstrip('.')}."
            remarks.insert(0, remark[0].upper() + remark[1:])
        if isinstance(self.editor, QuantityEditor) and self.spec.default is None:
            self.editor.field.setPlaceholderText("needed" if asked else "auto")
        if asked:
            remarks.insert(0, "Please give this value.")
        if (estimate or asked) and not self._attention.held:
            self.remark.show()
        self._say(" ".join(filter(None, remarks)), WARNING if asked else ACCENT)
