import json

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from driving import CTRL, click, press, settle, type_into
from echolith.bundled import bundled_table
from echolith.formats.saved.records import from_record, to_record
from echolith.methods.lithology.expected import expected_rocks
from echolith.methods.lithology.zone_rocks import rocks_stated
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.project import WellState
from echolith.model.report import Finding, Setting
from echolith.model.well import Well
from processing import processed

NAMES = {
    "clastic": "Salt Creek Sandstone; Vlieland Claystone Fm.; Grès à Voltzia; "
    "Areniscas de Utrillas; Arenito Namorado; "
    "Piaskowce istebniańskie; Песчаники Ю1; Boom Klei; Bentheimer Sandstein; SAND_2; Øvre leirstein",
    "carbonate": "Top Chalk; Hauptdolomit; Calcaire de Comblanchien; "
    "Dolomit Główny; Известняк; Clay Creek Limestone",
    "evaporite": "Zechstein salt (inf.); Z2 Basal Anhydrite; Muschelkalk Evaporite; "
    "Leine-Steinsalz; Каменная соль",
    "carbonate, shale": "Plenus Marl Member; Emschermergel",
    "clastic, carbonate": "Sand and limestone",
    "": "Sandnes Formation; Salt Wash Member; Base Chalk; Pre-salt; Pré-sal; "
    "Lower Muschelkalk; Hamilton; Sele Fm; "
    "Basalt; Oberkreide; Wapień muszlowy; Подошва соли; "
    "Buntsandstein; Marlborough; Sand Hills; Zechstein; ",
}
DEPTH = np.arange(1000, 1100, 0.5)
WELL = Well("w", (Curve("DT", "us/m", DEPTH, np.full(len(DEPTH), 220.0), "sonic"),))
TOPS = Horizon("Chalk", 900), Horizon("Sandnes", 1030), Horizon("Rock salt", 1060), Horizon("Deep sand", 2000)


@pytest.mark.parametrize("expected", NAMES)
def test_names_that_state_a_rock_and_names_that_only_seem_to(expected):
    assert [name for name in NAMES[expected].split("; ") if rocks_stated(name) != expected] == []


def test_every_word_of_the_table_gives_its_own_valid_value():
    for rock in bundled_table("rock_words")["rocks"]:
        assert expected_rocks(rock["expected"])
        assert {rocks_stated(word) for word in rock["words"] + rock["endings"]} == {rock["expected"]}


def test_a_proposal_has_the_logged_depths_of_its_zone_changes_nothing_and_can_be_stored():
    result = processed(WELL, TOPS)
    chalk, salt = result.outcome("zone_rocks").notes
    assert (chalk.intervals, salt.intervals) == (((1000, 1030),), ((1060, 1099.5),))
    assert salt.remedy == (Setting("lithology.expected", "evaporite", "Rock salt"),)
    np.testing.assert_array_equal(result.si["LITH"], processed(WELL).si["LITH"])
    assert from_record(Finding, json.loads(json.dumps(to_record(salt)))) == salt


@pytest.mark.parametrize(
    "setting", [{"lithology__expected": "clastic"}, {"lithology__method": "velocity ranges"}]
)
def test_nothing_is_proposed_over_a_choice_or_where_it_would_do_nothing(setting):
    assert not processed(WELL, TOPS, **setting).outcome("zone_rocks").notes


def test_expected_rocks_are_typed_in_the_panel(window):
    window.session.add_well(WellState(WELL))
    settle(window)
    row = window.docks.processing.reveal("lithology").rows["expected"]
    type_into(row.findChild(QLineEdit), "carbonate")
    assert window.session.recipe.values == {"lithology.expected": "carbonate"}


def test_a_click_applies_a_proposal_and_one_undo_takes_it_back(window):
    session = window.session
    session.add_well(WellState(WELL, horizons=TOPS))
    settle(window)
    remedies = window.docks.processing.reveal("zone_rocks").remedies
    settle(window)
    click(remedies.buttons[1])
    settle(window)
    assert session.recipe.zones == {"Rock salt": {"lithology.expected": "evaporite"}}
    assert set(session.result.si["LITH"][DEPTH > 1062]) <= {0, 8, 9, 10}
    assert len(remedies.buttons) == 1
    press(window, Qt.Key.Key_Z, CTRL)
    settle(window)
    assert (session.recipe.zones, len(remedies.buttons)) == ({}, 2)
    click(remedies.apply_all)
    settle(window)
    assert (set(session.recipe.zones), remedies.buttons) == ({"Chalk", "Rock salt"}, [])
    press(window, Qt.Key.Key_Z, CTRL)
    assert session.recipe.zones == {}
