"""Writing curves, plots, tops and recipes from the window. Each gives back the file it wrote."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from echolith.formats import write_export
from echolith.formats.saved.recipe_file import write_recipe
from echolith.formats.tables.tops import write_tops
from echolith.ui.dialogs.export import ExportDialog
from echolith.ui.dialogs.plot import PlotDialog
from echolith.ui.dialogs.prompts import ask_target
from echolith.ui.jobs import run_job
from echolith.ui.session import Session
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.plot_file import PLOT_FILES, write_plot

_CURVE_FILES = {".las": "LAS 2.0", ".csv": "CSV", ".xlsx": "Excel workbook"}


def export_curves(parent: QWidget, session: Session, window: DepthWindow) -> Path | None:
    dialog = ExportDialog(parent, session, window)
    if not dialog.ask():
        return None
    export, inputs = dialog.export(), session.input_files
    if path := ask_target(parent, "Export curves", f"{export.well.name}_corrected", _CURVE_FILES):
        run_job(
            parent, f"Writing {path.name}…", lambda _: write_export(export, path, inputs), cancellable=False
        )
    return path


def print_plot(parent: QWidget, session: Session, window: DepthWindow) -> Path | None:
    dialog = PlotDialog(parent, session, window)
    if not dialog.ask():
        return None
    options, result, layout = dialog.options(), session.current_result(), session.project.layout
    inputs = session.input_files
    if path := ask_target(parent, "Print", result.well.name, PLOT_FILES):
        run_job(
            parent,
            f"Drawing {path.name}…",
            lambda progress: write_plot(result, layout, options, path, progress, inputs),
        )
    return path


def export_tops(parent: QWidget, session: Session) -> Path | None:
    if path := ask_target(
        parent, "Export tops", f"{session.current_result().well.name}_tops", {".csv": "CSV"}
    ):
        write_tops(session.horizons, path, session.units.depth, session.input_files)
    return path


def save_recipe(parent: QWidget, session: Session) -> Path | None:
    if path := ask_target(parent, "Save recipe", "recipe", {".toml": "Recipe"}):
        write_recipe(session.recipe, path)
    return path
