"""The correlation panel, with its choices above it and the suggested picks beside it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QMenu, QPushButton, QScrollArea, QWidget

from echolith.errors import EcholithError
from echolith.formats.saved.layout_file import known_layouts
from echolith.methods.field.suggestions import CONFIDENT
from echolith.model.display.plot import parse_scale
from echolith.model.display.table import Cell, Table
from echolith.pipeline.report import heading
from echolith.ui.actions import reporting, sub_menu
from echolith.ui.correlation.canvas import PanelCanvas
from echolith.ui.correlation.proposals import Proposal, Proposals
from echolith.ui.correlation.sheet import PanelSheet
from echolith.ui.dialogs.prompts import FormDialog, ask_target
from echolith.ui.figures.table_view import TableView
from echolith.ui.jobs import run_job
from echolith.ui.session import Session
from echolith.ui.text import menu_text, plain_label
from echolith.ui.tracks.log_view import Legend
from echolith.ui.tracks.plot_file import PLOT_FILES, write_sheet
from echolith.ui.tracks.scene import classes_shown
from echolith.ui.tracks.tools import Tools
from echolith.ui.widgets import combo

_AXES = {"MD": "measured depth", "TVDSS": "TVDSS"}


class CorrelationView(QWidget):
    def __init__(self, session: Session, tools: Tools) -> None:
        super().__init__()
        self._session, self.proposals = session, Proposals(session, self)
        self.canvas, self.legend = PanelCanvas(session, tools, self.proposals), Legend(session)
        self.hang, self.buttons = combo(tip="What the wells are levelled on"), dict[str, QPushButton]()
        self.hang.setSizeAdjustPolicy(self.hang.SizeAdjustPolicy.AdjustToContents)
        bar = QHBoxLayout()
        for widget in (
            plain_label(" Hang on"),
            self.hang,
            self._button("Show"),
            self._button("Suggest picks…"),
        ):
            bar.addWidget(widget)
        bar.addStretch()
        self.buttons["Show"].setMenu(menu := QMenu(self))
        sub_menu(menu, "Wells", self._offer_wells)
        sub_menu(menu, "Layout", self._offer_layouts)
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.setWidget(self.canvas)
        self.scroller.setFocusProxy(self)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.table, self._review = TableView(self._proposal_table()), QWidget()
        self._lay_out_review()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 2, 0, 0)
        grid.setSpacing(2)
        grid.addLayout(bar, 0, 0)
        for row, part in enumerate((self.scroller, self.legend, self._review), 1):
            grid.addWidget(part, row, 0)
        grid.setRowStretch(1, 1)
        self.hang.activated.connect(self._hang)
        self.buttons["Suggest picks…"].clicked.connect(self._suggest)
        session.changed.connect(self.refresh)
        self.proposals.changed.connect(self._list_proposals)

    def _button(self, text: str) -> QPushButton:
        self.buttons[text] = QPushButton(text)
        return self.buttons[text]

    def _lay_out_review(self) -> None:
        proposals, grid = self.proposals, QGridLayout(self._review)
        grid.setContentsMargins(0, 0, 4, 0)
        grid.addWidget(self.table, 0, 0, 4, 1)
        grid.setSpacing(2)
        self._review.setFixedHeight(150)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.clicked.connect(lambda index: self._go_to(proposals.waiting[index.row()]))
        commands = {
            "Accept selected": lambda: proposals.accept(self._selected()),
            "Reject selected": lambda: proposals.reject(self._selected()),
            f"Accept all over {CONFIDENT:.0%}": lambda: proposals.accept(
                [p for p in proposals.waiting if p[1].confidence >= CONFIDENT]
            ),
            "Reject the rest": lambda: proposals.reject(proposals.waiting),
        }
        for row, (text, command) in enumerate(commands.items()):
            grid.addWidget(button := self._button(text), row, 1)
            button.clicked.connect(command)

    def _selected(self) -> list[Proposal]:
        return [self.proposals.waiting[index.row()] for index in self.table.selectionModel().selectedRows()]

    def _go_to(self, proposal: Proposal) -> None:
        for index, column in enumerate(self.canvas.columns):
            if column.key == proposal[0]:
                self.canvas.view.centre_on(column.place(proposal[1].depth))
                panel = self.canvas.panel
                self.scroller.ensureVisible(panel.left(index) + panel.width // 2, 0, panel.width // 2, 0)

    def _proposal_table(self) -> Table:
        units, names = self._session.units, {s.key: s.well.name for s in self._session.project.wells}
        rows: list[list[Cell]] = [
            [
                names[key],
                p.name,
                units.to_depth(p.depth),
                round(100 * p.confidence),
                "" if p.confidence >= CONFIDENT else "doubtful, or absent",
            ]
            for key, p in self.proposals.waiting
        ]
        return Table(
            "Suggested picks", ("Well", "Horizon", heading("MD", units.depth), "Confidence [%]", ""), rows
        )

    def _list_proposals(self) -> None:
        self.table.show_table(table := self._proposal_table())
        self._review.setVisible(bool(table.rows))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.setAccepted(self.canvas.view.follow_key(event))

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.canvas.refresh()
        choice, columns = self._session.project.correlation, self.canvas.columns
        names = list(
            dict.fromkeys(
                filter(None, (*(h.name for column in columns for h in column.horizons), choice.horizon))
            )
        )
        self.hang.clear()
        self.hang.addItems([*_AXES.values(), *names])
        self.hang.setCurrentIndex(
            len(_AXES) + names.index(choice.horizon) if choice.horizon else list(_AXES).index(choice.axis)
        )
        classes = {
            rock.name: rock for column in columns for rock in classes_shown(column.result, column.scenes)
        }
        self.legend.show_classes(tuple(sorted(classes.values(), key=lambda rock: rock.code)))
        self._list_proposals()

    def _hang(self, index: int) -> None:
        axis, horizon = (list(_AXES)[index], "") if index < len(_AXES) else ("MD", self.hang.itemText(index))
        self._session.edit_correlation("Hang wells", axis=axis, horizon=horizon)

    def _offer_wells(self, menu: QMenu) -> None:
        hidden = set(self._session.project.correlation.hidden)
        for state in self._session.project.wells:
            toggle = partial(
                self._session.edit_correlation, "Choose wells", hidden=tuple(sorted(hidden ^ {state.key}))
            )
            action = menu.addAction(menu_text(state.well.name), toggle)
            action.setCheckable(True)
            action.setChecked(state.key not in hidden)
        menu.addAction("Drag a well's heading to move it").setEnabled(False)

    def _offer_layouts(self, menu: QMenu) -> None:
        project = self._session.project
        for name, layout in (
            ("As in the tracks now", project.layout),
            *((k.name, k) for k in (*known_layouts()[0].values(), *project.layouts)),
        ):
            menu.addAction(
                menu_text(name), partial(self._session.edit_correlation, "Change layout", layout=layout)
            )

    def _suggest(self) -> None:
        with reporting(self, "Suggest picks"):
            self._session.current_results()
            self.proposals.ask(self, self.canvas.columns)

    def print_panel(self) -> Path | None:
        self._session.current_results()
        view, columns, dialog = (
            self.canvas.view,
            self.canvas.columns,
            FormDialog(self, "Print the panel", "Save…"),
        )
        if not columns:
            raise EcholithError("No well is on show.")
        depths, scale = (
            combo(["all", "those on screen"]),
            combo(["1:500", "1:1000", "1:2000", "1:5000", "1:10000"], "1:2000"),
        )
        scale.setEditable(True)
        dialog.add_row("Depths", depths)
        dialog.add_row("Scale", scale)
        if not dialog.ask():
            return None
        try:
            ratio = parse_scale(scale.currentText())
        except ValueError as cause:
            raise EcholithError(str(cause)) from None
        top, base = (view.window.top, view.window.base) if depths.currentIndex() else view.limits
        title, inputs = f"Hung on {self.hang.currentText()}", self._session.input_files
        sheet = partial(PanelSheet, columns, title, (top, max(base, top + 1)), ratio)
        if path := ask_target(self, "Print", "correlation", PLOT_FILES):
            run_job(
                self,
                f"Drawing {path.name}…",
                lambda progress: write_sheet(sheet, title, path, progress, inputs),
            )
        return path
