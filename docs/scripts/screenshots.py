"""Makes the manual's screenshots from the example files: `python docs/scripts/screenshots.py`."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

from examples import blocks, prepare_files, run_commands, run_python
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from echolith import api
from echolith.demo.reservoir import demo_with_oil
from echolith.model.project import WellState
from echolith.model.recipe import Recipe
from echolith.ui.application import prepare
from echolith.ui.main_window import MainWindow
from echolith.ui.room.workspaces import DESKS
from echolith.ui.zones.dialog import ZoneDialog

IMAGES = Path(__file__).resolve().parents[1] / "images"
SONIC, INTERPRETATION, TIE = DESKS


def save(widget: QWidget, name: str) -> None:
    QTest.qWait(600)
    widget.grab().save(str(IMAGES / f"{name}.png"))


def save_reduced(plot: Path, name: str) -> None:
    """A plot is drawn finely enough to print."""
    picture = QImage(plot).scaledToWidth(1100, Qt.TransformationMode.SmoothTransformation)
    picture.save(str(IMAGES / f"{name}.png"))


@contextmanager
def window_on(*wells: WellState, size: tuple[int, int] = (1560, 860)) -> Iterator[MainWindow]:
    """Each window has a user folder of its own, so that it inherits no docks."""
    with tempfile.TemporaryDirectory() as home:
        os.environ["ECHOLITH_HOME"] = home
        window = MainWindow()
        window.resize(*size)
        for well in wells:
            window.session.add_well(well)
        window.show()
        window.session.calculator.settle()
        QTest.qWait(300)
        yield window
        window.session.saved = window.session.project
        window.close()


def opened(name: str, recipe: Recipe | None = None, **tables: str) -> WellState:
    state = api.open_well(f"wells/{name}.las", **tables)
    return WellState(state.well, recipe or state.recipe, state.horizons)


def demo() -> None:
    with window_on(WellState(*demo_with_oil()), size=(1920, 1000)) as window:
        save(window, "first-well")
        docks = window.docks.by_title
        docks["Processing"].hide()
        window.removeDockWidget(docks["To check"])
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, docks["To check"])
        docks["To check"].show()
        window.resizeDocks([docks["Crossplot"]], [440], Qt.Orientation.Horizontal)
        window.resizeDocks([docks["Crossplot"], docks["To check"]], [580, 320], Qt.Orientation.Vertical)
        window.session.move_cursor(670.0)
        save(window, "demo")


def old_log() -> None:
    with window_on(opened("old", Recipe({"tool.diameter": "70mm"}))) as window:
        window.view.show_range(855, 905)
        save(window, "old-log")


def modern_sonic() -> None:
    with window_on(opened("modern"), size=(1400, 640)) as window:
        window.view.show_range(692, 775)
        save(window.log, "skips")
    well = opened("modern", tops="tops.csv", checkshots="checkshots.csv", seismic="seismic.sgy")
    with window_on(well, size=(1200, 760)) as window:
        window.use_desk(TIE)
        window.docks.title_bars["Reports"].fill.click()
        save(window.docks.by_title["Reports"], "tie")


def pay() -> None:
    well = opened("modern", api.load_recipe("recipe.toml"), tops="tops.csv", core="core.csv")
    with window_on(well, size=(1700, 1000)) as window:
        window.use_desk(INTERPRETATION)
        window.docks.show_report("Reservoir summary")
        window.docks.processing.reveal("saturation")
        QTest.qWait(300)
        window.view.show_range(640, 725)
        save(window, "pay")
        dialog = ZoneDialog(window, window.session)
        dialog.resize(1000, 400)
        dialog.show()
        save(dialog, "zones")
        dialog.close()
    with window_on(well, size=(1000, 660)) as window:
        window.use_desk(INTERPRETATION)
        window.docks.title_bars["Crossplot"].fill.click()
        save(window.docks.by_title["Crossplot"], "crossplot")


def correlation() -> None:
    wells = opened("old", tops="tops.csv"), opened("modern", tops="tops.csv"), opened("east")
    with window_on(*wells) as window:
        window.session.show_well(window.session.project.wells[1].key)
        window.correlate(True)
        QTest.qWait(500)
        QTimer.singleShot(300, lambda: QApplication.activeModalWidget().accept_button.click())
        QTest.mouseClick(window.correlation.buttons["Suggest picks…"], Qt.MouseButton.LeftButton)
        save(window, "correlate")


def plots(folder: Path) -> None:
    run_commands("archive", folder)
    save_reduced(folder / "corrected/modern.png", "archive")
    run_python("\n".join(blocks("python", "python")), folder).check_returncode()
    save_reduced(folder / "reservoir.png", "python")


def main() -> None:
    prepare(QApplication(["echolith", "-platform", "offscreen"]))
    with tempfile.TemporaryDirectory() as parent:
        os.environ["ECHOLITH_HOME"] = parent
        folder = prepare_files(Path(parent))
        plots(folder)
        with chdir(folder):
            for scene in (demo, old_log, modern_sonic, pay, correlation):
                scene()


if __name__ == "__main__":
    main()
