"""A step that raises, and a setting that costs a curve, are both reported."""

import numpy as np
import pytest

from echolith.demo.well import demo_well
from echolith.errors import Cancelled
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.report import intervals_of
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.findings import step_findings
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.step import Output, Step

WELL = demo_well()[0]
ZONE = (Horizon("Z", 700.0), Horizon("Below", 900.0))


def found(code, values=None, zone=None):
    result = Pipeline().run(WELL, Recipe(values or {}, {"Z": zone} if zone else {}), ZONE)
    return [finding for finding in step_findings(result) if finding.code.endswith(code)]


def raising(error):
    def run(context, _):
        context.put("HALF", context.depth.copy())
        raise error

    return Step("broken", "Broken", "", run, outputs=(Output("HALF", "", ""),))


@pytest.mark.parametrize(("error", "words"), [(KeyError("x"), "KeyError"), (MemoryError(), "memory")])
def test_a_step_that_raises_is_reported_and_the_others_run(error, words, failed_steps):
    result = Pipeline([raising(error), *all_steps()]).run(WELL)
    (finding,) = (finding for finding in step_findings(result) if finding.severity == "error")
    assert finding.code == "broken.failed"
    assert words in finding.message
    assert "HALF" not in result.derived
    assert {"DT_COR", "PHIS", "TWT"} <= set(result.derived)
    assert failed_steps.pop().exc_info[1] is error


def test_cancelling_is_no_failure():
    with pytest.raises(Cancelled):
        Pipeline([raising(Cancelled())]).run(WELL)


@pytest.mark.parametrize("method", ["flushed zone", "gas factor"])
def test_hydrocarbon_with_porosity_off_in_one_zone(method):
    values = {"hydrocarbon.enabled": True, "hydrocarbon.method": method}
    result = Pipeline().run(WELL, Recipe(values, {"Z": {"porosity.enabled": False}}), ZONE)
    assert not any(outcome.failed for outcome in result.outcomes["hydrocarbon"].values())
    assert np.isnan(result.si["PHIS"][(WELL.depth >= 700) & (WELL.depth < 900)]).all()
    assert "RC" in result.derived


def test_crossed_gamma_lines_name_every_curve_that_is_lost():
    (finding,) = found(".vanished", {"shale.gamma_clean": 150, "shale.gamma_shale": 20})
    assert (finding.severity, finding.code) == ("warning", "shale.vanished")
    assert {"shale.gamma_clean", "shale.gamma_shale"} == set(finding.controls)
    assert all(name in finding.message for name in ("VSH", "PHIS_SH", "PHID_SH", "PHIN_SH"))


def test_crossed_lines_in_a_zone_give_its_depths():
    (finding,) = found("shale.vanished", zone={"shale.gamma_clean": 500})
    np.testing.assert_allclose(finding.intervals, [(700, 900)], atol=0.11)
    assert finding.controls == ("shale.gamma_clean",)
    assert "There is no VSH with" in finding.message


@pytest.mark.parametrize(
    "values",
    [
        {"borehole.casing_shoe": 9000},
        {"shale.method": "sp"},
        {"disqualify.intervals": [{"top": 0, "base": 9000, "curves": "density"}]},
        {"tool.near_spacing": 3, "tool.far_spacing": 1},
    ],
)
def test_a_setting_that_costs_a_curve_further_on_is_named(values):
    finding, *_ = found(".vanished", values)
    assert set(values) <= set(finding.controls)


@pytest.mark.parametrize("values", [{}, {"shale.gamma_clean": 20}, {"shale.enabled": False}])
def test_ordinary_settings_and_switches_are_no_loss(values):
    assert found(".vanished", values) == []


def test_the_warning_goes_with_the_setting():
    pipeline = Pipeline()
    for clean, count in ((500, 1), (500, 1), (20, 0)):
        notes = pipeline.run(WELL, Recipe({"shale.gamma_clean": clean})).outcome("shale").notes
        assert sum(note.code == "shale.vanished" for note in notes) == count


def test_very_many_intervals_are_joined_but_cover_every_sample():
    depth = np.arange(5000.0)
    flagged = np.random.default_rng(0).random(5000) < 0.2
    intervals = np.array(intervals_of(depth, flagged))
    assert len(intervals) == 200
    assert (
        ((depth[flagged, None] >= intervals[:, 0]) & (depth[flagged, None] <= intervals[:, 1])).any(1).all()
    )
