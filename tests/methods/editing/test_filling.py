"""Gap filling adds readings and changes none."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.methods.editing import condition, disqualify
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.graph import Pipeline


def well_of(depth, values):
    return Well("W", (Curve("DT", "us/ft", depth, values, "sonic"),))


def filled(depth, values, more=None):
    recipe = Recipe({"condition.fill": 1, **(more or {})})
    result = Pipeline([disqualify.STEP, condition.STEP]).run(well_of(depth, values), recipe)
    (note,) = (note for note in result.outcome("condition").notes if note.code == "condition.filled")
    return result.well.curves[0], int(note.message.split()[1])


@given(st.integers(0, 10_000))
def test_every_reading_stays_and_the_count_is_true(seed):
    random = np.random.default_rng(seed)
    depth = 1000 + np.cumsum(random.choice([0.152, 0.153, 0.6, 30], 300, p=[0.5, 0.46, 0.03, 0.01]))
    values = random.choice([np.nan, -5, 1], 300, p=[0.1, 0.02, 0.88]) * random.uniform(60, 120, 300)
    ruled_out = {"disqualify.intervals": [{"top": depth[50], "base": depth[51]}]}
    curve, count = filled(depth, values, ruled_out)
    read = np.isfinite(values) & ~np.isin(np.arange(300), [50, 51])
    rows = np.searchsorted(curve.depth, depth)
    np.testing.assert_array_equal(curve.depth[rows], depth)
    np.testing.assert_array_equal(curve.values[rows][read], values[read])
    assert np.isnan(curve.values[rows[50] : rows[51] + 1]).all()
    assert count == np.isfinite(curve.values).sum() - read.sum()


def test_a_stray_depth_adds_no_rows():
    depth = np.append(1000 + 0.1 * np.arange(1999), 12_000)
    curve, count = filled(depth, np.full(2000, 80.0))
    assert (len(curve.depth), count) == (2000, 0)


def test_rows_that_the_file_lacks_are_filled_on_a_straight_line():
    complete = 1000 + 0.1 * np.arange(100)
    depth = np.delete(complete, [40, 41, 42])
    curve, count = filled(depth, depth / 10)
    np.testing.assert_allclose(curve.values, complete / 10)
    assert count == 3


def by_zone(depth, values, whole, own):
    horizons = (Horizon("A", 1040), Horizon("B", 1060))
    return Pipeline([condition.STEP]).run(well_of(depth, values), Recipe(whole, {"A": own}), horizons)


@pytest.mark.parametrize("own", [{"condition.fill": 0}, {"condition.enabled": False}])
def test_a_zone_that_opts_out_keeps_its_gap(own):
    complete = 1000 + 0.1 * np.arange(1000)
    depth = np.delete(complete, [200, 201, 202, 500, 501, 502])
    curve = by_zone(depth, depth / 10, {"condition.fill": 1}, own).well.curves[0]
    np.testing.assert_allclose(curve.depth, complete)
    assert np.flatnonzero(np.isnan(curve.values)).tolist() == [500, 501, 502]


@pytest.mark.parametrize("whole", [{}, {"condition.step": 0.5}])
def test_a_zone_is_treated_on_its_own_rows_as_the_whole_well_would_be(whole):
    depth, values = 1000 + 0.1 * np.arange(1000), np.random.default_rng(0).uniform(60, 120, 1000)
    smooth = {"condition.smooth": 5}
    result = by_zone(depth, values, whole, smooth)
    curve = result.well.curves[0]
    everywhere, nowhere = (by_zone(depth, values, whole | own, {}).well.curves[0] for own in (smooth, {}))
    inside = (curve.depth >= 1040) & (curve.depth < 1060)
    np.testing.assert_allclose(curve.values, np.where(inside, everywhere.values, nowhere.values))
    assert np.ptp(result.outcome("condition", "A").well.depth) <= 50
