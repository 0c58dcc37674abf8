from dataclasses import replace

import numpy as np
import pytest

from driving import accept, answering, file_named, from_menu, settle, wheel
from echolith.ui.figures.lanes import Guides


def test_the_tie_runs_down_in_time_and_zooms_in_time_alone(demo, tmp_path):
    demo.session.set_parameter("synthetic.enabled", True)
    settle(demo)
    for command in (("Export synthetic",), ("Import", "Seismic trace")):
        with answering(file_named(tmp_path / "s.sgy")):
            from_menu(demo, "File", *command)
    settle(demo)
    view = demo.docks.show_report("Synthetic").views[0]
    settle(demo)
    view.grab()
    before = view.figure
    titles = [lane.title for lane in before.lanes]
    assert titles == ["Impedance", "Reflectivity", "Synthetic", "Seismic", "Horizons"]
    assert view.getViewBox().yInverted()
    (guides,) = (item for item in view.items() if isinstance(item, Guides))
    assert demo.session.horizons[0].name in guides.named
    across, down = view.viewRange()
    wheel(view.viewport(), view.viewport().rect().center(), 2)
    assert view.viewRange()[0] == across
    assert np.ptp(view.viewRange()[1]) < np.ptp(down)
    demo.session.set_parameter("synthetic.shift", 10)
    settle(demo)
    after = demo.docks.show_report("Synthetic").views[0].figure
    assert after.levels[1].y == pytest.approx(before.levels[1].y + 10)
    assert np.nanmin(after.series[0].y) == pytest.approx(np.nanmin(before.series[0].y) + 10)


def test_the_drift_plot_shades_a_gap_in_the_sonic(demo, tmp_path):
    well = demo.session.state.well
    cut = [replace(c, values=np.where(abs(c.depth - 800) < 15, np.nan, c.values)) for c in well.curves]
    demo.session.edit_well("Gap", well=well.with_curves(cut))
    (tmp_path / "shots.csv").write_text("MD [m],TWT [ms]\n630,600\n740,676\n850,730\n960,783\n")
    with answering(file_named(tmp_path / "shots.csv"), accept):
        from_menu(demo, "File", "Import", "Checkshots")
    settle(demo)
    panel = demo.docks.show_report("Drift")
    assert any(span == pytest.approx((785, 815), abs=2) for span in panel.views[0].figure.spans)
    assert "gaps in the sonic" in panel.caption.text()
