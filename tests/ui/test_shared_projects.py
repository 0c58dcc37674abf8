import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QLockFile, QSysInfo, Qt

from driving import CTRL, answering, button, file_named, press
from echolith.formats.saved.classifier_file import read_classifier, write_classifier
from echolith.formats.saved.project_file import fingerprint, read_project, write_project
from echolith.ui.autosave import Slot
from echolith.ui.commands import projects

FILES = Path(__file__).parents[1] / "released" / "files"
MATRIX, MODEL = "porosity.matrix", "lithology.model"


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copy(FILES / "project_v1.echolith", tmp_path / "p.echolith"))


def opened(window, path, *answers):
    with answering(*map(button, answers)):
        window.open_files([path])
    return window


def save(window, matrix, *answers):
    window.session.set_parameter(MATRIX, matrix)
    with answering(*answers):
        press(window, Qt.Key.Key_S, CTRL)


def matrix_in(path):
    return read_project(path).wells[0].recipe.values.get(MATRIX)


def change_on_disk(path):
    project = read_project(path)
    state = project.wells[0]
    write_project(project.with_well(replace(state, recipe=state.recipe.with_value(MATRIX, 170))), path)


def test_a_second_window_gets_a_copy_and_cannot_save_onto_the_first(new_window, path, monkeypatch):
    first = opened(new_window(), path)
    second = opened(new_window(), path, "Take over", "Open a copy")
    assert second.session.state
    assert second.session.path is None
    save(first, 150)
    copy = path.with_stem("copy")
    targets = iter([path, copy])
    monkeypatch.setattr(projects, "ask_target", lambda *_: next(targets))
    save(second, 160, button("Save a copy…"))
    assert (matrix_in(path), matrix_in(copy)) == (150, 160)
    first.close()
    assert opened(second, path).session.path == path
    assert [lock.name for lock in path.parent.glob("*.lock")] == [".p.echolith.lock"]


@pytest.mark.parametrize(("host", "answers"), [(QSysInfo.machineHostName(), ()), ("other", ("Take over",))])
def test_a_stale_lock_is_survived(window, path, host, answers):
    lock = path.with_name(".p.echolith.lock")
    lock.write_text(f"99999999\necholith\n{host}\n")
    assert opened(window, path, *answers).session.path == path
    assert lock.read_text().startswith(f"{os.getpid()}\n")


def test_a_folder_that_takes_no_lock_still_opens(window, path, monkeypatch):
    monkeypatch.setattr(QLockFile, "tryLock", lambda *_: False)
    monkeypatch.setattr(QLockFile, "error", lambda _: QLockFile.LockError.PermissionError)
    assert opened(window, path).session.path == path


def test_a_change_on_disk_loses_neither_version(window, path):
    opened(window, path)
    change_on_disk(path)
    save(window, 150, button("Cancel"))
    assert (matrix_in(path), window.session.unsaved) == (170, True)
    save(window, 150, button("Replace"))
    assert (matrix_in(path), matrix_in(path.with_stem("p-other-1"))) == (150, 170)
    change_on_disk(path)
    save(window, 160, button("Save a copy…"), file_named(path.with_stem("mine")))
    assert (matrix_in(path), matrix_in(path.with_stem("mine"))) == (170, 160)


@pytest.mark.parametrize("since", ["nothing", "changed", "held"])
def test_recovered_work_respects_what_happened_since(new_window, path, private_home, since):
    slot = Slot(private_home / "recovery" / "crashed")
    slot.write(read_project(path), path, fingerprint(path))
    slot.release()
    if since == "changed":
        change_on_disk(path)
    if since == "held":
        opened(new_window(), path)
    window = new_window()
    with answering(button("Recover")):
        projects.offer_recovery(window, window.session, window.autosave)
    asked = {"nothing": [], "changed": [button("Cancel")], "held": [file_named(path.with_stem("mine"))]}
    save(window, 151, *asked[since])
    assert (matrix_in(path) == 151) == (since == "nothing")


def test_a_retrained_model_counts_once_it_is_chosen_and_autosave_holds_it(window, path):
    session, model = opened(window, path).session, shutil.copy(FILES / "model_v1.npz", path.parent)

    def retrained():
        return "Retrained" in [note.message for note in session.current_result().outcome("lithology").notes]

    session.set_parameter(MODEL, model)
    write_classifier(replace(read_classifier(model), summary="Retrained"), model)
    session.set_parameter(MATRIX, 150)
    assert not retrained()
    session.set_parameter(MODEL, model)
    assert retrained()
    session.undo()
    assert not retrained()
    assert window.autosave.keep_now()
    kept = read_project(window.autosave.slot.file).wells[0].recipe.values[MODEL]
    assert kept.content == (FILES / "model_v1.npz").read_bytes()
