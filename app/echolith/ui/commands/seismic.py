"""Velocity surveys and seismic traces, into and out of the window."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QSpinBox, QWidget

from echolith.api.assembly import add_trace
from echolith.bundled import RESOURCES
from echolith.formats.tables.attachments import read_velocity_survey
from echolith.formats.traces.segy import count_traces, write_trace
from echolith.model.project import WellState
from echolith.model.well import Well
from echolith.ui.commands.opening import TABLES, change_well, current_state, show_findings, table_options
from echolith.ui.dialogs.prompts import FormDialog, ask_files, ask_target
from echolith.ui.offers import offered_tracks
from echolith.ui.session import Session


def _add_survey(session: Session, well: Well) -> None:
    session.add_well(WellState(well))
    clean, tracks = not session.unsaved, [track for track in offered_tracks(session) if track.title != "TVD"]
    session.edit_layout("Add tracks", session.project.layout.with_offered(tracks))
    if clean:
        session.mark_saved(session.project, session.path)


def open_survey(parent: QWidget, session: Session) -> None:
    for path in ask_files(parent, "Open a velocity survey", TABLES):
        _add_survey(session, read_velocity_survey(path, table_options(parent, path, "checkshots", None)))


def open_lebork(session: Session) -> None:
    well = read_velocity_survey(RESOURCES / "examples" / "lebork_checkshots.csv")
    _add_survey(session, replace(well, name="Lębork IG 1"))


def import_trace(parent: QWidget, session: Session) -> None:
    title = "Import seismic trace"
    for path in ask_files(parent, title, "SEG-Y (*.sgy *.segy)"):
        number = 1
        if (count := count_traces(path)) > 1:
            dialog, box = (
                FormDialog(parent, title),
                QSpinBox(minimum=1, maximum=count, value=(count + 1) // 2),
            )
            dialog.add_row(f"Trace at the well, of {count}", box)
            if not dialog.ask():
                return
            number = box.value()
        state, findings = add_trace(current_state(session), path, number)
        change_well(session, title, state)
        session.report_wanted.emit("Synthetic")
        show_findings(parent, title, findings)


def why_no_synthetic(session: Session) -> str:
    made = session.result is not None and "SYNTH" in session.result.derived
    return "" if made else "Switch on Synthetic, under Seismic in the processing panel."


def export_synthetic(parent: QWidget, session: Session) -> Path | None:
    from echolith.methods.seismic.synthetic_report import synthetic_of

    result = session.current_result()
    synthetic, name = synthetic_of(result), result.well.name
    if path := ask_target(parent, "Export synthetic", f"{name}_synthetic", {".sgy": "SEG-Y"}):
        write_trace(path, synthetic.time, synthetic.trace, name, session.input_files)
    return path
