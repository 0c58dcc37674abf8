import threading
import time

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QProgressDialog, QPushButton

from binary_samples import two_frame_dlis
from driving import accept, answering, click, file_named, from_context_menu, from_menu, hover, settle, track
from echolith.ui.commands import opening
from shared_data import shared


def test_a_long_load_shows_progress_keeps_the_window_alive_and_is_cancelled(demo, demo_las, monkeypatch):
    def slow(path, options, progress):
        assert threading.current_thread() is not threading.main_thread()
        for _ in range(2000):
            time.sleep(0.01)
            progress(0.4)

    def cancel_at_progress():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QProgressDialog) and dialog.value() == 40:
            seen.append(dialog.labelText())
            click(dialog.findChild(QPushButton))

    monkeypatch.setattr(opening, "read_run", slow)
    seen, timer, project = [], QTimer(interval=20), demo.session.project
    timer.timeout.connect(cancel_at_progress)
    timer.start()
    demo.open_files([demo_las])
    timer.stop()
    assert seen == ["Reading demo.las…"]
    assert demo.session.project == project


def test_a_frame_is_chosen(window, tmp_path):
    def tick_second(dialog):
        assert dialog.parts.count() == 2
        dialog.parts.item(1).setCheckState(Qt.CheckState.Checked)
        accept(dialog)

    with answering(tick_second, accept):
        window.open_files([two_frame_dlis(tmp_path)] * 2)
    one, both = (len(state.well.curves) for state in window.session.project.wells)
    assert 0 < one < both


def test_the_depth_unit_is_overridden(window, demo_las):
    def in_feet(dialog):
        dialog.depth_unit.setCurrentText("ft")
        accept(dialog)

    with answering(file_named(demo_las), in_feet):
        from_menu(window, "File", "Open with options")
    assert window.session.state.well.depth[0] == pytest.approx(620 * 0.3048)


def test_a_table_is_previewed_as_a_log_or_attached(window):
    with answering(accept):
        window.open_files([shared("data/support/Volve_15_9-19_A_logs.csv")])
    with answering(file_named(shared("data/support/Volve_15_9-19_A_core.csv")), accept):
        from_menu(window, "File", "Import", "Core")
    well = window.session.state.well
    assert well.by_role("sonic").unit == "us/ft"
    assert well.attachment("core").si("porosity")[0] == pytest.approx(0.17)


def test_an_alias_is_remembered_for_the_next_file(window, demo_las, tmp_path):
    (path := tmp_path / "odd.las").write_text(demo_las.read_text("utf-8-sig").replace("GR ", "QQ "), "utf-8")
    window.open_files([path])
    tree = window.docks.curves
    for entry in ("Gamma ray", "Always give QQ this role"):
        settle(window)
        from_context_menu(
            tree.viewport(), tree.visualItemRect(tree.items_by_name["QQ"]).center(), "Role", entry
        )
    window.open_files([path])
    assert window.session.state.well.by_role("gamma").name == "QQ"


def test_markup_from_a_file_reaches_no_label(window, demo_las, tmp_path):
    text = demo_las.read_text("utf-8-sig").replace("Łeba demo", "<img src=x>").replace("RT ", "<b>R ")
    (path := tmp_path / "<i>.las").write_text(text, "utf-8")
    window.open_files([path])
    window.session.set_parameter("curves.roles", {"<b>R": "resistivity", "<u>": "none"})
    settle(window)
    hover(body := track(window, "Sonic"), body.rect().center())
    marked = [label for label in window.findChildren(QLabel) if "<" in label.text()]
    assert marked
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in marked)
    assert "&lt;img" in window.docks.curves.topLevelItem(0).toolTip(0)
