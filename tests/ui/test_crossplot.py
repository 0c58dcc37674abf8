import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from driving import (
    SHIFT,
    accept,
    answering,
    at_depth,
    button,
    choose,
    click,
    drag,
    file_named,
    from_menu,
    hover,
    pixels,
    settle,
    track,
    typed,
    use_tool,
)
from echolith.ui.commands.opening import open_demo


@pytest.fixture
def crossplot(demo):
    content = demo.docks.by_title["Crossplot"].reveal()
    QTest.qWait(20)
    return content


def on_plot(crossplot, *points):
    return [crossplot.plot.mapFromScene(crossplot.box.mapViewToScene(QPointF(*point))) for point in points]


def test_a_lasso_round_halite_highlights_the_salt(demo, crossplot):
    before = pixels(track(demo, "Depth"))
    drag(crossplot.plot.viewport(), *on_plot(crossplot, (190, 1.95), (245, 1.95), (245, 2.15), (190, 2.15)))
    selected = demo.session.selection.depth[demo.session.selection.values == 1]
    assert len(selected) > 400
    assert (selected.min(), selected.max()) == pytest.approx((840, 892), abs=2)
    changed = np.flatnonzero((pixels(track(demo, "Depth")) != before).any(axis=1))
    assert [changed[0], changed[-1]] == pytest.approx([at_depth(demo, d).y() for d in (840, 892)], abs=4)


def test_selecting_depths_highlights_their_points(demo, crossplot):
    drag(track(demo, "Sonic"), at_depth(demo, 850), at_depth(demo, 880), modifiers=SHIFT)
    points = crossplot.points
    bright = points.colours != points.colours[0]
    assert bright.sum() == pytest.approx(300, abs=15)
    assert np.median(points.up[bright]) == pytest.approx(2.04, abs=0.05)


def test_every_preset_draws_points(demo, crossplot):
    seen = set()
    for _ in range(6):
        settle(demo)
        seen.add(tuple(axis.source for axis in crossplot.axes))
        assert len(crossplot.points.across) > 3000
        assert [crossplot.plot.getAxis(side).autoSIPrefixScale for side in ("left", "bottom")] == [1, 1]
        QTest.keyClick(crossplot.controls.preset, Qt.Key.Key_Down)
    assert seen == {
        ("DT_COR", "density"),
        ("neutron", "DT_COR"),
        ("neutron", "density"),
        ("N", "M"),
        ("YOUNG", "POISSON"),
        ("VPVS", "POISSON"),
    }


def option(crossplot, *texts):
    menu = crossplot.controls.options.menu()
    menu.popup(crossplot.mapToGlobal(crossplot.rect().topLeft()))
    choose(menu, *texts)


def class_at(window, depth):
    result = window.session.current_result()
    return next(
        r.name
        for r in result.legend
        if r.code == result.si["LITH"][np.searchsorted(result.well.depth, depth)]
    )


def test_filters_colours_and_extras(demo, crossplot):
    everything = len(crossplot.points.across)
    option(crossplot, "Good hole only")
    assert 1000 < len(crossplot.points.across) < everything
    option(crossplot, "Good hole only")
    option(crossplot, "Visible depths only")
    demo.log.view.show_range(700, 750)
    QTest.qWait(100)
    assert len(crossplot.points.across) == pytest.approx(500, abs=60)
    option(crossplot, "Visible depths only")
    for texts in (
        ["Colour by", "Depth"],
        ["Colour by", "GR"],
        ["Histograms"],
        ["Regression line"],
        ["Density of points"],
        ["Shale-corrected"],
    ):
        before = pixels(crossplot.plot).copy()
        option(crossplot, *texts)
        assert not np.array_equal(before, pixels(crossplot.plot)), texts
    assert "r = " in crossplot.plot.getPlotItem().titleLabel.text
    option(crossplot, "Zone", "Rock salt")
    assert len(crossplot.points.across) == pytest.approx(520, abs=5)
    open_demo(demo.session)
    option(crossplot, "All wells")
    demo.session.current_results()
    assert len(crossplot.points.across) == pytest.approx(1040, abs=10)


def test_any_curve_against_any_other_and_export(demo, crossplot, tmp_path):
    QTest.keyClick(crossplot.controls.preset, Qt.Key.Key_End)
    QTest.keyClicks(crossplot.controls.up, demo.session.result.find("resistivity").name)
    assert [(axis.source, axis.log) for axis in crossplot.axes] == [("gamma", False), ("resistivity", True)]
    for suffix, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
        with answering(file_named(tmp_path / f"plot.{suffix}")):
            option(crossplot, "Export")
        assert (tmp_path / f"plot.{suffix}").read_bytes().startswith(start)
    # The axes are kept as pictures on screen, but only the points are one in a file.
    assert (tmp_path / "plot.svg").read_text().count("<image") == 1


def test_hovering_shows_a_points_depth(demo, crossplot):
    hover(crossplot.plot.viewport(), on_plot(crossplot, (217, 2.05))[0])
    assert 840 < float(crossplot.remark.text().split()[0]) == pytest.approx(demo.session.cursor, abs=0.01)


def test_a_polygon_and_an_end_member_by_mouse(demo, crossplot):
    option(crossplot, "Drag end members")
    start, end = on_plot(crossplot, (220, 2.04), (260, 2.1))
    hover(crossplot.plot.viewport(), start)
    drag(crossplot.plot.viewport(), start, end)
    assert demo.session.recipe.values["lithology.end_members"] == [
        {"rock": "halite", "slowness": pytest.approx(260, abs=4), "density": pytest.approx(2.1, abs=0.02)}
    ]
    click(crossplot.controls.draw)
    with answering(typed("potash")):
        drag(
            crossplot.plot.viewport(), *on_plot(crossplot, (190, 1.95), (245, 1.95), (245, 2.15), (190, 2.15))
        )
    assert class_at(demo, 866) == "potash"


def test_a_click_explains_and_paint_trains_a_model(demo, tmp_path):
    body = track(demo, "Lithology")
    click(body, at_depth(demo, 866))
    assert "Second:" in QToolTip.text()
    use_tool(demo, "drawn", "Paint")
    for name, top, base in (("soft", 624, 644), ("hard", 793, 807)):
        with answering(typed(name)):
            drag(body, at_depth(demo, top), at_depth(demo, base))
    with answering(accept, accept, file_named(tmp_path / "model.npz")):
        from_menu(demo, "Process", "Train lithology")
    assert [class_at(demo, depth) for depth in (950, 905)] == ["soft", "hard"]
    with answering(typed("salt")):
        drag(body, at_depth(demo, 860), at_depth(demo, 872))
    with answering(accept, accept, file_named(tmp_path / "model.npz"), button("Yes")):
        from_menu(demo, "Process", "Train lithology")
    assert len(demo.session.current_result().outcome("lithology").product.model.classes) == 3
