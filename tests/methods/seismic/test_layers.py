from dataclasses import replace

import numpy as np
import pytest

from echolith.demo.well import demo_well
from echolith.methods.seismic.layers import Layers
from echolith.methods.seismic.prediction import Prediction
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.runs import merge_runs
from echolith.model.well import Well
from echolith.pipeline.export import build_export
from echolith.pipeline.graph import Pipeline
from manual import pin
from processing import cut, notes, processed, report, with_log, with_table

DEPTH = np.arange(1000, 1600, 0.2)


def bedded():
    """Sixty 10 m beds. Resistivity goes as the cube of velocity, and net neutron-gamma as velocity."""
    velocity = np.repeat(
        3000 * np.exp(np.tile([0.15, -0.15], 30) + np.random.default_rng(3).normal(0, 0.03, 60)), 50
    )
    gamma = 4e5 / velocity
    logs = {
        "sonic": ("us/m", 1e6 / velocity),
        "resistivity": ("ohm.m", (velocity / 2000) ** 3),
        "neutron_gamma": ("cpm", velocity + gamma),
        "gamma": ("cpm", gamma),
        "caliper": ("mm", np.full(len(DEPTH), 216.0)),
    }
    return Well("beds", tuple(Curve(r.upper(), unit, DEPTH, values, r) for r, (unit, values) in logs.items()))


def blocked(well, horizons=(), **values):
    return processed(well, horizons, layers__enabled=True, **values)


def test_blocking_the_noisy_demo_finds_the_eleven_horizons():
    well, recipe, horizons = demo_well()
    tops = Pipeline().run(well, recipe.with_value("layers.enabled", True)).product(Layers).tops
    assert len(horizons) == 11
    worst = max(np.abs(tops - horizon.depth).min() for horizon in horizons)
    pin("docs/accuracy.md", "by blocking | Within {} m", worst)
    assert len(tops) < 22


def test_detail_and_thickness_govern_the_number_of_layers():
    def count(**values):
        return len(blocked(bedded(), **values).product(Layers).tops)

    assert count(layers__detail=0) < count() == 60
    assert (
        np.diff(blocked(bedded(), layers__thickness=25, layers__detail=1).product(Layers).tops).min() > 24.9
    )


def test_a_layer_between_horizons_has_thickness_over_summed_time():
    well = bedded()
    result = blocked(well, (Horizon("A", 1099.9), Horizon("B", 1199.9)), layers__method="horizons")
    assert result.product(Layers).velocity[1] == pytest.approx(
        1e6 / well.find("sonic").values[500:1000].mean()
    )


def test_reflectors_are_ranked_and_follow_the_polarity():
    normal, reverse = (
        report(blocked(bedded(), reflectivity__polarity=p), "Reflectors")[0] for p in ("normal", "reverse")
    )
    sizes = [normal.rows[n][3] for n in range(59)]
    assert np.all(np.diff(np.abs(sizes)) <= 0)
    assert reverse.rows[0][3] == -sizes[0]


def test_a_washout_that_makes_a_bed_is_flagged_and_real_beds_are_not():
    well, washed = bedded(), (DEPTH > 1203) & (DEPTH < 1207)
    well = with_log(well, "caliper", np.where(washed, 400.0, 216.0))
    result = blocked(
        with_log(well, "sonic", well.find("sonic").values * np.where(washed, 1.6, 1)),
        borehole__bit_size=216,
        skips__enabled=False,
    )
    layers = result.product(Layers)
    doubtful = [base for base, doubt in zip(layers.bases, layers.doubts, strict=True) if doubt == "washout"]
    assert doubtful == pytest.approx([1203, 1207], abs=0.3)
    assert result.si["RC_DOUBT"][washed].all()
    assert not result.si["RC_DOUBT"][:900].any()


def test_a_splice_is_flagged():
    well = bedded()
    lower = with_log(well, "sonic", well.find("sonic").values * 1.3)
    joined = merge_runs([cut(well, 1000, 1305, "upper"), cut(lower, 1305, 1600, "lower")])
    layers = blocked(joined).product(Layers)
    assert [round(b) for b, doubt in zip(layers.bases, layers.doubts, strict=True) if doubt == "splice"] == [
        1305
    ]


def test_a_repaired_skip_is_flagged():
    result = Pipeline().run(*demo_well())
    assert result.si["RC_DOUBT"][result.si["SKIP"] == 1].all()


@pytest.mark.parametrize("source", ["resistivity", "neutron-gamma"])
def test_reflections_are_predicted_where_the_sonic_is_missing(source):
    well = bedded()
    truth = blocked(well, reflectivity__density="constant").si["RC_LAYER"]
    short = with_log(well, "sonic", np.where(DEPTH < 1199.9, np.nan, well.find("sonic").values))
    result = blocked(short, prediction__source=source, lithology__enabled=False)
    predicted = result.si["RC_PREDICTED"] == 1
    assert predicted.sum() == 20
    assert DEPTH[predicted].max() < 1200
    np.testing.assert_allclose(
        result.si["RC_LAYER"][predicted], truth[predicted], rtol=0.07
    )  # K is not linear in Kv.
    assert "RC_PREDICTED" in [curve.name for curve in build_export(result).curves]
    assert "r 1.00" in report(result, "Predicted reflections")[0]


@pytest.mark.parametrize(("polarity", "sign"), [("normal", 1), ("reverse", -1)])
def test_with_no_sonic_at_all_the_published_equation_serves(polarity, sign):
    well = Well("old", (Curve("PO", "ohm.m", DEPTH, np.where(DEPTH < 1300, 10.0, 30.0), "resistivity"),))
    found = blocked(well, reflectivity__polarity=polarity).si["RC_LAYER"]
    assert found[np.isfinite(found)] == pytest.approx([sign * (0.01 + 0.28 * 0.5)])


def test_evaporites_are_left_out_of_the_fit():
    well, recipe, _ = demo_well()
    result = Pipeline().run(well, recipe.with_value("layers.enabled", True))
    used = result.product(Prediction).relations[0].used
    assert 8 <= used.sum() < len(used) - 4
    assert result.product(Layers).velocity[used].max() < 5500


def test_density_is_regressed_on_slowness_from_core_or_from_the_log():
    well = bedded()
    slowness = well.find("sonic").values
    true = 3.0 - 0.002 * slowness
    logged = replace(
        well,
        curves=(*well.curves, Curve("RHOB", "g/cm3", DEPTH, np.where(DEPTH > 1400, true, np.nan), "density")),
    )
    cored = with_table(
        well,
        "core",
        depth=("m", DEPTH[25::100] + 10 * (np.arange(30) % 2)),
        bulk_density=("g/cm3", true[25 + 100 * np.arange(30) + 50 * (np.arange(30) % 2)]),
    )
    for source, word in ((logged, "density log"), (cored, "core density")):
        result = processed(source, reflectivity__density="regression")
        np.testing.assert_allclose(result.derived["AI"].values, true * 1e6 / slowness, rtol=1e-6)
        assert word in notes(result, "reflectivity")
    assert "core" in str(processed(well, reflectivity__density="regression").outcome("reflectivity").missing)
