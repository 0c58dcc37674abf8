import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from echolith.physics.log_regression import learn
from manual import pin
from rebuilt_logs import fits, pooled_error


def rock(seed, porosity=0.18, count=2000):
    """Shaly sand by Wyllie's time average, which the regression doesn't know."""
    random = np.random.default_rng(seed)
    beds = np.array([gaussian_filter1d(row, 8) for row in random.normal(size=(2, count))])
    pores, clay = porosity + 0.03 * beds[0] / beds[0].std(), 0.3 + 0.08 * beds[1] / beds[1].std()
    logs = {"density": 2650 - 1650 * pores, "neutron": pores + 0.3 * clay, "gamma": 20 + 120 * clay}
    return logs, (182 + 438 * pores + 100 * clay) * 1e-6, 1000 + 0.15 * np.arange(count)


def error(learned, logs, slowness, depth):
    return np.sqrt(np.mean(np.square(learned.predict(logs, depth) - slowness)))


def test_it_predicts_another_well_the_same_each_time_at_any_depth():
    logs, slowness, depth = rock(1)
    assert error(learn(*rock(0)), logs, slowness, depth) < 0.25 * slowness.std()
    first, second = (learn(*rock(0)).predict(logs, depth + shift) for shift in (0, 2048))
    assert np.allclose(first, second, rtol=0.01, atol=0)
    assert np.array_equal(first, learn(*rock(0)).predict(logs, depth))


def test_it_follows_the_trend_beyond_the_rocks_it_saw():
    taught, (logs, slowness, depth) = rock(0), rock(1, porosity=0.25)
    assert learn(*taught).predict(logs, depth).max() > taught[1].max()
    assert error(learn(*taught), logs, slowness, depth) < 0.3 * (slowness.mean() - taught[1].mean())


@pytest.mark.parametrize("wild", [-999.0, 1e30, np.inf])
def test_wild_inputs_and_targets_are_ignored(wild):
    (logs, slowness, depth), other = rock(0), rock(1)
    logs["neutron"][300:360] = slowness[900:960] = other[0]["density"][::97] = wild
    slowness[1500:1530] *= 1.6
    assert error(learn(logs, slowness, depth), *other) < 0.3 * other[1].std()


def test_it_does_with_the_logs_that_are_there():
    logs, slowness, depth = rock(1)
    del logs["gamma"]
    logs["density"][:500] = logs["neutron"][400:900] = np.nan
    predicted = learn(*rock(0)).predict(logs, depth)
    assert np.flatnonzero(np.isnan(predicted)).tolist() == list(range(400, 500))
    assert np.nanstd(predicted - slowness) < 0.5 * slowness.std()


def test_the_error_is_that_of_wells_and_blocks_it_did_not_see():
    logs, slowness, depth = rock(0)
    unrelated = rock(5)[1]
    assert learn(logs, unrelated, depth).held_out_error > 0.9 * unrelated.std()
    wells = np.arange(len(depth)) // 1000
    assert learn(logs, slowness + 40e-6 * wells, depth, wells).held_out_error > 30e-6


def test_too_little_teaches_nothing():
    logs, slowness, depth = rock(0)
    assert learn(*rock(0, count=30)) is None
    assert learn({}, slowness, depth) is None
    assert learn(logs, slowness * np.nan, depth) is None
    assert learn({"gamma": np.ones(len(depth))}, slowness, depth) is None


def test_the_contest_s_training_wells_predict_volve():
    pin(
        "docs/accuracy.md",
        "| Volve 15/9-19 A, both slownesses | {} |",
        pooled_error(fits(), "wells/Volve_15_9-19_A"),
    )
