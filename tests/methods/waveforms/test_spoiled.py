from functools import cache

import numpy as np
import pytest

from echolith.formats import read_well
from manual import pin
from plane_waves import OFFSETS, plane_waves, well_of
from processing import processed
from shared_data import shared
from spoiled_waves import with_fault, with_noise, with_ring

ROCKS = np.linspace(160, 320, 12)


@cache
def simulated():
    folder = shared("simulated/waveforms")
    waves = np.stack([read_well(folder / f"rx{n}.waf").arrays[0].values for n in range(1, 9)], axis=1)
    return waves, *np.loadtxt(folder / "truth.csv", delimiter=",", skiprows=1).T[1:3]


def run(waves, **values):
    result = processed(well_of(waves), **values)
    findings = [*result.outcome("semblance").notes, *result.outcome("picks").notes]
    warnings = {f.code.split(".")[-1]: f for f in findings if f.severity == "warning"}
    return {curve.name: curve.values for curve in result.well.curves}, warnings


@pytest.mark.parametrize(
    ("row", "spoil", "fewest"),
    [
        ("Receiver 4 dead", lambda waves, _: with_fault(waves, "dead", 3), 36),
        ("Receiver 4 only noise", lambda waves, _: with_fault(waves, "noise", 3), 36),
        ("White noise at 7% of the peak", lambda waves, _: with_noise(waves, 0.07), 6),
        ("A casing ring at 0.3 of P", with_ring, 32),
    ],
)
def test_the_spoiled_stations_give_right_picks_or_none(row, spoil, fewest):
    waves, compressional, shear = simulated()
    curves, warnings = run(spoil(waves, compressional))
    p, s = np.abs(curves["DTC_WF"] / compressional - 1), np.abs(curves["DTS_WF"] / shear - 1)
    for error in (p, s):
        assert np.sum(error > 0.05) <= 0.05 * np.isfinite(error).sum()
    assert np.sum(p <= 0.05) >= fewest
    assert warnings
    pin("docs/accuracy.md", row + " | {} right, {} wrong", np.sum(p <= 0.05), np.sum(p > 0.05))


@pytest.mark.parametrize("share", [0.003, 0.01, 0.03, 0.1])
def test_shear_is_never_given_as_compressional(share):
    waves, compressional, _ = simulated()
    assert not np.any(run(with_noise(waves, share, seed=5))[0]["DTC_WF"] > 1.1 * compressional)


def test_the_clean_stations_raise_no_warning():
    assert run(simulated()[0])[1] == {}


@pytest.mark.parametrize("receiver", [0, 4, 7])
@pytest.mark.parametrize("fault", ["dead", "noise", "clipped", "gain", "reversed"])
def test_a_receiver_that_fails_for_a_while_is_named_and_left_out(fault, receiver):
    curves, warnings = run(with_fault(plane_waves(ROCKS), fault, receiver, slice(4, 9)))
    assert curves["DTC_WF"] == pytest.approx(ROCKS, rel=0.02)
    assert curves["ATTC_WF"] == pytest.approx(0, abs=0.5)
    assert list(warnings) == [f"receiver_{fault}"]
    found = warnings[f"receiver_{fault}"]
    assert f"Receiver {receiver + 1} (WF{receiver + 1})" in found.message
    np.testing.assert_allclose(found.intervals, [(1000.6, 1001.2)])


def test_a_compressional_wave_lost_in_noise_leaves_a_gap_and_a_warning():
    waves = plane_waves([200] * 4, noise=0.3)
    waves -= plane_waves([200] * 4, ratio=100, noise=0) * (np.arange(512) < 180)
    curves, warnings = run(waves)
    assert np.isnan(curves["DTC_WF"]).all()
    assert "compressional_hidden" in warnings


@pytest.mark.parametrize("rock", [240, 280, 320])
def test_the_rock_is_picked_behind_a_ring(rock):
    waves = with_ring(plane_waves([rock] * 6), [rock] * 6)
    curves, warnings = run(waves)
    assert curves["DTC_WF"] == pytest.approx(rock, rel=0.05)
    assert list(warnings) == ["casing_arrival"]
    assert "casing_arrival" not in run(waves, semblance__casing=False)[1]


def test_free_pipe_gives_no_pick():
    ring = with_ring(plane_waves([300] * 8, noise=0), [300] * 8, 1) - plane_waves([300] * 8, noise=0)
    curves, warnings = run(with_noise(ring, 0.002))
    assert np.isnan(curves["DTC_WF"]).all()
    assert "casing_arrival" in warnings


def test_a_thick_bed_as_fast_as_steel_is_rock():
    curves, warnings = run(plane_waves([187] * 30))
    assert curves["DTC_WF"] == pytest.approx(187, rel=0.01)
    assert warnings == {}


def test_known_attenuations_and_amplitudes_are_recovered():
    losses = np.array([[0, 0], [3, 9], [12, 5], [6, 20]])
    time, waves = 8e-6 * np.arange(512), np.zeros((4, 8, 512))
    for slowness, size, loss in zip((220e-6, 400e-6), (100, 500), losses.T, strict=True):
        since = time - slowness * OFFSETS[:, None] - 120e-6
        envelope = np.clip(since / 40e-6, 0, 1) * np.clip((400e-6 - since) / 40e-6, 0, 1)
        gain = 10 ** (-loss[:, None, None] * (OFFSETS[:, None] - 3) / 20)
        waves += size * gain * envelope * np.sin(2 * np.pi * 12e3 * since)
    curves, _ = run(with_fault(with_noise(waves, 0.0005), "gain", 0))
    assert curves["ATTC_WF"] == pytest.approx(losses[:, 0], abs=0.5)
    assert curves["ATTS_WF"] == pytest.approx(losses[:, 1], abs=0.5)
    assert curves["AMPC_WF"] == pytest.approx(100, rel=0.1)
    assert curves["AMPS_WF"] == pytest.approx(500, rel=0.1)


def test_a_clipped_array_is_picked_but_gives_no_amplitudes():
    curves, warnings = run(np.clip(plane_waves(ROCKS), -1.5, 1.5))
    assert curves["DTC_WF"] == pytest.approx(ROCKS, rel=0.02)
    assert np.isnan(curves["AMPS_WF"]).all()
    assert "array_clipped" in warnings
