"""What lands on which pixel. Speed may cost neither a spike nor a gap."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QImage

from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle
from echolith.ui.theme import LIGHT
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.picture import TrackPicture
from echolith.ui.tracks.rows import Rows, trace_of
from echolith.ui.tracks.scene import Plotted, Scale, TrackScene

pytestmark = pytest.mark.usefixtures("qapp")

WIDTH, HEIGHT, STEP = 200, 300, 0.1
RED, YELLOW, BLUE = "#ff0000", "#ffff00", "#0000ff"
LINEAR = Scale(0, 100)
RATIOS = pytest.mark.parametrize("ratio", [1, 1.5, 2])
# Metres to the pixel, from the whole of 300,000 samples to a hundred pixels between two.
ZOOMS = np.geomspace(100, 0.001, 31)


def plotted(values, scale=LINEAR, *, name="A", depth=None, line="solid", wrap=False, draw="line", **style):
    depth = np.arange(len(values)) * STEP if depth is None else depth
    curve = Curve(name, "", depth, np.asarray(values, dtype=float))
    return Plotted(curve, name, CurveStyle(name, **style), scale, RED, line, draw, wrap)


def scene_of(*curves, kind="curves"):
    return TrackScene(0, "", kind, 1, curves, "m")


def paint(scene, window, ratio=1, picture=None):
    """Rows of red, green and blue."""
    pixmap = (picture or TrackPicture()).of(scene, WIDTH, window, LIGHT, ratio)
    image = pixmap.toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., :3].astype(int)


def inked(picture):
    return picture[..., 0] - picture[..., 2] > 35


def around(depth, metres_per_pixel):
    return DepthWindow(depth - metres_per_pixel * HEIGHT / 2, metres_per_pixel, HEIGHT)


@RATIOS
@pytest.mark.parametrize("line", ["solid", "dashed", "dotted"])
@pytest.mark.parametrize("spike", [90, 10, 1e6, -1e6])
def test_one_sample_in_300_000_is_drawn_at_every_zoom(spike, line, ratio):
    values = np.full(300_000, 50.0)
    values[150_001] = spike
    scene, tip = scene_of(plotted(values, line=line)), np.clip(spike / 100, 0, 1) * WIDTH
    # The tip may fall between two dashes.
    slack = 2 if line == "solid" else 5
    for zoom in ZOOMS:
        rows, columns = np.nonzero(inked(paint(scene, around(150_001 * STEP, zoom), ratio)))
        distances = np.hypot(columns / ratio - tip, rows / ratio - HEIGHT / 2)
        assert distances.min() <= slack + 1, zoom


@RATIOS
@pytest.mark.parametrize("kind", ["missing values", "missing rows"])
def test_a_gap_stays_open(kind, ratio):
    depth = np.arange(30_000) * STEP
    logged = np.abs(depth - 1500) > 10
    if kind == "missing values":
        curve = plotted(np.where(logged, 30, np.nan), fill_to="left", fill_right=RED)
    else:
        curve = plotted(np.full(logged.sum(), 30), depth=depth[logged], fill_to="left", fill_right=RED)
    for zoom in (4, 1, 0.3, 0.08):
        drawn = inked(paint(scene_of(curve), around(1500, zoom), ratio)).any(axis=1)
        from_middle = np.abs((np.arange(len(drawn)) + 0.5) / ratio - HEIGHT / 2)
        assert not drawn[from_middle < 10 / zoom - 1.5].any()
        assert drawn[from_middle > 10 / zoom + 3].all()


def test_a_lone_sample_between_gaps_is_drawn():
    values = np.full(300_000, np.nan)
    values[150_000] = 30
    scene = scene_of(plotted(values))
    assert all(inked(paint(scene, around(15_000, zoom))).any() for zoom in ZOOMS)


@RATIOS
@pytest.mark.parametrize("zoom", [3.0, 0.11, 0.02])
@pytest.mark.parametrize("kind", ["solid", "dashed", "thick", "filled", "sticks", "depth"])
def test_a_scrolled_picture_equals_a_fresh_one(kind, zoom, ratio):
    values = np.random.default_rng(1).normal(50, 25, 30_000)
    values[::97], values[15_000:15_030] = np.nan, 40
    styles = {
        "dashed": {"line": "dashed"},
        "thick": {"width": 3},
        "filled": {"fill_to": "baseline", "baseline": 50, "fill_left": YELLOW, "fill_right": BLUE},
        "sticks": {"draw": "sticks"},
    }
    curve = plotted(values, wrap=True, **styles.get(kind, {}))
    scene, kept = scene_of(kind="depth") if kind == "depth" else scene_of(curve), TrackPicture()
    row = round(1498 / zoom * ratio)
    for moved in (0, 1, 7, -3, 40, -111, 2, 1000):
        row += moved
        window = DepthWindow(row * zoom / ratio, zoom, HEIGHT)
        difference = np.abs(paint(scene, window, ratio, kept) - paint(scene, window, ratio))
        # Smoothing may round another way, by less than the eye can see.
        assert difference.max() <= 12, (moved, np.unique(np.nonzero(difference > 12)[0]))


@RATIOS
@pytest.mark.parametrize("zoom", [1.0, 0.01])
@pytest.mark.parametrize(
    ("scale", "value", "share"),
    [
        (LINEAR, 25, 0.25),
        (Scale(140, 40), 60, 0.8),
        (Scale(0.2, 2000, log=True), 2, 0.25),
        (Scale(2000, 0.2, log=True), 2, 0.75),
        (Scale(0, 100, factor=100), 0.35, 0.35),
        (LINEAR, 130, 0.3),
        (LINEAR, -15, 0.85),
        (Scale(140, 40), 160, 0.8),
        (Scale(1, 100, log=True), 1000, 0.5),
    ],
)
def test_a_value_lands_on_its_pixel(scale, value, share, zoom, ratio):
    scene = scene_of(plotted(np.full(5000, value), scale, wrap=True))
    columns = np.nonzero(inked(paint(scene, around(250, zoom), ratio)))[1]
    assert len(columns) >= HEIGHT * ratio
    assert np.abs((columns + 0.5) / ratio - share * WIDTH).max() <= 1.5


def filled_shares(row, colour, ratio):
    columns = np.flatnonzero((row == LIGHT.fill(colour).getRgb()[:3]).all(axis=1))
    return (columns[[0, -1]] / (WIDTH * ratio)).tolist() if len(columns) else []


@RATIOS
@pytest.mark.parametrize(
    ("to", "shares"), [("left", [0, 0.35]), ("right", [0.35, 1]), ("baseline", [0.35, 0.65])]
)
def test_a_fill_reaches_its_edge(to, shares, ratio):
    curve = plotted(np.full(5000, 35), fill_to=to, baseline=65, fill_left=BLUE, fill_right=BLUE)
    row = paint(scene_of(curve), around(250, 1), ratio)[5]
    assert filled_shares(row, BLUE, ratio) == pytest.approx(shares, abs=0.015)


@RATIOS
def test_crossover_has_a_colour_for_each_side(ratio):
    density = np.repeat([2.2, 2.7], 2500)
    scene = scene_of(
        plotted(density, Scale(1.95, 2.95), fill_to="B", fill_left=YELLOW, fill_right=BLUE),
        plotted(np.full(5000, 0.18), Scale(0.45, -0.15), name="B"),
    )
    gas, shale = paint(scene, around(250, 1), ratio)[[5, -5]]
    assert filled_shares(gas, YELLOW, ratio) == pytest.approx([0.25, 0.45], abs=0.015)
    assert filled_shares(shale, BLUE, ratio) == pytest.approx([0.45, 0.75], abs=0.015)
    assert filled_shares(gas, BLUE, ratio) == filled_shares(shale, YELLOW, ratio) == []


@given(st.integers(0, 10_000), st.integers(2, 60))
def test_a_rows_extremes_are_those_of_its_own_samples(seed, count):
    random = np.random.default_rng(seed)
    depth, values = np.arange(9000.0), np.where(random.random(9000) < 0.1, np.nan, random.normal(size=9000))
    edges, trace = np.sort(random.uniform(-300, 9300, count)), trace_of(Curve("X", "", depth, values))
    own = [values[(depth >= top) & (depth < base)] for top, base in pairwise(edges)]
    expected = [[extreme.reduce(row, initial=np.nan) for row in own] for extreme in (np.fmin, np.fmax)]
    np.testing.assert_array_equal(Rows(trace.sampling, edges).extremes(trace), expected)
