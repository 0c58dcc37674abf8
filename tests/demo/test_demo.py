from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from echolith.demo.well import demo_well, simulate
from echolith.model.recipe import Recipe
from echolith.pipeline.graph import Pipeline

WELL, RECIPE, HORIZONS = demo_well()


def test_the_demo_says_it_is_synthetic():
    labels = (WELL.name, WELL.header_item("WELL").value, WELL.report[0].message)
    assert all("synthetic" in label for label in labels)


def test_the_demo_is_always_the_same():
    for curve, again in zip(WELL.curves, demo_well()[0].curves, strict=True):
        np.testing.assert_array_equal(curve.values, again.values)


def test_every_step_runs_without_a_setting_and_only_the_time_is_in_doubt():
    result = Pipeline().run(WELL, horizons=HORIZONS)
    outcomes = [result.outcome(step) for step in result.outcomes]
    lacking = {
        step for step, one in zip(result.outcomes, outcomes, strict=True) if one.missing and not one.hidden
    }
    # Each waits for an import or for saturation, which test_reservoir.py gives it.
    assert lacking == {"regression", "checkshots", "temperature", "permeability", "pay"}
    doubts = [note.code for outcome in outcomes for note in outcome.notes if note.severity != "info"]
    assert doubts == ["time_depth.no_checkshots"]


def test_the_corrections_remove_most_of_the_error():
    truth, corrected = simulate().slowness, Pipeline().run(WELL, RECIPE).si["DT_COR"]
    assert np.std(WELL.curve("DT").usable - truth) > 10 * np.std(corrected - truth)


def test_the_salt_has_its_published_velocity():
    top = next(horizon.depth for horizon in HORIZONS if horizon.name == "Rock salt")
    rows = (WELL.depth > top + 1) & (WELL.depth < top + 50)
    assert set(np.array(simulate().rocks)[rows]) == {"halite"}
    assert Pipeline().run(WELL, RECIPE).si["VP"][rows].mean() == pytest.approx(4600, rel=0.005)


def test_a_longer_well_repeats_the_section():
    long = simulate(8000)
    assert len(long.well.depth) == 8000
    assert long.rocks[3500:7000] == long.rocks[:3500]


def test_a_change_of_mud_keeps_the_tool_and_the_shale_volume():
    pipeline = Pipeline()
    before, after = (pipeline.run(WELL, Recipe({"borehole.mud_velocity": v})) for v in (1500, 1600))
    assert all(before.outcome(step) is after.outcome(step) for step in ("tool", "shale"))
    # DT_T1 keeps to the corrected slowness, so faster mud shows as a tool that is nearer the centre.
    assert np.nanmean(after.si["ECCENTRICITY"]) < np.nanmean(before.si["ECCENTRICITY"])


@settings(max_examples=200)
@given(
    seed=st.integers(0, 2**16),
    rows=st.sampled_from([1, 2, 3, 7, 40, 400]),
    depths=st.sampled_from(["even", "gappy", "irregular", "coarse"]),
    absent=st.sets(st.sampled_from([curve.name for curve in WELL.curves])),
    lost=st.sampled_from([0, 0.1, 0.9, 1]),
    kind=st.sampled_from(["auto", "compensated", "two-element", "three-element"]),
    header=st.booleans(),
)
def test_ragged_wells_give_missing_values_not_errors(seed, rows, depths, absent, lost, kind, header):
    random = np.random.default_rng(seed)
    steps = {
        "even": np.full(rows, 0.1),
        "gappy": np.where(random.random(rows) < 0.1, 30, 0.1),
        "irregular": random.uniform(0.01, 0.4, rows),
        "coarse": np.full(rows, 20.0),
    }[depths]
    depth = 500 + np.cumsum(steps)
    curves = tuple(
        replace(curve, depth=depth, values=np.where(random.random(rows) < lost, np.nan, curve.values[:rows]))
        for curve in WELL.curves
        if curve.name not in absent or curve.name == "RT"
    )
    well = replace(WELL, curves=curves, header=WELL.header if header else ())
    result = Pipeline().run(well, Recipe({"tool.type": kind}))
    for name, values in result.si.items():
        assert values.shape == (rows,), name
        assert not np.isinf(values).any(), name
    sonic = well.by_role("sonic")
    if (
        sonic
        and sonic.extent
        and kind != "two-element"
        and result.outcome("tool").estimates.get("type") is None
    ):
        assert np.isnan(result.si["DT_COR"][np.isnan(sonic.values)]).all()
