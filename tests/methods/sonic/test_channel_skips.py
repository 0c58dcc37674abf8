"""The step that repairs transit times, through the pipeline."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.methods.sonic.repaired_times import RepairedTimes
from processing import notes, processed, with_log
from shared_data import shared, simulated_las

GEOMETRY = {"tool__near_spacing": 1.5, "tool__far_spacing": 2.0, "tool__diameter": 70}
SOUND = "no_caliper caliper_4m_off caliper_saturated caliper_noisy caverns_grew riding_the_wall"


@cache
def rough(name):
    return read_well(simulated_las(f"rough/{name}"))


@cache
def repaired(name):
    return processed(rough(name), **GEOMETRY)


@pytest.mark.parametrize("name", [*SOUND.split(), "compensated_beside_times"])
def test_a_wrong_caliper_or_geometry_makes_no_skips(name):
    assert not np.nansum(repaired(name).si["SKIP"])
    assert not notes(repaired(name), "time_skips", severity="warning")


def test_findings_give_the_period_and_skip_flags_the_samples():
    result = repaired("both_times_skip")
    times = result.product(RepairedTimes)
    assert "T1 skipped on 412 samples, by whole periods of 42.3 µs" in notes(result, "time_skips")
    assert all(note.intervals for note in result.outcome("time_skips").notes)
    np.testing.assert_array_equal(result.si["SKIP"] == 1, times.flags)
    np.testing.assert_allclose(times.sonic, (times.far_time - times.near_time) / 0.5, atol=0.1e-6)


@pytest.mark.parametrize("absent", ["T1", "T2", "DT"])
def test_two_of_the_three_logs_give_the_same_repair(absent):
    well = rough("both_times_skip")
    well = replace(well, curves=tuple(curve for curve in well.curves if curve.name != absent))
    flags = processed(well, **GEOMETRY).product(RepairedTimes).flags
    differ = flags != repaired("both_times_skip").product(RepairedTimes).flags
    # An impossible ΔT is missing, and so is the time made from it.
    assert np.mean(differ[np.isfinite(well.curve("DT").usable) if absent != "DT" else ...]) < 0.002


def test_a_compensated_slowness_beside_skipping_times_is_left_alone():
    well = rough("compensated_beside_times")
    far = well.curve("T2").values.copy()
    far[np.r_[500:520, 900:930, 2000:2005]] += 45
    times = processed(with_log(well, "T2", far)).product(RepairedTimes)
    assert times.flags.sum() == 55
    np.testing.assert_array_equal(
        times.sonic, repaired("compensated_beside_times").product(RepairedTimes).sonic
    )


@pytest.mark.parametrize("setting", [{"skips__enabled": False}, {"skips__rule": "as published"}])
def test_the_skips_step_switches_it_off(setting):
    assert processed(rough("both_times_skip"), **GEOMETRY, **setting).product(RepairedTimes) is None


def test_a_real_log_with_smoothed_skips_is_left_with_a_warning():
    result = processed(read_well(shared("data/raw_sonic/RU_616_616ULN.las")))
    assert not result.product(RepairedTimes).flags.any()
    assert "T2 swings where T1 does not" in notes(result, "time_skips", severity="warning")
