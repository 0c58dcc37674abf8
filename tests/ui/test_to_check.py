"""The list of what to check, driven with the mouse."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QWidget

from driving import CTRL, click, press, rows_in, settle
from echolith.demo.well import demo_well
from echolith.model.accepted import Accepted
from echolith.model.project import WellState
from echolith.model.report import Finding, Setting
from echolith.pipeline.findings import step_findings
from echolith.ui.commands.suspects import suspects_of
from echolith.ui.dialogs.curves_sheet import CurvesSheet
from echolith.ui.panels.parameter_row import ParameterRow
from echolith.ui.readout import Readout
from echolith.ui.theme import LIGHT
from echolith.ui.tracks.canvas import Canvas, DepthWindow
from echolith.ui.tracks.paint.depths import paint_depths
from echolith.ui.tracks.paint.doubts import COLOURS
from echolith.ui.tracks.scene import TrackScene
from echolith.ui.tracks.track_body import TrackBody

SPIKES = Finding(
    "warning",
    "GR has 12 spikes; see borehole.casing_shoe (--depth-unit ft).",
    code="test.spikes",
    intervals=((800.0, 810.0), (900.0, 905.0)),
    controls=("borehole.casing_shoe",),
    remedy=(Setting("borehole.casing_shoe", "700 m"),),
)
GUESS = Finding("warning", "<b>X</b> was taken as gamma ray.", code="roles.guessed")
LOST = Finding("error", "A row was left out.", line=7, code="test.lost")
NOTE = Finding("info", "All is as usual.", code="test.usual")


@pytest.fixture
def listed(window):
    well = demo_well()[0]
    well = replace(well, report=(NOTE, SPIKES, GUESS, LOST))
    window.session.add_well(WellState(well))
    settle(window)
    window.docks.by_title["To check"].reveal()
    settle(window)
    return window


def card_of(window, finding):
    return next((card for card in window.docks.to_check.cards if card.doubt.finding == finding), None)


def test_the_worst_comes_first_and_routine_notes_are_folded(listed):
    panel = listed.docks.to_check
    assert panel.cards[0].cause.text() == "A row was left out (line 7)."
    assert card_of(listed, SPIKES).cause.text() == "GR has 12 spikes; see “Casing shoe”."
    assert card_of(listed, NOTE) is None
    click(panel.routine)
    assert card_of(listed, NOTE).depths.text() == "Whole well"


def test_clicks_step_through_the_intervals(listed):
    card = card_of(listed, SPIKES)
    for middle in (805, 902.5, 805):
        click(card)
        shown = listed.log.view.window
        assert (shown.top + shown.base) / 2 == pytest.approx(middle, abs=0.5)
    click(card.previous)
    assert card.depths.text().endswith("2 of 2")


def test_a_finding_opens_its_control_and_applies_its_remedy(listed):
    card = card_of(listed, SPIKES)
    click(card)
    click(card.links["borehole.casing_shoe"])
    assert listed.focusWidget() in [
        field
        for row in listed.findChildren(ParameterRow)
        if row.isVisible()
        for field in row.findChildren(QWidget)
    ]
    click(card.remedy)
    assert listed.session.recipe.values["borehole.casing_shoe"] == "700 m"


def test_a_doubt_about_a_role_opens_the_curves_sheet(listed):
    card = card_of(listed, GUESS)
    click(card)
    click(card.links["curves.roles"])
    assert listed.findChild(CurvesSheet).isVisible()
    listed.findChild(CurvesSheet).close()


def test_accepting_can_be_undone_and_reopened(listed):
    def accept():
        click(card_of(listed, SPIKES))
        click(card_of(listed, SPIKES).accept)
        settle(listed)

    accept()
    assert card_of(listed, SPIKES) is None
    press(listed, Qt.Key.Key_Z, CTRL)
    assert card_of(listed, SPIKES).doubt.open
    accept()
    click(listed.docks.to_check.accepted)
    assert not card_of(listed, SPIKES).doubt.open
    accept()
    assert listed.session.state.accepted == ()


def test_the_strips_show_open_local_findings_only(listed):
    session, overview = listed.session, listed.log.overview
    depths = next(body for body in listed.log.findChildren(TrackBody) if body.scene.kind == "depth")
    depth = session.result.well.depth
    everywhere = Finding("error", "All is in doubt.", code="test.all", intervals=((depth[0], depth[-1]),))
    session.edit_well("Doubt", well=replace(session.state.well, report=(SPIKES, everywhere)))
    settle(listed)
    row = round(listed.log.view.window.y_of(805.0))
    assert row in rows_in(depths, COLOURS["warning"])
    assert not len(rows_in(depths, COLOURS["error"]))
    before = len(rows_in(overview, COLOURS["warning"]))
    click(card_of(listed, SPIKES))
    click(card_of(listed, SPIKES).accept)
    listed.log.view.show_all()
    settle(listed)
    assert row not in rows_in(depths, COLOURS["warning"])
    assert len(rows_in(overview, COLOURS["warning"])) < before


def test_the_readout_never_shows_part_of_a_number(window):
    readout, parts = Readout(), ["1200.00 m", "GR 45.12 API", "PHID 0.3672"]
    counts = set()
    for width in range(0, 400, 3):
        readout.resize(width, 20)
        readout.show_parts(parts)
        shown = [part for part in readout.text().split("  │  ") if part not in ("", "…")]
        assert shown == parts[: len(shown)]
        assert readout.fontMetrics().horizontalAdvance(readout.text()) <= width
        counts.add(len(shown))
    assert counts == {0, 1, 2, 3}


@pytest.mark.parametrize("top", [1000.0, 1000.3, 999.7])
def test_no_depth_label_is_cut_by_the_edge_of_a_page(window, top):
    boxes = []

    class Recorder(QPainter):
        def drawText(self, box, flags, text):
            boxes.append(box)

    image = QImage(50, 200, QImage.Format.Format_RGB32)
    with Recorder(image) as painter:
        canvas = Canvas(painter, 50, DepthWindow(top, 0.1, 200), LIGHT, 1)
        paint_depths(canvas, TrackScene(0, "", "depth", 1, (), "m"))
    assert boxes
    assert all(box.top() >= 0 and box.bottom() <= 200 for box in boxes)


def test_the_tour_passes_over_what_is_accepted(demo):
    demo.session.set_parameter("borehole.bit_size", "100 mm")
    result = demo.session.current_result()
    accepted = tuple(map(Accepted.of, step_findings(result)))
    assert suspects_of(result)
    assert suspects_of(result, accepted) == []
