import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from echolith import api
from echolith.demo.well import demo_well
from echolith.errors import ParameterError
from echolith.model.codes import Origin
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import parse_value
from echolith.pipeline.graph import Pipeline
from processing import notes, processed, with_log

DEMO = demo_well()[0]
DEPTH, GAMMA = DEMO.depth, DEMO.by_role("gamma").values
ROWS = (DEPTH >= 700) & (DEPTH <= 704)
PLAIN = processed(DEMO)


def edit(action, curve="sonic", top=700, base=704, **more):
    return {"curve": curve, "top": top, "base": base, "action": action, **more}


def edited(*rows, well=DEMO, **settings):
    return processed(well, edits__rows=list(rows), **settings)


def test_edits_are_made_in_order_and_reach_velocity_on_a_transit_time_well():
    result = edited(edit("set", value=100, unit="us/ft"), edit("scale", factor=1.5, value=10))
    assert_allclose(1e6 / result.si["VP"][ROWS], 100 / 0.3048 * 1.5 + 10)
    assert (result.si["DT_FROM"][ROWS] == Origin.EDITED_BY_HAND).all()
    assert_array_equal(result.si["DT_COR"][~ROWS], PLAIN.si["DT_COR"][~ROWS])
    assert result.well.by_role("sonic") is DEMO.by_role("sonic")


def test_a_spike_drawn_by_hand_is_not_repaired():
    result = edited(edit("redraw", top=701, base=701.6, points="701.2 500; 701.4 500"))
    assert np.interp(701.3, DEPTH, result.si["DT_COR"]) == pytest.approx(500e-6)


def test_a_removed_interval_can_be_bridged():
    assert np.isnan(edited(edit("remove")).si["DT_FROM"][ROWS]).all()
    line = np.interp(DEPTH, DEPTH[~ROWS], PLAIN.si["DT_COR"][~ROWS])
    assert_allclose(edited(edit("remove"), edit("bridge")).si["DT_COR"][ROWS], line[ROWS])


def test_keeping_refuses_a_repair():
    skip = DEPTH[np.flatnonzero(PLAIN.si["SKIP"] == 1)[-1]]
    rows, result = np.abs(DEPTH - skip) <= 1.03, edited(edit("keep", top=skip - 1.03, base=skip + 1.03))
    assert_allclose(result.si["DT_COR"][rows], DEMO.by_role("sonic").usable[rows])
    assert not result.si["SKIP"][rows].any()
    assert (result.si["DT_FROM"][rows] == Origin.RECORDED).all()


def test_keeping_refuses_a_repair_in_a_file_of_times_alone():
    well = replace(DEMO, curves=tuple(curve for curve in DEMO.curves if curve.role != "sonic"))
    repaired = processed(well)
    skip = DEPTH[np.flatnonzero(repaired.si["SKIP"] == 1)[-1]]
    result = edited(edit("keep", top=skip - 1.03, base=skip + 1.03), well=well)
    rows = np.abs(DEPTH - skip) <= 1.03
    assert not result.si["SKIP"][rows].any()
    assert np.nanmax(np.abs(result.si["DT_COR"] - repaired.si["DT_COR"])[rows]) > 30e-6
    assert not notes(result, "sonic_edits", severity="warning")


def test_keeping_refuses_smoothing_and_the_recording_stays():
    result = edited(edit("keep", "gamma"), condition__smooth=2, condition__curves="gamma")
    gamma = result.well.by_role("gamma")
    assert_allclose(gamma.values[ROWS], GAMMA[ROWS])
    assert not np.allclose(gamma.values[~ROWS], GAMMA[~ROWS])
    assert_array_equal(result.recordings(gamma)[0].values, GAMMA)


def test_despike_and_smooth_touch_only_their_interval():
    spiky = np.where(np.isin(np.arange(len(DEPTH)), np.searchsorted(DEPTH, [702, 750])), 140.0, 50.0)
    well = with_log(DEMO, "gamma", spiky)
    assert_array_equal(edited(edit("despike", "gamma"), well=well).values("gamma"), np.where(ROWS, 50, spiky))
    smooth = edited(edit("smooth", "gamma"), well=well).values("gamma")
    assert 50 < smooth[ROWS].max() < 70
    assert smooth.sum() == pytest.approx(spiky.sum())


def test_the_sonic_takes_from_a_channel():
    assert_allclose(edited(edit("take", source="DT_T1")).si["DT_COR"][ROWS], PLAIN.si["DT_T1"][ROWS])


@pytest.mark.parametrize(("log", "value", "unit"), [("DT_COR", 600, "us/m"), ("density", 1.2, "g/cm3")])
def test_rebuilding_recovers_a_spoilt_log(log, value, unit):
    result = edited(edit("set", log, value=value, unit=unit), edit("rebuild", log))
    assert (result.si["DT_FROM"][ROWS] == Origin.REBUILT).all() == (log == "DT_COR")
    assert_allclose(result.values(log)[ROWS].mean(), PLAIN.values(log)[ROWS].mean(), rtol=0.1)


def test_an_edit_holds_in_a_zone_with_its_own_settings():
    zones = {"A": {"skips.enabled": False, "condition.smooth": 1, "condition.curves": "gamma"}}
    recipe = Recipe({"edits.rows": [edit("set", value=300), edit("set", "gamma", value=77)]}, zones)
    result = Pipeline().run(DEMO, recipe, (Horizon("A", 650),))
    unedited = Pipeline().run(DEMO, Recipe({}, zones), (Horizon("A", 650),))
    for log, value in (("DT_COR", 300e-6), ("gamma", 77)):
        assert_allclose(result.values(log), np.where(ROWS, value, unedited.values(log)))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (edit("set", value=-5), "values that DT_COR can have"),
        (edit("set"), "a value"),
        (edit("take", source="density"), "values that convert"),
        (edit("bridge", top=0), "a reading above"),
        (edit("remove", "NOPE"), "a log NOPE"),
        (edit("remove", top=9000, base=9001), "samples of DT_COR"),
    ],
)
def test_an_edit_that_cannot_be_made_is_left_out_with_a_warning(row, cause):
    result = edited(row)
    assert cause in notes(result, "edits", "sonic_edits", severity="warning")
    assert_array_equal(result.si["DT_COR"], PLAIN.si["DT_COR"])


@pytest.mark.parametrize("points", ["700", "700 nan", "a b", "1 2 3"])
def test_bad_points_are_refused(points):
    with pytest.raises(ParameterError, match="point"):
        parse_value("edits.rows", [edit("redraw", points=points)])


def test_the_manuals_recipe_is_replayed_and_listed(demo_las, tmp_path):
    page = (Path(__file__).parents[3] / "docs/reference/editing.md").read_text(encoding="utf-8")
    recipe = page.split("```toml")[1].split("```")[0]
    (tmp_path / "recipe.toml").write_text(recipe)
    done = api.process(api.open_well(demo_las), tmp_path / "recipe.toml")
    done.save(tmp_path / "out.las")
    first = tomllib.loads(recipe)["edits"]["rows"][0]
    rows = (done.curves["DEPTH"] > first["top"]) & (done.curves["DEPTH"] < first["base"])
    assert set(done.curves["DT_FROM"][rows]) == {Origin.EDITED_BY_HAND}
    assert first["reason"] in (tmp_path / "out.las").read_text(encoding="utf-8")
