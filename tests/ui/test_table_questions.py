import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from driving import answering, click, settle
from echolith.ui.commands.opening import open_files


def accept(dialog):
    click(dialog.accept_button)


def second_choice(dialog):
    QTest.keyClick(dialog.findChild(QComboBox), Qt.Key.Key_Down)
    accept(dialog)


@pytest.mark.parametrize(("answer", "names"), [(accept, ["A", "B"]), (second_choice, ["A"])])
def test_the_window_asks_for_the_depth_unit_and_the_wells(window, tmp_path, answer, names):
    (tmp_path / "two.csv").write_text("Well,MD,GR\nA,100,40\nA,101,42\nB,100,90\nB,101,95\n")
    with answering(accept, second_choice, answer):
        open_files(window, window.session, [tmp_path / "two.csv"])
    settle(window)
    wells = [state.well for state in window.session.project.wells]
    assert [(well.name, well.depth_unit) for well in wells] == [(name, "ft") for name in names]
