"""PHI_TOT on made-up rock of known porosity."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from echolith.demo.well import demo_well
from echolith.methods.field.field_report import zone_figures
from echolith.model.codes import PorositySource as Source
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon, zones_of
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.graph import Pipeline
from processing import processed, report

DEPTH = 2000 + 0.2 * np.arange(1000)
SHALE, BED = DEPTH < 2040, (DEPTH >= 2100) & (DEPTH < 2110)
INSIDE, SAND = (DEPTH > 2102) & (DEPTH < 2108), DEPTH > 2130
UNITS = {
    "sonic": "us/m",
    "density": "g/cm3",
    "neutron": "v/v",
    "gamma": "gAPI",
    "density_correction": "g/cm3",
}
# Shale, and a water-bearing quartz sand of porosity 0.2.
ROCKS = {"sonic": (320, 285), "density": (2.45, 2.32), "neutron": (0.35, 0.17), "gamma": (120, 25)}
TOPS = (Horizon("Upper", 2000.0), Horizon("Lower", 2120.0))


def well(without=(), **in_bed):
    noise, curves = np.random.default_rng(0), []
    for role, (shale, sand) in (ROCKS | {"density_correction": (0.02, 0.02)}).items():
        values = np.where(BED, in_bed.get(role, sand), np.where(SHALE, shale, sand))
        if role not in without:
            curves.append(Curve(role, UNITS[role], DEPTH, values * noise.normal(1, 0.002, len(DEPTH)), role))
    return Well("made up", tuple(curves))


def finding(result, code):
    return next(note for note in result.outcome("best_porosity").notes if note.code.endswith(code))


def test_clean_sand_has_its_porosity_and_shale_no_effective_porosity():
    si = processed(well()).si
    assert_allclose(si["PHI_TOT"][SAND], 0.2, atol=0.01)
    assert_allclose(si["PHI_EFF"][SAND], 0.2, atol=0.01)
    assert np.median(si["PHI_EFF"][SHALE]) < 0.01 < 0.1 < np.median(si["PHI_TOT"][SHALE])


def test_a_large_correction_is_bad_hole_where_the_calibrated_sonic_takes_over():
    washed = well(density=1.9, neutron=0.4, density_correction=0.25)
    si = processed(washed, lithology__expected="clastic").si
    assert (si["BADHOLE"] == BED).all()
    assert ((si["PHI_FROM"] == Source.SONIC) == BED).all()
    assert_allclose(si["PHI_TOT"][INSIDE], 0.2, atol=0.015)
    assert si["PHI_UNC"][INSIDE].min() > si["PHI_UNC"][SAND].max()
    raw = processed(washed, lithology__expected="clastic", best_porosity__calibrate=False)
    assert raw.si["PHI_TOT"][INSIDE].min() > 0.23


def test_bad_hole_without_a_sonic_has_no_porosity_and_says_where():
    result = processed(well(("sonic",), density=2.1, density_correction=-0.25))
    assert (np.isnan(result.si["PHI_TOT"]) == BED).all()
    assert_allclose(finding(result, "no_trusted_log").intervals, [(2100, 2110)], atol=0.3)


def test_a_washout_that_nothing_flags_is_found_by_the_sonic():
    result = processed(well(density=1.8, neutron=0.5))
    assert (result.si["PHI_FROM"][INSIDE] == Source.SONIC).all()
    # The false density misleads the classifier, so the matrix is in doubt too.
    assert (np.abs(result.si["PHI_TOT"] - 0.2) < 2 * result.si["PHI_UNC"])[INSIDE].all()
    assert finding(result, "density_impossible").severity == "warning"


def test_gas_is_allowed_for():
    # Pores of 0.65 g/cm³ and hydrogen index 0.5; density alone would give 0.24.
    result = processed(well(density=2.25, neutron=0.075, sonic=305))
    assert_allclose(result.si["PHI_TOT"][INSIDE], 0.2, atol=0.02)


def test_a_method_is_forced_in_one_zone_and_tabulated():
    result = Pipeline().run(well(), Recipe({}, {"Lower": {"best_porosity.method": "sonic"}}), TOPS)
    assert ((result.si["PHI_FROM"] == Source.SONIC) == (DEPTH >= 2120)).all()
    assert zone_figures(result, zones_of(TOPS)[1])[1] == pytest.approx(0.2, abs=0.01)
    assert {"PHI_TOT mean [v/v]", "PHI_EFF mean [v/v]"} <= set(report(result, "Zone table")[0].headings)


def test_a_forced_method_without_its_log_is_reported():
    assert processed(well(("sonic",)), best_porosity__method="sonic").outcome("best_porosity").missing
    result = processed(well(density=np.nan), best_porosity__method="density")
    assert_allclose(finding(result, "method_lacks_log").intervals, [(2100, 2110)], atol=0.3)


def test_a_typed_grain_density_wins_over_the_lithology():
    result = processed(well(("neutron",)), porosity__matrix_density=2.76)
    assert_allclose(result.si["PHI_TOT"][SAND], 0.25, atol=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_any_logs_give_ordered_porosities_each_with_a_source_and_an_uncertainty(seed):
    random = np.random.default_rng(seed)
    beds = {role: random.uniform(0.3, 2) * sand for role, (_, sand) in ROCKS.items()}
    si = processed(well((random.choice(["sonic", "density", "neutron"]),), **beds)).si
    known = np.isfinite(si["PHI_TOT"])
    assert (np.isfinite(si["PHI_FROM"]) == known).all()
    assert ((si["PHI_UNC"] > 0) == known).all()
    assert ((si["PHI_EFF"] >= 0) & (si["PHI_EFF"] <= si["PHI_TOT"]) & (si["PHI_TOT"] <= 0.55))[known].all()


def test_the_demos_salt_has_no_porosity():
    result = Pipeline().run(*demo_well())
    light = np.abs(result.well.by_role("density").values - 2.04) < 0.05
    salt = light & (np.abs(result.si["DT_COR"] - 220e-6) < 10e-6)
    assert salt.sum() > 100
    assert np.mean(result.si["PHI_TOT"][salt] < 0.02) >= 0.9


def test_a_missing_shale_volume_is_no_warning_without_open_hole():
    sonic = Curve("DT", "us/m", DEPTH, np.random.default_rng(0).normal(187, 0.5, len(DEPTH)), "sonic")
    cased = processed(Well("steel", (sonic,)))
    assert (cased.si["CASED"] == 1).all()
    assert not any("no_shale_volume" in note.code for note in cased.outcome("best_porosity").notes)
    assert finding(processed(well(), shale__enabled=False), "no_shale_volume").severity == "warning"
