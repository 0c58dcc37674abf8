import bruges
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.physics.seismic import synthetic
from echolith.physics.seismic.blocking import change_points
from echolith.physics.seismic.drift import block_shift, minimum_shift
from echolith.physics.seismic.reflectivity import reflection_coefficients

TIME = np.arange(-200, 201) * 0.001
pytestmark = pytest.mark.filterwarnings("ignore:`duration` and `dt` are ignored")


@given(st.floats(8, 90))
def test_ricker_agrees_with_bruges(frequency):
    theirs = bruges.filters.ricker(0, 0.001, frequency, t=TIME)[0]
    np.testing.assert_allclose(synthetic.ricker(TIME, frequency), theirs, atol=1e-12)


def test_ormsby_agrees_with_bruges():
    theirs = bruges.filters.ormsby(0, 0.001, [5, 10, 40, 55], t=TIME)[0]
    np.testing.assert_allclose(synthetic.ormsby(TIME, (5, 10, 40, 55)), theirs, atol=1e-9)


@pytest.mark.parametrize("degrees", [-60, 30, 90, 180])
def test_phase_rotation_agrees_with_bruges(degrees):
    wavelet = synthetic.ricker(TIME, 30)
    theirs = bruges.filters.rotate_phase(wavelet, degrees, degrees=True)
    np.testing.assert_allclose(synthetic.rotated(wavelet, np.radians(degrees)), theirs, atol=2e-3)


def test_reflectivity_and_backus_agree_with_bruges():
    random = np.random.default_rng(1)
    velocity, density = random.uniform(2000, 5000, 400), random.uniform(2100, 2700, 400)
    theirs = bruges.reflection.acoustic_reflectivity(velocity, density)
    np.testing.assert_allclose(reflection_coefficients(velocity * density)[:-1], theirs[:399])
    theirs = bruges.rockphysics.backus(velocity, velocity / 2, density, 21, 1)
    for ours, reference in zip(synthetic.backus(velocity, density, 21), (theirs[0], theirs[2]), strict=True):
        np.testing.assert_allclose(ours[20:-20], reference[20:-20], rtol=1e-9)


def test_thin_beds_do_not_alias_into_the_trace():
    time = np.arange(0, 1, 1e-4)
    step = 0.004 / synthetic.OVERSAMPLING
    slow, fast = (
        synthetic.decimated(synthetic.spikes(time, np.sin(2 * np.pi * f * time), step, 4000))[20:-20]
        for f in (20, 230)
    )
    assert np.abs(fast).max() < 1e-3 * np.abs(slow).max()


@given(st.floats(-0.002, 0.002))
def test_both_drift_corrections_take_up_the_drift_exactly(drift):
    thickness, slowness = np.full(200, 0.5), np.linspace(200e-6, 400e-6, 200)
    scaled = minimum_shift(thickness, slowness, drift, 250e-6)
    for corrected in (block_shift(thickness, slowness, drift), scaled):
        assert thickness @ (corrected - slowness) == pytest.approx(drift, abs=1e-12)
    assert np.array_equal(scaled[:50], slowness[:50])


@pytest.mark.parametrize("count", [900, 60_001])
def test_change_points_fall_on_the_true_rows_at_any_length(count):
    true = (np.array([0.1, 0.37, 0.41, 0.8]) * count).astype(int) + 1
    signal = np.repeat([0, 0.3, 0.1, 0.5, 0.2], np.diff([0, *true, count]))
    noisy = signal + np.random.default_rng(2).normal(0, 0.02, count)
    assert change_points(noisy[:, None], count * 2e-4, 5).tolist() == true.tolist()
