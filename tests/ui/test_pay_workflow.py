from driving import click, settle
from echolith.ui.offers import edit_with_tracks
from echolith.ui.panels.reports import ReportPanel
from echolith.ui.room.workspaces import DESKS


def test_the_pay_summary_gets_the_whole_width_and_no_track_is_doubled(demo):
    demo.use_desk(DESKS[1])
    demo.session.set_parameter("saturation.enabled", False)
    settle(demo)
    assert {"VSH", "PHI_TOT"} <= {p.name for scene in demo.log.tracks.scenes for p in scene.plotted}
    tracks, panel = demo.session.project.layout.tracks, ReportPanel(demo.session)
    panel.resize(900, 300)
    panel.show()
    panel.show_report("Reservoir summary")
    click(panel.switch)
    settle(demo)
    panel.refresh()
    settle(demo)
    assert [panel.tabs.tabText(n) for n in range(panel.tabs.count())] == [v.table.title for v in panel.views]
    assert panel.views[0].width() > 850
    assert demo.session.project.layout.tracks == tracks
    panel.show_report("Zone table")
    assert panel.tabs.count() == 0
    assert panel.views[0].isVisible()
    panel.close()


def test_two_steps_that_offer_one_curve_bring_one_track(demo):
    session = demo.session
    session.set_parameter("saturation.enabled", False)
    edit_with_tracks(session, "Switch on", recipe=session.recipe_with({"saturation.enabled": True}))
    sources = [style.source for track in session.project.layout.tracks for style in track.curves]
    assert sources.count("SW_CALC") == 1
