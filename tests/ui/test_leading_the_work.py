"""The window says a thing once, in its own words, and keeps to the work in hand."""

from dataclasses import replace

import lasio
import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from driving import CTRL, accept, answering, click, file_named, press, rows_in, settle, track, wait_until
from echolith.model.curve import Curve
from echolith.model.project import WellState
from echolith.model.report import Finding
from echolith.model.well import Well
from echolith.pipeline.findings import answer_to_plea, step_findings
from echolith.pipeline.outcome import Missing, Outcome
from echolith.ui.commands.opening import open_demo
from echolith.ui.panels.doubts import doubts_of, in_panel_words
from processing import with_table

SONIC = ("DT", "us/m", 300, "sonic")


def test_roles_are_named_by_their_labels():
    assert in_panel_words("There is no neutron_counts log.") == "There is no neutron counts log."


def test_a_plea_for_values_is_dropped_only_beside_a_warning_that_leads_to_them():
    plea = Missing("spacings", ("tool.near_spacing", "tool.diameter"))
    warning = Finding("warning", "No spacings.", code="tool.no_spacings", controls=("tool.near_spacing",))
    assert answer_to_plea(Outcome(notes=[warning], missing=plea)) is warning
    for other in (replace(warning, controls=()), replace(warning, severity="info")):
        assert answer_to_plea(Outcome(notes=[other], missing=plea)) is None


def small_well(name, *logs, **rest):
    depth = np.arange(1000, 1100, 0.5)
    curves = [Curve(log, unit, depth, level + np.sin(depth), role) for log, unit, level, role in logs]
    return Well(name, tuple(curves), **rest)


def opened(window, well):
    window.session.add_well(WellState(well))
    settle(window)
    return window.session


def switch(window, desk):
    action = window.menus.actions.by_key[f"desk_{desk}"]
    click(next(one for one in action.associatedObjects() if one.inherits("QToolButton")))
    settle(window)


def test_missing_spacings_are_said_once_everywhere_with_the_flag_that_gives_them(window):
    session = opened(window, small_well("Old", SONIC, ("T1", "us", 600, "near_time")))
    (said,) = (f for f in step_findings(session.result) if f.code in ("tool.needs", "tool.no_spacings"))
    assert "(--set tool.near_spacing" in said.action
    assert in_panel_words(said.action) == "Type the spacings from the log's heading."
    assert "Needs" not in window.docks.processing.reveal("tool").warnings.text()


def test_doubts_about_results_lead_and_a_tables_units_come_last_as_one(window):
    units = tuple(Finding("warning", f"{name} has no unit.", code="units.assumed") for name in "AB")
    units += (Finding("warning", "Of another well.", code="table.other_well"),)
    report = (
        Finding("warning", "Nulls.", code="nulls.undeclared"),
        Finding("warning", "Odd.", code="test.odd", intervals=((1010.0, 1011.0),)),
    )
    well = with_table(small_well("W", SONIC, report=report), "points", md=("m", [1050]), x=("", [1]))
    session = opened(window, replace(well, attachments=(replace(well.attachments[0], report=units),)))

    def codes():
        known = ("test.odd", "time_depth.no_checkshots", "nulls.undeclared", "units.assumed")
        return [known.index(d.finding.code) for d in doubts_of(session) if d.open and d.finding.code in known]

    assert codes() == [0, 1, 2, 3]
    assert window.docks.to_check.cards[0].cause.text() == "Of another well."
    card = window.docks.to_check.cards[-1]
    assert card.cause.text() == "A has no unit. B has no unit."
    click(card)
    click(card.accept)
    switch(window, "Seismic tie")
    assert codes() == [1, 0, 2]


def test_one_click_gives_the_tie_and_one_undo_takes_it_back(window):
    session = opened(window, small_well("W", SONIC))
    before = session.project
    switch(window, "Seismic tie")
    panel = window.docks.by_title["Reports"].content
    assert panel.views[0].figure.title == "Well tie"
    assert "Import > Seismic trace" in panel.caption.text()
    press(window, Qt.Key.Key_Z, CTRL)
    assert session.project == before


def test_a_workspace_with_nothing_to_show_says_why(window):
    session = opened(window, small_well("Bare", ("SP", "mV", 20, "sp")))
    switch(window, "Seismic tie")
    dock = window.docks.by_title["Reports"]
    assert dock.content.caption.text() == "Needs a sonic log."
    assert dock.height() < window.height() / 5
    assert not session.recipe.values
    assert window.log.reason.isVisible()
    assert "no log of gamma ray" in window.log.reason.text()
    opened(window, small_well("W", SONIC))
    assert not window.log.reason.isVisible()
    click(dock.content.switch)
    settle(window)
    wait_until(lambda: dock.height() > window.height() / 3)


def test_no_hydrocarbon_is_shaded_beyond_the_shale_cut_off(window):
    open_demo(window.session)

    def shaded():
        settle(window)
        return [
            len(rows_in(track(window, title), colour))
            for title, colour in (("Pore fluids", "#6fbf73"), ("Saturation", "#cfe8d0"))
        ]

    switch(window, "Interpretation")
    assert all(shaded())
    window.session.set_parameters({"shale.gamma_clean": 0, "pay.shale_cutoff": 0})
    window.session.set_parameter("shale.gamma_clean", None, "Sandstones")
    assert shaded() == [0, 0]


def test_the_panel_turns_to_the_workspace(demo):
    for desk, section in (
        ("Interpretation", "Shale and porosity"),
        ("Seismic tie", "Seismic"),
        ("Sonic", "Sonic"),
    ):
        demo.menus.actions.by_key[f"desk_{desk}"].trigger()
        settle(demo)
        assert [t for t, group in demo.docks.processing.groups.items() if group.button.isChecked()] == [
            section
        ]


def test_the_clean_sonic_is_exported_alone(demo, tmp_path):
    def sonic_only(dialog):
        click(next(button for button in dialog.findChildren(QPushButton) if button.text() == "Clean sonic"))
        accept(dialog)

    with answering(sonic_only, file_named(tmp_path / "out.las")):
        press(demo, Qt.Key.Key_E, CTRL)
    assert lasio.read(tmp_path / "out.las").keys()[1:] == ["DT_COR", "DT_FROM"]
