"""Chooses the range, scale and paper of a printed log, and shows its pages."""

from PySide6.QtWidgets import QWidget

from echolith.model.display.plot import CONTINUOUS, PAPERS_MM, PlotOptions, parse_scale
from echolith.ui.dialogs.depth_range import DepthRangeField
from echolith.ui.dialogs.page_preview import PagePreview
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.session import Session
from echolith.ui.text import caption
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.plot_file import TALLEST_PDF
from echolith.ui.tracks.sheet import Sheet
from echolith.ui.widgets import combo

_FITTED = "fit to one page"


class PlotDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, window: DepthWindow) -> None:
        super().__init__(parent, "Print to PDF, SVG or PNG", "Save…")
        self._units = session.project.units
        self.depths = DepthRangeField(session, window)
        self.scale = combo(["1:200", "1:500", "1:1000", _FITTED], "1:500")
        self.scale.setEditable(True)
        self.paper = combo([*PAPERS_MM, CONTINUOUS])
        self.length = caption()
        self.add_row("Depths", self.depths)
        self.add_row("Scale", self.scale)
        self.add_row("Paper (PDF)", self.paper)
        self.form.addRow(self.length)
        result, layout = session.current_result(), session.project.layout
        self.preview = PagePreview(lambda: Sheet(result, layout, self.options(), TALLEST_PDF))
        self.form.addRow(self.preview)
        for signal in (
            self.paper.currentTextChanged,
            self.scale.currentTextChanged,
            self.depths.top.valueChanged,
            self.depths.base.valueChanged,
        ):
            signal.connect(self._show_length)
            signal.connect(self.preview.refresh)
        self._show_length()

    def options(self) -> PlotOptions:
        text = self.scale.currentText()
        scale = None if text == _FITTED else parse_scale(text)
        return PlotOptions(*self.depths.chosen(), scale, self.paper.currentText(), self._units)

    def _show_length(self) -> None:
        try:
            scale = self.options().scale
        except ValueError as cause:
            self.length.setText(f"{cause}.")
            self.accept_button.setEnabled(False)
            return
        top, base = self.depths.chosen()
        self.length.setText(f"The log will be {(base - top) / scale * 100:.1f} cm long." if scale else "")
        self.accept_button.setEnabled(True)
