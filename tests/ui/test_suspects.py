import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driving import SHIFT, accept, answering, click, drag, press, settle, type_into
from echolith.ui.commands.suspects import suspects_of


def selected(window):
    selection = window.session.selection
    return tuple(selection.depth[selection.values > 0][[0, -1]])


def test_a_key_visits_each_suspect_interval_and_says_why(demo):
    suspects = suspects_of(demo.session.result)
    assert any("replaced" in reason for suspect in suspects for reason in suspect.reasons)
    demo.log.view.show_all()
    demo.log.setFocus()
    for index, modifiers in ((0, ()), (1, ()), (0, (SHIFT,)), (-1, (SHIFT,)), (0, ())):
        press(demo, Qt.Key.Key_J, *modifiers)
        (top, base), shown = suspects[index].span, demo.log.view.window
        assert np.allclose(selected(demo), (top, base))
        assert shown.top <= top <= base <= shown.base
        assert suspects[index].reasons[0] in demo.status.currentMessage()


def editor(window, name):
    section = window.docks.processing.reveal("condition")
    settle(window)
    return section.rows[name].editor


def test_smoothing_asks_which_logs_once_and_alters_only_those(demo):
    def also_gamma(dialog):
        click(dialog.boxes["gamma"], QPoint(6, dialog.boxes["gamma"].height() // 2))
        accept(dialog)

    before = demo.session.result
    with answering(also_gamma):
        type_into(editor(demo, "smooth").field, "2")
    type_into(editor(demo, "smooth").field, "3")
    settle(demo)
    after = demo.session.result.well
    changed = {
        curve.role
        for curve in before.well.curves
        if curve.role and not np.array_equal(curve.values, after.by_role(curve.role).values, equal_nan=True)
    }
    assert changed == {"sonic", "gamma"}


def test_a_slider_asks_when_it_is_let_go_and_cancelling_changes_nothing(demo):
    despike = editor(demo, "despike")
    middle = despike.slider.height() // 2
    with answering(lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Escape)):
        drag(despike.slider, QPoint(5, middle), QPoint(30, middle))
    settle(demo)
    assert not demo.session.recipe.values
    assert despike.slider.value() == 0


def test_filling_says_why_a_disqualified_gap_stays(demo):
    top = float(np.median(demo.session.result.well.depth))
    interval = {"top": top, "base": top + 4, "curves": ["sonic"]}
    demo.session.set_parameter("disqualify.intervals", [interval])
    settle(demo)
    empty = np.isnan(demo.session.result.well.by_role("sonic").values).sum()
    with answering(accept):
        type_into(editor(demo, "fill").field, "10")
    settle(demo)
    sonic = demo.session.result.well.by_role("sonic")
    inside = (sonic.depth >= top) & (sonic.depth <= top + 4)
    said = demo.docks.processing.reveal("condition").notes.text()
    assert np.isnan(sonic.values[inside]).all()
    assert f": {empty - np.isnan(sonic.values).sum()} samples filled" in said
    assert f": {inside.sum()} samples stay empty, because they are disqualified" in said
