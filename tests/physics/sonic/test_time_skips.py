"""Skips from the jumps in transit times, on seeded wells of any spacing, step and period."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.physics.sonic.jumps import lone_swings
from echolith.physics.sonic.time_skips import find_time_skips
from transit_times import logged, planted

LEAST = 15e-6
SEEDS = range(100, 120)


def found_in(log, times):
    return np.array(find_time_skips(log.sampling, list(times), LEAST, log.wall).added)


@cache
def quiet():
    return logged(1, step=0.1)


def test_beds_caverns_and_a_wandering_tool_are_never_skips():
    for log in map(logged, SEEDS):
        assert not found_in(log, log.times).any()
        assert not found_in(log, log.times[:1]).any()
        assert not lone_swings(log.sampling, *log.times, LEAST).any()


def test_square_caverns_are_hardly_ever_skips():
    logs = [logged(seed, ledges=True) for seed in SEEDS]
    assert np.mean([np.mean(found_in(log, log.times) != 0) for log in logs]) < 0.005
    assert not any(found_in(log, log.times[:1]).any() for log in logs)


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("kind", [{}, {"count": 6, "longest": 30}])
def test_planted_skips_are_taken_off(kind, channels):
    wrong = skipped = 0
    for log in map(logged, SEEDS):
        added = planted(log, **kind)[:channels]
        wrong += np.count_nonzero(
            np.abs(found_in(log, log.times[:channels] + added) - added) > 0.1 * log.period
        )
        skipped += np.count_nonzero(added)
    assert wrong < 0.05 * skipped


def test_smoothed_skips_are_lessened():
    shares = []
    for log in map(logged, SEEDS):
        added = planted(log, smoothing=0.14)
        left = added - found_in(log, log.times + added)
        shares.append(np.linalg.norm(left) / np.linalg.norm(added))
    assert np.mean(shares) < 0.75


@pytest.mark.parametrize("rows", [slice(0, 60), slice(-60, None), slice(940, 1000), slice(1020, 1080)])
@pytest.mark.parametrize("gap", ["nulls", "rows"])
def test_a_skip_may_run_into_a_gap_or_an_end(rows, gap):
    log, added = quiet(), np.zeros(quiet().times.shape)
    added[1, 300:320] = added[1, 500:530] = added[1, rows] = 45e-6
    times = log.times + added
    if gap == "nulls":
        times[:, 1000:1020] = np.nan
    else:
        kept = np.r_[:1000, 1020:2000]
        sampling = replace(log.sampling, depth=log.sampling.depth[kept], gaps=np.diff(kept) > 1)
        log, times, added = replace(log, sampling=sampling), times[:, kept], added[:, kept]
    np.testing.assert_allclose(found_in(log, times), added, atol=2e-6)


def test_a_casing_shoe_is_left_and_pointed_out():
    log = quiet()
    times = log.times + np.where(log.sampling.depth > 50, [[70e-6], [110e-6]], 0)
    times[1, 1200:1220] += 45e-6
    times[1, 1500:1530] += 45e-6
    found = find_time_skips(log.sampling, list(times), LEAST)
    assert np.count_nonzero(found.added) == 50
    assert log.sampling.depth[found.doubtful] == pytest.approx([50, 50.1])


def test_a_burst_of_early_noise_is_undone():
    log, added = quiet(), np.zeros(quiet().times.shape)
    added[0, 700:702] = -130e-6
    np.testing.assert_allclose(found_in(log, log.times + added), added, atol=8e-6)


@pytest.mark.parametrize("count", [1, 2, 5, 9])
@pytest.mark.parametrize("value", [np.nan, 0.0, 3e-4])
def test_short_and_empty_logs_have_no_skips(count, value):
    log = replace(quiet(), sampling=quiet().sampling.part(slice(0, count)))
    assert not found_in(log, np.full((2, count), value)).any()


@pytest.mark.parametrize("seed", range(140, 160))
def test_a_repair_of_smoothed_skips_does_no_harm(seed):
    log = logged(seed)
    added = planted(log, smoothing=0.14)
    left = added - found_in(log, log.times + added)
    assert np.linalg.norm(left[1] - left[0]) <= np.linalg.norm(added[1] - added[0])


@pytest.mark.parametrize("seed", [124, 151])
def test_ledges_that_mimic_smoothed_edges_are_left(seed):
    log = logged(seed, ledges=True)
    assert not found_in(log, log.times).any()
