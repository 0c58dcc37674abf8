from openpyxl import Workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import click
from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.tops import read_tops
from echolith.ui.dialogs.table_preview import TablePreviewDialog


def preview(window, path, kind, text=None):
    if text:
        path.write_text(text)
    dialog = TablePreviewDialog(window, path, kind, "m", "A-1")
    dialog.show()
    return dialog


def pick(box, text):
    box.showPopup()
    QTest.keyClick(box.view(), Qt.Key.Key_Home)
    for _ in range(box.findText(text)):
        QTest.keyClick(box.view(), Qt.Key.Key_Down)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    assert box.currentText() == text


def test_an_unclear_time_is_settled_by_the_user(window, tmp_path):
    path = tmp_path / "shots.csv"
    dialog = preview(window, path, "checkshots", "Depth,Time\n1000,500\n2000,900\n")
    assert not dialog.accept_button.isEnabled()
    assert "one-way or two-way" in dialog.message.text()
    pick(dialog.roles[1], "Two-way time")
    assert [box.currentText() for box in dialog.units] == ["m", "ms"]
    pick(dialog.units[0], "ft")
    click(dialog.accept_button)
    assert dialog.result() == dialog.DialogCode.Accepted
    shots = read_attachment(path, "checkshots", "m", dialog.options())
    assert (shots.si("md")[0], shots.si("twt")[0]) == (304.8, 0.5)


def test_a_role_moves_to_the_column_that_is_given_it(window, tmp_path):
    path = tmp_path / "tops.csv"
    dialog = preview(window, path, "tops", "Name,Top,Base\nChalk,100,200\nSalt,200,300\n")
    pick(dialog.roles[2], "Measured depth")
    assert dialog.roles[1].currentText() == "other"
    assert [top.depth for top in read_tops(path, "m", options=dialog.options())[0]] == [200, 300]
    pick(dialog.roles[2], "other")
    assert not dialog.accept_button.isEnabled()


def test_a_log_on_another_sheet_with_no_header(window, tmp_path):
    book, path = Workbook(), tmp_path / "log.xlsx"
    book.active.append(["Notes"])
    sheet = book.create_sheet("Run 2")
    for depth in (10, 11, 12):
        sheet.append([depth * 7, depth])
    book.save(path)
    dialog = preview(window, path, "log")
    pick(dialog.sheet, "Sheet")
    assert "no rows with numbers" in dialog.message.text()
    pick(dialog.sheet, "Run 2")
    pick(dialog.roles[1], "Depth")
    assert dialog.accept_button.isEnabled()
    assert read_well(path, dialog.options()).curves[0].values.tolist() == [70, 77, 84]
