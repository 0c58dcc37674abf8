"""Saving, opening and recovering the project, without ever dropping unsaved work unasked."""

from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from echolith.api.assembly import load_project
from echolith.errors import InputError
from echolith.formats.saved.layout_file import default_layout
from echolith.formats.saved.project_file import SUFFIX, write_project
from echolith.model.project import Project
from echolith.ui.actions import reporting
from echolith.ui.autosave import Autosave, abandoned_slots
from echolith.ui.dialogs.prompts import ask_target
from echolith.ui.jobs import run_job
from echolith.ui.session import Session
from echolith.ui.settings import remember_file
from echolith.ui.text import message_box

_Button = QMessageBox.StandardButton

_RECOVER = QMessageBox.ButtonRole.AcceptRole
_DISCARD = QMessageBox.ButtonRole.DestructiveRole
_LATER = QMessageBox.ButtonRole.RejectRole


def save(parent: QWidget, session: Session, *, ask: bool = False) -> Path | None:
    project, path = session.project, session.path
    if ask or path is None:
        stem = path.stem if path else project.wells[0].well.name
        path = ask_target(parent, "Save project", stem, {SUFFIX: "Echolith project"})
    if path is None:
        return None
    if path.suffix.lower() != SUFFIX:
        path = path.with_name(path.name + SUFFIX)
        if path.exists():
            raise InputError(path, "this file exists; choose it by its full name to replace it")
    run_job(parent, f"Saving {path.name}…", lambda _: write_project(project, path), cancellable=False)
    session.mark_saved(project, path)
    remember_file(path)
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
    project = _read(parent, path)
    if may_discard(parent, session):
        session.reset(project, path)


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
        answer = _LATER if recovered else _ask_recovery(parent, text)
        with reporting(parent, "Recover"):
            if answer == _RECOVER and (project := _read(parent, slot.file)) and may_discard(parent, session):
                session.reset(project, slot.origin, saved=False)
                recovered = True
                answer = _DISCARD if autosave.keep_now() else _LATER
        slot.discard() if answer == _DISCARD else slot.release()


def _ask_recovery(parent: QWidget, text: str) -> QMessageBox.ButtonRole:
    box = message_box(parent, QMessageBox.Icon.Question, "Recover", text)
    box.setDefaultButton(box.addButton("Recover", _RECOVER))
    box.addButton("Discard", _DISCARD)
    box.addButton("Later", _LATER)
    box.exec()
    box.deleteLater()
    return box.buttonRole(box.clickedButton())
