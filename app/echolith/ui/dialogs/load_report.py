"""What was assumed and repaired when a well was read, with its curves and header."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QVBoxLayout, QWidget

from echolith.model.attachment import Attachment
from echolith.model.display.table import Cell, Columns, Table
from echolith.model.roles import all_roles
from echolith.model.units import unit_label
from echolith.model.well import Well
from echolith.pipeline.report import heading
from echolith.ui.figures.table_view import TableView
from echolith.ui.panels.doubts import in_panel_words


class LoadReportDialog(QDialog):
    def __init__(self, parent: QWidget, well: Well) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Load report: {well.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(820, 440)
        findings: list[tuple[Cell, ...]] = [
            (f.severity, f.line, in_panel_words(f.message)) for f in well.report
        ] or [("", None, "Nothing was assumed.")]
        curves = [
            (c.name, unit_label(c.unit), all_roles()[c.role].label if c.role else "", c.description)
            for c in well.curves
        ]
        curves += [(a.name, a.unit, f"Array of {a.values.shape[1]}", a.description) for a in well.arrays]
        curves += [(t.name, "", "Text", t.description) for t in well.texts]
        header = [(item.mnemonic, item.value, item.unit, item.description) for item in well.header]
        for attachment in well.attachments:
            findings += [
                (f.severity, f.line, f"{Path(attachment.source).name}: {f.message}")
                for f in attachment.report
            ]
        self.tabs = QTabWidget()
        for table in (
            Table("Report", ("Severity", "Line", "What was found and done"), findings),
            Table("Curves", ("Curve", "Unit", "Role", "Description"), curves),
            Table("Header", ("Mnemonic", "Value", "Unit", "Description"), header),
            *map(_as_table, well.attachments),
        ):
            self.tabs.addTab(TableView(table, wrap=table.title == "Report"), table.title)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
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
