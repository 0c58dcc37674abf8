"""The window says a thing once, in its own words, and keeps to the work in hand."""

from dataclasses import replace

import lasio
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from driving import CTRL, accept, answering, click, file_named, press, settle
from echolith.model.report import Finding
from echolith.ui.panels.doubts import _said_once, in_panel_words


def test_roles_are_named_by_their_labels():
    assert in_panel_words("There is no neutron_counts log.") == "There is no neutron counts log."


def test_a_plea_for_values_is_dropped_only_beside_a_warning_that_leads_to_them():
    plea = Finding("warning", "needs", code="tool.needs", controls=("tool.near_spacing", "tool.diameter"))
    warning = Finding("warning", "No spacings.", code="tool.no_spacings", controls=("tool.near_spacing",))
    assert _said_once([warning, plea]) == [warning]
    for other in (replace(warning, controls=()), replace(warning, severity="info")):
        assert _said_once([other, plea]) == [other, plea]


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
