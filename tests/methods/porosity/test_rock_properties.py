import numpy as np
import pytest

from echolith.model.curve import Curve
from echolith.model.recipe import Recipe
from echolith.model.well import HeaderItem, Well
from echolith.pipeline.graph import Pipeline

UNITS = {"sonic": "us/m", "density": "g/cm3", "gamma": "gAPI", "caliper": "mm", "bit_size": "mm"}
NAN = np.nan


def process(settings=None, depth=None, header=(), **logs):
    rows = len(next(iter(logs.values())))
    depth = np.array(depth or 100 + 0.1 * np.arange(rows), dtype=float)
    curves = tuple(
        Curve(role, UNITS[role], depth, np.array(v, dtype=float), role) for role, v in logs.items()
    )
    header = tuple(HeaderItem("parameter", *item) for item in header)
    return Pipeline().run(
        Well("test", curves, header=header), Recipe({"skips.enabled": False} | (settings or {}))
    )


def check(result, name, expected):
    np.testing.assert_allclose(result.derived[name].values, expected, atol=1e-9)


def test_matrix_and_fluid_are_the_ends_of_the_porosity_scales():
    result = process({"porosity.matrix": "limestone"}, sonic=[156, 620, 388], density=[2.71, 1, 1.855])
    check(result, "PHIS", [0, 1, 0.5])
    check(result, "PHID", [0, 1, 0.5])
    assert "PHIS_SH" not in result.si


def test_shale_is_subtracted_and_only_the_shaly_porosity_is_limited():
    settings = {
        "shale.gamma_clean": 0,
        "shale.gamma_shale": 100,
        "porosity.shale": 330,
        "porosity.matrix": 161,
    }
    mixture = 0.5 * 161 + 0.3 * 330 + 0.2 * 620
    result = process(settings, sonic=[mixture, 330, 150], gamma=[30, 100, 0])
    check(result, "PHIS_SH", [0.2, 0, 0])
    assert result.si["PHIS"][2] < 0


def test_shale_slowness_is_read_from_the_shales():
    result = process(sonic=[250] * 10 + [410] * 10, gamma=[20] * 10 + [120] * 10)
    assert result.outcome("porosity").estimates["shale"].value == pytest.approx(410e-6)


def test_density_alone_gives_density_porosity():
    result = process(density=[2.65, 2.32])
    check(result, "PHID", [0, 0.2])
    assert result.outcome("reflectivity").missing


def test_cased_rows_keep_their_slowness_but_are_not_rock():
    result = process(
        {"borehole.casing_shoe": 100.05}, sonic=[187, 182], caliper=[300, 216], bit_size=[216, 216]
    )
    check(result, "DT_COR", [187, 182])
    check(result, "BADHOLE", [0, 0])
    check(result, "PHIS", [NAN, 0])
    check(result, "RC", [NAN, NAN])


def test_a_header_shoe_below_the_log_is_not_used():
    result = process(header=[("CBL", "M", "500")], sonic=[182, 182])
    check(result, "PHIS", [0, 0])


def cased_porosity(sonic, settings=None):
    """Which of the rows above a header's shoe, a metre apart, get a sonic porosity."""
    header, depth = [("CBL", "M", str(len(sonic)))], list(range(len(sonic) + 1))
    return np.isfinite(process(settings, depth, header, sonic=[*sonic, 250]).si["PHIS"][:-1])


def test_porosity_is_read_through_cemented_casing_but_not_free_pipe():
    rock = [230, 187, 210, 165] * 10
    assert cased_porosity(rock).all()
    assert not cased_porosity([187] * 50 + rock).any()
    partly = cased_porosity([187] * 15 + rock)
    assert not partly[:15].any()
    assert partly[16:].all()
    assert not cased_porosity(rock, {"porosity.through_casing": "never"}).any()
    assert cased_porosity(rock, {"porosity.through_casing": "cemented", "borehole.casing_shoe": 40}).all()


@pytest.mark.parametrize(
    ("slowness", "density", "keep_beds", "repaired"),
    [
        (330, 2.1, True, False),
        (330, 2.1, False, True),
        (330, 2.45, True, True),
        (330, NAN, True, True),
        (550, 2.1, True, True),
        (130, 2.1, True, True),
    ],
)
def test_a_spike_is_kept_only_if_density_accounts_for_it(slowness, density, keep_beds, repaired):
    bed = np.isin(np.arange(120), [60, 61])
    result = process(
        {"skips.enabled": True, "skips.keep_beds": keep_beds},
        sonic=np.where(bed, slowness, 250),
        density=np.where(bed, density, 2.5),
    )
    check(result, "SKIP", bed * repaired)
    check(result, "DT_COR", np.where(bed & (not repaired), slowness, 250))


@pytest.mark.parametrize(
    ("slowness", "density", "repaired"), [(320, 2.04, True), (320, 1.8, False), (500, 1.8, True)]
)
def test_a_light_host_excuses_neither_a_skip_in_salt_nor_a_high_one(slowness, density, repaired):
    spike = np.arange(120) == 60
    result = process({"skips.enabled": True}, sonic=np.where(spike, slowness, 220), density=[density] * 120)
    check(result, "SKIP", spike * repaired)


def test_parameters_left_unused_change_nothing():
    logs = {"sonic": [250] * 20 + [400] + [250] * 20}
    changes = {
        "borehole.mud_velocity": 1200,
        "borehole.cavern_tolerance": 5,
        "tool.near_spacing": 2,
        "tool.tilt": 10,
        "skips.tolerance": 200,
        "skips.keep_beds": False,
        "porosity.shale": 500,
        "porosity.fluid_density": 0.5,
        "reflectivity.constant_density": 3,
    }
    plain, changed = (process({"skips.enabled": True} | settings, **logs) for settings in ({}, changes))
    for step, name in (key.split(".") for key in changes):
        assert name in plain.outcome(step).unused
    assert "spike_height" not in plain.outcome("skips").unused
    for name, values in plain.si.items():
        np.testing.assert_array_equal(changed.si[name], values)


def test_bit_size_comes_from_the_parameter_then_the_curve_then_the_header():
    logs, header = {"caliper": [220] * 3, "bit_size": [311, NAN, 216]}, [("BS", "IN", "8.75")]
    check(process({"borehole.bit_size": 200}, header=header, **logs), "BIT", [200] * 3)
    check(process(header=header, **logs), "BIT", [311, 311, 216])
    check(process(header=header, caliper=[220] * 3), "BIT", [222.25] * 3)


@pytest.mark.parametrize(("polarity", "sign"), [("normal", 1), ("reverse", -1)])
def test_a_harder_rock_below_is_positive(polarity, sign):
    result = process({"reflectivity.polarity": polarity}, sonic=[500, 250, 250], density=[2, 3, 3])
    check(result, "AI", [4000, 12000, 12000])
    check(result, "RC", [sign * 0.5, 0, NAN])


@pytest.mark.parametrize(("source", "density"), [("measured", 2.0), ("constant", 2.4), ("gardner", 2.17)])
def test_each_source_of_density(source, density):
    velocity = 7**4
    result = process({"reflectivity.density": source}, sonic=[1e6 / velocity], density=[2.0])
    check(result, "AI", [density * velocity])


def test_measured_density_is_not_replaced_unasked():
    assert "density" in str(
        process({"reflectivity.density": "measured"}, sonic=[300]).outcome("reflectivity").missing
    )


def test_the_end_of_the_density_log_is_not_a_reflector():
    result = process(sonic=[300] * 4, density=[2.9, 2.9, NAN, NAN])
    check(result, "RC", [0, 0, 0, NAN])
    assert np.isfinite(result.si["AI"]).all()


def test_nothing_reflects_across_a_gap():
    result = process(depth=[1, 1.1, 1.2, 9, 9.1, 9.2, 9.3], sonic=[300, 300, 300, 200, 200, NAN, 200])
    check(result, "RC", [0, 0, NAN, 0, NAN, NAN, NAN])
