"""Commands over many wells."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QMessageBox, QWidget

from echolith.api.assembly import add_field_tops
from echolith.errors import InputError
from echolith.formats.tables.tops import read_field_tops
from echolith.formats.tables.wells import known_well
from echolith.model.display.plot import PlotOptions
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.model.well import Well
from echolith.pipeline.catalogue import copied_to
from echolith.ui.commands.opening import TABLES, show_findings, table_options
from echolith.ui.dialogs.prompts import FormDialog, ask_files, folder_field
from echolith.ui.headless import draw
from echolith.ui.jobs import run_job
from echolith.ui.session import Session
from echolith.ui.text import caption, show_message
from echolith.ui.widgets import check_box, combo

_MOST_CAUSES = 12


def why_one_well(session: Session) -> str:
    return "" if len(session.project.wells) > 1 else "Open a second well first."


def copy_recipe(parent: QWidget, session: Session) -> None:
    dialog, wells = FormDialog(parent, "Copy recipe to other wells", "Copy"), session.project.wells
    dialog.form.addRow(
        caption("Each well keeps what has depths: its casing shoe, paint, knees and the like.")
    )
    boxes = {s.key: check_box(s.well.name, True) for s in wells if s.key != session.active}
    for box in boxes.values():
        dialog.form.addRow(box)
    if dialog.ask():
        chosen = {key for key, box in boxes.items() if box.isChecked()}
        copies = (
            replace(s, recipe=copied_to(s.recipe, session.recipe)) if s.key in chosen else s for s in wells
        )
        session.edit("Copy recipe", replace(session.project, wells=tuple(copies)))


def _well_to_preview(session: Session, path: Path) -> Well:
    """The preview refuses a table that lacks its well, and this one need not have the well on show."""
    states = sorted(session.project.wells, key=lambda state: state.key != session.active)
    for state in states:
        with suppress(InputError):
            if read_field_tops(path, state.well.depth_unit, known_well(state.well))[0]:
                return state.well
    return states[0].well


def import_field_tops(parent: QWidget, session: Session) -> None:
    title = "Import tops for all wells"
    for path in ask_files(parent, title, TABLES):
        options = table_options(parent, path, "tops", _well_to_preview(session, path))
        wells, findings = [], list[Finding]()
        for state in session.project.wells:
            with_tops, found = add_field_tops(state, path, options)
            wells.append(with_tops)
            findings += found
        changed = [new.well.name for new, old in zip(wells, session.project.wells, strict=True) if new != old]
        session.edit(title, replace(session.project, wells=tuple(wells)))
        message = f"Tops were imported for {', '.join(changed) or 'no well'}."
        action = "If a well is missing, check its name in the table."
        findings.append(Finding("warning", message, code="tops.imported", action=action))
        show_findings(parent, title, dict.fromkeys(findings))


def _typed_folder(field: QLineEdit) -> Path:
    """Windows' Copy as path adds quotes, and no shell is there to expand a ~."""
    return Path(os.path.expanduser(field.text().strip().strip('"')))


def save_examples(parent: QWidget) -> Path | None:
    from echolith.demo.files import write_examples

    dialog = FormDialog(parent, "Save the manual's files", "Save")
    folder = QLineEdit(str(Path.home() / "echolith-examples"))
    dialog.add_row("Folder", folder_field(folder))
    if not dialog.ask():
        return None
    write_examples(target := _typed_folder(folder))
    return target


def process_folder(parent: QWidget, session: Session) -> None:
    from echolith.batch.folder import run_batch, tally
    from echolith.batch.job import Plots, Settings
    from echolith.batch.summary import SUMMARY

    title = "Process a folder"
    dialog, source, target, plots = (
        FormDialog(parent, title, "Run"),
        QLineEdit(),
        QLineEdit(),
        combo(["none", "pdf", "png", "svg"]),
    )
    for label, field in (
        ("Wells in", folder_field(source)),
        ("Write to", folder_field(target)),
        ("Plots", plots),
    ):
        dialog.add_row(label, field)
    overwrite = check_box("Replace other files", False)
    overwrite.setToolTip("Also replace files of the same name that no batch wrote, or that were edited")
    dialog.form.addRow("", overwrite)
    recipe = (
        "This well's recipe is used, without its depths." if session.state else "The default recipe is used."
    )
    dialog.form.addRow(caption(f"{recipe} Wells that are already done are passed over."))
    dialog.accept_button.setEnabled(False)
    for field in (source, target):
        field.textChanged.connect(
            lambda: dialog.accept_button.setEnabled(bool(source.text() and target.text()))
        )
    if not dialog.ask():
        return
    units, folders = session.project.units, (_typed_folder(source), _typed_folder(target))
    drawn = Plots(f".{plots.currentText()}", session.project.layout, PlotOptions(units=units), draw)
    settings = Settings(
        copied_to(Recipe(), session.recipe),
        units,
        None,
        drawn if plots.currentIndex() else None,
        overwrite.isChecked(),
    )
    outcomes = run_job(parent, "Processing wells…", lambda progress: run_batch(*folders, settings, progress))
    causes = [outcome.cause for outcome in outcomes if outcome.cause][:_MOST_CAUSES]
    icon = QMessageBox.Icon.Warning if causes else QMessageBox.Icon.Information
    show_message(parent, icon, title, "\n".join([f"{tally(outcomes)}. See {folders[1] / SUMMARY}.", *causes]))
