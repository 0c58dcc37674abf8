"""The Curves sheet: which curve plays each role and why, beside those that play none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHeaderView,
    QMenu,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from echolith.methods.editing.curves import NO_ROLE
from echolith.methods.editing.stand_ins import StandIns
from echolith.methods.lithology.neutron_scale import SCALES, scale_of
from echolith.model.curve import Curve
from echolith.model.roles import all_roles
from echolith.model.sampling import sample_edges
from echolith.model.units import unit_label
from echolith.model.well import Well
from echolith.pipeline.parameters import AUTO
from echolith.pipeline.result import Result
from echolith.ui.panels.curve_choices import assign, offer_roles, offer_units
from echolith.ui.session import Session
from echolith.ui.text import caption, menu_text, plain_label, tooltip

# These have a row even when no curve plays them, so that the lack shows.
_MAIN_ROLES = ("sonic", "shear", "gamma", "density", "neutron", "resistivity", "caliper")
_SCALE_KEY = "lithology.neutron_scale"
# Pixels. A longer name is cut short, and its tooltip has it whole.
_WIDEST_COLUMN = 170


@dataclass(frozen=True)
class Cell:
    """`offer` fills the menu that a click on the cell opens; `act` is done by the click itself."""

    text: str = ""
    offer: Callable[[QMenu], None] | None = None
    muted: bool = False
    act: Callable[[], None] | None = None


class ChoiceTable(QTableWidget):
    def __init__(self, headings: Sequence[str], session: Session) -> None:
        super().__init__(0, len(headings))
        self._session = session
        self._rows: Sequence[Sequence[Cell]] = ()
        self.setHorizontalHeaderLabels(list(headings))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(len(headings) - 1, QHeaderView.ResizeMode.Stretch)
        self.cellClicked.connect(self._choose)
        for key in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            shortcut = QShortcut(QKeySequence(key), self, context=Qt.ShortcutContext.WidgetShortcut)
            shortcut.activated.connect(lambda: self._choose(self.currentRow(), self.currentColumn()))

    def show_rows(self, rows: Sequence[Sequence[Cell]]) -> None:
        self._rows = rows
        self.setRowCount(len(rows))
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                item = QTableWidgetItem(cell.text + "\N{NO-BREAK SPACE}▾" * bool(cell.offer))
                item.setToolTip(tooltip(cell.text))
                if cell.act:
                    item.setForeground(self.palette().link())
                if cell.muted:
                    item.setForeground(QColor(self._session.theme.muted))
                self.setItem(row, column, item)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column), _WIDEST_COLUMN))

    def _choose(self, row: int, column: int) -> None:
        cell = self._rows[row][column] if 0 <= row < len(self._rows) else Cell()
        if cell.act:
            cell.act()
        elif offer := cell.offer:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            offer(menu)
            corner = self.visualRect(self.model().index(row, column)).bottomLeft()
            menu.popup(self.viewport().mapToGlobal(corner))


class CurvesSheet(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(min(1280, self.screen().availableSize().width() - 40), 540)
        self.roles = ChoiceTable(("Role", "Curve", "Unit", "Coverage", "Why"), session)
        self.unused = ChoiceTable(("Curve", "Role", "Unit", "Coverage", "", "About"), session)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        grid = QGridLayout(self)
        for column, (title, table) in enumerate((("Roles", self.roles), ("Without a role", self.unused))):
            grid.addWidget(plain_label(title), 0, column)
            grid.addWidget(table, 1, column)
            grid.setColumnStretch(column, 6 - column)
        grid.addWidget(caption("Click a cell marked ▾ to change it. Ctrl+Z undoes."), 2, 0)
        grid.addWidget(buttons, 2, 1)
        QShortcut(QKeySequence.StandardKey.Undo, self).activated.connect(session.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self).activated.connect(session.redo)
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        result = self._session.result
        self.setWindowTitle(f"Curves: {result.well.name}" if result else "Curves")
        if result is None:
            self.roles.show_rows(())
            self.unused.show_rows(())
            return
        # Roles are given before runs are spliced, so these are the names that a choice must use.
        well = result.outcome("curves").well or result.source
        uses = (result.product(StandIns) or StandIns()).uses
        self.roles.show_rows([row for role in all_roles() for row in self._role_rows(result, well, role)])
        self.unused.show_rows([self._unused_row(well, c, uses) for c in well.curves if c.role is None])

    def _role_rows(self, result: Result, well: Well, role: str) -> list[list[Cell]]:
        label, rows = Cell(all_roles()[role].label), []
        for curve in (curve for curve in well.curves if curve.role == role):
            name = Cell(curve.name, partial(self._offer_curves, well, role, curve))
            rows.append([label, name, *self._unit_and_coverage(well, curve), Cell(_sentence(curve.reason))])
        if rows and role == "neutron":
            scale, reason = scale_of(result.well.by_role(role), result.recipe.values.get(_SCALE_KEY, AUTO))
            choice = Cell(scale.capitalize(), self._offer_scales)
            rows.append([Cell("Neutron scale"), choice, Cell(), Cell(), Cell(_sentence(reason))])
        if not rows and role in _MAIN_ROLES:
            stand_in = result.well.by_role(role)
            name = Cell(stand_in.name if stand_in else "None", partial(self._offer_curves, well, role, None))
            why = Cell(stand_in.description if stand_in else "No curve has this role", muted=not stand_in)
            rows.append([label, replace(name, muted=not stand_in), Cell(), Cell(), why])
        return rows

    def _unused_row(self, well: Well, curve: Curve, uses: dict[str, str]) -> list[Cell]:
        lost = all_roles().get(curve.spare_for or "")
        use = uses.get(curve.name) or (f"Spare {lost.label.lower()}" if lost else curve.reason)
        about = ". ".join(filter(None, (curve.description, _sentence(use))))
        role = Cell("None", partial(offer_roles, session=self._session, curve=curve))
        swap = Cell()
        if lost:
            swap = Cell(
                "Use instead", act=partial(assign, self._session, "curves.roles", curve.name, lost.name)
            )
        return [Cell(curve.name), role, *self._unit_and_coverage(well, curve), swap, Cell(about)]

    def _unit_and_coverage(self, well: Well, curve: Curve) -> tuple[Cell, Cell]:
        unit = Cell(unit_label(curve.unit) or "–", partial(offer_units, session=self._session, curve=curve))
        if curve.extent is None:
            return unit, Cell("Empty", muted=True)
        units, (tops, bases) = self._session.units, sample_edges(curve.depth)
        logged = np.sum((bases - tops)[np.isfinite(curve.usable)])
        share = min(logged / (np.ptp(well.depth) or logged), 1)
        top, base = map(units.to_depth, curve.extent)
        return unit, Cell(f"{top:.0f}–{base:.0f} {units.depth}, {share:.0%}")

    def _offer_curves(self, well: Well, role: str, holder: Curve | None, menu: QMenu) -> None:
        """The likeliest first: the holder, its spares, then those without a role."""
        choose = partial(assign, self._session, "curves.roles")
        curves = [curve for curve in well.curves if holder is None or curve.run == holder.run]
        if holder:
            menu.addAction("None", partial(choose, holder.name, NO_ROLE))
        for curve in sorted(curves, key=lambda c: (c is not holder, c.spare_for != role, bool(c.role))):
            text = f"{curve.name} [{unit_label(curve.unit)}]" if curve.unit else curve.name
            action = menu.addAction(menu_text(text), partial(choose, curve.name, role))
            action.setCheckable(True)
            action.setChecked(curve is holder)

    def _offer_scales(self, menu: QMenu) -> None:
        menu.addAction("As the file states", partial(self._session.set_parameter, _SCALE_KEY, None))
        for scale in SCALES:
            menu.addAction(scale.capitalize(), partial(self._session.set_parameter, _SCALE_KEY, scale))


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def show_curves_sheet(parent: QWidget, session: Session) -> None:
    shown = [sheet for sheet in parent.findChildren(CurvesSheet) if sheet.isVisible()]
    sheet = shown[0] if shown else CurvesSheet(parent, session)
    sheet.show()
    sheet.raise_()
    sheet.activateWindow()
