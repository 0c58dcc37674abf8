from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driving import (
    CTRL,
    LEFT,
    PLAIN,
    answering,
    click,
    drag,
    file_named,
    from_context_menu,
    from_menu,
    messages,
    pixels,
    press,
    settle,
    track,
    type_into,
)
from echolith.demo.well import demo_well
from echolith.model.project import WellState


def handle_of(slider):
    return QPoint(round(8 + (slider.width() - 16) * slider.value() / slider.maximum()), slider.height() // 2)


def test_tracks_and_crossplot_follow_the_slider_and_the_drag_is_one_undo(demo):
    slider = demo.docks.processing.reveal("borehole").rows["mud_velocity"].editor.slider
    settle(demo)
    sonic, crossplot = track(demo, "Sonic"), demo.docks.by_title["Crossplot"].reveal()
    before, edits = (pixels(sonic), pixels(crossplot)), len(demo.session.history.done)
    start = handle_of(slider)
    drag(slider, start, start + QPoint(20, 0), release=False)
    settle(demo)
    assert (pixels(sonic) != before[0]).any()
    assert (pixels(crossplot) != before[1]).any()
    QTest.mouseRelease(slider, LEFT, PLAIN, start + QPoint(20, 0))
    assert len(demo.session.history.done) == edits + 1
    press(demo, Qt.Key.Key_Z, CTRL)
    settle(demo)
    assert (pixels(sonic) == before[0]).all()


def test_a_step_is_switched_off_for_comparison(demo):
    corrected = demo.session.result.si["DT_COR"]
    switch = demo.docks.processing.reveal("caverns").switch
    click(switch, QPoint(6, switch.height() // 2))
    assert np.nanmax(np.abs(demo.session.current_result().si["DT_COR"] - corrected)) > 20e-6
    click(switch, QPoint(6, switch.height() // 2))
    np.testing.assert_array_equal(demo.session.current_result().si["DT_COR"], corrected)


def test_a_bad_value_is_explained_and_changes_nothing(demo):
    row = demo.docks.processing.reveal("borehole").rows["mud_velocity"]
    type_into(row.editor.field, "15 kg")
    assert row.remark.text().startswith("Not used")
    assert not demo.session.recipe.values


def test_the_panel_says_which_tool_it_assumed_and_asks_for_geometry(window):
    window.session.add_well(WellState(replace(demo_well()[0], header=())))
    settle(window)
    section = window.docks.processing.reveal("tool")
    assert "T1 and T2" in section.rows["type"].remark.text()
    assert "estimated from T1 and T2" in section.rows["near_spacing"].remark.text()
    assert "Please give" in section.rows["diameter"].remark.text()
    assert "DT_T1" not in window.session.result.derived
    for name, value in (("near_spacing", "1"), ("far_spacing", "1530 mm"), ("diameter", "70")):
        type_into(section.rows[name].editor.field, value)
    assert "DT_T1" in window.session.current_result().derived


def test_the_shale_line_is_dragged_on_the_track(demo):
    body = track(demo, "Gamma and hole")
    level = next(level for level in body.levels if level.key == "shale.gamma_shale")
    y = int(demo.log.view.window.y_of(700.0))
    drag(body, QPoint(level.x(body.width()), y), QPoint(body.width() // 2, y))
    assert demo.session.recipe.values["shale.gamma_shale"] == pytest.approx(75, abs=2)
    result = demo.session.current_result()
    assert (result.si["VSH"][result.well.by_role("gamma").values > 78] == 1).all()


def test_help_shows_the_equation_and_the_values_in_force(demo):
    click(demo.docks.processing.reveal("shale").help)
    (text,) = messages(demo)
    assert "GRclean" in text
    assert "percentile" in text


def test_a_zone_gets_its_own_value_and_the_panel_says_where(demo):
    panel, whole = demo.docks.processing, demo.session.result.si["PHIS"]
    row = panel.reveal("porosity").rows["matrix"]
    table = demo.docks.horizons
    at = table.visualItemRect(table.findItems("Rock salt", Qt.MatchFlag.MatchExactly)[0]).center()
    from_context_menu(table.viewport(), at, "Set this zone's parameters")
    type_into(row.editor.field, "220")
    depth, changed = (
        demo.session.result.well.depth,
        np.abs(demo.session.current_result().si["PHIS"] - whole) > 0,
    )
    assert (depth[changed].min(), depth[changed].max()) == pytest.approx((840, 891.9))
    QTest.keyClick(panel.zone_box, Qt.Key.Key_Home)
    assert "Rock salt" in row.remark.text()


def test_a_recipe_is_saved_and_loaded(demo, tmp_path):
    demo.session.set_parameter("porosity.matrix", "47.6 us/ft")
    demo.session.set_parameter("porosity.fluid", 600, "Rock salt")
    recipe = demo.session.recipe
    with answering(file_named(tmp_path / "mine")):
        from_menu(demo, "Process", "Save recipe")
    from_menu(demo, "Process", "Reset all parameters")
    assert not demo.session.recipe.values
    with answering(file_named(tmp_path / "mine.toml")):
        from_menu(demo, "Process", "Load recipe")
    assert demo.session.recipe == recipe


def test_revealing_a_parameter_unfolds_it_and_gives_it_the_keyboard(demo):
    section = demo.docks.processing.reveal("borehole")
    folded = next(name for name, spec in section.step.specs.items() if spec.advanced)
    demo.docks.processing.reveal(f"borehole.{folded}")
    assert section.rows[folded].isVisible()
    assert section.rows[folded].isAncestorOf(demo.focusWidget())
