import numpy as np
import pytest
from PySide6.QtCore import Qt

from driving import (
    CTRL,
    accept,
    answering,
    at_depth,
    click,
    drag,
    file_named,
    from_context_menu,
    from_menu,
    press,
    rows_in,
    settle,
    track,
    typed,
    use_tool,
)
from echolith.demo.well import demo_well
from echolith.formats import write_export
from echolith.model.export import Export
from echolith.model.project import WellState
from processing import cut, with_log

DEMO = demo_well()[0]


def test_a_run_is_added_and_its_join_dragged_and_undone(window, tmp_path):
    lower = cut(DEMO, 740, 1e4, "b")
    lower = with_log(lower, "density", lower.by_role("density").values + 0.01)
    write_export(Export(lower, lower.depth, "m", lower.curves), tmp_path / "lower.las")
    window.session.add_well(WellState(cut(DEMO, 0, 840, "upper")))
    with answering(file_named(tmp_path / "lower.las")):
        from_menu(window, "File", "Add run")
    window.log.view.show_all()
    settle(window)
    proposed = window.session.result.marks[0].top
    assert track(window, "upper").isVisible()
    drag(track(window, "lower"), at_depth(window, proposed), at_depth(window, 755))
    settle(window)
    density = window.session.result.well.by_role("density")
    assert density.depth[np.argmax(density.values - DEMO.by_role("density").values > 0.005)] == pytest.approx(
        755, abs=1
    )
    press(window, Qt.Key.Key_Z, CTRL)
    settle(window)
    assert window.session.result.marks[0].top == proposed
    press(window, Qt.Key.Key_Z, CTRL)
    assert not window.session.state.well.runs


def test_an_interval_is_disqualified_hatched_found_in_the_report_and_restored(demo):
    use_tool(demo, "disqualify", "Pick in one log")
    with answering(typed("Heat")):
        drag(track(demo, "Resistivity"), at_depth(demo, 700), at_depth(demo, 730))
    settle(demo)
    (mark,) = (mark for mark in demo.session.result.marks if mark.kind == "hatch")
    assert (mark.label, mark.on[0], mark.top) == ("Heat", "resistivity", pytest.approx(700, abs=1))
    assert rows_in(track(demo, "Resistivity"), "#b0b0b0")
    press(demo, Qt.Key.Key_Escape)
    from_context_menu(track(demo, "Resistivity"), at_depth(demo, 712), "Remove Heat")
    assert not demo.session.recipe.values
    findings = demo.docks.show_report("Quality").views[1]
    demo.log.view.zoom(10)
    settle(demo)
    click(findings.viewport(), findings.visualRect(findings.model().index(0, 0)).center())
    assert abs(demo.session.cursor - findings.table.depths[0]) < 1


def test_a_tie_point_moves_the_log_under_the_mouse(demo):
    use_tool(demo, "shift", "Pick tie point")
    drag(track(demo, "Resistivity"), at_depth(demo, 700), at_depth(demo, 710))
    settle(demo)
    assert demo.session.result.well.by_role("resistivity").extent[0] == pytest.approx(630, abs=1)
    assert demo.session.result.well.by_role("gamma").extent[0] == 620


def test_a_survey_adds_its_depth_axis_and_points_their_track(demo, tmp_path):
    (tmp_path / "s.csv").write_text("MD,INC,AZI\n0,0,0\n1000,40,90\n")
    (tmp_path / "p.csv").write_text("depth [m],Salinity [g/l]\n700,80\n800,120\n")
    for name, kind in (("s.csv", "Deviation survey"), ("p.csv", "Point data")):
        with answering(file_named(tmp_path / name), accept):
            from_menu(demo, "File", "Import", kind)
    settle(demo)
    assert track(demo, "TVD").scene.kind == "depth"
    assert rows_in(track(demo, "Salinity"), "#00695c")


def test_a_well_is_normalised_to_another_open_one(demo):
    demo.session.add_well(WellState(with_log(DEMO, "gamma", DEMO.by_role("gamma").values * 40, unit="cpm")))
    with answering(accept):
        from_menu(demo, "Process", "Normalise to a well")
    np.testing.assert_allclose(
        demo.session.current_result().well.by_role("gamma").values, DEMO.by_role("gamma").values
    )
