"""Workspaces, and the ways to give a plot or a table more room."""

from dataclasses import replace

from PySide6.QtCore import Qt

from driving import click, from_menu, press, settle, wait_until
from echolith.model.display.table import Table
from echolith.ui.figures.table_view import TableView
from echolith.ui.offers import edit_with_tracks, offered_tracks
from echolith.ui.theme import DARK


def switch(window, title):
    action = window.menus.actions.by_key[f"desk_{title}"]
    click(next(one for one in action.associatedObjects() if one.inherits("QToolButton")))
    settle(window)
    assert action.isChecked()


def titles(window):
    return [scene.title for scene in window.log.tracks.scenes]


def test_workspaces_set_tracks_and_docks_and_keep_the_users_changes(demo):
    assert {"Shale", "T1, T2", "Shear sonic"} <= set(titles(demo))
    assert demo.log.width() > 1000
    assert demo.docks.to_check.isVisible()
    assert demo.rect().contains(demo.docks.by_title["To check"].geometry())
    from_menu(demo, "View", "Add track")
    switch(demo, "Seismic tie")
    assert "Impedance" in titles(demo)
    assert "Track" not in titles(demo)
    assert demo.docks.by_title["Reports"].isVisible()
    switch(demo, "Sonic")
    assert "Track" in titles(demo)
    assert not demo.docks.by_title["Reports"].isVisible()
    from_menu(demo, "View", "Reset tracks")
    assert "Track" not in titles(demo)


def test_a_steps_tracks_take_the_place_of_an_earlier_steps(demo):
    session, own = demo.session, demo.session.project.layout
    earlier, changed = [
        track
        for track in offered_tracks(session)
        if track.kind != "depth" and own.without_titled([track]) == own
    ][:2]
    changed = replace(changed, width=2.5)
    session.edit_layout("Add tracks", own.with_offered([earlier, changed]))
    edit_with_tracks(session, "Switch on", recipe=session.recipe_with({"synthetic.enabled": True}))
    assert earlier not in session.project.layout.tracks
    assert {changed, *own.tracks} < set(session.project.layout.tracks)


def test_the_crossplot_fills_the_window_and_floats_with_its_legend_clear_of_the_data(demo):
    switch(demo, "Interpretation")
    dock, bar, width = demo.docks.by_title["Crossplot"], demo.docks.title_bars["Crossplot"], demo.log.width()
    plot = dock.content
    wait_until(lambda: plot.legend.entries and plot.legend.y() > 0)
    assert plot.legend.sceneBoundingRect().top() >= plot.box.sceneBoundingRect().bottom()
    click(bar.fill)
    wait_until(lambda: dock.width() > 0.95 * demo.width())
    press(demo, Qt.Key.Key_Escape)
    wait_until(lambda: demo.log.isVisible() and demo.log.width() == width)
    click(bar.floating)
    assert dock.isFloating()
    click(bar.floating)
    assert not dock.isFloating()


def test_reports_are_grouped_and_say_why_they_do_not_apply(demo):
    entry = next(action for action in demo.menuBar().actions() if action.text() == "&Reports")
    click(demo.menuBar(), demo.menuBar().actionGeometry(entry).center())
    actions = {action.text(): action for action in entry.menu().actions()}
    assert actions["Seismic"].isSeparator()
    wait_until(lambda: "Needs" in actions["Normalisation"].toolTip())
    assert not actions["Histogram"].font().italic()
    entry.menu().close()


def test_a_table_keeps_its_first_column_in_view(qtbot):
    rows = [(f"Zone {row}", *range(30)) for row in range(50)]
    view = TableView(Table("Wide", tuple(f"Column {n}" for n in range(31)), rows))
    qtbot.addWidget(view)
    view.resize(400, 300)
    view.show()
    click(view.horizontalScrollBar())
    click(view.verticalScrollBar())
    pinned = view.first_column
    assert view.columnAt(0) > 0
    assert (pinned.columnAt(0), pinned.rowAt(5)) == (0, view.rowAt(5))
    assert pinned.isVisible()


def test_the_recorded_sonic_stands_out_from_dark_paper():
    assert DARK.pen("#9a9a9a").lightnessF() > 0.6
