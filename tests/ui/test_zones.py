import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import (
    CTRL,
    SHIFT,
    at_depth,
    click,
    drag,
    from_menu,
    hover,
    pixels,
    press,
    settle,
    track,
    type_into,
)
from echolith.errors import ParameterError
from echolith.model.horizons import Horizon
from echolith.ui.correlation.painting import shared_zones
from echolith.ui.tracks.paint.horizons import zone_colour
from echolith.ui.zones.cells import zones_named
from echolith.ui.zones.dialog import ZoneDialog

SHALE, CLEAN = "shale.gamma_shale", "shale.gamma_clean"


@pytest.fixture
def zoned(demo):
    demo.session.edit_well("Tops", horizons=(Horizon("A", 400.0), Horizon("B", 600.0), Horizon("C", 800.0)))
    settle(demo)
    return demo


@pytest.fixture
def dialog(zoned):
    from_menu(zoned, "Process", "Zone parameters")
    return zoned.findChild(ZoneDialog)


def pick(grid, zone, key, *modifiers):
    item = grid.item(grid.zones.index(zone), grid.keys.index(key))
    click(grid.viewport(), grid.visualItemRect(item).center(), *modifiers)
    return item


def paste(grid, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(grid, Qt.Key.Key_V, CTRL)


def test_a_click_puts_a_zone_in_force_and_another_or_escape_ends_it(zoned):
    body, at, session = track(zoned, "Zones"), at_depth(zoned, 700, 1), zoned.session
    click(body, at)
    assert session.zone == zoned.docks.processing.zone == "B"
    assert pixels(body)[at.y(), 0] == int(session.theme.accent[1:], 16)
    click(body, at)
    assert session.zone is None
    click(body, at)
    zoned.log.setFocus()
    press(zoned, Qt.Key.Key_Escape)
    assert session.zone is zoned.docks.processing.zone is None
    session.edit_well("No tops", horizons=())
    settle(zoned)
    assert "Zones" not in [scene.title for scene in zoned.log.tracks.scenes]


def test_a_dragged_line_changes_the_zone_in_force_and_steps(zoned):
    click(track(zoned, "Zones"), at_depth(zoned, 700))
    body, level = next((b, one) for b in zoned.log.tracks.bodies for one in b.levels if one.key == SHALE)
    start = at_depth(zoned, 700, level.x(body.width()))
    drag(body, start, start - QPoint(10, 0))
    settle(zoned)
    assert SHALE not in zoned.session.recipe.values
    assert zoned.session.recipe.zones_overriding(SHALE) == ["B"]
    (own,) = (one for one in body.levels if one.key == SHALE and one.value != level.value)
    assert (own.top, own.base) == (600, 800)


def test_typing_and_filling_down_are_one_undo_step_each(zoned, dialog):
    grid, session = dialog.grid, zoned.session
    pick(grid, "A", SHALE)
    QTest.keyClick(grid, Qt.Key.Key_F2)
    type_into(grid.focusWidget(), "111")
    settle(zoned)
    assert grid.zones[grid.currentRow()] == "B"
    pick(grid, "A", SHALE)
    pick(grid, "C", SHALE, SHIFT)
    QTest.keyClick(grid, Qt.Key.Key_D, CTRL)
    assert session.recipe.zones == {name: {SHALE: "111"} for name in "ABC"}
    QTest.keyClick(grid, Qt.Key.Key_C, CTRL)
    assert QApplication.clipboard().text() == "111\n111\n111\n"
    QTest.keyClick(grid, Qt.Key.Key_Z, CTRL)
    assert session.recipe.zones == {"A": {SHALE: "111"}}
    QTest.keyClick(grid, Qt.Key.Key_Delete)
    assert not session.recipe.zones


def test_a_paste_keeps_good_cells_and_marks_bad_ones(zoned, dialog):
    grid, session = dialog.grid, zoned.session
    bad = pick(grid, "B", SHALE)
    pick(grid, "A", CLEAN)
    paste(grid, "20\t120\r\n25\tlots\r\n")
    settle(zoned)
    assert session.recipe.zones == {"A": {CLEAN: "20", SHALE: "120"}, "B": {CLEAN: "25"}}
    assert "lots" in bad.toolTip()
    assert dialog.problem.text().startswith("B: ")
    session.undo()
    paste(grid, "1\n2\n3\n4\n")
    assert "don't fit" in dialog.problem.text()
    assert not session.recipe.zones
    paste(grid, "C\t31\nA\t32\n")
    assert session.recipe.zones == {"C": {CLEAN: "31"}, "A": {CLEAN: "32"}}


def test_correlation_shades_only_between_horizons_that_both_wells_have():
    ours = [Horizon(name, depth) for depth, name in enumerate("ABCD")]
    assert shared_zones(ours, ours[:1]) == []
    assert shared_zones(ours, [ours[0], ours[2]]) == [("A", "C")]


def test_the_matrix_handle_changes_the_zone_in_force(zoned):
    click(track(zoned, "Zones"), at_depth(zoned, 700))
    view = zoned.docks.by_title["Crossplot"].reveal()
    QTest.qWait(20)
    (target,) = view.handles.targets
    start = view.plot.mapFromScene(view.box.mapViewToScene(target.pos()))
    hover(view.plot.viewport(), start)
    drag(view.plot.viewport(), start, start + QPoint(15, 0))
    assert zoned.session.recipe.zones_overriding("porosity.matrix") == ["B"]
    assert "porosity.matrix" not in zoned.session.recipe.values


def test_pasted_names_may_be_in_capitals_or_be_the_whole_well():
    zones = [None, "Salt", "SALT", "Röt"]
    assert zones_named(["RÖT ", "whole well", "Salt", "SALT"], zones) == ["Röt", None, "Salt", "SALT"]
    assert zones_named(["12", "13"], zones) == []
    with pytest.raises(ParameterError, match="if that row holds headings"):
        zones_named(["Zone", "Salt"], zones)


def test_each_row_of_the_grid_shows_the_colour_of_its_zone(demo):
    dialog = ZoneDialog(demo, demo.session)
    dialog.show()
    settle(demo)
    headings = dialog.grid.verticalHeader()
    shown = pixels(headings)
    for row, zone in enumerate(dialog.grid.zones[1:], 1):
        middle = headings.sectionViewportPosition(row) + headings.sectionSize(row) // 2
        assert zone_colour(zone, demo.session.theme).rgb() & 0xFFFFFF in shown[middle]
