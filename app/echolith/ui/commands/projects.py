"""Saving, opening and recovering the project, without ever dropping unsaved work unasked."""

import shutil
from datetime import datetime
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from echolith.api.assembly import load_project, save_project
from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.saved.layout_file import default_layout
from echolith.formats.saved.project_file import SUFFIX, fingerprint
from echolith.model.project import Project
from echolith.ui.actions import reporting
from echolith.ui.autosave import Autosave, Slot, abandoned_slots
from echolith.ui.dialogs.prompts import ask_target
from echolith.ui.jobs import run_job
from echolith.ui.project_lock import ProjectLock
from echolith.ui.session import Session
from echolith.ui.settings import remember_file
from echolith.ui.text import message_box

_Button = QMessageBox.StandardButton

_Role = QMessageBox.ButtonRole

_SAFE = _Role.AcceptRole
_DRASTIC = _Role.DestructiveRole
_NEITHER = _Role.RejectRole


def _ask(parent: QWidget, title: str, text: str, safe: str, drastic: str, neither: str = "Cancel") -> _Role:
    box = message_box(parent, QMessageBox.Icon.Question, title, text)
    box.setDefaultButton(box.addButton(safe, _SAFE))
    box.addButton(drastic, _DRASTIC)
    box.addButton(neither, _NEITHER)
    box.exec()
    box.deleteLater()
    return box.buttonRole(box.clickedButton())


def _claim(parent: QWidget, lock: ProjectLock, path: Path, instead: str) -> _Role | None:
    """None once the lock is this window's, or else what the user wants: the thing `instead`, or neither."""
    if lock.claim():
        return None
    text = (
        f"{path.name} is open in another Echolith window, here or on another computer.\n\n"
        "Take it over only if that window is no longer running."
    )
    while (answer := _ask(parent, "Project in use", text, instead, "Take over")) == _DRASTIC:
        if lock.take_over():
            return None
        text = f"{path.name} can't be taken over: the other window is running, or the folder is read-only."
    return answer


def _ask_path(parent: QWidget, stem: str) -> Path | None:
    path = ask_target(parent, "Save project", stem, {SUFFIX: "Echolith project"})
    if path and path.suffix.lower() != SUFFIX:
        path = path.with_name(path.name + SUFFIX)
        if path.exists():
            raise InputError(path, "this file exists; choose it by its full name to replace it")
    return path


def _spare_name(path: Path, word: str) -> Path:
    names = (path.with_stem(f"{path.stem}-{word}-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _settle_change(parent: QWidget, path: Path) -> _Role | None:
    """None once the version on disk has been put aside, or else what the user wants."""
    aside = _spare_name(path, "other")
    text = (
        f"{path.name} has changed on disk since this window read or saved it.\n\n"
        f"Save your work under another name, or replace the file and keep its version as {aside.name}."
    )
    answer = _ask(parent, "Project changed on disk", text, "Save a copy…", "Replace")
    if answer != _DRASTIC:
        return answer
    with atomic_write(aside) as temporary:
        shutil.copyfile(path, temporary)
    return None


def _save_to(parent: QWidget, session: Session, path: Path) -> _Role | None:
    """None once it is saved, or else what the user wants."""
    project, lock = session.project, session.lock_for(path)
    own = session.path is not None and lock.covers(session.path)
    try:
        answer = _claim(parent, lock, path, "Save a copy…")
        if answer is None and own and fingerprint(path) not in ("", session.fingerprint):
            answer = _settle_change(parent, path)
        if answer is None:
            run_job(parent, f"Saving {path.name}…", lambda _: save_project(project, path), cancellable=False)
            session.hold(lock, fingerprint(path))
            session.mark_saved(project, path)
            remember_file(path)
        return answer
    finally:
        if lock is not session.lock_for(path):
            lock.release()


def save(parent: QWidget, session: Session, *, ask: bool = False) -> Path | None:
    path = session.path
    if ask or path is None:
        path = _ask_path(parent, path.stem if path else session.project.wells[0].well.name)
    while path and (answer := _save_to(parent, session, path)) is not None:
        path = _ask_path(parent, _spare_name(path, "copy").stem) if answer == _SAFE else None
    return path


def may_discard(parent: QWidget, session: Session) -> bool:
    """Asks about unsaved work. False if the user wants to keep it open, or it could not be saved."""
    if not session.unsaved:
        return True
    box = message_box(parent, QMessageBox.Icon.Question, "Unsaved work", "Save the changes to this project?")
    box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
    box.setDefaultButton(_Button.Save)
    answer = box.exec()
    box.deleteLater()
    if answer == _Button.Save:
        with reporting(parent, "Save project"):
            save(parent, session)
        return not session.unsaved
    return answer == _Button.Discard


def _read(parent: QWidget, path: Path) -> Project:
    return run_job(parent, f"Reading {path.name}…", lambda _: load_project(path))


def open_project(parent: QWidget, session: Session, path: Path) -> None:
    seen, project = fingerprint(path), _read(parent, path)
    if not may_discard(parent, session):
        return
    if fingerprint(path) != seen:
        # The work that was open may just have been saved to this very file.
        seen, project = fingerprint(path), _read(parent, path)
    lock = session.lock_for(path)
    answer = _claim(parent, lock, path, "Open a copy")
    if answer is None:
        session.hold(lock, seen)
        session.reset(project, path)
    elif answer == _SAFE:
        session.reset(project, None)
        session.remarked.emit(f"This is a copy of {path.name}. Saving asks for a new name.")
    else:
        return
    findings = (finding for state in project.wells for finding in state.well.report)
    if corrected := next((found for found in findings if found.code == "project.estimates_corrected"), None):
        text = f"{corrected.message}\n\n{corrected.action}"
        box = message_box(parent, QMessageBox.Icon.Warning, "Open project", text)
        # It asks nothing, and is read beside the curves that it speaks of.
        box.setModal(False)
        box.finished.connect(box.deleteLater)
        box.show()


def new_project(parent: QWidget, session: Session) -> None:
    if may_discard(parent, session):
        session.reset(Project(layout=default_layout()), None)


def offer_recovery(parent: QWidget, session: Session, autosave: Autosave) -> None:
    """Work that is neither recovered nor discarded is offered again at the next start."""
    recovered = False
    for slot in abandoned_slots():
        when = datetime.fromtimestamp(slot.file.stat().st_mtime).strftime("%Y-%m-%d %H:%M")
        place = f" in {slot.origin.name}" if slot.origin else ""
        text = f"Echolith stopped with unsaved work{place}, last kept at {when}."
        answer = _NEITHER if recovered else _ask(parent, "Recover", text, "Recover", "Discard", "Later")
        with reporting(parent, "Recover"):
            if answer == _SAFE and (project := _read(parent, slot.file)) and may_discard(parent, session):
                _recover(session, project, slot)
                recovered = True
                answer = _DRASTIC if autosave.keep_now() else _NEITHER
        slot.discard() if answer == _DRASTIC else slot.release()


def _recover(session: Session, project: Project, slot: Slot) -> None:
    origin = slot.origin
    if origin and (lock := session.lock_for(origin)).claim():
        session.hold(lock, slot.fingerprint)
        session.reset(project, origin, saved=False)
        return
    session.reset(project, None, saved=False)
    if origin:
        session.remarked.emit(f"{origin.name} is open in another window, so this work is a copy of it.")
