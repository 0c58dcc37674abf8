import numpy as np
import pytest

from echolith.physics.along_hole import Sampling, joined

DEPTH = np.array([0, 1, 2, 3, 10, 11, 12.0])
SAMPLING = Sampling(DEPTH, 1.0, np.diff(DEPTH) > 1)


def test_reading_between_samples_leaves_gaps_and_ends_open():
    np.testing.assert_array_equal(SAMPLING.read(DEPTH, 0.5), [0.5, 1.5, 2.5, np.nan, 10.5, 11.5, np.nan])


def test_read_near_neither_opens_nor_fills_a_gap():
    values = np.array([0, 1, np.nan, 3, 10, 11, 12])
    np.testing.assert_array_equal(SAMPLING.read_near(values, 1.0), [1, 1, np.nan, 3, 11, 12, 12])


def test_the_end_samples_of_a_running_mean_count_in_part():
    means = SAMPLING.mean_over(np.array([0, 0, 4, 0, 0, 0, 0.0]), 2.0, np.arange(5))
    assert means == pytest.approx([0, 1, 2, 1, 0])


def test_level_ignores_a_majority_above_the_ceiling():
    assert SAMPLING.level(np.array([1, 9, 9, 1, 9, 9, 1.0]), 100, ceiling=3) == pytest.approx(1)


@pytest.mark.parametrize("count", [1, 2, 30])
def test_joined_knots_are_numpys_interpolation(count):
    random = np.random.default_rng(count)
    depth = np.cumsum(random.uniform(0.1, 1, 2000))
    knots, levels = np.sort(random.uniform(-200, 1300, count)), random.normal(size=count)
    assert joined(depth, knots, levels) == pytest.approx(np.interp(depth, knots, levels), abs=1e-9)


@pytest.mark.parametrize("offset", [0.0, 0.03, 0.26, -0.03, -0.26, 4.83, -4.83, 9.0, -9.0])
def test_an_even_log_is_read_as_any_other_is(offset):
    depth, values = 1000 + 0.1 * np.arange(50), np.random.default_rng(0).normal(size=50)
    values[20] = np.nan
    sampling = Sampling(depth, 0.1, np.zeros(49, bool))
    np.testing.assert_allclose(sampling.read(values, offset), sampling.read(values, np.full(50, offset)))
