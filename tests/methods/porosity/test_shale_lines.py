"""The shale point and the gamma lines on made wells, whose true porosity and shale volume are known."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PySide6.QtCore import QPoint

from driving import drag, messages, settle, track
from echolith.demo.well import demo_well
from echolith.methods.lithology.shale import SteppedLines
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.lithology import built_in_lithologies, code_of
from echolith.model.project import WellState
from echolith.model.recipe import Recipe
from echolith.model.runs import merge_runs
from echolith.model.well import Well
from echolith.pipeline.graph import Pipeline
from echolith.ui.commands.projects import open_project
from processing import cut, processed

DEPTH = np.arange(1000, 3000, 0.25)
VOLUME = np.array([0, 1, 0.3])[(DEPTH // 4 % 3).astype(int)]
GAMMA = 20 + 100 * VOLUME
ABOVE = DEPTH < 2000
UNITS = {"gamma": "gAPI", "sonic": "us/m", "density": "g/cm3", "neutron": "v/v", "bit_size": "mm"}
BITS = np.where(ABOVE, 311.0, 216.0)


def well_of(**logs):
    noise = np.random.default_rng(0).normal(1, 0.002, len(DEPTH))
    curves = (
        Curve(role.upper(), UNITS[role], DEPTH, log * (1 if role == "bit_size" else noise), role)
        for role, log in logs.items()
    )
    return Well("w", tuple(curves))


def mixed(matrix, fluid, shale):
    porosity = 0.2 * (1 - VOLUME)
    return matrix + porosity * (fluid - matrix) + VOLUME * (shale - matrix)


def stepped_well(**logs):
    return well_of(gamma=np.where(ABOVE, 0.6, 1) * GAMMA, bit_size=BITS, **logs)


def codes(result, step):
    return {note.code.split(".")[1]: note for note in result.outcome(step).notes}


def test_porosity_is_right_at_every_depth_although_the_shale_compacts():
    burial = (DEPTH - 1000) / 2000
    well = well_of(
        gamma=GAMMA,
        sonic=mixed(182, 620, 400 - 140 * burial),
        density=mixed(2.65, 1, 2.2 + 0.35 * burial),
        neutron=mixed(0, 1, 0.45 - 0.2 * burial),
    )
    result = processed(well)
    for name in ("PHIS_SH", "PHID_SH", "PHIN_SH"):
        assert np.percentile(np.abs(result.si[name] - 0.2 * (1 - VOLUME)), 98) < 0.015, name


@pytest.mark.parametrize("logs", [{}, {"sonic": mixed(182, 620, 320)}])
def test_the_gamma_lines_follow_a_hole_section(logs):
    result = processed(stepped_well(**logs))
    assert_allclose(result.si["VSH"], VOLUME, atol=0.02)
    assert codes(result, "shale")["lines_step"].intervals == ((2000, 2000),)


def test_the_gamma_lines_follow_runs_that_do_not_overlap():
    whole = well_of(gamma=np.where(ABOVE, 1.5, 1) * GAMMA)
    result = processed(merge_runs([cut(whole, 1000, 1999.9, "a"), cut(whole, 2000, 3000, "b")]))
    assert_allclose(result.si["VSH"], VOLUME, atol=0.03)


@pytest.mark.parametrize("logs", [{}, {"sonic": np.where(ABOVE, 340.0, 260.0)}])
def test_a_change_of_rock_at_a_shoe_is_no_step(logs):
    result = processed(well_of(gamma=np.where(ABOVE, 100.0, 55.0), bit_size=BITS, **logs))
    assert result.product(SteppedLines) is None


def test_typed_lines_are_straight_and_a_zone_keeps_the_steps():
    well = stepped_well()
    typed = processed(well, shale__gamma_clean=0, shale__gamma_shale=200)
    assert_allclose(typed.si["VSH"], well.by_role("gamma").values / 200)
    recipe = Recipe().with_value("shale.gamma_form", "stieber", "Z")
    zoned = Pipeline().run(well, recipe, (Horizon("Z", 1500.0),))
    assert_allclose(zoned.si["VSH"], np.where(DEPTH < 1500, VOLUME, VOLUME / (3 - 2 * VOLUME)), atol=0.04)


def test_a_stepped_line_is_drawn_and_dragged(window):
    window.session.add_well(WellState(stepped_well()))
    settle(window)
    body = track(window, "Gamma and hole")
    upper, lower = (level for level in body.levels if level.key == "shale.gamma_shale")
    assert (upper.value, upper.base, lower.value) == pytest.approx((72, 2000, 120), rel=0.01)
    y = int(window.log.view.window.y_of(1050.0))
    drag(body, QPoint(upper.x(body.width()), y), QPoint(body.width() * 2 // 3, y))
    settle(window)
    (straight,) = (level for level in track(window, "Gamma and hole").levels if level.key == upper.key)
    assert straight.value == window.session.recipe.values[upper.key] > 80


def test_loose_rock_has_no_wyllie_porosity_until_it_is_compacted():
    well = well_of(gamma=GAMMA, sonic=np.where(ABOVE, 420 + 80 * VOLUME, mixed(182, 620, 320)))
    result = processed(well)
    assert np.isnan(result.si["PHIS_SH"][DEPTH < 1900]).all()
    assert np.isfinite(result.si["PHIS_SH"][DEPTH > 2100]).all()
    assert codes(result, "porosity")["loose_rock"].intervals[0][0] == 1000
    compacted = processed(well, porosity__compaction="shale").si["PHIS_SH"]
    assert np.median(compacted[ABOVE & (VOLUME == 0)]) == pytest.approx(238 / 438 * 328 / 500, abs=0.01)


def test_salt_and_bad_hole_have_no_porosity_unless_the_shale_point_is_typed():
    well = demo_well()[0]
    result = processed(well)
    salt, shale = (result.si["LITH"] == code_of(built_in_lithologies(), rock) for rock in ("halite", "shale"))
    bad = result.si["BADHOLE"] == 1
    for name, rows in (("PHIS_SH", salt), ("PHID_SH", bad), ("PHIN_SH", salt), ("PHI_SEC", salt | shale)):
        assert np.isnan(result.si[name][rows]).mean() > 0.99, name
    assert np.isfinite(result.si["PHI_SEC"]).any()
    typed = processed(well, total_porosity__shale_density=2.4)
    assert np.isfinite(typed.si["PHID_SH"][salt]).all()
    assert codes(typed, "total_porosity")["kept_not_porous"].severity == "warning"


def test_a_first_format_project_says_that_estimates_were_corrected(window, tmp_path):
    path = Path(shutil.copy(Path(__file__).parents[2] / "released/files/project_v1.echolith", tmp_path))
    open_project(window, window.session, path)
    settle(window)
    (message,) = messages(window)
    assert "have been corrected" in message
    assert "⚠" in window.statusBar().report.text()
