"""No text of a dock, dialog, track or page is cut, or lies over other text, on a small or large screen."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QScreen
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QFileDialog,
    QLabel,
    QTabBar,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from binary_samples import two_frame_dlis
from cut_text import faults_in, painted_faults, painted_text
from driving import file_named, settle
from echolith.bundled import RESOURCES
from echolith.demo.reservoir import demo_with_oil
from echolith.formats.traces.segy import write_trace
from echolith.methods.editing.edit_rows import ACTIONS, Edit
from echolith.model.display.plot import PlotOptions
from echolith.model.display.table import Table
from echolith.model.horizons import Horizon
from echolith.model.project import WellState
from echolith.pipeline.catalogue import all_specs, all_steps
from echolith.pipeline.rows import Rows
from echolith.ui.dialogs.curve_style import CurveStyleDialog
from echolith.ui.dialogs.rows import RowsDialog
from echolith.ui.figures.table_view import TableView
from echolith.ui.panels.which_logs import WhichLogs
from echolith.ui.room.workspaces import DESKS
from echolith.ui.tracks.editing import open_edit
from echolith.ui.tracks.sheet import Sheet

SIZES = [(1366, 768), (1920, 1080)]
LONG_NAME = "Lower Volpriehausen Sandstone Member"
# They write a file, or read one without a question.
_NO_DIALOG_OF_OURS = ("save_as", "save_recipe", "load_recipe")


@pytest.fixture
def crowded(window):
    """The demo well with its oil and core, a long zone name and a thin zone."""
    state = WellState(*demo_with_oil())
    first, *others = state.horizons
    long, thin = Horizon(LONG_NAME, first.depth + 30), Horizon("Ash", others[0].depth - 0.5)
    horizons = (first, long, thin, *others)
    window.session.add_well(replace(state, horizons=horizons))
    settle(window)
    return window


def laid_out(window):
    for _ in range(3):
        settle(window)


def test_the_walk_sees_cut_and_overlapping_labels(qtbot):
    root = QWidget()
    qtbot.addWidget(root)
    QLabel("Export curves", root).setGeometry(0, 0, 30, 20)
    QLabel("Print", root).setGeometry(20, 0, 90, 20)
    root.show()
    assert faults_in(root) == ["cut: Export curves", "overlap: Export curves / Print"]


def test_the_walk_sees_cut_cells_and_headings(qtbot):
    table = QTableWidget(1, 2)
    qtbot.addWidget(table)
    table.setHorizontalHeaderLabels(["Permeability", "Top"])
    table.setColumnWidth(0, 40)
    for column, text in enumerate(("corrected", "650.00")):
        table.setItem(0, column, QTableWidgetItem(text))
    table.show()
    assert faults_in(table) == ["cut cell: corrected", "cut heading: Permeability"]


def test_the_walk_sees_cut_and_overlapping_paint(qapp):
    image, left = QImage(200, 100, QImage.Format.Format_RGB32), Qt.AlignmentFlag.AlignLeft
    with painted_text() as found, QPainter(image) as painter:
        painter.drawText(QRectF(0, 0, 200, 20), left, "core 1")
        painter.drawText(QRectF(9, 4, 190, 20), left, "core 2")
        painter.drawText(QRectF(0, 30, 200, 20), left, "casing s…")
        painter.drawText(QRectF(0, 60, 20, 20), left, "narrow")
        painter.drawText(QRectF(0, 92, 200, 20), left, "Halved")
    assert painted_faults(found) == [
        "cut: casing s…",
        "cut: narrow",
        "cut: Halved",
        "overlap: core 1 / core 2",
    ]


def test_a_column_has_room_for_the_long_numbers_far_down_a_table(qtbot):
    view = TableView(Table("Survey", ("Z [m]", "N"), [(20.0 * row, row) for row in range(60)]))
    qtbot.addWidget(view)
    view.resize(300, 100)
    view.show()
    assert not faults_in(view)


def test_the_curve_list_shows_readings_in_words_whole(demo):
    tree = demo.docks.by_title["Wells and curves"].reveal()
    demo.session.move_cursor(900.0)
    laid_out(demo)
    for name, words in (("DT_FROM", "corrected"), ("PHI_FROM", "evaporite or coal")):
        tree.scrollToItem(tree.items_by_name[name])
        with painted_text() as found:
            tree.grab()
        assert words in [one.text for one in found if not one.cut]


@pytest.mark.parametrize("size", SIZES)
def test_every_dock_workspace_plot_and_report_fits_its_text(crowded, size):
    window, docks, faults = crowded, crowded.docks, []

    def inspect(where, widget):
        laid_out(window)
        faults.extend(f"{where}: {fault}" for fault in faults_in(widget))

    window.resize(*size)
    docks.reset()
    docks.processing.choose_zone(LONG_NAME)
    depth = window.session.result.well.depth
    window.session.move_cursor(float(depth[len(depth) * 4 // 5]))
    for title, dock in docks.by_title.items():
        dock.reveal()
        inspect(title, dock)
    assert (window.width(), window.height()) == size
    for bar in window.findChildren(QTabBar):
        assert bar.visibleRegion().isEmpty() or bar.tabRect(bar.count() - 1).right() <= bar.width()
    docks.processing.choose_zone(None)
    for title in dict.fromkeys(title for step in all_steps() for title in step.reports):
        inspect(title, docks.show_report(title))
    docks.by_title["Reports"].hide()
    crossplot = docks.by_title["Crossplot"].reveal()
    for preset in range(crossplot.controls.preset.count()):
        crossplot.controls.preset.setCurrentIndex(preset)
        inspect(crossplot.controls.preset.currentText(), crossplot)
    for desk in DESKS:
        window.use_desk(desk)
        inspect(desk.title, window)
    window.session.add_well(replace(WellState(*demo_with_oil()), horizons=window.session.horizons))
    window.correlate(True)
    inspect("Correlation", window)
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("desk", DESKS, ids=lambda desk: desk.title)
def test_the_printed_page_fits_its_text_and_names_every_zone(crowded, desk):
    crowded.use_desk(desk)
    settle(crowded)
    result, faults, texts = crowded.session.result, [], set()
    sheet = Sheet(result, crowded.session.project.layout, PlotOptions(paper="A4"))
    for page in sheet.pages:
        image = QImage(int(sheet.width), int(page.height), QImage.Format.Format_RGB32)
        with painted_text() as found, QPainter(image) as painter:
            sheet.paint(painter, page, 1.0, vector=False)
        faults += painted_faults(found)
        texts |= {one.text for one in found}
    assert not faults, "\n".join(faults)
    assert {horizon.name for horizon in result.horizons} <= texts


@contextmanager
def inspecting_dialogs(size, files):
    """Gives the faults by title. A file chooser gets the next of `files`; every other dialog is cancelled."""
    seen = {}

    def inspect():
        for dialog in QApplication.topLevelWidgets():
            if (
                not isinstance(dialog, QDialog)
                or not dialog.isVisible()
                or dialog.inherits("QProgressDialog")
            ):
                continue
            if isinstance(dialog, QFileDialog) and files:
                file_named(files.pop())(dialog)
                continue
            if not isinstance(dialog, QFileDialog):
                faults = seen.setdefault(dialog.windowTitle(), [])
                faults += faults_in(dialog)
                if dialog.width() > size[0] or dialog.height() > size[1]:
                    faults.append("larger than the screen")
            dialog.reject()

    timer = QTimer(interval=10)
    timer.timeout.connect(inspect)
    timer.start()
    try:
        yield seen, inspect
    finally:
        timer.stop()


def files_to_choose(folder):
    """By command. Any other that asks for a file gets a table."""
    np.save(folder / "waves.npy", np.zeros((4, 2, 64), np.float32))
    write_trace(folder / "line.sgy", np.arange(50) * 0.004, np.zeros(50), "Line")
    one_trace = (folder / "line.sgy").read_bytes()
    (folder / "line.sgy").write_bytes(one_trace + one_trace[3600:])
    (folder / "logs.csv").write_text("Depth,Gamma ray,Compressional slowness\n100,50,80\n101,60,81\n")
    return {
        "open": folder / "waves.npy",
        "open_with_options": two_frame_dlis(folder),
        "add_run": folder / "logs.csv",
        "import_tops": RESOURCES / "examples" / "leba_horizons.csv",
        "import_trace": folder / "line.sgy",
    }


def dialogs_outside_the_menus(window):
    """Opens each in turn."""
    session, body = (
        window.session,
        next(body for body in window.log.tracks.bodies if body.scene.title == "Sonic"),
    )
    yield CurveStyleDialog(window, session, body.scene, body.scene.plotted[0]).open()
    yield WhichLogs(window, session, "Despike").open()
    for spec in all_specs().values():
        if isinstance(spec, Rows):
            yield RowsDialog(window, spec, (), session.units).open()
    for action in ACTIONS:
        yield open_edit(window.log.tools, body, Edit("sonic", 700.0, 705.0, action))


def test_every_dialog_fits_its_text_and_the_smaller_screen(crowded, tmp_path, monkeypatch):
    """A dialog has the same size on either screen."""
    monkeypatch.setattr(QScreen, "availableSize", lambda _: QSize(*SIZES[0]))
    window, files, waiting = crowded, files_to_choose(tmp_path), []
    window.session.add_well(WellState(replace(window.session.state.well, name="Offset")))
    window.session.show_well(window.session.project.wells[0].key)
    settle(window)
    with inspecting_dialogs(SIZES[0], waiting) as (seen, inspect):
        for key, action in window.menus.actions.by_key.items():
            asks = action.text().endswith("…") or key in ("about", "load_report")
            if asks and action.isEnabled() and key not in _NO_DIALOG_OF_OURS:
                reads = key.startswith(("open", "import_", "add_run"))
                waiting[:] = [files.get(key, RESOURCES / "examples" / "lebork_checkshots.csv")] * reads
                action.trigger()
                settle(window)
                inspect()
        for _ in dialogs_outside_the_menus(window):
            QApplication.processEvents()
            inspect()
    behind_choosers = {
        "Depths of waves.npy",
        "Import seismic trace",
        f"Open {files['open_with_options'].name}",
    }
    assert behind_choosers <= set(seen)
    assert sum(title.endswith(".csv") for title in seen) >= 8
    assert len(seen) >= 40
    assert not {title: faults for title, faults in seen.items() if faults}
