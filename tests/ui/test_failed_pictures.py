from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage, QImageWriter

from driving import messages
from echolith.errors import InputError
from echolith.formats import read_well
from echolith.formats.saved.layout_file import default_layout
from echolith.model.display.plot import PlotOptions
from echolith.ui.actions import reporting
from echolith.ui.headless import draw, draw_report
from echolith.ui.jobs import run_job
from processing import processed


def test_a_control_character_leaves_an_svg_well_formed(qapp, demo_las, tmp_path):
    well = replace(read_well(demo_las), name="Odd\x01\x1b\uffff<&")
    draw(processed(well), default_layout(), PlotOptions(), tmp_path / "log.svg")
    draw_report(well.name, [], tmp_path / "report.svg")
    for path in tmp_path.iterdir():
        assert "Odd" in "".join(ElementTree.parse(path).getroot().itertext())


def test_a_picture_that_qt_did_not_finish_replaces_nothing(qapp, tmp_path, monkeypatch):
    (path := tmp_path / "a.png").write_text("old")
    monkeypatch.setattr(QImageWriter, "write", lambda *_: False)
    with pytest.raises(InputError, match="memory"):
        draw_report("A", [], path)
    monkeypatch.setattr(QImage, "isNull", lambda _: True)
    with pytest.raises(MemoryError):
        draw_report("A", [], path)
    assert path.read_text() == "old"


def test_the_window_says_that_memory_ran_out(window):
    with reporting(window, "Export"):
        run_job(window, "Writing", lambda _: bytes(1 << 60))
    assert "not enough memory" in " ".join(messages(window))
