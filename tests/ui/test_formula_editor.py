import numpy as np
from numpy.testing import assert_allclose
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import accept, answering, click, from_menu, settle, track, wait_until


def test_a_formula_is_completed_corrected_previewed_and_shown(demo):
    def write(dialog):
        field, popup = dialog.expression, dialog.expression.completer.popup()
        QTest.keyClicks(dialog.name, "TWICE")
        QTest.keyClicks(field, "2*gam")
        assert popup.isVisible()
        QTest.keyClick(popup, Qt.Key.Key_Return)
        assert field.toPlainText() == "2*gamma"
        QTest.keyClicks(field, " + QQ")
        wait_until(lambda: "no curve QQ" in dialog.problem.text())
        assert [mark.cursor.selectedText() for mark in field.extraSelections()] == ["QQ"]
        for _ in "QQ":
            QTest.keyClick(field, Qt.Key.Key_Backspace)
        wait_until(lambda: not dialog.accept_button.isEnabled())
        QTest.keyClicks(field, "1")
        wait_until(dialog.summary.text)
        assert_allclose(np.nanmax(dialog.line.xData), 2 * np.nanmax(gamma) + 1)
        accept(dialog)

    gamma = demo.session.result.values("gamma")
    with answering(write):
        from_menu(demo, "Process", "Formulas")
    settle(demo)
    assert_allclose(demo.session.result.values("TWICE"), 2 * gamma + 1)
    assert track(demo, "TWICE (formula)").isVisible()
    demo.session.undo()
    assert "formulas.curves" not in demo.session.recipe.values


def test_the_panel_opens_the_editor_which_refuses_a_circle(demo):
    def write(dialog):
        for name, text in (("X1", "X2 "), ("X2", "X1 ")):
            QTest.keyClicks(dialog.name, name)
            QTest.keyClicks(dialog.expression, text)
            click(dialog.add_button)
        assert "X1 uses X2" in dialog.problem.text()
        assert not dialog.accept_button.isEnabled()
        dialog.reject()

    section = demo.docks.processing.reveal("formulas")
    settle(demo)
    with answering(write):
        click(section.rows["curves"].editor.button)
    assert "formulas.curves" not in demo.session.recipe.values
