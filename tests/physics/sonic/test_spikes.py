import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.skips import spikes

ROWS = 200


def despike(log, step=0.1524):
    sampling = Sampling(step * np.arange(ROWS), step, np.zeros(ROWS - 1, dtype=bool))
    return spikes(sampling, log * 1e-6, 40e-6, 1.0)


@given(st.integers(10, 180), st.integers(1, 6), st.floats(60, 400))
def test_a_short_abrupt_burst_is_flagged_exactly_and_bridged(start, length, height):
    rock = 300 + 0.1 * np.arange(ROWS)
    burst = (np.arange(ROWS) >= start) & (np.arange(ROWS) < start + length)
    found = despike(rock + height * burst)
    np.testing.assert_array_equal(found.flags, burst)
    assert found.replacement == pytest.approx(rock[burst] * 1e-6)


@given(st.integers(1, 40), st.floats(-200, 300))
def test_a_bed_seen_through_a_two_foot_base_is_left_alone(thickness, contrast):
    rock = np.full(ROWS + 3, 350.0)
    rock[80 : 80 + thickness] += contrast
    logged = np.convolve(rock, np.ones(4) / 4, "valid")
    # A bed thinner than the base is logged as a box, which only its low height tells from a skip.
    if thickness >= 3 or abs(contrast) / 4 < 40:
        assert not despike(logged).flags.any()


def test_a_noise_trigger_in_quiet_rock_is_a_spike():
    log = np.full(ROWS, 300.0)
    log[50] = 150
    assert np.flatnonzero(despike(log).flags).tolist() == [50]


def test_a_thin_bed_in_a_coarsely_sampled_log_is_left_alone():
    log = np.full(ROWS, 300.0)
    log[50] = 390
    assert despike(log).flags.any()
    assert not despike(log, step=0.5).flags.any()
