import numpy as np
import pytest
from PySide6.QtCore import QPoint

from driving import at_depth, click, drag, hover, pixels, settle, track, type_into, use_tool, wait_until
from echolith.formats.saved.project_file import read_project, write_project
from echolith.model.project import WellState
from plane_waves import plane_waves, well_of
from shared_data import shared


def picks(window, name="DTC_WF"):
    return window.session.current_result().well.curve(name).values


def test_waf_files_open_as_one_well_and_are_picked_once_offsets_are_typed(window, tmp_path):
    window.open_files(sorted(shared("simulated/waveforms").glob("*.waf"), reverse=True))
    settle(window)
    before = pixels(track(window, "Waveforms")).copy()
    assert len(np.unique(before)) > 100
    type_into(
        window.docks.processing.reveal("waveforms").rows["offsets"].editor.field,
        "3,3.15,3.3,3.45,3.6,3.75,3.9,4.05",
    )
    assert picks(window)[0] == pytest.approx(198.7, rel=0.02)
    settle(window)
    before = (pixels(track(window, "Waveforms")) == 0).mean()
    type_into(window.docks.processing.reveal("variable_density").rows["gain"].editor.field, "30")
    settle(window)
    assert (pixels(track(window, "Waveforms")) == 0).mean() > 1.3 * before
    write_project(window.session.project, tmp_path / "w.echolith")
    assert len(read_project(tmp_path / "w.echolith").wells[0].well.arrays) == 8


def test_picks_are_corrected_on_the_map_and_in_the_track(window):
    window.session.add_well(WellState(well_of(plane_waves([200] * 40))))
    settle(window)
    panel = window.docks.show_report("Waveforms")
    settle(window)
    hover(track(window, "Waveforms"), at_depth(window, 1003))
    wait_until(lambda: "1003 m" in panel.caption.text())
    plot = panel.views[1]
    plot.grab()
    start, end = (
        plot.mapFromScene(plot.getViewBox().mapViewToScene(t.pos())) for t in plot.handles.targets[:2]
    )
    drag(plot.viewport(), start, QPoint(start.x(), end.y()))
    assert picks(window)[19:22] == pytest.approx([200, 350, 200], rel=0.02)
    use_tool(window, "picks", "Correct a pick")
    body = track(window, "Picks")
    drag(
        body,
        at_depth(window, 1001, int(0.9 * body.width())),
        at_depth(window, 1002, int(0.85 * body.width())),
    )
    assert picks(window)[10] == pytest.approx(250, abs=15)


def test_picking_shows_progress_and_can_be_cancelled(window):
    window.session.add_well(WellState(well_of(np.tile(plane_waves([200]), (4000, 1, 1)))))
    wait_until(lambda: window.status.progress.isVisible() and "Arrivals" in window.status.progress.text())
    click(window.status.cancel)
    settle(window)
    assert window.session.result.well.curve("DTC_WF") is None
    assert not window.status.progress.isVisible()
    assert track(window, "Waveforms").scene.plotted
