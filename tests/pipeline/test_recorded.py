"""What was recorded survives every edit."""

from dataclasses import replace

import numpy as np
import pytest

from echolith.demo.well import demo_well
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.runs import merge_runs
from echolith.pipeline.export import build_export
from echolith.pipeline.graph import Pipeline
from processing import cut, with_log

WHOLE = demo_well()[0]
TOP = float(WHOLE.depth[len(WHOLE.depth) // 2])
WELL = cut(WHOLE, TOP, TOP + 200, "well")
SONIC, GAMMA = WELL.by_role("sonic"), WELL.by_role("gamma")


def exported(well, values, zones=None, horizons=()):
    result = Pipeline().run(well, Recipe(values, zones or {}), horizons)
    return {curve.name: curve for curve in build_export(result).curves}


def at(curve, depth):
    return curve.values[np.searchsorted(curve.depth, depth - 1e-6)]


def recordings(curves):
    return {name for name in curves if "_RAW" in name}


@pytest.mark.parametrize(
    "edit",
    [
        {"shift.curves": ["gamma"], "shift.bulk": -2.3},
        {"normalise.low": 10, "normalise.high": 200},
        {"disqualify.intervals": [{"top": TOP + 20, "base": TOP + 30, "curves": ["gamma"]}]},
        {"condition.curves": ["gamma"], "condition.smooth": 2},
        {"condition.curves": ["gamma"], "condition.despike": 2, "condition.deviations": 1},
        {"shift.curves": ["gamma"], "shift.bulk": 1, "normalise.low": 10, "normalise.high": 200},
    ],
)
def test_an_edited_log_alone_gets_its_recording(edit):
    curves = exported(WELL, edit)
    assert recordings(curves) == {f"{GAMMA.name}_RAW"}
    np.testing.assert_array_equal(at(curves[f"{GAMMA.name}_RAW"], WELL.depth), GAMMA.values)
    assert not np.array_equal(at(curves[GAMMA.name], WELL.depth), GAMMA.values)


def test_so_does_a_log_edited_in_one_zone():
    horizons = (Horizon("A", TOP + 50), Horizon("B", TOP + 100))
    curves = exported(WELL, {}, {"A": {"condition.smooth": 2, "condition.curves": ["sonic"]}}, horizons)
    assert recordings(curves) == {f"{SONIC.name}_RAW"}
    np.testing.assert_array_equal(curves[f"{SONIC.name}_RAW"].values, SONIC.values)


def test_a_resampled_log_has_its_readings_beside_its_means():
    raw = exported(WELL, {"condition.step": 1})[f"{GAMMA.name}_RAW"]
    np.testing.assert_allclose(raw.values, np.interp(raw.depth, GAMMA.depth, GAMMA.values))


def test_a_new_unit_label_is_no_edit_and_holds_for_the_recording():
    relabelled = {"curves.units": {SONIC.name: "us/ft" if SONIC.unit == "us/m" else "us/m"}}
    assert recordings(exported(WELL, relabelled)) == set()
    curves = exported(WELL, relabelled | {"shift.bulk": 1})
    assert curves[f"{SONIC.name}_RAW"].unit == curves[SONIC.name].unit != SONIC.unit
    np.testing.assert_array_equal(at(curves[f"{SONIC.name}_RAW"], WELL.depth), SONIC.values)


def runs(gain=1.0, **changes):
    upper, lower = cut(WELL, TOP, TOP + 140, "upper"), cut(WELL, TOP + 80, TOP + 200, "lower")
    return merge_runs([upper, with_log(lower, "gamma", lower.by_role("gamma").values * gain, **changes)])


JOIN = {"splice.joins": [{"upper": "upper", "lower": "lower", "depth": TOP + 100.01}]}
BELOW_JOIN = WELL.depth > TOP + 100.01


def test_splicing_is_no_edit():
    assert recordings(exported(runs(), {})) == set()


def test_a_levelled_run_is_spliced_as_recorded():
    curves = exported(runs(1.5), JOIN)
    assert recordings(curves) == {f"{GAMMA.name}_RAW"}
    np.testing.assert_allclose(curves[GAMMA.name].values, GAMMA.values)
    np.testing.assert_allclose(curves[f"{GAMMA.name}_RAW"].values, GAMMA.values * (1 + BELOW_JOIN / 2))


def test_recordings_in_counts_and_api_units_never_share_a_column():
    curves = exported(runs(7, unit="cps"), JOIN)
    api, counts = curves[f"{GAMMA.name}_RAW"], curves[f"{GAMMA.name}_RAW_2"]
    assert (api.unit, counts.unit) == (GAMMA.unit, "cps")
    np.testing.assert_allclose(api.values, np.where(BELOW_JOIN, np.nan, GAMMA.values))
    np.testing.assert_allclose(counts.values, np.where(BELOW_JOIN, 7 * GAMMA.values, np.nan))


def test_an_input_keeps_the_name_raw():
    name = f"{GAMMA.name}_RAW"
    well = replace(WELL, curves=(*WELL.curves, replace(SONIC, name=name, role=None)))
    curves = exported(well, {"condition.curves": ["gamma"], "condition.smooth": 2})
    np.testing.assert_array_equal(curves[name].values, SONIC.values)
    np.testing.assert_array_equal(curves[f"{name}_2"].values, GAMMA.values)
