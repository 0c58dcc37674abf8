"""A well as it was read: its curves, header and tables. Its findings are listed in To check."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QVBoxLayout, QWidget

from echolith.model.attachment import Attachment
from echolith.model.display.table import Columns, Table
from echolith.model.roles import all_roles
from echolith.model.units import unit_label
from echolith.model.well import Well
from echolith.pipeline.report import heading
from echolith.ui.figures.table_view import TableView


class LoadReportDialog(QDialog):
    """It is accepted to go to the findings."""

    def __init__(self, parent: QWidget, well: Well) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Load report: {well.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(820, 440)
        curves = [
            (c.name, unit_label(c.unit), all_roles()[c.role].label if c.role else "", c.description)
            for c in well.curves
        ]
        curves += [(a.name, a.unit, f"Array of {a.values.shape[1]}", a.description) for a in well.arrays]
        curves += [(t.name, "", "Text", t.description) for t in well.texts]
        header = [(item.mnemonic, item.value, item.unit, item.description) for item in well.header]
        self.tabs = QTabWidget()
        for table in (
            Table("Curves", ("Curve", "Unit", "Role", "Description"), curves),
            Table("Header", ("Mnemonic", "Value", "Unit", "Description"), header),
            *map(_as_table, well.attachments),
        ):
            self.tabs.addTab(TableView(table), table.title)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.findings = buttons.addButton("What was assumed", QDialogButtonBox.ButtonRole.AcceptRole)
        self.findings.setToolTip("Shows To check, with its routine notes")
        self.findings.setAutoDefault(False)
        self.findings.setVisible(bool(well.findings))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(self.tabs)
        column.addWidget(buttons)


def _as_table(attachment: Attachment) -> Table:
    fields = attachment.fields
    headings = tuple(
        heading(f"{f.name} ({f.role.replace('_', ' ')})" if f.role else f.name, f.unit) for f in fields
    )
    return Table(attachment.kind.capitalize(), headings, Columns([f.texts or f.values for f in fields]))
