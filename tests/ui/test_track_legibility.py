"""Labels stay whole and hide nothing, and tracks without a scale stay narrow."""

from types import SimpleNamespace as Stub

import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from cut_text import painted_faults, painted_text
from echolith.model.display.marks import Mark
from echolith.ui.theme import LIGHT
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.levels import Level, paint_levels
from echolith.ui.tracks.paint.depths import paint_depth_labels
from echolith.ui.tracks.paint.header import header_height, paint_header
from echolith.ui.tracks.paint.marks import paint_marks
from echolith.ui.tracks.scene import TrackScene, track_edges

DEPTH = TrackScene(0, "", "depth", 1, (), "m")
WINDOW = DepthWindow(100.0, 1.0, 60.0)


def red_image(width):
    image = QImage(width, 60, QImage.Format.Format_RGB32)
    image.fill(QColor("red"))
    return image


def test_a_label_at_the_top_moves_inside_and_covers_lines(qapp):
    image = red_image(54)
    with QPainter(image) as painter:
        paint_depth_labels(Canvas(painter, 54, WINDOW, LIGHT, 1.0), DEPTH)
    assert all(image.pixelColor(27, y) != QColor("red") for y in range(3, 13))


def test_a_core_label_leaves_the_track_clear(qapp):
    image = red_image(86)
    core = Stub(kind="bar", top=105.0, base=150.0, colour="#000000", label="core 1", on=("CPOR",))
    with QPainter(image) as painter:
        paint_marks(painter, [core], WINDOW, 86, LIGHT, labels=False)
    assert {x for x in range(4, 86) for y in range(60) if image.pixelColor(x, y) != QColor("red")} <= set(
        range(17)
    )


def test_the_header_grows_to_hold_a_caveat():
    axis = Stub(curve=Stub(description="Time, sonic only; with no checkshots it can be out by 1,000 ms"))
    assert header_height((TrackScene(0, "", "depth", 1, (axis,), "m"),)) >= header_height((DEPTH,)) + 40


def test_a_caveat_gets_a_wider_track_and_is_whole(qapp):
    caveat = "sonic only; with no checkshots it can be out by 1,000 ms"
    axis = Stub(name="TWT", has_scale=True, scale=Stub(unit="ms"), curve=Stub(description=f"Time, {caveat}"))
    scene = TrackScene(0, "TWT", "depth", 1, (axis,), "m")
    width, height = track_edges((scene,), 1000)[1], header_height((scene,))
    image = QImage(width, height, QImage.Format.Format_RGB32)
    with painted_text() as found, QPainter(image) as painter:
        paint_header(painter, scene, width, height, LIGHT)
    lines = [one.text for one in sorted(found, key=lambda one: one.ink.top())][1:-2]
    assert not painted_faults(found)
    assert " ".join(lines) == caveat
    assert len(lines) <= 4


@pytest.mark.parametrize("width", [50, 200])
@pytest.mark.parametrize("depth", [97.0, 101.0, 115.0, 164.0])
def test_the_casing_shoe_is_named_whole_and_clear_of_the_levels(qapp, width, depth):
    gamma = Stub(colour="#008000", scale=Stub(share=lambda value: value))
    levels = [Level(name, f"{name} line", gamma, 0.9, None, 0.0, 999.0) for name in ("clean", "shale")]
    image, shoe = red_image(width), Mark("line", depth, None, "casing shoe")
    with painted_text() as found, QPainter(image) as painter:
        room = paint_marks(painter, [shoe], WINDOW, width, LIGHT, labels=True)
        paint_levels(painter, levels, WINDOW, width, LIGHT, room)
    assert [one.text for one in found] == ["casing shoe", "clean", "shale"]
    assert not painted_faults(found)


def test_the_names_of_short_cores_do_not_pile_up(qapp):
    cores = [Mark("bar", 100.0 + 9 * n, 109.0 + 9 * n, f"core {n}", ("CPOR",)) for n in range(7)]
    image = red_image(86)
    with painted_text() as found, QPainter(image) as painter:
        paint_marks(painter, cores, WINDOW, 86, LIGHT, labels=False)
    assert found
    assert not painted_faults(found)


def test_a_track_of_flags_stays_narrow():
    flags = TrackScene(1, "", "curves", 1, (Stub(has_scale=False, draw="flag"),), "m")
    logs = TrackScene(2, "", "curves", 1, (Stub(has_scale=True, draw="line"),), "m")
    assert track_edges((DEPTH, flags), 1000) == [0, 54, 118]
    assert track_edges((DEPTH, logs, flags), 1000) == [0, 54, 936, 1000]
