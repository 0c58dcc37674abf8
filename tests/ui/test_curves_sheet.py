from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import choose, click, from_menu, settle, wait_until
from echolith.ui.dialogs.curves_sheet import CurvesSheet


def opened(window):
    from_menu(window, "Process", "Curves")
    return window.findChild(CurvesSheet)


def cell(table, first, column):
    row = next(row for row in range(table.rowCount()) if table.item(row, 0).text() == first)
    return table.item(row, column)


def pick(window, table, first, column, text):
    click(table.viewport(), table.visualItemRect(cell(table, first, column)).center())
    choose(QApplication.activePopupWidget(), text)
    settle(window)


def test_a_role_is_taken_away_given_back_and_undone(demo):
    sheet = opened(demo)
    pick(demo, sheet.roles, "Gamma ray", 1, "None")
    assert demo.session.result.well.by_role("gamma") is None
    assert cell(sheet.roles, "Gamma ray", 4).text() == "No curve has this role"
    pick(demo, sheet.unused, "GR", 1, "Gamma ray")
    assert cell(sheet.roles, "Gamma ray", 4).text() == "Your choice"
    sheet.activateWindow()
    wait_until(sheet.isActiveWindow)
    QTest.keyClick(sheet, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    settle(demo)
    assert cell(sheet.roles, "Gamma ray", 1).text().startswith("None")


def test_a_unit_and_the_neutrons_scale_are_changed(demo):
    sheet = opened(demo)
    pick(demo, sheet.roles, "Neutron scale", 1, "Sandstone")
    assert "PHIN_LS" in demo.session.result.derived
    pick(demo, sheet.roles, "Neutron porosity", 2, "%")
    assert demo.session.result.well.by_role("neutron").unit == "%"
    demo.session.close_well()
    assert sheet.roles.rowCount() == 0


def test_one_click_puts_a_spare_curve_to_use(demo):
    well = demo.session.result.source
    spare = replace(well.by_role("gamma"), name="GR2", role=None, spare_for="gamma")
    demo.session.edit_well("Add", well=replace(well, curves=(*well.curves, spare)))
    settle(demo)
    table = opened(demo).unused
    click(table.viewport(), table.visualItemRect(cell(table, "GR2", 4)).center())
    settle(demo)
    assert demo.session.result.well.by_role("gamma").name == "GR2"
