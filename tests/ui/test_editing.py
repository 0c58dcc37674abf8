import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox

from driving import (
    CTRL,
    SHIFT,
    accept,
    at_depth,
    click,
    drag,
    from_context_menu,
    press,
    rows_in,
    settle,
    type_into,
)
from echolith.methods.editing.edit_rows import ACTIONS
from echolith.model.codes import Origin
from echolith.ui.dialogs.edit import EditDialog, edits_of


def body_of(window, source):
    return next(body for body in window.log.tracks.bodies if body.scene.find(source))


def choose_at(window, *entries, source="DT_COR"):
    body = body_of(window, source)
    plotted = body.scene.find(source)
    share = plotted.scale.share(np.interp(703, plotted.curve.depth, plotted.curve.values))
    from_context_menu(body, at_depth(window, 703, int(share * body.width())), *entries)
    settle(window)
    return next((dialog for dialog in window.findChildren(EditDialog) if dialog.isVisible()), None)


def begin(window, action, source="DT_COR"):
    window.log.view.show(690, 0.06)
    settle(window)
    drag(body_of(window, source), at_depth(window, 700), at_depth(window, 706), modifiers=SHIFT)
    return choose_at(window, ACTIONS[action], source=source)


def inside(window, source="DT_COR"):
    settle(window)
    result = window.session.result
    return result.values(source)[(result.well.depth > 700.3) & (result.well.depth < 705.7)]


@pytest.mark.parametrize("action", ["remove", "bridge", "smooth", "take", "rebuild", "keep"])
def test_an_edit_shows_before_it_is_accepted_and_cancel_leaves_no_trace(demo, action):
    before, steps = inside(demo), len(demo.session.history.done)
    dialog = begin(demo, action)
    assert not np.allclose(inside(demo), before, atol=0)
    assert "samples of DT_COR changed" in dialog.status.text()
    click(dialog.buttons.button(QDialogButtonBox.StandardButton.Cancel))
    assert_array_equal(inside(demo), before)
    assert (len(demo.session.history.done), demo.session.history.undone) == (steps, [])


def test_an_edit_is_marked_changed_removed_and_undone(demo):
    before, dialog = inside(demo), begin(demo, "set")
    assert not dialog.accept_button.isEnabled()
    type_into(dialog.fields["value"], "300", enter=False)
    settle(demo)
    accept(dialog)
    assert_allclose(inside(demo), 300e-6)
    assert at_depth(demo, 703).y() in rows_in(body_of(demo, "DT_COR"), "#b87d00", 3)
    dialog = choose_at(demo, "Change edit 1: set")
    type_into(dialog.fields["value"], "350", enter=False)
    settle(demo)
    accept(dialog)
    assert_allclose(inside(demo), 350e-6)
    choose_at(demo, "Remove edit 1: set")
    assert_array_equal(inside(demo), before)
    for expected in (350e-6, 300e-6, before):
        press(demo, Qt.Key.Key_Z, CTRL)
        assert_allclose(inside(demo), expected)


def test_the_sonic_is_redrawn_with_the_mouse(demo):
    dialog, body = begin(demo, "redraw"), body_of(demo, "DT_COR")
    for x in (20, 60):
        drag(body, at_depth(demo, 700.2, x), at_depth(demo, 705.9, x))
    settle(demo)
    accept(dialog)
    drawn = body.scene.find("DT_COR").scale.value_at(60 / body.width())
    assert_allclose(inside(demo) * 1e6, drawn, rtol=1e-4)
    assert set(inside(demo, "DT_FROM")) == {Origin.EDITED_BY_HAND}
    assert demo.log.tracks.bodies[0]._tools.pen is None


def test_another_log_is_scaled_and_despiked_over_its_recording(demo):
    before, dialog = inside(demo, "gamma"), begin(demo, "scale", "gamma")
    type_into(dialog.fields["factor"], "0.5", enter=False)
    settle(demo)
    accept(dialog)
    assert_allclose(inside(demo, "gamma"), before / 2)
    assert any(plotted.is_recording for plotted in body_of(demo, "gamma").scene.plotted)
    accept(begin(demo, "despike", "gamma"))
    assert [(edit.curve, edit.action) for edit in edits_of(demo.session)] == [
        ("gamma", "scale"),
        ("gamma", "despike"),
    ]


def test_undo_during_a_preview_ends_it(demo):
    dialog = begin(demo, "remove")
    demo.session.undo()
    assert not dialog.isVisible()
    assert not edits_of(demo.session)
