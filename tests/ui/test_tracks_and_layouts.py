import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import (
    CTRL,
    LEFT,
    PLAIN,
    accept,
    answering,
    click,
    drag,
    from_context_menu,
    from_menu,
    header,
    pixels,
    press,
    settle,
    track,
    type_into,
    typed,
    wheel,
)
from echolith.formats.saved.layout_file import known_layouts
from shared_data import shared


def titles(window):
    return [scene.title for scene in window.log.tracks.scenes]


def names(window, title):
    return [plotted.name for plotted in track(window, title).scene.plotted]


def drop(window, name, title):
    tree, area = window.docks.curves, window.log.tracks
    data, at = tree.mimeData([tree.items_by_name[name]]), QPointF(track(window, title).geometry().center())
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(area, kind(at, Qt.DropAction.CopyAction, data, LEFT, PLAIN))


def style_dialog(window, title):
    head = header(window, title)
    QTest.mouseDClick(head, LEFT, PLAIN, QPoint(20, head.height() - 10))
    return QApplication.activeModalWidget()


def test_tracks_are_added_moved_resized_and_removed_and_each_is_one_undo(demo):
    before, corner = demo.session.project.layout, QPoint(15, 8)
    from_context_menu(header(demo, "Sonic"), corner, "Add track")
    assert titles(demo)[titles(demo).index("Sonic") + 1] == "Track"
    drag(header(demo, "Sonic"), corner, QPoint(-header(demo, "Sonic").x() + 10, 8))
    assert titles(demo)[0] == "Sonic"
    width = track(demo, "Sonic").width()
    drag(header(demo, "Sonic"), QPoint(width - 2, 8), QPoint(width + 30, 8))
    assert track(demo, "Sonic").width() == pytest.approx(width + 30, abs=3)
    from_context_menu(header(demo, "Porosity"), corner, "Remove track")
    assert "Porosity" not in titles(demo)
    for _ in range(4):
        press(demo, Qt.Key.Key_Z, CTRL)
    assert demo.session.project.layout == before


def test_a_dropped_curve_joins_the_track_and_the_view_stays(demo):
    demo.log.view.show_range(800, 850)
    view = demo.log.view.window
    drop(demo, "DTS", "Resistivity")
    drop(demo, "VP", "Depth")
    assert names(demo, "Resistivity") == ["RT", "DTS"]
    assert titles(demo)[1:4] == ["Zones", "Depth", "VP"]
    assert (demo.log.view.window.top, demo.log.view.window.metres_per_pixel) == (
        view.top,
        view.metres_per_pixel,
    )


def test_scale_line_and_fill_are_edited_from_the_header(demo):
    dialog = style_dialog(demo, "Sonic")
    type_into(dialog.left, "140 us/ft", enter=False)
    QTest.keyClicks(dialog.line, "da")
    QTest.keyClicks(dialog.fill_to, "b")
    type_into(dialog.baseline, "300", enter=False)
    accept(dialog)
    plotted = track(demo, "Sonic").scene.find("DT_COR")
    assert (plotted.scale.left, plotted.line) == (pytest.approx(459.3, abs=0.1), "dashed")
    filled = np.flatnonzero(
        (pixels(track(demo, "Sonic")) == int(plotted.style.fill_left[1:], 16)).any(axis=0)
    )
    assert filled.max() == pytest.approx(plotted.scale.share(300) * track(demo, "Sonic").width(), abs=2)


def test_a_bad_scale_is_refused_and_cancel_restores_the_style(demo):
    before, dialog = demo.session.project.layout, style_dialog(demo, "Resistivity")
    type_into(dialog.right, "50", enter=False)
    type_into(dialog.left, "0", enter=False)
    assert not dialog.accept_button.isEnabled()
    assert "above zero" in dialog.problem.text()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert demo.session.project.layout == before


def test_a_saved_layout_applies_by_role_to_another_well(demo, new_window):
    drop(demo, "DT", "Resistivity")
    with answering(typed("Mine & <b>")):
        from_menu(demo, "View", "Save layout")
    other = new_window()
    other.open_files([shared("data/wells/Volve_15_9-19_SR.las")])
    settle(other)
    from_menu(other, "View", "Layout", "Mine  <b>")
    assert "AC" in names(other, "Resistivity")


def test_every_shipped_layout_fills_the_demo(demo):
    layouts, errors = known_layouts()
    assert {"Acoustic corrections", "Porosity", "Triple combo", "Seismic"} <= set(layouts)
    assert not errors
    for name in layouts:
        from_menu(demo, "View", "Layout", name)
        assert demo.session.project.layout.name == name
        assert len(titles(demo)) >= 3


def test_the_wheel_scrolls_and_with_control_zooms_at_the_cursor(demo):
    view, body, at = demo.log.view, track(demo, "Sonic"), QPoint(20, 150)
    before = view.window
    wheel(body, at, 4, CTRL)
    zoomed = view.window
    assert zoomed.metres_per_pixel < before.metres_per_pixel / 2
    assert zoomed.depth_at(150) == pytest.approx(before.depth_at(150), abs=zoomed.metres_per_pixel)
    wheel(body, at, -1)
    assert view.window.top > zoomed.top
    assert view.window.metres_per_pixel == zoomed.metres_per_pixel


def test_named_scales_go_to_depth_and_feet(demo):
    view = demo.log.view
    press(demo, Qt.Key.Key_1, CTRL)
    close = view.window.metres_per_pixel
    assert demo.menus.scale.currentText() == "1:200"
    press(demo, Qt.Key.Key_3, CTRL)
    assert view.window.metres_per_pixel == pytest.approx(5 * close)
    from_menu(demo, "View", "Units", "imperial (ft)")
    with answering(typed("2700")):
        press(demo, Qt.Key.Key_G, CTRL)
    assert (view.window.top + view.window.base) / 2 == pytest.approx(2700 * 0.3048, abs=0.5)
    assert demo.status.readout.text().startswith("2700.00 ft")
    press(demo, Qt.Key.Key_0, CTRL)
    assert view.shows_all


def test_the_overview_strip_moves_the_tracks(demo):
    demo.log.view.show_range(630, 660)
    click(demo.log.overview)
    assert demo.log.view.window.top + 15 == pytest.approx(795, abs=2)


def test_a_new_window_remembers_the_theme_and_the_docks(demo, new_window, demo_las):
    press(demo, Qt.Key.Key_D, CTRL)
    assert np.median(pixels(track(demo, "Depth")) & 0xFF) < 60
    demo.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, demo.docks.by_title["Horizons"])
    demo.docks.by_title["Crossplot"].close()
    demo.close()
    later = new_window()
    later.open_files([demo_las])
    assert later.session.theme.dark
    assert later.dockWidgetArea(later.docks.by_title["Horizons"]) == Qt.DockWidgetArea.RightDockWidgetArea
    assert later.docks.by_title["Crossplot"].isHidden()
