"""Opens the editor of formulas, from the panel or the menu."""

from PySide6.QtWidgets import QWidget

from echolith.ui.panels.list_editors import RowsEditor
from echolith.ui.session import Session


def open_editor(parent: QWidget, session: Session) -> None:
    # Its preview needs pyqtgraph, which is slow to load.
    from echolith.ui.formulas.dialog import edit_formulas

    edit_formulas(parent, session)


class FormulasButton(RowsEditor):
    def _edit(self) -> None:
        open_editor(self.window(), self.session)
