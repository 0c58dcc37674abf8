"""Makes the manual's screenshots from the demo well: `python docs/scripts/screenshots.py`."""

import os
import tempfile
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from echolith.formats.saved.layout_file import find_layout
from echolith.ui.application import prepare
from echolith.ui.commands.opening import open_demo
from echolith.ui.main_window import MainWindow

IMAGES = Path(__file__).parents[1] / "images"


def save(widget: QWidget, name: str) -> None:
    QTest.qWait(500)
    widget.grab().save(str(IMAGES / f"{name}.png"))


def main() -> None:
    application = QApplication(["echolith", "-platform", "offscreen"])
    prepare(application)
    window = MainWindow()
    window.resize(1600, 900)
    open_demo(window.session)
    window.show()
    window.session.calculator.settle()
    window.session.move_cursor(861.0)
    save(window, "demo")
    session = window.session
    session.move_cursor(None)
    session.edit_layout("Layout", find_layout("Seismic"))
    for step in ("layers", "synthetic"):
        window.docks.processing.reveal(step).switch.click()
    window.docks.show_report("Reflectors")
    save(window, "seismic")
    session.saved = session.project
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["ECHOLITH_HOME"] = home
        main()
