"""A drag shows its own curve first, and nothing that is written out is stale."""

import threading

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import wait_until
from echolith.demo.well import demo_well
from echolith.methods import MILESTONES
from echolith.model.project import WellState
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.graph import Pipeline
from echolith.ui import calculator
from echolith.ui.tracks.picture import TrackPicture

MUD = "borehole.mud_velocity"


@pytest.fixture
def session(window, monkeypatch):
    monkeypatch.setattr(calculator, "_PATIENCE", 30)
    window.session.calculator._rest.setInterval(60_000)
    window.session.add_well(WellState(demo_well(3000)[0]))
    return window.session


def plotted(window):
    QApplication.processEvents()
    return {one.name: one for scene in window.log.tracks.scenes for one in scene.plotted}


def test_milestones_are_steps():
    assert set(MILESTONES) <= {step.name for step in all_steps()}


def test_the_dragged_curve_comes_first_and_the_rest_once_the_drag_rests(window, session):
    before = session.result
    for velocity in (1400.0, 1450.0):
        session.set_parameter(MUD, velocity, gesture="drag")
    expected = Pipeline().run(before.source, session.recipe)
    first = plotted(window)
    np.testing.assert_array_equal(first["DT_COR"].curve.values, expected.derived["DT_COR"].values)
    assert not first["DT_COR"].stale
    assert first["LITH"].stale
    assert session.result is before
    session.calculator._rest.start(1)
    for _ in range(1000):
        if session.result is before:
            QTest.qWait(10)
    assert not any(one.stale for one in plotted(window).values())
    for name, values in expected.si.items():
        np.testing.assert_array_equal(session.result.si[name], values)


def test_the_crossplot_and_reports_say_that_they_are_stale_until_the_drag_rests(window, session):
    titles = [bar.title for bar in window.docks.title_bars.values()]
    window.docks.by_title["Crossplot"].reveal()
    QApplication.processEvents()
    current = titles[0].grab().toImage()
    session.set_parameter(MUD, 1400.0, gesture="drag")
    QApplication.processEvents()
    assert all(title.stale for title in titles)
    assert titles[0].grab().toImage() != current
    session.calculator.settle()
    assert not any(title.stale for title in titles)


def test_a_stale_curve_is_paler(window, session):
    def lightness():
        QApplication.processEvents()
        scene = next(scene for scene in window.log.tracks.scenes if scene.find("LITH"))
        image = TrackPicture().of(scene, 60, window.log.view.window, session.theme, 1).toImage()
        return np.mean([image.pixelColor(10, y).lightness() for y in range(image.height())])

    current = lightness()
    session.set_parameter(MUD, 1400.0, gesture="drag")
    assert lightness() > current + 10


def test_an_export_in_mid_drag_is_complete(session):
    session.set_parameter(MUD, 1400.0, gesture="drag")
    result = session.current_result()
    assert not result.stale
    np.testing.assert_array_equal(result.si["PHIS"], Pipeline().run(result.source, session.recipe).si["PHIS"])


def test_undo_in_mid_drag_leaves_no_preview(session):
    before = session.result
    session.set_parameter(MUD, 1400.0, gesture="drag")
    session.undo()
    assert session.drawn is session.result
    np.testing.assert_array_equal(session.drawn.si["DT_COR"], before.si["DT_COR"])


def test_recorded_logs_are_drawn_before_any_step_has_run(window, monkeypatch):
    go, run = threading.Event(), Pipeline.run
    monkeypatch.setattr(Pipeline, "run", lambda *arguments: go.wait(30) and run(*arguments))
    try:
        window.session.add_well(WellState(demo_well(3000)[0]))
        window.grab()
        assert window.session.result is None
        assert "GR" in plotted(window)
        assert window.log.tracks.bodies[0].isVisible()
    finally:
        go.set()
    window.session.calculator.settle()
    assert "DT_COR" in plotted(window)


def test_the_field_shows_the_dragged_value_before_the_result_has_it(window, session):
    field = window.docks.processing.reveal("borehole").rows["mud_velocity"].editor.field
    session.set_parameter(MUD, 1400.0, gesture="drag")
    QApplication.processEvents()
    assert session.drawn.stale
    assert field.text() == "1400"


def test_a_step_that_is_scrolled_away_catches_up_when_the_drag_rests(window, session):
    panel = window.docks.processing
    field = panel.reveal("borehole").rows["mud_velocity"].editor.field
    for group in panel.groups.values():
        group.button.setChecked(True)
    QTest.qWait(60)
    bar = panel.scroller.verticalScrollBar()
    bar.setValue(bar.maximum())
    assert field.visibleRegion().isEmpty()
    session.set_parameter(MUD, 1400.0, gesture="drag")
    assert field.text() != "1400"
    wait_until(lambda: field.text() == "1400")
