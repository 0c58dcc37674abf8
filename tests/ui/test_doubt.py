"""Uncertainty and confidence as they are drawn, and core against the log."""

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from echolith.model.curve import Curve
from echolith.model.display.figure import Figure
from echolith.model.display.layout import CurveStyle, Layout, Track
from echolith.model.lithology import Lithology
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.ui.theme import LIGHT
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.body import paint_body
from echolith.ui.tracks.scene import Plotted, Scale, TrackScene, build_scene
from processing import processed, report, with_table

DEPTH = np.arange(1000, 1090.1, 0.2)
WELL = Well("w", (Curve("RHOB", "g/cm3", DEPTH, 2.35 + 0.1 * np.sin(DEPTH / 5), "density"),))
on_screen_and_paper = pytest.mark.parametrize("vector", [False, True])


def blueness(vector, curve, draw, **more):
    """The blue channel of a track 200 pixels wide, at a pixel to the metre."""
    plotted = Plotted(curve, "", CurveStyle(""), Scale(0.5, 0), "#000000", "solid", draw, False, **more)
    image = QImage(200, 90, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        canvas = Canvas(painter, 200, DepthWindow(1000, 1, 90), LIGHT, 1, vector)
        paint_body(canvas, TrackScene(0, "", "curves", 1, (plotted,), "m"))
    return (np.frombuffer(image.constBits(), np.uint32).reshape(90, 200) & 0xFF).astype(int)


def curve_of(values):
    return Curve("C", "v/v", DEPTH, values + 0 * DEPTH)


@on_screen_and_paper
def test_the_band_spans_the_uncertainty_and_ends_where_there_is_none(qapp, vector):
    doubt = curve_of(np.where(DEPTH < 1050, 0.06, np.nan))
    plain = blueness(vector, curve_of(0.2), "line")
    darker = blueness(vector, curve_of(0.2), "line", uncertainty=doubt) < plain
    assert np.flatnonzero(darker[25])[[0, -1]] == pytest.approx([96, 144], abs=1.5)
    assert not darker[52:].any()


@on_screen_and_paper
def test_a_class_fades_as_its_confidence_falls(qapp, vector):
    confidence = curve_of(np.select([DEPTH < 1030, DEPTH < 1060], [0.9, 0.6], 0.4))
    legend = (Lithology(1, "coal", "#000000"),)
    column = blueness(vector, curve_of(1), "lithology", legend=legend, confidence=confidence)[:, 50]
    assert column[15] == 0
    assert 50 < column[45] < column[75] - 50 < 150


def test_the_curves_bring_their_doubt_into_any_layout():
    result = processed(WELL)
    layout = Layout(tracks=(Track(curves=(CurveStyle("PHI_TOT"), CurveStyle("LITH"))),))
    total, classes = build_scene(result, layout, UnitSystem())[0].plotted
    assert (total.uncertainty.name, classes.confidence.name) == ("PHI_UNC", "LITH_CONF")


def test_core_is_plotted_against_the_log_without_a_regression():
    plugs = processed(WELL).si["PHI_TOT"][50:400:10] + 0.03
    cored = with_table(WELL, "core", depth=("m", DEPTH[50:400:10]), porosity=("v/v", plugs))
    result = processed(cored, core__match="as given", regression__enabled=False)
    (figure,) = (part for part in report(result, "Core regression") if isinstance(part, Figure))
    points, line = figure.series
    assert figure.title == "RMS 0.030, bias -0.030"
    assert points.y == pytest.approx(plugs)
    assert line.x.tolist() == line.y.tolist()
