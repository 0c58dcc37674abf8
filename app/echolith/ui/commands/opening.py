"""Bringing wells, tops and recipes into the window."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import compress
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QMessageBox, QWidget

from echolith import api
from echolith.api.assembly import add_reference, add_run, add_table, read_run, well_of_runs, with_offsets
from echolith.errors import Cancelled, EcholithError, InputError
from echolith.formats import ReadOptions, is_table, list_parts, read_wells
from echolith.formats.frames.recognise import framed_kind
from echolith.formats.saved.project_file import is_project
from echolith.formats.tables.choices import table_kind
from echolith.formats.tables.wells import known_well
from echolith.methods.mending.teaching import OFFSET, offset_name
from echolith.model.project import WellState
from echolith.model.report import Finding
from echolith.model.well import Well
from echolith.ui.commands.projects import open_project
from echolith.ui.dialogs.prompts import FormDialog, ask_files
from echolith.ui.dialogs.read_options import ReadOptionsDialog, ask_depth_unit, ask_depths, ask_wells
from echolith.ui.jobs import run_job
from echolith.ui.offers import edit_with_tracks
from echolith.ui.panels.doubts import in_panel_words
from echolith.ui.session import Session
from echolith.ui.settings import remember_file
from echolith.ui.text import show_message, show_problem
from echolith.ui.widgets import combo

TABLES = "Tables (*.csv *.txt *.tsv *.dat *.asc *.prn *.dev *.las *.xlsx *.xls)"
_LOGS = "*.las *.dlis *.lis *.lti *.json *.csv *.txt *.tsv *.asc *.xlsx *.xls *.waf *.npy *.npz"
LOGS = f"Well logs ({_LOGS})"
IMPORTS = ("tops", "survey", "checkshots", "core", "points", "trend", "wavelet")
# The track that each kind of import brings, even if the well could have shown it before.
_TRACK_OF = {"survey": "TVD", "checkshots": "TWT", "seismic": "Synthetic"}


def table_options(parent: QWidget, path: Path, kind: str, well: Well | None) -> ReadOptions:
    from echolith.ui.dialogs.table_preview import TablePreviewDialog

    dialog = TablePreviewDialog(parent, path, kind, well.depth_unit if well else "m", known_well(well))
    if not dialog.ask():
        raise Cancelled
    return dialog.options()


def _read_table(parent: QWidget, path: Path, into: Well | None) -> list[Well]:
    """Previews it, then asks what the table leaves open. A run that is added `into` a well is one well."""
    title, options = f"Reading {path.name}…", table_options(parent, path, "log", None)
    options = replace(options, likely_depth_unit=into.depth_unit if into else None)
    wells = run_job(parent, title, partial(read_wells, path, options))
    if any(finding.code == "depth.unit_assumed" for finding in wells[0].report):
        options = replace(options, depth_unit=ask_depth_unit(parent, path))
        wells = run_job(parent, title, partial(read_wells, path, options))
    return ask_wells(parent, path, wells, offer_all=into is None) if len(wells) > 1 else wells


def read_log(parent: QWidget, path: Path, *, ask: bool = False, into: Well | None = None) -> Well:
    """A table is previewed first. Other files ask for options if they have several frames, or with `ask`."""
    title, options = f"Reading {path.name}…", None
    if is_table(path):
        return _read_table(parent, path, into)[0]
    if path.suffix.lower() == ".npy":
        options = ask_depths(parent, path)
    elif (
        len(parts := run_job(parent, title, partial(list_parts, path)) if framed_kind(path) else ()) > 1
        or ask
    ):
        dialog = ReadOptionsDialog(parent, path, parts)
        if not dialog.ask():
            raise Cancelled
        options = dialog.options()
    return run_job(parent, title, partial(read_run, path, options))


def _numbered(path: Path) -> str:
    """Sorts rx2 before rx10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name)


def open_files(parent: QWidget, session: Session, paths: Iterable[Path], *, ask: bool = False) -> None:
    """Each file is a well or a project, but WAF files are the receivers of one well.

    Those that can't be used are named in one message; the rest open.
    """
    problems, paths = [], sorted(paths, key=is_project, reverse=True)
    receivers = sorted((path for path in paths if path.suffix.lower() == ".waf"), key=_numbered)
    for path in (path for path in paths if path not in receivers[1:]):
        try:
            if is_project(path):
                open_project(parent, session, path)
            elif path in receivers:
                session.add_well(well_of_runs(read_log(parent, one, ask=ask) for one in receivers))
            elif is_table(path):
                for well in _read_table(parent, path, None):
                    session.add_well(WellState(well))
            else:
                session.add_well(well_of_runs([read_log(parent, path, ask=ask)]))
            remember_file(path)
        except Cancelled:
            break
        except EcholithError as error:
            problems.append(str(error))
    if problems:
        show_problem(parent, "Can't open", "\n\n".join(problems))


def ask_and_open(parent: QWidget, session: Session, *, ask: bool = False) -> None:
    paths = ask_files(parent, "Open", f"Well logs and projects ({_LOGS} *.echolith)", several=True)
    open_files(parent, session, paths, ask=ask)


def open_demo(session: Session) -> None:
    from echolith.demo.reservoir import demo_with_oil

    session.add_well(WellState(*demo_with_oil()))


def show_findings(parent: QWidget, title: str, findings: Iterable[Finding]) -> None:
    """An import says what it assumed, if that is worth checking."""
    if doubts := [in_panel_words(finding.message) for finding in findings if finding.severity != "info"]:
        show_message(parent, QMessageBox.Icon.Information, title, "\n".join(doubts[:20]))


def current_state(session: Session) -> WellState:
    result = session.current_result()
    return WellState(result.source, result.recipe, result.horizons)


def change_well(session: Session, label: str, state: WellState) -> None:
    """Gives the well more data and shows the tracks that come with it, as one undo step."""
    before = session.current_result().source
    new = {table.kind for table in state.well.attachments if table not in before.attachments}
    renewed = [title for kind, title in _TRACK_OF.items() if kind in new]
    edit_with_tracks(session, label, renewed, well=state.well, recipe=state.recipe)


def add_runs(parent: QWidget, session: Session) -> None:
    state = before = current_state(session)
    for path in ask_files(parent, "Add run", LOGS, several=True):
        if str(path) in state.well.sources:
            raise InputError(path, "it is in this well already")
        state = add_run(state, read_log(parent, path, into=state.well))
    if state is not before:
        change_well(session, "Add run", state)


def choose_reference(parent: QWidget, session: Session) -> None:
    well = session.current_result().source
    others = {result.well.name: result for result in session.current_results() if result.source is not well}
    dialog, box = FormDialog(parent, "Normalise to a well"), combo([*others, "None"])
    dialog.add_row("Reference", box)
    if not dialog.ask():
        return
    if other := others.get(box.currentText()):
        well = add_reference(current_state(session), other).well
    else:
        well = replace(well, attachments=tuple(a for a in well.attachments if a.kind != "reference"))
    session.edit_well("Normalise to a well", well=well)
    session.report_wanted.emit("Normalisation")


def choose_offsets(parent: QWidget, session: Session) -> None:
    """Offers the other open wells, and those that the well has learned from and that are closed now."""
    state = current_state(session)
    others = [result for result in session.current_results() if result.source is not state.well]
    held = [table for table in state.well.attachments if table.kind == OFFSET]
    names = [result.well.name for result in others]
    closed = [table for table in held if offset_name(table) not in names]
    dialog, boxes = FormDialog(parent, "Learn from offset wells"), []
    for name in (*names, *map(offset_name, closed)):
        boxes.append(QCheckBox())
        boxes[-1].setChecked(not held or name in map(offset_name, held))
        dialog.add_row(name, boxes[-1])
    if not dialog.ask():
        return
    ticks = [box.isChecked() for box in boxes]
    well = with_offsets(state, compress(others, ticks)).well
    well = replace(well, attachments=(*well.attachments, *compress(closed, ticks[len(others) :])))
    recipe = state.recipe.with_value("rebuild.enabled", True) if any(ticks) else state.recipe
    change_well(session, "Learn from offset wells", WellState(well, recipe))


def why_no_offsets(session: Session) -> str:
    wells = session.project.wells
    known = len(wells) > 1 or any(state.well.attachment(OFFSET) for state in wells)
    return "" if known else "Open an offset well too."


def import_table(parent: QWidget, session: Session, kind: str) -> None:
    """The preview has shown what was assumed."""
    title = f"Import {table_kind(kind).label.lower()}"
    for path in ask_files(parent, title, TABLES):
        state = current_state(session)
        state, _ = add_table(state, kind, path, table_options(parent, path, kind, state.well))
        if kind == "tops":
            session.edit_well(title, horizons=state.horizons, well=state.well)
        else:
            change_well(session, title, state)


def load_recipe(parent: QWidget, session: Session) -> None:
    for path in ask_files(parent, "Load recipe", "Recipes (*.toml)"):
        session.edit_well("Load recipe", recipe=api.load_recipe(path))
