from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel, QToolTip

from cut_text import plain
from driving import CTRL, LEFT, PLAIN, click, drag, press, settle, type_into, wait_until
from echolith.pipeline.catalogue import all_steps
from echolith.ui.panels.hints import HintLine
from echolith.ui.panels.parameter_row import ParameterRow
from echolith.ui.panels.step_listing import by_section

SIX = ["Curves", "Sonic", "Shale and porosity", "Lithology", "Reservoir", "Seismic"]


def handle_of(slider):
    return QPoint(round(8 + (slider.width() - 16) * slider.value() / slider.maximum()), slider.height() // 2)


def places(panel):
    return {
        r.key: (r.mapTo(panel, QPoint()), r.size()) for r in panel.findChildren(ParameterRow) if r.isVisible()
    }


def shown(panel):
    return {n: s for g in panel.groups.values() for n, s in g.sections.items() if s.isVisible()}


def test_six_sections_and_one_for_an_unknown_group():
    assert list(by_section(all_steps())) == SIX
    mine, old = replace(all_steps()[0], group="Mine"), replace(all_steps()[0], group="Corrections")
    sections = by_section([mine, old])
    assert (sections["Mine"], sections["Sonic"]) == ([mine], [old])


def test_corrections_that_do_nothing_are_out_of_sight_and_a_search_says_why(demo):
    panel = demo.docks.processing
    settle(demo)
    assert "caverns" in shown(panel)
    demo.session.set_parameter("tool.type", "compensated")
    settle(demo)
    assert not {"decentralisation", "transit_times", "caverns", "refraction", "origin"} & set(shown(panel))
    type_into(panel.search, "cavern corr")
    assert "this one is compensated" in shown(panel)["caverns"].notes.text()
    type_into(panel.search, "origin of the sonic")
    assert "by itself" in shown(panel)["origin"].notes.text()
    type_into(panel.search, "salinity")
    assert shown(panel)["saturation"].rows["salinity"].isVisible()
    type_into(panel.search, "zzz")
    assert not shown(panel)
    assert "No step" in panel.hint.text()
    click(panel.search.findChild(QAbstractButton))
    assert "borehole" in shown(panel)
    assert "saturation" not in shown(panel)


@pytest.mark.parametrize("key", ["shale.gamma_clean", "borehole.mud_velocity"])
def test_rows_stay_put_while_a_slider_is_dragged(demo, key):
    panel, (step, name) = demo.docks.processing, key.split(".")
    slider = panel.reveal(key).rows[name].editor.slider
    settle(demo)
    QTest.qWait(60)
    before, start = places(panel), handle_of(slider)
    drag(slider, start, QPoint(slider.width(), start.y()), release=False)
    settle(demo)
    assert key in demo.session.recipe.values
    assert places(panel) == before
    if step == "shale":
        assert "above the clean line" in shown(panel)[step].notes.text()
    QTest.mouseMove(slider, start + QPoint(3, 0))
    QTest.mouseRelease(slider, LEFT, PLAIN, start + QPoint(3, 0))
    settle(demo)
    assert places(panel) == before


def point_at(window, widget):
    """The pointer can be only on the screen, which is a small one without a display."""
    window.move(-window.width() // 2, 0)
    QTest.qWait(60)
    middle = widget.rect().center()
    QCursor.setPos(widget.mapToGlobal(middle))
    QTest.mouseMove(window.windowHandle(), widget.mapTo(window, middle))
    assert widget.underMouse()


@pytest.mark.parametrize("search", ["", "shale volume"], ids=["scrolled", "with nothing to scroll"])
def test_the_row_under_the_mouse_stays_when_a_typed_value_takes_rows_away_and_brings_them_back(demo, search):
    panel = demo.docks.processing
    section = panel.reveal("shale.gamma_clean")
    panel.search.setText(search)
    row = section.rows["gamma_clean"]
    point_at(demo, row.editor.field)
    place, in_section = row.mapTo(panel, QPoint()), row.y()
    for text, rows_gone in (("900", True), ("20", False)):
        type_into(row.editor.field, text)
        settle(demo)
        QTest.qWait(20)
        assert (row.y() < in_section) == rows_gone
        assert row.mapTo(panel, QPoint()) == place
    point_at(demo, panel.search)
    assert panel.scroller.widget().contentsMargins().isNull()


def test_a_shortened_hint_is_whole_in_its_tooltip_and_after_a_click(demo):
    panel = demo.docks.processing
    for group in panel.groups.values():
        group.button.setChecked(True)
    settle(demo)
    lines = [line for line in panel.findChildren(HintLine) if line.isVisible()]
    shortened = [line for line in lines if line.fontMetrics().horizontalAdvance(line.text()) > line.width()]
    assert shortened
    for line in shortened:
        click(line)
        assert " ".join(line.text().split()) in plain(QToolTip.text())
        assert QToolTip.text() == line.toolTip()
    QToolTip.hideText()


def test_a_remark_without_a_line_of_its_own_is_in_the_tooltip_of_the_label(demo):
    zone = demo.session.horizons[0].name
    demo.session.set_parameter("lithology.window", 3.0, zone)
    row = demo.docks.processing.reveal("lithology.window").rows["window"]
    settle(demo)
    assert row.remark.isHidden()
    assert f"Overridden in {zone}" in plain(row.label.toolTip())


def test_undo_in_a_field_takes_the_curves_back(demo):
    before = demo.session.result.si["PHIS"]
    field = demo.docks.processing.reveal("porosity").rows["matrix"].editor.field
    text = field.text()
    type_into(field, "220")
    settle(demo)
    press(demo, Qt.Key.Key_Z, CTRL)
    settle(demo)
    assert field.text() == text
    np.testing.assert_array_equal(demo.session.current_result().si["PHIS"], before)
    type_into(field, "220")
    type_into(field, "1", enter=False)
    press(demo, Qt.Key.Key_Z, CTRL)
    assert "porosity.matrix" in demo.session.recipe.values


def test_the_middle_of_the_rw_slider_is_the_geometric_mean(demo):
    editor = demo.docks.processing.reveal("saturation.rw").rows["rw"].editor
    wait_until(lambda: not editor.visibleRegion().isEmpty())
    type_into(editor.field, "0.2")
    settle(demo)
    assert editor.slider.value() == editor.slider.maximum() // 2
    QTest.keyClick(editor.slider, Qt.Key.Key_Right)
    settle(demo)
    assert editor.field.text() == "0.205"


def test_a_default_in_feet_is_rounded_and_not_stored(demo):
    panel = demo.docks.processing
    row = panel.reveal("porosity.fluid").rows["fluid"]
    QTest.keyClick(demo.menus.units, Qt.Key.Key_End)
    settle(demo)
    assert "ft" in row.editor.unit_label.text()
    assert len(row.editor.field.text().replace(".", "")) == 3
    QTest.keyClick(row.editor.field, Qt.Key.Key_Return)
    assert not demo.session.recipe.values


def test_roles_are_shown_by_their_labels(demo):
    section = demo.docks.processing.reveal("normalise.curves")
    widgets = [*section.findChildren(QLabel), *section.findChildren(QAbstractButton)]
    said = " ".join(widget.text() + widget.toolTip() for widget in widgets)
    assert "Neutron" in said
    assert "neutron_counts" not in said
