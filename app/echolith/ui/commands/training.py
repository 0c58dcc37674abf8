"""Trains a lithology model on the open wells, and puts it to use."""

from dataclasses import replace

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from echolith.formats.saved.classifier_file import write_classifier
from echolith.methods.lithology.learned import with_model
from echolith.methods.lithology.training import Training, from_curve, from_painting, train
from echolith.ui.dialogs.prompts import FormDialog, ask_target
from echolith.ui.figures.table_view import TableView
from echolith.ui.jobs import run_job
from echolith.ui.session import Session
from echolith.ui.text import caption, plain_label
from echolith.ui.widgets import combo

_TITLE, _PAINTED = "Train lithology", "Painted intervals"


def _wanted(parent: QWidget, found: Training) -> bool:
    dialog = FormDialog(parent, _TITLE, "Save and use")
    dialog.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText("Discard")
    dialog.form.addRow(plain_label(found.model.summary, wrap=True))
    dialog.form.addRow(caption("It will classify every open well. Paint stays, and Undo takes it back."))
    if found.confusion is not None:
        dialog.form.addRow(
            caption("Samples of held-out wells: a row for each label, a column for each answer.")
        )
        dialog.form.addRow(table := TableView(found.table))
        table.setMinimumSize(min(table.horizontalHeader().length() + 24, 1100), 260)
    return dialog.ask()


def train_model(parent: QWidget, session: Session) -> None:
    results = session.current_results()
    names = dict.fromkeys(curve.name for result in results for curve in result.well.curves if not curve.role)
    dialog, labels = FormDialog(parent, _TITLE, "Train"), combo([_PAINTED, *names])
    dialog.add_row("Labels", labels)
    dialog.form.addRow(caption("Every open well that has these labels is used. Paint is under Lithology."))
    if not dialog.ask():
        return
    chosen, class_names = labels.currentText(), None
    if labels.currentIndex():
        examples = [from_curve(result, chosen) for result in results if result.well.curve(chosen)]
    else:
        examples, class_names = from_painting(results)
    found = run_job(parent, "Training…", lambda progress: train(examples, class_names, progress))
    if _wanted(parent, found) and (
        path := ask_target(parent, "Save model", "lithology", {".npz": "Lithology model"})
    ):
        # An earlier model may be replaced: the project has its own copy of that.
        sources = [source for state in session.project.wells for source in state.well.sources]
        write_classifier(found.model, path, sources)
        wells = tuple(replace(s, recipe=with_model(s.recipe, str(path))) for s in session.project.wells)
        session.edit("Use the trained model", replace(session.project, wells=wells))
        session.current_results()
