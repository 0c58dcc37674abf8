import logging.handlers
import os
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

pytest_plugins = ["no_skips"]

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keeps settings, aliases, logs and autosaves away from the user's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ECHOLITH_HOME", str(home))
    return home


@pytest.fixture(autouse=True)
def failed_steps():
    """The engine turns a step's exception into a finding. A test that expects one must take it from here."""
    handler = logging.handlers.BufferingHandler(10_000)
    engine = logging.getLogger("echolith.pipeline")
    engine.addHandler(handler)
    yield handler.buffer
    engine.removeHandler(handler)
    for record in handler.buffer:
        raise record.exc_info[1]


@pytest.fixture
def new_window(qapp, qtbot):
    """Opens empty main windows. An exception in Qt's loop fails the test."""
    from PySide6.QtCore import QEvent

    from echolith.ui.application import prepare
    from echolith.ui.main_window import MainWindow

    prepare(qapp)
    windows = []

    def make():
        windows.append(window := MainWindow())
        window.resize(1366, 740)
        window.show()
        qtbot.waitExposed(window)
        qtbot.wait(1)
        return window

    yield make
    for window in windows:
        window.session.saved = window.session.project
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def demo(window):
    """The window on the demo well, without its oil, core and recipe."""
    from driving import settle
    from echolith.demo.well import demo_well
    from echolith.model.project import WellState

    window.session.add_well(WellState(*demo_well()))
    settle(window)
    return window


@pytest.fixture(scope="session")
def demo_las(tmp_path_factory):
    """The demo well's input curves as a file."""
    from echolith.demo.well import demo_well
    from echolith.formats import write_export
    from echolith.model.export import Export

    well, path = demo_well()[0], tmp_path_factory.mktemp("wells") / "demo.las"
    write_export(Export(well, well.depth, "m", well.curves), path)
    return path


@pytest.fixture(scope="session")
def tasks():
    """The manual's own script for running the examples on its task pages."""
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "docs/scripts/examples.py")))


@pytest.fixture
def examples(tasks, tmp_path):
    """The folder that a reader of the tasks works in."""
    return tasks.prepare_files(tmp_path)
