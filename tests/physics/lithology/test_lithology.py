from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.methods.lithology.rocks import rock_table
from echolith.physics.lithology.classifier import UNKNOWN, classify, match_at
from echolith.physics.lithology.evidence import Logs
from echolith.physics.lithology.groundwork import Groundwork
from echolith.physics.lithology.pooling import BedWindows

TABLE = rock_table()
NAMES = np.array(["unknown", *(rock.name for rock in TABLE.rocks)])
LOGS = ("slowness", "density", "neutron", "gamma", "photoelectric")
# Kept apart from the product's table: µs/m, g/cm³, limestone neutron, API and barns/cm³.
MINERALS = {
    "sandstone": (184, 2.65, -0.02, 25, 4.8),
    "limestone": (158, 2.71, 0.0, 12, 13.8),
    "dolomite": (144, 2.86, 0.02, 12, 9.0),
    "anhydrite": (164, 2.98, -0.02, 8, 14.9),
    "gypsum": (171, 2.35, 0.60, 8, 9.4),
    "halite": (220, 2.04, -0.03, 5, 9.5),
    "coal": (400, 1.3, 0.60, 25, 0.3),
}
CLAY, WATER, GAS = (280, 2.68, 0.32, 130, 9.5), (620, 1.0, 1.0, 0, 0.4), (800, 0.5, 0.4, 0, 0.2)


def mixture(mineral, porosity=0.0, clay=0.0, fluid=WATER):
    return np.array([1 - porosity - clay, clay, porosity]) @ np.array([MINERALS[mineral], CLAY, fluid])


def logged(*beds, noise=0.0, seed=0, top=2000.0):
    """Logs at 0.1 m through beds of (mixture, samples). `noise` is in multiples of a good tool's."""
    rows = np.vstack([np.tile(reading, (samples, 1)) for reading, samples in beds])
    rows += noise * np.random.default_rng(seed).normal(size=rows.shape) * (2, 0.015, 0.01, 4, 0.3)
    slowness, density, neutron, gamma, absorption = rows.T
    depth = top + 0.1 * np.arange(len(rows))
    return Logs(depth, slowness * 1e-6, density * 1e3, neutron, gamma, photoelectric=absorption / density)


def names(logs, **settings):
    return NAMES[classify(logs, TABLE, **settings).code.astype(int)]


@given(
    st.sampled_from(["sandstone", "limestone", "dolomite"]),
    st.floats(0.02, 0.2),
    st.floats(0, 0.08),
    st.integers(0, 1000),
)
def test_noisy_reservoir_mixtures_get_their_mineral(mineral, porosity, clay, seed):
    assert np.mean(names(logged((mixture(mineral, porosity, clay), 60), noise=1, seed=seed)) == mineral) > 0.9


@given(st.sampled_from(["anhydrite", "gypsum", "halite", "coal"]), st.floats(0, 0.05), st.floats(100, 5000))
def test_evaporites_and_coal_are_found_at_any_depth(mineral, clay, top):
    assert set(names(logged((mixture(mineral, clay=clay), 40), noise=1, top=top))) == {mineral}


@given(st.floats(0.05, 0.25), st.floats(0.55, 0.75))
def test_clay_rich_mixtures_are_shale(porosity, clay):
    assert set(names(logged((mixture("sandstone", porosity, clay), 40), noise=1))) == {"shale"}


@given(st.sampled_from(["sandstone", "limestone"]), st.floats(0.05, 0.25), st.floats(0, 0.15))
def test_the_explanation_recovers_porosity_and_clay(mineral, porosity, clay):
    match = match_at(logged((mixture(mineral, porosity, clay), 1)), TABLE, 0, list(NAMES).index(mineral))
    assert match.porosity == pytest.approx(porosity, abs=0.03)
    assert match.clay == pytest.approx(clay, abs=0.08)
    assert max(map(abs, match.residuals.values())) < 1.5


def test_more_clay_leads_from_sandstone_to_shale():
    found = [names(logged((mixture("sandstone", 0.15, clay), 1)))[0] for clay in np.linspace(0, 0.8, 33)]
    assert list(dict.fromkeys(found)) == ["sandstone", "shaly sandstone", "shale"]


def test_gas_is_called_only_with_density_and_neutron():
    logs = logged((mixture("sandstone", 0.25, fluid=GAS), 20))
    assert set(names(logs)) == {"gas sandstone"}
    assert "gas sandstone" not in names(replace(logs, neutron=None))


@given(st.sets(st.sampled_from(LOGS)), st.integers(0, 1000))
def test_an_absent_log_is_the_same_as_one_that_is_missing_throughout(absent, seed):
    logs = logged((mixture("limestone", 0.1), 30), (mixture("sandstone", 0.1, 0.6), 30), noise=2, seed=seed)
    without = classify(replace(logs, **dict.fromkeys(absent)), TABLE)
    blank = classify(replace(logs, **dict.fromkeys(absent, np.full(60, np.nan))), TABLE)
    np.testing.assert_array_equal(without.code, blank.code)
    np.testing.assert_allclose(without.confidence, blank.confidence, atol=1e-4)


@given(st.integers(0, 1000))
def test_rows_have_a_class_and_a_different_runner_up_exactly_where_a_log_exists(seed):
    logs, random = logged((mixture("dolomite", 0.1), 80), noise=8, seed=seed), np.random.default_rng(seed)
    holed = {name: np.where(random.random(80) < 0.6, np.nan, getattr(logs, name)) for name in LOGS[:4]}
    classes, some = classify(Logs(logs.depth, **holed), TABLE), np.isfinite(list(holed.values())).any(axis=0)
    for curve in (classes.code, classes.confidence, classes.runner_up):
        np.testing.assert_array_equal(np.isfinite(curve), some)
    assert (classes.best[some] != classes.runner_up[some]).all()
    assert ((classes.confidence[some] >= 0) & (classes.confidence[some] <= 1)).all()


def test_fewer_logs_give_less_confidence():
    logs = logged((mixture("limestone", 0.1), 1))
    assert classify(Logs(logs.depth, gamma=logs.gamma), TABLE).confidence[0] < 0.6
    assert classify(logs, TABLE).confidence[0] > 0.8


def test_logs_that_fit_no_rock_are_unknown():
    pyrite = np.array([129, 4.99, -0.02, 5, 20.0])
    classes = classify(logged((pyrite, 20)), TABLE)
    assert (classes.code == UNKNOWN).all()
    assert (classes.confidence == 0).all()


def test_a_doubtful_class_is_unknown_but_keeps_its_best_guess():
    classes = classify(logged((mixture("sandstone", 0.15, 0.25), 5)), TABLE, least_confidence=0.95)
    assert (classes.code == UNKNOWN).all()
    assert "sandstone" in NAMES[int(classes.best[0])]


def test_beds_are_preferred_to_flicker_and_keep_their_boundary():
    logs = logged((mixture("limestone", 0.1), 200), (mixture("dolomite", 0.1), 200), noise=4)
    raw, pooled = (names(logs, window=window) for window in (0, 1.5))
    assert np.sum(raw[1:] != raw[:-1]) > 20
    assert np.flatnonzero(pooled[1:] != pooled[:-1]).tolist() == [pytest.approx(199, abs=4)]


def test_evidence_is_not_pooled_across_a_gap():
    logs = logged((mixture("halite"), 30), (mixture("anhydrite"), 2))
    logs.depth[30:] += 0.4
    assert names(logs).tolist() == ["halite"] * 30 + ["anhydrite"] * 2


@pytest.mark.parametrize("log", [*LOGS, "resistivity", "shear_slowness"])
@pytest.mark.parametrize("value", [1e30, -1e30, 1e300, np.inf, 0.0])
def test_one_wild_sample_changes_no_other(log, value):
    logs = logged((mixture("anhydrite"), 60))
    logs = replace(logs, resistivity=np.full(60, 500.0), shear_slowness=logs.slowness * 1.85)
    getattr(logs, log)[20] = value
    assert set(np.delete(names(logs), 20)) == {"anhydrite"}


def test_a_washout_does_not_rule_out_anhydrite():
    logs = logged((mixture("anhydrite"), 30))
    washed = replace(logs, density=logs.density - 270, resistivity=np.full(30, 500.0))
    washed = replace(washed, photoelectric=None)
    good, bad = (classify(replace(washed, bad_hole=np.full(30, flag)), TABLE) for flag in (0.0, 1.0))
    anhydrite = list(NAMES).index("anhydrite")
    assert anhydrite not in (good.best[0], good.runner_up[0])
    assert anhydrite in (bad.best[0], bad.runner_up[0])


def test_a_washed_out_shale_is_still_shale():
    logs = logged((mixture("sandstone", 0.08, 0.7), 30))
    washed = replace(logs, density=logs.density - 700)
    assert "shale" not in names(washed)
    assert set(names(replace(washed, bad_hole=np.ones(30)))) == {"shale"}


def test_loose_shallow_sand_is_sandstone_though_slower_than_the_time_average():
    logs = logged((mixture("sandstone", 0.38), 20), top=300)
    assert set(names(replace(logs, slowness=np.full(20, 500e-6)))) == {"sandstone"}


@pytest.mark.parametrize("samples", [0, 1, 2, 7000])
def test_any_length_of_log_is_classified(samples):
    assert names(logged((mixture("halite"), samples))).tolist() == ["halite"] * samples


@given(st.integers(0, 10_000), st.integers(2, 120), st.floats(0.05, 6), st.booleans())
def test_evidence_is_pooled_as_a_plain_mean_would_pool_it(seed, count, window, even):
    random = np.random.default_rng(seed)
    depth = np.cumsum(np.full(count, 0.1524) if even else random.uniform(0.05, 0.4, count))
    costs, breaks = random.uniform(0, 16, (3, count)).astype(np.float32), random.random(count - 1) < 0.05
    run = np.cumsum([0, *breaks])
    near = (np.abs(depth[:, None] - depth) <= window / 2 + 1e-6) & (run[:, None] == run)
    expected = costs @ near / near.sum(axis=0)
    assert BedWindows(depth, breaks, window).means(costs) == pytest.approx(expected, rel=1e-5)


def test_groundwork_from_another_gamma_index_changes_no_result():
    random, depth = np.random.default_rng(0), 1000 + 0.1 * np.arange(600)
    index, earlier = random.random((2, 60)).repeat(10, axis=1)
    index[200:250] = earlier[200:250] = np.nan
    logs = Logs(depth, slowness=random.uniform(160e-6, 400e-6, 60).repeat(10), gamma_index=index)
    kept = classify(logs, TABLE, groundwork=Groundwork(replace(logs, gamma_index=earlier), TABLE, 1.5))
    np.testing.assert_equal(vars(kept), vars(classify(logs, TABLE)))
