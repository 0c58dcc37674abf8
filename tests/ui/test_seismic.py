import numpy as np
import pytest
from PySide6.QtCore import QPoint

from driving import (
    accept,
    answering,
    at_depth,
    click,
    drag,
    file_named,
    from_context_menu,
    from_menu,
    rows_in,
    settle,
    track,
    use_tool,
)
from echolith.formats.saved.project_file import read_project, write_project
from echolith.formats.traces.segy import read_trace
from echolith.methods.seismic.checkshots import VelocitySurvey
from echolith.methods.seismic.layers import Layers
from echolith.methods.seismic.time_depth import Drift


def switch_on(window, step):
    box = window.docks.processing.reveal(step).switch
    settle(window)
    click(box, QPoint(8, box.height() // 2))
    settle(window)


def product(window, kind):
    return window.session.current_result().product(kind)


def test_a_boundary_is_dragged_added_promoted_and_removed(demo):
    demo.session.edit_well("No horizons", horizons=())
    switch_on(demo, "layers")
    body, tops = track(demo, "Layer velocity"), product(demo, Layers).tops
    drag(body, at_depth(demo, tops[2]), at_depth(demo, tops[2] + 7))
    moved = product(demo, Layers).tops
    assert moved[2] == pytest.approx(tops[2] + 7, abs=1)
    from_context_menu(body, at_depth(demo, moved[4]), "Remove this line")
    assert len(product(demo, Layers).tops) == len(tops) - 1
    from_context_menu(body, at_depth(demo, moved[2]), "Make this a horizon")
    assert demo.session.horizons[0].depth == pytest.approx(moved[2], abs=0.1)
    use_tool(demo, "layers", "Add boundary")
    click(body, at_depth(demo, 865))
    assert np.abs(product(demo, Layers).tops - 865).min() < 1


def test_doubtful_reflections_are_red(demo):
    assert rows_in(track(demo, "Reflectivity"), "#e53935")


def test_lebork_opens_without_logs_and_survives_a_project(window, tmp_path):
    from_menu(window, "File", "Examples", "Lębork IG 1 velocity survey")
    settle(window)
    assert not window.session.unsaved
    old = product(window, VelocitySurvey).boundaries[-1].depth
    drag(track(window, "Intervals and complexes"), at_depth(window, old), at_depth(window, old + 60))
    assert product(window, VelocitySurvey).boundaries[-1].depth == pytest.approx(old + 60, abs=12)
    assert len(window.docks.show_report("Velocity survey").views) == 3
    write_project(window.session.project, tmp_path / "p.echolith")
    assert read_project(tmp_path / "p.echolith").wells[0].recipe == window.session.recipe


def test_checkshots_knees_and_the_synthetic_by_mouse(demo, tmp_path):
    table = tmp_path / "shots.csv"
    table.write_text("MD [m],TWT [ms]\n630,600\n740,676\n850,730\n960,783\n")
    with answering(file_named(table), accept):
        from_menu(demo, "File", "Import", "Checkshots")
    settle(demo)
    assert float(demo.docks.horizons.item(1, 2).text()) == pytest.approx(673, abs=3)
    plot = demo.docks.show_report("Drift").views[0]
    settle(demo)
    plot.grab()
    knee = plot.mapFromScene(plot.getViewBox().mapViewToScene(plot.handles.targets[1].pos()))
    before = product(demo, Drift).at_knees[1]
    drag(plot.viewport(), knee, knee + QPoint(25, 0))
    assert product(demo, Drift).at_knees[1] > before
    switch_on(demo, "synthetic")
    with answering(file_named(tmp_path / "s.sgy")):
        from_menu(demo, "File", "Export synthetic")
    assert read_trace(tmp_path / "s.sgy").si("amplitude").any()
    with answering(file_named(tmp_path / "s.sgy")):
        from_menu(demo, "File", "Import", "Seismic trace")
    settle(demo)
    assert track(demo, "Seismic").scene.plotted
    assert "Correlation 1.00" in demo.docks.show_report("Synthetic").caption.text()
