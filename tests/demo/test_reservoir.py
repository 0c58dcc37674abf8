import numpy as np
import pytest

from echolith.demo.reservoir import CONTACT, SEAL, demo_with_oil, true_saturation
from echolith.demo.well import simulate
from echolith.pipeline.graph import Pipeline

SIMULATION = simulate()
DEPTH, TRUTH = SIMULATION.well.depth, true_saturation(SIMULATION)
OIL = (DEPTH >= SEAL) & (DEPTH < CONTACT)
CLEAN = np.array(SIMULATION.rocks) == "sandstone"


@pytest.fixture(scope="module")
def result():
    return Pipeline().run(*demo_with_oil())


def test_the_oil_changes_only_the_resistivity_of_its_leg():
    for wet, oily in zip(SIMULATION.well.curves, demo_with_oil()[0].curves, strict=True):
        np.testing.assert_array_equal(wet.values != oily.values, OIL & (wet.name == "RT"))


@pytest.mark.parametrize(("rows", "error"), [(OIL & CLEAN, 0.02), (OIL & ~CLEAN, 0.06), (CLEAN & ~OIL, 0.04)])
def test_the_known_saturation_is_recovered(result, rows, error):
    assert np.median(np.abs(result.si["SW_CALC"] - TRUTH)[rows]) < error


def test_the_wet_rock_below_shows_next_to_no_hydrocarbon(result):
    below = DEPTH > CONTACT
    assert np.nanpercentile((result.find("Pores").values - result.si["BVW_CALC"])[below], 95) < 0.02


def test_only_checkshots_are_lacking(result):
    outcomes = {step: result.outcome(step) for step in result.outcomes}
    assert [step for step, one in outcomes.items() if one.missing and not one.hidden] == ["checkshots"]


def test_the_pay_is_the_oil_leg(result):
    pay = result.si["IS_PAY"] == 1
    assert pay[CLEAN & (TRUTH < 0.4)].mean() > 0.95
    assert not pay[~OIL].any()


def test_permeability_comes_from_the_core(result):
    plugs = result.shown["Core permeability"]
    apart = np.log10(np.interp(plugs.depth, DEPTH, result.derived["PERM_CALC"].values) / plugs.values)
    assert np.sqrt(np.mean(apart**2)) < 0.2


def test_the_drawn_volumes_are_stacked_in_order(result):
    water, pores, shale = (result.find(name).values[OIL] for name in ("BVW_CALC", "Pores", "Pores and shale"))
    assert ((water >= 0) & (water <= pores) & (pores <= shale) & (shale <= 1)).all()
