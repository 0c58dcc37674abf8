"""The settings of one edit by hand. The tracks show its result until it is accepted or cancelled."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from echolith.methods.editing.edit_rows import ACTIONS, EDITS, USUAL_WINDOW, Edit, with_edit
from echolith.model.units import convertible, si_factor, unit_label
from echolith.pipeline.catalogue import parse_value
from echolith.pipeline.parameters import specs_of
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.panels.doubts import in_panel_words
from echolith.ui.session import Session
from echolith.ui.text import caption, with_unit

_SETTINGS = {
    "despike": ("window",),
    "smooth": ("window",),
    "set": ("value",),
    "scale": ("factor", "value"),
    "take": ("source",),
}
# The column that an action can't do without, and what to ask.
_NEEDS = {
    "redraw": ("points", "Draw the log on its track, with the left button down."),
    "set": ("value", "Type the value."),
    "take": ("source", "No other curve has a unit that suits this log."),
}
_LENGTHS = ("top", "base", "window")


def edits_of(session: Session) -> tuple[Edit, ...]:
    edits: tuple[Edit, ...] = parse_value(EDITS, session.recipe.values.get(EDITS, []))
    return edits


class EditDialog(FormDialog):
    """`index` is the edit's row, or one past the last for a new one. The tracks stay in use beside it."""

    action_changed = Signal()

    def __init__(self, parent: QWidget, session: Session, edit: Edit, index: int, name: str) -> None:
        super().__init__(parent, f"Edit {name}")
        self.setModal(False)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._well, self._index, self.edit = session, session.active, index, edit
        self._before = self._shown = edits_of(session)
        self._open, self._writing, self._problem = True, False, ""
        self.action, self.source, self.status = QComboBox(), QComboBox(), caption()
        for action, title in ACTIONS.items():
            self.action.addItem(title, action)
        self.action.setCurrentText(ACTIONS[edit.action])
        self.source.addItems(self._sources())
        self.source.setCurrentText(edit.source)
        self.fields: dict[str, QLineEdit] = {}
        self.form.addRow("Action", self.action)
        for column in (*_LENGTHS, "factor", "value", "reason"):
            self._add_field(column)
        self.form.insertRow(3, "Take from", self.source)
        self.status.setMinimumSize(300, 4 * self.fontMetrics().height())
        self.form.addRow(self.status)
        self.action.currentIndexChanged.connect(self._read)
        self.source.currentIndexChanged.connect(self._read)
        session.changed.connect(self._follow)
        self._read()

    def _sources(self) -> list[str]:
        if (result := self._session.result) is None:
            return []
        of_sonic = self.edit.is_of_sonic(result.well)
        log = result.find("DT_COR" if of_sonic else self.edit.curve)
        channels = [c for c in map(result.derived.get, ("DT_T1", "DT_T2", "DT_TT")) if c and of_sonic]
        others = [c for c in (*channels, *result.well.curves) if c is not log and c.extent]
        suited = [c.name for c in others if log and (c.unit == log.unit or convertible(c.unit, log.unit))]
        return list(dict.fromkeys(filter(None, (self.edit.source, *suited))))

    def _add_field(self, column: str) -> None:
        value, length_unit = getattr(self.edit, column), self._session.units.depth
        value = {"window": USUAL_WINDOW, "factor": 1.0}.get(column) if value is None else value
        if isinstance(value, float):
            value = f"{value / (si_factor(length_unit) if column in _LENGTHS else 1):.8g}"
        unit = length_unit if column in _LENGTHS else self.edit.unit if column == "value" else ""
        label = "Set to, or add" if column == "value" else specs_of(Edit)[column].label
        self.fields[column] = field = QLineEdit(value or "")
        self.form.addRow(f"{label} ({unit_label(unit)})" if unit else label, field)
        field.textEdited.connect(self._read)

    def _typed(self, column: str) -> object:
        words, spec = self.fields[column].text().strip(), specs_of(Edit)[column]
        if not words and column in ("top", "base"):
            raise ValueError(f"the {column} is needed")
        if words and column in _LENGTHS:
            words = with_unit(words, self._session.units.depth)
        return spec.parse(words or spec.default)

    def _read(self) -> None:
        action = self.action.currentData()
        used = ("top", "base", "reason", *_SETTINGS.get(action, ()))
        for column, widget in (*self.fields.items(), ("source", self.source)):
            self.form.setRowVisible(widget, column in used)
        try:
            typed = {column: self._typed(column) if column in used else None for column in self.fields}
        except ValueError as cause:
            self._problem = f"Not yet usable: {cause}."
            return self._follow()
        source = self.source.currentText() if action == "take" else ""
        points = self.edit.points if action == "redraw" else ""
        self.preview(replace(self.edit, action=action, source=source, points=points, **typed))  # type: ignore[arg-type]
        self.action_changed.emit()

    def preview(self, edit: Edit) -> None:
        self.edit = edit
        column, request = _NEEDS.get(edit.action, ("action", ""))
        self._problem = request if getattr(edit, column) in (None, "") else ""
        self._write(self._before[self._index : self._index + 1] if self._problem else (edit,))
        self._follow()

    def _write(self, row: tuple[Edit, ...]) -> None:
        session, self._writing = self._session, True
        try:
            recipe = session.recipe_with(with_edit(self._before, self._index, row[0] if row else None))
            session.edit_well(ACTIONS[self.edit.action], self, recipe=recipe)
        finally:
            self._shown, self._writing = edits_of(session), False

    def _follow(self) -> None:
        """Shows what the step said. Undo, or a change of well, ends the edit."""
        session = self._session
        if self._writing or not self._open:
            return
        if session.active != self._well or edits_of(session) != self._shown:
            return self.reject()
        result, said = session.result, []
        if result and result.recipe == session.recipe:
            notes = (note for step in ("edits", "sonic_edits") for note in result.outcome(step).notes)
            said = [note for note in notes if note.message.startswith(f"Edit {self._index + 1} (")]
        self.status.setText(self._problem or " ".join(in_panel_words(note.message) for note in said))
        self.accept_button.setEnabled(not self._problem and all(note.severity == "info" for note in said))

    def done(self, code: int) -> None:
        session, was_open, self._open = self._session, self._open, False
        if was_open and code == self.DialogCode.Rejected:
            ours = session.active == self._well and edits_of(session) == self._shown
            session.abandon(self)
            # Another change came after the preview, so that undo no longer reaches it.
            if ours and edits_of(session) != self._before:
                self._write(self._before[self._index : self._index + 1])
        elif was_open:
            session.select_rows(None)
        super().done(code)
