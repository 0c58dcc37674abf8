"""The window around the zone grid. It stays open beside the log, which follows each edit."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QDialog, QHBoxLayout, QMenu, QVBoxLayout, QWidget

from echolith.pipeline.catalogue import all_steps, spec_of
from echolith.ui.session import Session
from echolith.ui.settings import settings
from echolith.ui.text import caption, menu_text, plain_label
from echolith.ui.widgets import flat_button
from echolith.ui.zones.cells import offered_keys
from echolith.ui.zones.grid import ZoneGrid

_COLUMNS = "zone_columns"
_USUAL = "shale.gamma_clean shale.gamma_shale porosity.matrix saturation.rw pay.porosity_cutoff"
_HINT = "Bold values are a zone's own; grey ones are inherited or estimated. Each action is one undo step."


class ZoneDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Zone parameters")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(960, 560)
        chosen = str(settings().value(_COLUMNS, _USUAL)).split()
        keys = [key for key in offered_keys() if key in chosen or session.recipe.zones_overriding(key)]
        self.grid, self.problem = ZoneGrid(session, keys), plain_label("")
        self.problem.setWordWrap(True)
        self.problem.setForegroundRole(QPalette.ColorRole.BrightText)
        self.grid.remarked.connect(self.problem.setText)
        self.buttons, bar = {}, QHBoxLayout()
        for text, tip, command in (
            ("Columns…", "Choose the parameters on show", self._offer_columns),
            ("Fill down", "Copy the first selected row downward (Ctrl+D)", self.grid.fill_down),
            ("Copy", "Ctrl+C", self.grid.copy),
            ("Paste", "Paste from a spreadsheet; rows may start with zone names (Ctrl+V)", self.grid.paste),
            ("Clear", "Use the whole well's value again (Delete)", self.grid.inherit),
        ):
            self.buttons[text] = button = flat_button(text, tip)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(command)
            bar.addWidget(button)
        bar.addStretch()
        column = QVBoxLayout(self)
        column.addLayout(bar)
        for widget in (self.grid, self.problem, caption(_HINT)):
            column.addWidget(widget)
        self.grid.setFocus()

    def _offer_columns(self) -> None:
        menu, offered, button = QMenu(self), offered_keys(), self.buttons["Columns…"]
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for step in all_steps():
            if keys := [key for key in offered if key.startswith(f"{step.name}.")]:
                own = menu.addMenu(menu_text(step.title))
                for key in keys:
                    action = own.addAction(menu_text(spec_of(key).label), partial(self._toggle, key))
                    action.setCheckable(True)
                    action.setChecked(key in self.grid.keys)
        menu.popup(button.mapToGlobal(button.rect().bottomLeft()))

    def _toggle(self, key: str) -> None:
        chosen = set(self.grid.keys) ^ {key}
        self.grid.keys = [one for one in offered_keys() if one in chosen]
        settings().setValue(_COLUMNS, " ".join(self.grid.keys))
        self.grid.refresh()


def edit_zones(parent: QWidget, session: Session) -> None:
    dialog = next((one for one in parent.findChildren(ZoneDialog) if one.isVisible()), None)
    dialog = dialog or ZoneDialog(parent, session)
    dialog.show()
    dialog.activateWindow()
