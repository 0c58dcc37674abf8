import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from driving import LEFT, choose, drag, hover, settle, type_into
from echolith.model.horizons import zones_of
from echolith.ui.panels.parameter_row import ParameterRow


@pytest.fixture
def plot(demo):
    content = demo.docks.by_title["Crossplot"].reveal()
    demo.session.set_parameters({"saturation.enabled": True, "saturation.rw": 0.05})
    content.controls.preset.setCurrentText("Pickett")
    settle(demo)
    QTest.qWait(30)
    return content


def pull(plot, handle, decades, **options):
    start = plot.handles.targets[handle].pos()
    places = [plot.plot.mapFromScene(plot.box.mapViewToScene(start + QPointF(x, 0))) for x in (0, decades)]
    hover(plot.plot.viewport(), places[0])
    QTest.qWait(20)
    drag(plot.plot.viewport(), *places, **options)
    return places[1]


def test_dragging_the_water_line_sets_rw_and_m_for_the_zone_in_force(demo, plot):
    session = demo.session
    before, depth = session.result.si["SW_CALC"], session.result.well.depth
    zone = max(zones_of(session.horizons), key=lambda own: (before[own.holds(depth)] > 0.1).sum())
    demo.docks.processing.choose_zone(zone.name)
    assert zone.name in plot.remark.text()
    pull(plot, 0, -0.7)
    settle(demo)
    assert session.recipe.zones[zone.name]["saturation.rw"] == pytest.approx(0.01, rel=0.2)
    pull(plot, 1, -0.4)
    settle(demo)
    assert session.recipe.zones[zone.name]["saturation.m"] == pytest.approx(1.5, abs=0.1)
    assert session.recipe.values["saturation.rw"] == 0.05
    changed = np.abs(session.result.si["SW_CALC"] - before) > 1e-9
    assert changed.any()
    assert zone.holds(depth[changed]).all()


def test_saturation_follows_before_the_button_is_let_go(demo, plot):
    before = np.nanmean(demo.session.result.si["SW_CALC"])
    end = pull(plot, 0, -0.7, release=False)
    settle(demo)
    during = np.nanmean(demo.session.result.si["SW_CALC"])
    QTest.mouseRelease(plot.plot.viewport(), LEFT, pos=end)
    assert during < before


def test_a_constant_takes_a_number_or_a_curve(demo, plot):
    section = demo.docks.processing.reveal("saturation")
    settle(demo)
    editor = next(row.editor for row in section.findChildren(ParameterRow) if row.key == "saturation.rw")
    type_into(editor.field, "PHID")
    settle(demo)
    assert (demo.session.recipe.values["saturation.rw"], editor.slider.isEnabled()) == ("PHID", False)
    (menu := editor._presets_menu()).show()
    choose(menu, "Curve", "PHI_TOT")
    settle(demo)
    assert editor.field.text() == "PHI_TOT"
    type_into(editor.field, "0.2")
    settle(demo)
    assert np.nanmax(demo.session.result.si["RW_CALC"]) == pytest.approx(0.2)


def test_the_colour_key_lies_under_the_plot_clear_of_points_and_handles(plot):
    key = plot.legend.sceneBoundingRect()
    assert plot.legend.entries
    assert plot.handles.targets
    assert key.top() >= plot.box.sceneBoundingRect().bottom()
    assert not any(key.intersects(target.sceneBoundingRect()) for target in plot.handles.targets)
