import numpy as np
import pytest

from driving import at_depth, drag, settle
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.project import WellState
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.graph import Pipeline
from processing import processed, with_log, with_table

DEPTH = np.arange(1000, 1300, 0.2)
# Beds of 10 m. The first is tight and the second a shale.
TRUTH = np.tile([0.02, 0.35, 0.1, 0.2, 0.35, 0.06, 0.15, 0.35, 0.25, 0.12], 3).repeat(50)


def counted_well(role="neutron_gamma", truth=TRUTH, seed=0):
    """The tool follows a power of porosity, which is not the step's own law, and has counting noise."""
    counts = np.random.default_rng(seed).poisson(2000 * (truth + 0.02) ** -0.35).astype(float)
    gamma = np.where(truth == 0.35, 120.0, 20.0)
    return Well("w", (Curve("N", "cpm", DEPTH, counts, role), Curve("GR", "gAPI", DEPTH, gamma, "gamma")))


def error(result, truth=TRUTH):
    return np.sqrt(np.mean((result.si["PHI_NC"] - truth) ** 2))


def findings(result):
    return {note.code.split(".")[1]: note for note in result.outcome("count_porosity").notes}


@pytest.mark.parametrize("role", ["neutron_gamma", "neutron_counts"])
def test_proposed_beds_recover_the_truth_and_say_where_they_are(role):
    result = processed(counted_well(role))
    assert error(result) < 0.025
    middles = np.mean(findings(result)["beds_assumed"].intervals, axis=1)
    assert sorted(np.interp(middles, DEPTH, TRUTH)) == pytest.approx([0.02, 0.35])


def test_a_well_without_a_tight_bed_is_put_right_by_known_beds_or_by_core():
    truth = np.maximum(TRUTH, 0.12)
    well = counted_well(truth=truth)
    assert error(processed(well), truth) > 0.05
    beds = {"tight_depth": 1005, "tight_porosity": 0.12, "porous_depth": 1015}
    on_beds = processed(well, **{f"count_porosity__{name}": value for name, value in beds.items()})
    cored = with_table(well, "core", depth=("m", DEPTH[5:500:10]), porosity=("v/v", truth[5:500:10]))
    on_core = processed(cored, core__match="as given")
    for result, code in ((on_beds, "on_beds"), (on_core, "on_core")):
        assert error(result, truth) < 0.015
        assert list(findings(result)) == [code]


def test_core_that_does_not_follow_the_counts_is_not_used():
    plugs = np.random.default_rng(1).uniform(0.05, 0.3, 50)
    well = with_table(counted_well(), "core", depth=("m", DEPTH[5:500:10]), porosity=("v/v", plugs))
    assert "beds_assumed" in findings(processed(well, core__match="as given"))


@pytest.mark.parametrize("depth", [1015, 5000])
def test_a_tight_bed_in_shale_or_off_the_log_gives_no_porosity_and_can_be_dragged_back(depth):
    result = processed(counted_well(), count_porosity__tight_depth=depth)
    assert "PHI_NC" not in result.si
    assert "count_porosity.tight_depth" in result.outcome("count_porosity").missing.ask
    assert "tight bed" in [mark.label for mark in result.marks]


def test_counts_lowered_by_casing_are_neither_a_bed_nor_a_porosity():
    well, cased = counted_well(), DEPTH < 1080
    lowered = with_log(well, "N", well.curve("N").values * np.where(cased, 0.6, 1))
    porosity = processed(lowered, borehole__casing_shoe=1079.9).si["PHI_NC"]
    assert np.isnan(porosity[cased]).all()
    assert np.sqrt(np.mean((porosity - TRUTH)[~cased] ** 2)) < 0.025


def test_counts_without_contrast_give_no_porosity():
    assert "PHI_NC" not in processed(counted_well(truth=np.full(len(DEPTH), 0.2))).si


def test_a_zone_keeps_the_calibration_of_the_well():

    recipe = Recipe().with_value("shale.gamma_shale", 150, "A")
    zoned = Pipeline().run(counted_well(), recipe, (Horizon("A", 1120), Horizon("B", 1150)))
    np.testing.assert_array_equal(zoned.si["PHI_NC"], processed(counted_well()).si["PHI_NC"])
    assert [mark.label for mark in zoned.marks].count("tight bed") == 1


def test_a_bed_is_dragged_on_the_track(window):

    window.session.add_well(WellState(counted_well()))
    settle(window)
    body = next(body for body in window.log.tracks.bodies if body.scene.find("neutron_gamma"))
    start = next(mark.top for mark in window.session.result.marks if mark.label == "tight bed")
    drag(body, at_depth(window, start), at_depth(window, 1055))
    assert window.session.recipe.values["count_porosity.tight_depth"] == pytest.approx(1055, abs=1)
    in_bed = np.abs(DEPTH - 1055) < 4
    assert np.median(window.session.current_result().si["PHI_NC"][in_bed]) == pytest.approx(0.02, abs=0.003)
