"""Recordings on the tracks, and what the panel says of zones and findings."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor

from driving import accept, answering, at_depth, click, drag, hover, settle, track, type_into, use_tool
from echolith.model.curve import Curve
from echolith.model.report import Finding


def change(window, changes):
    window.session.set_parameters(changes)
    settle(window)


def in_a_zone(window):
    zone = window.session.horizons[1].name
    window.docks.processing.choose_zone(zone)
    return zone


def test_grey_is_the_recording_whatever_the_edit(demo):
    well = demo.session.state.well
    change(demo, {"shift.bulk": 2, "condition.smooth": 3})
    for title, role in (("Sonic", "sonic"), ("Gamma and hole", "gamma")):
        scene, recorded = track(demo, title).scene, well.by_role(role)
        behind, edited = scene.find(f"{recorded.name}_RAW"), scene.find(role)
        np.testing.assert_array_equal(behind.curve.values, recorded.values)
        np.testing.assert_array_equal(behind.curve.depth, recorded.depth)
        assert QColor(behind.colour).saturation() == 0 < QColor(edited.colour).saturation()
        assert behind.scale == edited.scale
        assert behind.name in demo.docks.curves.items_by_name


def test_the_readout_has_an_input_tvd_beside_the_assumed_one(demo):
    well = demo.session.state.well
    own = Curve("TVD", "m", well.depth, np.full(len(well.depth), 7.0))
    demo.session.edit_well("Add", well=replace(well, curves=(*well.curves, own), attachments=()))
    settle(demo)
    hover(track(demo, "Sonic"), QPoint(30, 100))
    items = demo.docks.curves.items_by_name
    assert items["TVD"].text(1) == "7"
    assert abs(float(items["TVD_2"].text(1)) - demo.session.cursor) < 1


def test_a_parameter_of_the_whole_well_is_set_there_from_a_zone(demo):
    zone, section = in_a_zone(demo), demo.docks.processing.reveal("condition")
    row = section.rows["step"]
    type_into(row.editor.field, "0.5")
    settle(demo)
    assert (list(demo.session.recipe.values), demo.session.recipe.zones) == (["condition.step"], {})
    assert "whole well" in row.remark.text()
    assert f"whole well, not only for {zone}" in demo.status.currentMessage()
    click(row.reset)
    with answering(accept):
        type_into(section.rows["smooth"].editor.field, "2")
    assert not demo.session.recipe.values
    assert set(demo.session.recipe.zones[zone]) == {"condition.smooth", "condition.curves"}


def test_so_is_a_switch_of_the_whole_well(demo):
    in_a_zone(demo)
    section = demo.docks.processing.reveal("shift")
    click(section.switch, QPoint(8, section.switch.height() // 2))
    settle(demo)
    assert (demo.session.recipe.values, demo.session.recipe.zones) == ({"shift.enabled": False}, {})
    assert "whole well" in section.notes.text()


def test_a_mouse_tool_says_that_it_edits_the_whole_well(demo):
    zone, depth = in_a_zone(demo), demo.log.view.window.depth_at(100)
    use_tool(demo, "shift", "Pick tie point")
    drag(track(demo, "Sonic"), at_depth(demo, depth), at_depth(demo, depth) + QPoint(0, 6))
    assert "shift.ties" in demo.session.recipe.values
    assert f"whole well, not only for {zone}" in demo.status.currentMessage()


def test_an_error_comes_first_with_its_depths_and_action(demo):
    failure = Finding("error", "It broke.", None, "shale.failed", ((1200.0, 1250.0),), "Switch it off.")
    demo.session.result.outcome("shale").notes += [Finding("warning", "A doubt."), failure]
    section = demo.docks.processing.reveal("shale")
    demo.docks.processing.refresh()
    assert section.warnings.text().startswith("✖ Error: It broke. At 1200.0–1250.0 m. Switch it off.\n")
    assert demo.docks.processing.groups["Shale and porosity"].button.text().endswith("✖")
