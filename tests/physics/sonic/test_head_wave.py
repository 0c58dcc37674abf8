import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.physics.sonic.head_wave import interval_slowness, mud_delay, refraction_offset, transit_slowness
from echolith.physics.sonic.ray_path import quickest_times

MUD = 1 / 1500
rocks = st.floats(140e-6, 450e-6)


def by_iteration(time, spacing, gap):
    """The published method: the critical angle gives the two paths, and they give a new angle."""
    slowness = 150e-6
    for _ in range(200):
        angle = np.arcsin(slowness / MUD)
        slowness = (time - MUD * gap / np.cos(angle)) / (spacing - gap * np.tan(angle))
    return slowness


def ray_time(slowness, spacing, gap):
    angle = np.arcsin(slowness / MUD)
    return np.array([MUD * gap / np.cos(angle) + slowness * (spacing - gap * np.tan(angle))])


@given(rocks, st.floats(1, 3), st.floats(0, 0.3))
def test_closed_form_agrees_with_the_iteration_on_the_critical_angle(slowness, spacing, gap):
    time = ray_time(slowness, spacing, gap)
    found = transit_slowness(time, spacing, gap, MUD)
    assert found == pytest.approx(slowness, rel=1e-9)
    assert found == pytest.approx(by_iteration(time, spacing, gap), rel=1e-9)


@given(rocks, st.floats(-0.15, 0.15))
def test_a_step_in_the_wall_between_the_receivers_is_taken_out(slowness, step):
    interval = ray_time(slowness, 1.5, 0.2 + step) - ray_time(slowness, 1.0, 0.2)
    assert interval_slowness(interval, 0.5, step, MUD) == pytest.approx(slowness, rel=1e-9)


@pytest.mark.parametrize("gap", [-0.1, 0.0])
def test_rock_slower_than_mud_is_missing_not_clipped(gap):
    assert np.isnan(interval_slowness(np.array([0.5 * MUD * 1.01]), 0.5, gap, MUD)).all()


def test_times_that_no_head_wave_takes_are_missing():
    after_direct_wave, sooner_than_the_mud_allows = MUD * 1.005, 0.1 * MUD
    times = np.array([after_direct_wave, sooner_than_the_mud_allows, np.nan])
    assert np.isnan(transit_slowness(times, 1.0, 0.2, MUD)).all()


def test_refraction_offset_is_the_standoff_at_45_degrees():
    assert refraction_offset(np.array([MUD / np.sqrt(2)]), np.array([0.07]), MUD) == pytest.approx(0.07)


@given(rocks)
def test_the_search_for_the_quickest_path_finds_the_head_wave(slowness):
    grid = np.arange(0, 5, 0.005)
    rock, standoff = np.full(len(grid), slowness), np.full(len(grid), 0.08)
    time = quickest_times(grid, rock, standoff, MUD, np.array([2.0]), np.array([3.0]))
    assert time == pytest.approx(slowness + mud_delay(rock[:1], 0.16, MUD), abs=0.1e-6)
