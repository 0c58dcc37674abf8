import numpy as np
import pytest

from echolith.formats import read_well
from echolith.methods.seismic.checkshots import VelocitySurvey
from echolith.methods.seismic.synthetic import Synthetic
from echolith.methods.seismic.time_depth import Drift
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.well import Well
from echolith.physics.seismic.synthetic import ricker
from echolith.pipeline.provenance import value_in_force
from manual import pin
from processing import notes, processed, report, with_log, with_table
from shared_data import shared

DEPTH = np.arange(1000, 2000.1, 0.25)
LEVELS = np.arange(200.0, 2201, 100)


def two_beds():
    """2,500 m/s down to 1,500 m, and 4,000 m/s below."""
    return Well("w", (Curve("DT", "us/m", DEPTH, np.where(DEPTH < 1500, 400.0, 250.0), "sonic"),))


def true_time(depth):
    return np.minimum(depth, 1500) / 2500 + np.maximum(depth - 1500, 0) / 4000


def surveyed(well=None, **columns):
    return with_table(
        well or Well("w", ()),
        "checkshots",
        **(columns or {"md": ("m", LEVELS), "owt": ("s", true_time(LEVELS))}),
    )


@pytest.fixture(scope="module")
def torosa():
    return read_well(shared("data/support/Torosa-1_calibrated_sonic.las"))


def test_integrating_the_contractors_calibrated_sonic_gives_its_time(torosa):
    result = processed(with_log(torosa, "sonic", torosa.curve("DTC_CS").values))
    error = result.derived["TWT"].values - torosa.curve("TIME").values
    pin("docs/accuracy.md", "contractor's time | Within {} ms", np.nanmax(np.abs(error)))


@pytest.mark.parametrize("method", ["block shift", "dt minimum"])
def test_calibrating_to_a_shot_every_100_m_gives_the_contractors_time(torosa, method):
    levels, time = np.arange(100, 4660, 100.0), torosa.curve("TIME").values
    well = surveyed(torosa, md=("m", levels), twt=("ms", np.interp(levels, torosa.depth, time)))
    error = processed(well, time_depth__method=method).derived["TWT"].values - time
    rms = np.sqrt(np.nanmean(error**2))
    if method == "block shift":
        pin("docs/accuracy.md", "{} ms RMS by block shift", rms)
    else:
        pin("docs/accuracy.md", "and {} by `dt minimum`", rms)


def test_time_starts_from_the_replacement_velocity_and_runs_over_vertical_depth():
    result = processed(two_beds(), (Horizon("H", 1500),), time_depth__replacement_velocity=2500)
    np.testing.assert_allclose(result.si["TWT"], 2 * true_time(DEPTH), atol=5e-5)
    assert report(result, "Time and depth")[-1].rows[0] == ["H", 1500, pytest.approx(1200, abs=0.05)]
    tilted = with_table(
        two_beds(),
        "survey",
        md=("m", [0, 900, 2100]),
        inclination=("deg", [0, 60, 60]),
        azimuth=("deg", [0, 0, 0]),
    )
    assert np.ptp(processed(tilted).si["TWT"]) == pytest.approx(np.ptp(result.si["TWT"]) / 2)


def test_a_sonic_that_reads_slow_is_calibrated_and_its_gap_stays_open():
    slow = np.where((DEPTH > 1200) & (DEPTH < 1220), np.nan, two_beds().curves[0].values + 20)
    result = processed(surveyed(with_log(two_beds(), "sonic", slow)))
    np.testing.assert_allclose(result.si["DT_CAL"] * 1e6, slow - 20, atol=0.3)
    np.testing.assert_allclose(result.si["TWT"], 2 * true_time(DEPTH), atol=1e-4)
    assert result.product(Drift).drift[-1] == pytest.approx(-0.02, abs=1e-4)


def test_dt_minimum_leaves_the_fast_rock_alone():
    damaged = with_log(two_beds(), "sonic", np.where(DEPTH < 1500, 430.0, 250.0))
    knees = [{"depth": 1000}, {"depth": 2000}]
    shots = surveyed(damaged, md=("m", [1000, 2000]), owt=("s", true_time(np.array([1000, 2000]))))
    result = processed(
        shots, time_depth__method="dt minimum", time_depth__knees=knees, time_depth__minimum=260
    )
    np.testing.assert_allclose(
        result.derived["DT_CAL"].values[:-1], two_beds().curves[0].values[:-1], atol=0.1
    )


def test_raw_shots_from_two_points_are_reduced_and_averaged():
    depth, point = np.tile(LEVELS, 2), np.repeat([1, 2], len(LEVELS))
    offset, charge, height = (np.where(point == 1, *pair) for pair in ((80, 250), (12, 20), (3, -2)))
    observed = np.hypot(depth - charge + height, offset) / 2000 + np.where(point == 1, 1e-4, -1e-4)
    lengths = {"md": depth, "offset": offset, "shot_depth": charge, "shot_elevation": height}
    well = surveyed(
        **{k: ("m", v) for k, v in lengths.items()}, observed=("s", observed), shot_point=("", point)
    )
    for datum in (0, 50):
        shots = (
            processed(well, checkshots__weathering_velocity=2000, checkshots__datum=datum)
            .product(VelocitySurvey)
            .shots
        )
        np.testing.assert_allclose(shots.time, (LEVELS - datum) / 2000, atol=2e-5)


def test_a_wild_time_is_named_and_left_out():
    time = true_time(LEVELS)
    time[5] += 0.3
    result = processed(surveyed(md=("m", LEVELS), twt=("ms", 2000 * time)))
    assert "neighbours: 700 m" in notes(result, "checkshots", severity="warning")
    assert np.interp(700, result.well.depth, result.si["TWT"]) == pytest.approx(2 * 700 / 2500)


def test_a_table_below_sea_level_is_placed_by_the_elevation():
    well = surveyed(two_beds(), tvdss=("m", LEVELS - 30), twt=("s", 2 * (true_time(LEVELS) - 30 / 2500)))
    assert "elevation" in notes(processed(well), "checkshots", severity="warning")
    np.testing.assert_allclose(
        processed(well, survey__elevation=30).derived["DT_CAL"].values, two_beds().curves[0].values, atol=0.3
    )


def synthetic(well, **values):
    return processed(surveyed(well), synthetic__enabled=True, reflectivity__density="constant", **values)


@pytest.mark.parametrize(("polarity", "sign"), [("normal", 1), ("reverse", -1)])
def test_one_boundary_gives_one_wavelet_at_its_time(polarity, sign):
    found = synthetic(two_beds(), reflectivity__polarity=polarity).product(Synthetic)
    np.testing.assert_allclose(found.trace, sign * 1500 / 6500 * ricker(found.time - 1.2, 30), atol=0.005)


def test_an_imported_wavelet_and_a_backus_average_are_used():
    time = np.arange(0, 0.129, 0.004)
    well = with_table(two_beds(), "wavelet", time=("s", time), amplitude=("", 7 * ricker(time - 0.064, 18)))
    found = synthetic(well).product(Synthetic)
    np.testing.assert_allclose(found.trace, 1500 / 6500 * ricker(found.time - 1.2, 18), atol=0.005)
    assert synthetic(well, synthetic__backus=60).product(Synthetic).trace.max() < 0.6 * found.trace.max()


def test_the_best_shift_to_a_trace_is_found():
    time = np.arange(0, 2, 0.004)
    well = with_table(two_beds(), "seismic", time=("s", time), amplitude=("", 900 * ricker(time - 1.209, 30)))
    shift, correlation = synthetic(well).product(Synthetic).tie.best
    assert (shift, correlation) == (pytest.approx(0.009, abs=3e-4), pytest.approx(1, abs=0.01))
    assert synthetic(well, synthetic__shift=9).product(Synthetic).tie.correlation > 0.99
    assert "Too little" in notes(synthetic(well, synthetic__top=1999), "synthetic")


@pytest.mark.parametrize(
    ("values", "origin"), [({}, "one for each 300 m"), ({"checkshots__count": 2}, "set")]
)
def test_the_number_of_complexes_is_an_estimate_only_if_not_typed(values, origin):
    assert value_in_force(processed(surveyed(), **values), "checkshots.count")[1] == origin
