import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt

from driving import CTRL, at_depth, drag, hover, press, rows_in, settle, track
from echolith.methods.porosity.core import Plugs
from processing import with_table


def test_the_matrix_is_dragged_on_the_crossplot(demo):
    plot = demo.docks.by_title["Crossplot"].reveal()
    settle(demo)
    start, end = (
        plot.plot.mapFromScene(plot.box.mapViewToScene(QPointF(*place)))
        for place in ((182, 2.65), (156, 2.8))
    )
    hover(plot.plot.viewport(), start)
    drag(plot.plot.viewport(), start, end)
    values = demo.session.recipe.values
    assert (values["porosity.matrix"], values["porosity.matrix_density"]) == pytest.approx(
        (156, 2.8), rel=0.03
    )
    press(demo, Qt.Key.Key_Z, CTRL)
    assert not demo.session.recipe.values


def test_plugs_show_on_the_porosity_track_and_their_core_is_dragged(demo):
    result, depth = demo.session.result, np.arange(700, 730, 0.3)
    porosity = np.interp(depth + 1, result.well.depth, result.si["PHID"])
    demo.session.edit_well(
        "Core", well=with_table(result.source, "core", depth=("m", depth), porosity=("v/v", porosity))
    )
    demo.log.view.show(690, 0.1)
    settle(demo)
    assert demo.session.result.product(Plugs).shifts[0].shift == pytest.approx(1, abs=0.1)
    assert rows_in(track(demo, "Porosity"), "#5d4037")
    drag(track(demo, "Porosity"), at_depth(demo, 701), at_depth(demo, 704))
    assert demo.session.current_result().product(Plugs).shifts[0].shift == pytest.approx(4, abs=0.2)
