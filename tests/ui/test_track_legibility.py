"""Labels stay whole and hide nothing, and tracks without a scale stay narrow."""

from types import SimpleNamespace as Stub

from PySide6.QtGui import QColor, QImage, QPainter

from echolith.ui.theme import LIGHT
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.depths import paint_depth_labels
from echolith.ui.tracks.paint.header import header_height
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
    axis = Stub(curve=Stub(description="Time, from a guessed velocity above the sonic"))
    assert header_height((TrackScene(0, "", "depth", 1, (axis,), "m"),)) >= header_height((DEPTH,)) + 40


def test_a_track_of_flags_stays_narrow():
    flags = TrackScene(1, "", "curves", 1, (Stub(has_scale=False, draw="flag"),), "m")
    logs = TrackScene(2, "", "curves", 1, (Stub(has_scale=True, draw="line"),), "m")
    assert track_edges((DEPTH, flags), 1000) == [0, 54, 118]
    assert track_edges((DEPTH, logs, flags), 1000) == [0, 54, 936, 1000]
