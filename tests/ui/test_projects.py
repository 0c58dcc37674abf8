import shutil
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt, QTimer

from driving import CTRL, answering, button, file_named, from_menu, messages, press, wait_until
from echolith.formats.saved.project_file import read_project
from echolith.ui import autosave
from echolith.ui.commands.projects import offer_recovery
from echolith.ui.crashes import catch_exceptions

MATRIX = "porosity.matrix"

# Saves once, edits, lets the edit be autosaved, and dies in the middle of the next write.
_DIE_WHILE_SAVING = """
import os, sys
from pathlib import Path
import numpy as np
from PySide6.QtWidgets import QApplication
from echolith.model.recipe import Recipe
from echolith.ui.commands import opening, projects
from echolith.ui.main_window import MainWindow

application, path = QApplication([]), Path(sys.argv[1])
window = MainWindow()
session = window.session
opening.open_demo(session)
session.edit_well("Plain recipe", recipe=Recipe())
session.set_parameter("porosity.matrix", 150)
session.path = path
projects.save(window, session)
session.set_parameter("porosity.matrix", 160)
window.autosave.keep_now()
session.set_parameter("porosity.matrix", 170)
write, written = np.lib.format.write_array, []
def dying(*arguments, **keywords):
    written.append(write(*arguments, **keywords))
    if len(written) == 5:
        os.kill(os.getpid(), 9)
np.lib.format.write_array = dying
projects.save(window, session) if sys.argv[2] == "save" else window.autosave.keep_now()
"""


def recover(window, *answers):
    with answering(*map(button, answers)):
        offer_recovery(window, window.session, window.autosave)


def test_a_project_opens_without_its_source_files(new_window, demo_las, tmp_path):
    first = new_window()
    first.open_files([shutil.copy(demo_las, tmp_path / "source.las")])
    first.session.set_parameter(MATRIX, 150)
    assert first.windowTitle().startswith("•")
    with answering(file_named(tmp_path / "field")):
        press(first, Qt.Key.Key_S, CTRL)
    assert not first.session.unsaved
    (tmp_path / "source.las").unlink()
    second = new_window()
    with answering(button("Open a copy")):
        second.open_files([tmp_path / "field.echolith"])
    porosities = [window.session.current_result().si["PHIS"].tobytes() for window in (first, second)]
    assert porosities[0] == porosities[1]
    assert "field.echolith" in first.windowTitle()


def test_closing_unsaved_work_asks_first(demo, tmp_path):
    demo.session.set_parameter(MATRIX, 150)
    with answering(button("Cancel")):
        assert not demo.close()
    with answering(button("Save"), lambda dialog: dialog.reject()):
        assert not demo.close()
    with answering(button("Save"), file_named(tmp_path / "kept")):
        from_menu(demo, "File", "New project")
    assert demo.session.state is None
    assert read_project(tmp_path / "kept.echolith").wells[0].recipe.values == {MATRIX: 150}


def test_a_failed_save_keeps_the_window_open(demo, tmp_path):
    demo.session.path = tmp_path / "gone" / "p.echolith"
    demo.session.set_parameter(MATRIX, 150)
    with answering(button("Save")):
        assert not demo.close()
    assert "does not exist" in messages(demo)[0]


def test_edits_are_autosaved_and_the_copy_goes_once_they_are_undone(new_window, monkeypatch, demo_las):
    monkeypatch.setattr(autosave, "DELAY_MS", 10)
    window = new_window()
    window.open_files([demo_las])
    window.session.set_parameter(MATRIX, 150)
    wait_until(window.autosave.slot.file.exists)
    assert read_project(window.autosave.slot.file).wells[0].recipe.values == {MATRIX: 150}
    assert not autosave.abandoned_slots()
    window.session.undo()
    wait_until(lambda: not window.autosave.slot.folder.exists())


@pytest.mark.parametrize("writing", ["save", "autosave"])
def test_killed_in_the_middle_of_a_save_the_last_good_state_opens(window, tmp_path, writing):
    path = tmp_path / "p.echolith"
    assert subprocess.run(
        [sys.executable, "-c", _DIE_WHILE_SAVING, path, writing], timeout=100
    ).returncode in (-9, 9)
    assert read_project(path).wells[0].recipe.values == {MATRIX: 150}
    recover(window, "Later")
    assert window.session.state is None
    recover(window, "Recover")
    assert (window.session.recipe.values, window.session.path, window.session.unsaved) == (
        {MATRIX: 160},
        path,
        True,
    )
    assert window.autosave.slot.file.exists()
    assert not autosave.abandoned_slots()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_shown_and_logged_and_the_work_survives(
    demo, private_home, monkeypatch, qtbot
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_exceptions(demo)
    demo.session.set_parameter(MATRIX, 150)
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(demo.autosave.slot.file.exists, timeout=20000)
    (message,) = messages(demo)
    assert "errors.log" in message
    assert "ZeroDivisionError" in (private_home / "errors.log").read_text()
    assert demo.session.recipe.values == {MATRIX: 150}
