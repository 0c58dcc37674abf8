"""The whole job once, and the ways into it."""

import subprocess
import sys

import lasio
import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import (
    CTRL,
    LEFT,
    PLAIN,
    accept,
    answering,
    at_depth,
    button,
    click,
    drag,
    file_named,
    from_context_menu,
    from_menu,
    hover,
    messages,
    pixels,
    press,
    rows_in,
    settle,
    track,
    type_into,
    typed,
    wait_until,
)
from echolith.model.horizons import Horizon
from shared_data import shared, simulated_las


@pytest.mark.parametrize(
    ("real_well", "matrix", "unit", "fluid", "depths", "rock"),
    [
        (None, 156.5, "us/m", 620, (700, 780, 865), "halite"),
        ("F03-02", 47.6, "us/ft", 620 * 0.3048, (1500, 1700, 1800), "limestone"),
    ],
    ids=["demo", "F03-02"],
)
def test_open_change_pick_drag_and_export(
    window, tmp_path, demo_las, real_well, matrix, unit, fluid, depths, rock
):
    picked, dragged, read = depths
    with answering(file_named(shared(f"data/wells/{real_well}.las") if real_well else demo_las)):
        from_menu(window, "File", "Open")
    settle(window)
    before = window.session.result.si["PHIS"]
    type_into(window.docks.processing.reveal("porosity").rows["matrix"].editor.field, str(matrix))
    settle(window)
    assert window.session.recipe.values == {"porosity.matrix": f"{matrix} {unit}"}
    assert not np.allclose(window.session.result.si["PHIS"], before, equal_nan=True)

    sonic = track(window, "Sonic")
    click(sonic)
    press(window, Qt.Key.Key_H)
    click(sonic, at_depth(window, picked))
    drag(sonic, at_depth(window, picked), at_depth(window, dragged))
    (horizon,) = window.session.horizons
    assert horizon.depth == pytest.approx(dragged, abs=window.log.view.window.metres_per_pixel)

    hover(sonic, at_depth(window, read))
    shown = {name: item.text(1) for name, item in window.docks.curves.items_by_name.items()}
    with answering(accept, file_named(tmp_path / "out.las")):
        press(window, Qt.Key.Key_E, CTRL)
    las = lasio.read(tmp_path / "out.las")
    row = np.argmin(np.abs(las.index - window.session.cursor))
    for name in (
        "DT",
        "DT_COR",
        "PHIS",
        *(() if rock == "halite" else ("PHIS_SH",)),
        "VSH",
        "AI",
        "RC",
        "GR",
    ):
        assert las[name][row] == pytest.approx(float(shown[name]), rel=1e-3, abs=5e-6), name
    assert las["PHIS"][row] == pytest.approx((las["DT_COR"][row] - matrix) / (fluid - matrix), abs=1e-4)
    assert shown["LITH"] == rock
    assert np.isnan(las["PHIS_SH"][row]) == (shown["PHIS_SH"] == "–") == (rock == "halite")
    assert str(matrix) in (tmp_path / "out.las").read_text().partition("~A")[0]


def test_export_takes_the_chosen_curves_range_and_units(demo, tmp_path):
    def fill_in(dialog):
        for row in range(dialog.curves.count()):
            if not dialog.curves.item(row).text().startswith("DT_COR "):
                dialog.curves.item(row).setCheckState(Qt.CheckState.Unchecked)
        type_into(dialog.depths.top, "700", enter=False)
        type_into(dialog.depths.base, "710", enter=False)
        QTest.keyClicks(dialog.units, "i")
        accept(dialog)

    with answering(fill_in, file_named(tmp_path / "part.csv")):
        from_menu(demo, "File", "Export curves")
    heading, *rows = (tmp_path / "part.csv").read_text().splitlines()
    assert heading == "DEPTH [ft],DT_COR [us/ft]"
    assert [float(rows[end].split(",")[0]) * 0.3048 for end in (0, -1)] == pytest.approx([700, 710])


def test_export_never_replaces_the_input(window, demo_las):
    original = demo_las.read_bytes()
    window.open_files([demo_las])

    with answering(accept, file_named(demo_las), button("Yes")):
        from_menu(window, "File", "Export curves")
    assert "never replaced" in messages(window)[0]
    assert demo_las.read_bytes() == original


@pytest.mark.parametrize("whole", [True, False])
def test_one_depth_is_on_one_pixel_row_in_every_track(demo, whole):
    if not whole:
        demo.log.view.show_range(831.37, 846.1)
    hover(track(demo, "Sonic"), QPoint(20, 123))
    theme, bodies = demo.session.theme, demo.log.tracks.bodies
    assert len(bodies) == 12
    assert len({(body.y(), body.height()) for body in bodies}) == 1
    assert all(rows_in(body, theme.accent, body.width()) == [123] for body in bodies)
    # A depth label stands on the line that passes through it, so there the line shows at the sides only.
    spans = [4 if body.scene.kind == "depth" else body.width() for body in bodies]
    horizons = [rows_in(body, theme.horizon, span) for body, span in zip(bodies, spans, strict=True)]
    assert horizons[0]
    assert all(rows == horizons[0] for rows in horizons)


def test_a_bad_file_gets_one_message_and_leaves_the_work(demo, tmp_path):
    (bad := tmp_path / "<b>bad.las").write_bytes(b"\x00\x01 not a log")
    demo.session.set_parameter("porosity.matrix", 160)
    project, result = demo.session.project, demo.session.current_result()
    demo.open_files([bad])
    (message,) = messages(demo)
    assert bad.name in message
    assert (demo.session.project, demo.session.result) == (project, result)


def test_a_file_opens_by_drop_and_then_from_the_recent_files(window, demo_las):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(demo_las)])
    copy = Qt.DropAction.CopyAction
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(50, 90), copy, data, LEFT, PLAIN))
    QApplication.sendEvent(window, QDropEvent(QPointF(50, 90), copy, data, LEFT, PLAIN))
    QTest.qWait(20)
    assert len(window.session.project.wells) == 1
    from_menu(window, "File", "Open recent", str(demo_las))
    assert len(window.session.project.wells) == 2


def test_a_role_is_reassigned_in_the_tree(demo):
    tree = demo.docks.curves
    from_context_menu(tree.viewport(), tree.visualItemRect(tree.items_by_name["GR"]).center(), "Role", "None")
    assert demo.session.current_result().well.by_role("gamma") is None
    press(demo, Qt.Key.Key_Z, CTRL)
    assert demo.session.current_result().well.by_role("gamma").name == "GR"


def test_the_load_report_says_what_was_assumed(window, tmp_path):
    header, rows = simulated_las("centred").read_text().split("~ASCII\n")
    undeclared_nulls = "".join(f"599.{n}" + " -9999" * 5 + "\n" for n in range(10))
    (path := tmp_path / "nulls.las").write_text(f"{header}~ASCII\n{undeclared_nulls}{rows}")
    window.open_files([path])
    settle(window)
    assert "⚠" in window.status.report.text()
    click(window.status.report)
    assert any("-9999" in card.cause.text() for card in window.docks.to_check.cards)
    press(window, Qt.Key.Key_R, CTRL)
    report = QApplication.activeModalWidget()
    assert report.tabs.tabText(0) == "Curves"
    click(report.findings)
    assert not report.isVisible()
    assert window.docks.to_check.routine.isChecked()


def test_a_deeper_tool_stands_in_where_the_first_was_not_run(window):
    window.open_files([shared("data/wells/F03-02.las")])
    settle(window)
    assert {"ILD", "LLD"} <= {plotted.name for plotted in track(window, "Resistivity").scene.plotted}


def test_with_no_well_the_window_is_calm_and_disabled_commands_say_why(window):
    assert not any(dock.isVisible() for dock in window.docks.by_title.values())
    disabled = [action for action in window.menus.actions.by_key.values() if not action.isEnabled()]
    assert disabled
    assert all(action.toolTip().endswith(".</p>") for action in disabled)


_QUIT_SOON = """
import sys
from PySide6.QtCore import QTimer
from echolith.cli.main import main
from echolith.ui.main_window import MainWindow
show = MainWindow.show
MainWindow.show = lambda window: (show(window), QTimer.singleShot(700, window.close))
sys.exit(main(sys.argv[1:]))
"""


def test_the_process_exits_cleanly(demo_las):
    run = subprocess.run(
        [sys.executable, "-c", _QUIT_SOON, "--demo", demo_las], capture_output=True, text=True, timeout=100
    )
    assert run.returncode == 0, run.stderr
    assert not [line for line in run.stderr.splitlines() if "propagateSizeHints" not in line]


def test_a_well_is_renamed_in_the_tree(demo):
    tree = demo.docks.curves
    with answering(typed("Leba 8")):
        from_context_menu(tree.viewport(), tree.visualItemRect(tree.topLevelItem(0)).center(), "Rename well")
    assert demo.session.current_result().well.name == "Leba 8"


def test_a_report_offers_to_switch_on_what_it_needs(demo):
    panel = demo.docks.show_report("Reflectors")
    click(panel.switch)
    wait_until(lambda: len(panel.views) == 2)
    assert not panel.switch.isVisible()


def test_a_name_never_lies_in_the_zone_below_its_own(demo):
    demo.session.edit_well("Tops", horizons=(Horizon("Thick", 800),))
    settle(demo)
    alone = pixels(track(demo, "Resistivity")).copy()
    demo.session.edit_well("Tops", horizons=(Horizon("Thin", 798), Horizon("Thick", 800)))
    settle(demo)
    below = at_depth(demo, 800).y()
    assert (pixels(track(demo, "Resistivity"))[below:] == alone[below:]).all()
