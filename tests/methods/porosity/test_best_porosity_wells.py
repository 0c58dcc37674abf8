"""PHI_TOT against core and other people's results, with no settings."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.model.sampling import resample
from manual import pin
from processing import processed
from shared_data import shared

HUGIN = {"A": (3799.4, 3897.0), "B": (3370.7, 3378.6), "C": (3125.2, 3161.7)}


@cache
def result_of(name):
    return processed(read_well(shared(f"data/wells/{name}.las")))


def rms(errors):
    return np.sqrt(np.mean(errors**2))


def against_core(result, curve="PHI_TOT"):
    core = np.genfromtxt(shared("data/support/Volve_15_9-19_A_core.csv"), delimiter=",", names=True)
    core = core[np.isfinite(core["CPOR"])]
    return resample(result.well.depth, result.si[curve], core["DEPTH"]), core["CPOR"] / 100


def test_volve_core_is_met_and_two_thirds_of_it_lie_within_the_uncertainty():
    result = result_of("Volve_15_9-19_A")
    log, core = against_core(result)
    assert rms(log - core) <= 0.044
    pin("docs/accuracy.md", "19 A core | {} |", rms(log - core))
    pin("README.md", "core of a Volve well | {} RMS", rms(log - core))
    assert 0.6 < np.mean(np.abs(log - core) < against_core(result, "PHI_UNC")[0]) < 0.78


def test_volve_core_is_met_from_sonic_and_gamma_alone():
    well = result_of("Volve_15_9-19_A").well
    well = replace(well, curves=(well.by_role("sonic"), well.by_role("gamma")))
    error = rms(np.subtract(*against_core(processed(well))))
    assert error <= 0.056
    pin("docs/accuracy.md", "gamma alone | {} |", error)


def test_porous_sand_is_not_taken_for_salt_on_density_and_gamma_alone():
    well = result_of("Volve_15_9-19_A").well
    log, core = against_core(
        processed(replace(well, curves=(well.by_role("density"), well.by_role("gamma"))))
    )
    assert np.mean((log < 0.02) & (core > 0.15)) < 0.01


def test_the_operators_porosity_is_met_in_the_hugin():
    errors = []
    for name, (top, base) in HUGIN.items():
        logs, theirs = (
            read_well(shared(f"data/interpreted/Volve_F-15{name}_{n}put.dlis")) for n in ("in", "out")
        )
        result, porosity = processed(logs), theirs.curve("PHIF")
        flagged = (theirs.curve("COAL_FLAG").values > 0) | (theirs.curve("CARB_FLAG").values > 0)
        rows = (porosity.depth >= top) & (porosity.depth <= base) & ~flagged
        ours = resample(result.well.depth, result.si["PHI_TOT"], porosity.depth)
        errors.append(rms((ours - porosity.values)[rows]))
    assert np.max(errors) <= 0.02
    pin("docs/accuracy.md", "F-15 A, B and C | {} |", max(errors))


def test_rock_salt_has_no_porosity():
    result = result_of("F03-02")
    salt = (result.well.depth > 2000) & (result.well.depth < 2140)
    assert np.mean(result.si["PHI_TOT"][salt] < 0.02) >= 0.9


@pytest.mark.parametrize("theirs", ["DPHD", "NPHD"])
def test_the_kansas_dolomite_has_the_contractors_mean_porosity(theirs):
    result = result_of("Kansas_Wellington_1-32_v3")
    dolomite = (result.well.depth > 1300) & (result.well.depth < 1550)
    difference = result.si["PHI_TOT"] - result.well.curve(theirs).values / 100
    assert abs(np.nanmean(difference[dolomite])) <= 0.02


@pytest.mark.parametrize("name", ["F03-02", "Kansas_Wellington_1-32_v3", "Volve_15_9-19_A", "Torosa-1"])
def test_real_wells_have_porosities_that_rock_can_have(name):
    total, effective = (result_of(name).si[curve] for curve in ("PHI_TOT", "PHI_EFF"))
    # Well short of the step's own limit, so that clipping can't pass this.
    assert np.mean(total[np.isfinite(total)] > 0.5) < 0.002
    assert np.nanmin(effective) >= 0
    assert not (effective > total).any()
