from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from echolith.demo.well import demo_well
from echolith.methods.lithology import shale
from echolith.model.recipe import Recipe
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.provenance import settings_of

WELL, _, HORIZONS = demo_well(1500)
_EDITS = [
    ("porosity.matrix", 150),
    ("porosity.matrix", None),
    ("borehole.mud_velocity", 1400),
    ("caverns.enabled", False),
    ("caverns.enabled", None),
    ("shale.gamma_clean", 30),
    ("shale.gamma_shale", 110),
    ("borehole.casing_shoe", 700),
    ("curves.roles", {"CALI": "none"}),
    ("curves.roles", None),
]


def test_a_change_recomputes_only_what_lies_downstream():
    pipeline = Pipeline()
    before, after = pipeline.run(WELL), pipeline.run(WELL, Recipe({"porosity.fluid": 600}))
    for step in ("borehole", "caverns", "skips", "shale"):
        assert after.outcome(step) is before.outcome(step)
    assert after.derived["DT_COR"] is before.derived["DT_COR"]
    assert not np.allclose(after.si["PHIS"], before.si["PHIS"], equal_nan=True)


def test_a_settled_estimate_outlasts_a_change_of_anything_but_what_it_read(monkeypatch):
    measured, percentile = [], shale._percentile

    def counting(context, *arguments):
        measured.append(arguments)
        return percentile(context, *arguments)

    monkeypatch.setattr(shale, "_percentile", counting)
    pipeline = Pipeline()
    first = pipeline.run(WELL, Recipe({"shale.gamma_shale": 110})).outcome("shale")
    second = pipeline.run(WELL, Recipe({"shale.gamma_shale": 120})).outcome("shale")
    assert second is not first
    assert (len(measured), second.estimates) == (1, first.estimates)
    cased = pipeline.run(WELL, Recipe({"shale.gamma_shale": 120, "borehole.casing_shoe": 700})).outcome(
        "shale"
    )
    assert len(measured) > 1
    assert cased.estimates["gamma_clean"] != first.estimates["gamma_clean"]


def test_a_step_that_lacks_an_input_says_which_and_the_others_run():
    result = Pipeline().run(
        replace(WELL, curves=tuple(c for c in WELL.curves if c.role not in ("gamma", "neutron")))
    )
    assert "gamma" in str(result.outcome("shale").missing)
    assert {"DT_COR", "PHIS", "RC", "LITH"} <= set(result.derived)


def test_inputs_and_results_cannot_be_changed():
    for values in (WELL.curves[0].values, Pipeline().run(WELL).si["DT_COR"]):
        with pytest.raises(ValueError, match="read-only"):
            values[0] = 1


@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(st.sampled_from(_EDITS), st.sampled_from([None, "Sandstones"])), min_size=1, max_size=5
    )
)
def test_a_run_after_any_edits_equals_a_fresh_one(edits):
    pipeline, recipe = Pipeline(), Recipe()
    for (key, value), zone in edits:
        recipe = recipe.with_value(key, value, zone)
        kept = pipeline.run(WELL, recipe, HORIZONS)
    fresh = Pipeline().run(WELL, recipe, HORIZONS)
    np.testing.assert_equal(kept.si, fresh.si)


def test_a_value_estimated_for_one_zone_is_on_record():
    well, recipe, horizons = demo_well()
    result = Pipeline().run(well, recipe.with_value("porosity.matrix", "halite", "Rock salt"), horizons)
    recorded = {
        (setting.key, setting.zone): setting.text.split()[0] for setting in settings_of(result, UnitSystem())
    }
    assert (recorded["porosity.matrix_density", ""], recorded["porosity.matrix_density", "Rock salt"]) == (
        "2.65",
        "2.04",
    )


def test_a_run_goes_on_from_its_preview_and_from_no_other():
    pipeline = Pipeline()
    earlier, first, second = pipeline.run(WELL), *(Recipe({"shale.gamma_shale": line}) for line in (110, 120))
    for previewed in (first, second):
        assert pipeline.preview(earlier, previewed, ()).stale
        np.testing.assert_equal(pipeline.run(WELL, first).si, Pipeline().run(WELL, first).si)
