"""Curves that serve in place of others: velocities, spares, differential calipers, depths, casing logs."""

import numpy as np
import pytest
from tests.processing import processed

from echolith.methods.lithology.axes import axis_of
from echolith.model.curve import Curve
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.physics.borehole.collars import between_collars

DEPTH = np.arange(1000, 1200, 0.25)
BEDS = np.sin(DEPTH / 3) + np.sin(DEPTH / 7.7)
GAMMA, UPPER = 70 + 25 * BEDS, DEPTH < 1100
SHORT = np.where(UPPER, np.nan, GAMMA)


def log(name, unit, values, role=None, depth=DEPTH, **more):
    return Curve(name, unit, depth, values + 0.0 * depth, role, **more)


def run(*curves, **values):
    return processed(Well("W", curves), **values)


def codes(result, step):
    return {finding.code.partition(".")[2] for finding in result.outcome(step).notes}


def test_velocities_serve_as_slowness():
    result = run(log("VP", "km/s", 4, "velocity"), log("VS", "ft/s", 8000, "shear_velocity"))
    assert result.values("DT_COR") == pytest.approx(250e-6)
    assert result.find("shear").values == pytest.approx(125)


def test_a_spare_fills_at_the_logs_level_and_the_recording_stays():
    curves = log("GR", "gAPI", SHORT, "gamma"), log("GR2", "cps", 3 * GAMMA, spare_for="gamma")
    result = run(*curves)
    assert result.values("gamma") == pytest.approx(GAMMA)
    assert np.isfinite(result.si["VSH"]).all()
    np.testing.assert_array_equal(result.curves["GR_RAW"].values, SHORT)
    assert result.outcome("stand_ins").notes[0].intervals[0] == pytest.approx((1000, 1100), abs=0.3)
    for setting in ({"stand_ins__fill": False}, {"curves__roles": {"GR2": "none"}}):
        assert np.isnan(run(*curves, **setting).values("gamma")[UPPER]).all()


@pytest.mark.parametrize(
    ("name", "unit", "values", "code"),
    [
        ("CGR", "gAPI", GAMMA, "spare_refused"),
        ("GR2", "gAPI", GAMMA[::-1], "spare_refused"),
        ("GR2", "cps", np.where(UPPER, GAMMA, np.nan), "spare_refused"),
        ("GR2", "gAPI", np.where(UPPER, GAMMA, np.nan), "filled_unchecked"),
    ],
)
def test_a_doubtful_spare_is_refused_or_warned_of(name, unit, values, code):
    result = run(log("GR", "gAPI", SHORT, "gamma"), log(name, unit, values, spare_for="gamma"))
    assert codes(result, "stand_ins") == {code}
    assert np.isnan(result.values("gamma")[UPPER]).all() == (code == "spare_refused")


def test_a_differential_caliper_needs_the_bit():
    excess = log("DCAL", "in", 2.0 * UPPER, "differential_caliper")
    assert codes(run(excess), "diameter") == {"unknown"}
    result = run(excess, borehole__bit_size=215.9)
    assert result.find("caliper").values[[0, -1]] == pytest.approx([10.5, 8.5])
    np.testing.assert_array_equal(result.si["BADHOLE"], UPPER)


def test_one_rock_gives_one_answer_on_either_neutron_scale():
    porosity, density = 0.2 + 0.05 * BEDS, log("RHOB", "g/cm3", 2.3, "density")
    sand = run(density, log("NPHI", "v/v", porosity, "neutron", matrix="sandstone"))
    lime = run(density, log("NPHI", "v/v", 0.96 * porosity - 0.03, "neutron"))
    for name in ("VSH", "LITH", "PHIN_SH"):
        assert sand.si[name] == pytest.approx(lime.si[name])
    for axis in ("neutron", "N"):
        ours, theirs = (axis_of(result, axis, UnitSystem()).values for result in (sand, lime))
        assert ours == pytest.approx(theirs)
    np.testing.assert_array_equal(sand.curves["NPHI"].values, porosity)
    assert sand.outcome("lithology").estimates["neutron_scale"].value == "sandstone"
    assert "PHIN_LS" not in run(*sand.source.curves, lithology__neutron_scale="limestone").si


@pytest.mark.parametrize("sign", [1, -1])
def test_subsea_depth_of_either_sign_gives_no_tvd_until_its_datum_is_known(sign):
    vertical = 900 + 0.6 * (DEPTH - 1000)
    subsea = log("SS", "m", sign * (vertical - 30), "tvdss")
    alone = run(subsea)
    assert alone.values("TVDSS") == pytest.approx(vertical - 30)
    assert alone.find("TVD") is None
    assert "datum_unknown" in codes(alone, "survey")
    assert run(subsea, survey__elevation=30).values("TVD") == pytest.approx(vertical)
    both = run(subsea, log("TVDKB", "m", vertical, "vertical_depth"))
    assert both.outcome("survey").estimates["elevation"].value == pytest.approx(30)


def test_a_vertical_top_gives_the_elevation():
    result = run(log("SS", "m", DEPTH - 1140, "tvdss", DEPTH - 900))
    assert result.outcome("survey").estimates["elevation"].value == pytest.approx(240)


def test_a_jump_in_vertical_depth_is_warned_of_and_a_spike_is_dropped():
    vertical = 0.8 * DEPTH
    jumped = run(log("TVDKB", "m", vertical - 20 * UPPER, "vertical_depth"))
    assert "vertical_depth_jumps" in codes(jumped, "survey")
    spiked = run(log("TVDKB", "m", np.where(DEPTH == 1100, 0, vertical), "vertical_depth"))
    assert spiked.values("TVD") == pytest.approx(vertical)


def test_a_bond_log_shows_casing_where_it_reads_unless_the_hole_was_logged_open():
    bond = log("CBL", "mV", np.where(UPPER, 40 + BEDS, 0), "bond_amplitude")
    result = run(bond)
    assert result.si["CASED"][UPPER].all()
    assert not result.si["CASED"][DEPTH > 1116].any()
    assert "casing_logged" in codes(result, "borehole")
    assert not run(bond, borehole__casing_shoe=0).si["CASED"].any()
    assert "CASED" not in run(log("CBL", "mV", 0.03 + 0.01 * BEDS, "bond_amplitude")).si
    merged = run(bond, log("ILD", "ohm.m", 10 + BEDS, "resistivity"))
    assert "CASED" not in merged.si
    assert "open_hole_beside_casing" in codes(merged, "borehole")


@pytest.mark.parametrize("seed", range(5))
def test_collars_show_casing_and_noise_does_not(seed):
    noise = np.random.default_rng(seed).normal(size=len(DEPTH))
    assert not between_collars(DEPTH, noise).any()
    cased = between_collars(DEPTH, noise + 20 * (UPPER & (DEPTH % 12 == 0)))
    assert DEPTH[cased][[0, -1]].tolist() == [1008, 1092]
