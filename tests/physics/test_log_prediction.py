import numpy as np

from echolith.physics.along_hole import Sampling
from echolith.physics.log_prediction import matching_rows, predict_log

DEPTH = np.arange(0, 300, 0.15)
SAMPLING = Sampling(DEPTH, 0.15, np.zeros(len(DEPTH) - 1, dtype=bool))
BEDS = np.repeat(np.random.default_rng(1).normal(size=200), 10)
TRUTH = 300 - 0.1 * DEPTH + 20 * BEDS


def test_a_gap_is_filled_with_the_beds_that_another_log_shows():
    gap = np.abs(DEPTH - 150) < 7.5
    predicted = predict_log(SAMPLING, np.where(gap, np.nan, TRUTH), [2.4 - 0.05 * BEDS])
    assert np.std((predicted - TRUTH)[gap]) < 0.35 * np.std(TRUTH[gap])


def test_a_fault_of_the_target_does_not_show():
    spoilt = TRUTH + 200 * (np.abs(DEPTH - 150) < 1.5)
    assert np.abs(predict_log(SAMPLING, spoilt, [BEDS]) - TRUTH).max() < 25


def test_logs_off_depth_are_matched_and_unrelated_ones_left():
    rows = np.arange(len(DEPTH))
    assert (matching_rows(SAMPLING, TRUTH, [np.roll(BEDS, 12)]) - rows)[:-12].tolist() == [12] * 1988
    np.testing.assert_array_equal(matching_rows(SAMPLING, TRUTH, [BEDS[::-1]]), rows)


def test_empty_logs_leave_the_trend():
    predicted = predict_log(SAMPLING, 300 - 0.1 * DEPTH, [np.full(len(DEPTH), np.nan)])
    np.testing.assert_allclose(predicted, 300 - 0.1 * DEPTH, atol=0.5)
