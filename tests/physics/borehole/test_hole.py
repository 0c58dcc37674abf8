import numpy as np
import pytest

from echolith.physics.borehole.hole import INCH, bad_hole, hole_sections

DEPTH = np.arange(0, 900, 0.15)


def caliper(inches):
    return inches * INCH + np.random.default_rng(1).normal(0.002, 0.001, len(DEPTH))


def test_both_caverns_and_mud_cake_are_bad_hole():
    flags = bad_hole(np.array([0.216, 0.26, 0.19, np.nan]), np.full(4, 0.216), 0.025, 0.015)
    np.testing.assert_array_equal(flags, [0, 1, 1, np.nan])


def test_three_sections_are_found_to_the_sample():
    sizes = np.select([DEPTH < 203, DEPTH < 611], [17.5, 12.25], 8.5)
    tops, found = np.array(hole_sections(DEPTH, caliper(sizes))).T
    assert found / INCH == pytest.approx([17.5, 12.25, 8.5])
    assert tops == pytest.approx([0, 203, 611], abs=0.16)


def test_a_long_washout_is_not_a_larger_bit():
    washout = np.where((DEPTH > 100) & (DEPTH < 500), 3 + 2 * np.sin(DEPTH), 0)
    assert hole_sections(DEPTH, caliper(8.5 + washout)) == [(0, 8.5 * INCH)]


def test_a_closed_caliper_at_either_end_is_not_a_small_bit():
    closed = np.where((DEPTH < 150) | (DEPTH > 850), 3 * INCH, caliper(8.5))
    assert hole_sections(DEPTH, closed) == [(0, 8.5 * INCH)]


def test_a_stated_size_holds_only_where_the_caliper_allows_it():
    sections = hole_sections(DEPTH, caliper(np.where(DEPTH < 400, 12.25, 8.75)), stated=0.214)
    assert [size for _, size in sections] == [12.25 * INCH, 0.214]
