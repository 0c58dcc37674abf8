from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from driving import drag, settle, track


@pytest.mark.parametrize(
    ("title", "key", "middle"),
    [
        ("Porosity cut-off", "pay.porosity_cutoff", 0.125),
        ("Saturation cut-off", "pay.saturation_cutoff", 0.25),
    ],
)
def test_a_cutoff_is_dragged_on_its_track(demo, title, key, middle):
    session = demo.session
    session.set_parameter("saturation.rw", 0.05)
    session.set_parameter("saturation.enabled", True)
    before = session.current_result()
    offered = before.outcome("pay").tracks
    session.edit_layout("Show cut-offs", replace(session.project.layout, tracks=offered))
    settle(demo)
    body = track(demo, title)
    (level,) = body.levels
    y = int(demo.log.view.window.y_of(700.0))
    drag(body, QPoint(level.x(body.width()), y), QPoint(body.width() * 3 // 4, y))
    assert session.recipe.values[key] == pytest.approx(middle, abs=0.01)
    assert (session.current_result().si["IS_PAY"] == 1).sum() < (before.si["IS_PAY"] == 1).sum()
