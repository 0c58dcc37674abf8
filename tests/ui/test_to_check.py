"""The list of what to check, driven with the mouse."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from driving import CTRL, click, press, settle
from echolith.demo.well import demo_well
from echolith.model.project import WellState
from echolith.model.report import Finding, Setting
from echolith.ui.dialogs.curves_sheet import CurvesSheet
from echolith.ui.panels.parameter_row import ParameterRow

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
    rows = [w for w in listed.findChildren(ParameterRow) if w.isVisible()]
    assert listed.docks.processing.reveal("borehole").rows["casing_shoe"] in rows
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
