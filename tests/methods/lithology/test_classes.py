import csv
import io
import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.bundled import RESOURCES
from echolith.cli.main import main
from echolith.demo.well import demo_well
from echolith.errors import InputError
from echolith.formats import read_well, write_export
from echolith.formats.saved.classifier_file import read_classifier, write_classifier
from echolith.methods.lithology.training import answers, fit, from_curve, train
from echolith.model.classifier import FEATURE_COUNT, NODE
from echolith.model.curve import Curve
from echolith.model.export import Export
from echolith.model.lithology import built_in_lithologies
from echolith.model.well import Well
from echolith.physics.lithology.boosting import fitted, probabilities, trees_of
from echolith.physics.lithology.features import features_of
from echolith.physics.lithology.mixing import fractions
from echolith.pipeline.graph import Pipeline
from force_wells import labels, score
from manual import pin
from processing import notes, processed, report
from released_surface import RELEASED
from shared_data import shared

MODEL_V1 = RELEASED / "model_v1.npz"


def well_of(depth, **logs):
    """Logs are (unit, values), by role; a name in capitals has none."""
    return Well(
        "w",
        tuple(
            Curve(r.upper(), unit, depth, v + 0.0 * depth, None if r.isupper() else r)
            for r, (unit, v) in logs.items()
        ),
    )


def names_at(result, *depths):
    legend = {rock.code: rock.name for rock in result.legend}
    return [legend[result.si["LITH"][np.searchsorted(result.well.depth, depth)]] for depth in depths]


def demo(**values):
    well, recipe, horizons = demo_well()
    for key, value in values.items():
        recipe = recipe.with_value(key.replace("__", "."), value)
    return Pipeline().run(well, recipe, horizons)


@pytest.mark.parametrize("with_density", [True, False])
def test_the_elastic_rules_find_the_family_of_the_published_groups(with_density):
    """The table gives no densities, so each group gets Gardner's, which holds no hint of its rock."""
    right = []
    with (RESOURCES / "examples" / "moduli_by_rock.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            sand, carbonate = (
                "sandstone" in row["rock"],
                any(w in row["rock"] for w in ("limestone", "dolomite")),
            )
            if sand == carbonate:
                continue
            young, poisson = float(row["young mean [GPa]"]) * 1e9, float(row["poisson mean"])
            shear = young / (2 + 2 * poisson)
            modulus = shear * (2 - 2 * poisson) / (1 - 2 * poisson)
            density = 310 * (modulus / 310) ** (1 / 9)
            logs = {
                "sonic": ("us/m", 1e6 * (density / modulus) ** 0.5),
                "shear": ("us/m", 1e6 * (density / shear) ** 0.5),
            }
            logs |= {"density": ("kg/m3", density)} if with_density else {}
            name = names_at(processed(well_of(np.arange(2000, 2020, 0.2), **logs)), 2010)[0]
            right.append("sandstone" in name if sand else name in ("limestone", "dolomite"))
    assert len(right) == 17
    assert sum(right) >= 15, right


def test_the_leba_ranges_classify_the_demo_by_velocity_alone():
    result = demo(lithology__method="velocity ranges")
    assert names_at(result, 630, 765, 782, 800, 866) == ["shale", "limestone", "marl", "anhydrite", "halite"]
    assert "halite" in report(result, "Why this class", cursor=866)[0]


def test_ranges_are_calibrated_on_painted_intervals():
    painted = [{"rock": "slow", "top": 625, "base": 635}, {"rock": "fast", "top": 795, "base": 805}]
    result = demo(
        lithology__method="velocity ranges", lithology__area="painted intervals", drawn__painted=painted
    )
    assert names_at(result, 950, 905) == ["slow", "fast"]


def test_paint_wins_over_a_polygon_which_wins_over_the_classifier():
    polygon = {
        "rock": "potash",
        "x": "DT_COR",
        "y": "density",
        "corners": "190e-6 1900; 245e-6 1900; 245e-6 2150; 190e-6 2150",
    }
    result = demo(drawn__polygons=[polygon], drawn__painted=[{"rock": "Coal", "top": 850, "base": 855}])
    assert names_at(result, 800, 852, 870) == ["anhydrite", "coal", "potash"]
    why = report(result, "Why this class", cursor=870)[0]
    assert ("polygon" in why, "Best: halite" in why, "Second:" in why) == (True, True, True)


def test_a_polygon_may_use_moduli_but_not_estimated_ones():
    well = well_of(np.arange(2000, 2020, 0.2), sonic=("us/m", 250), gamma=("gAPI", np.linspace(20, 120, 100)))
    measured = replace(
        well, curves=(*well.curves, Curve("DTS", "us/m", well.depth, np.full(100, 450.0), "shear"))
    )
    polygon = [{"rock": "mine", "x": "YOUNG", "y": "POISSON", "corners": "0 0; 2e11 0; 0 1"}]
    assert names_at(processed(measured, drawn__polygons=polygon), 2010) == ["mine"]
    estimated = processed(well, drawn__polygons=polygon, moduli__estimate_shear=True)
    assert np.isfinite(estimated.si["POISSON"]).any()
    assert names_at(estimated, 2010) != ["mine"]


def test_an_edited_end_member_changes_the_class():
    assert names_at(
        demo(lithology__end_members=[{"rock": "halite", "density": 2.6, "slowness": 330}]), 866
    ) != ["halite"]


@given(st.lists(st.floats(0.001, 1), min_size=5, max_size=5))
def test_mineral_fractions_recover_a_noise_free_mixture(parts):
    quartz, calcite, dolomite, shale, pores = shares = np.array(parts) / sum(parts)
    responses = np.array([[182, 156, 143, 300, 620], [2.65, 2.71, 2.87, 2.45, 1], [-0.03, 0, 0.02, 0.35, 1]])
    sonic, density, neutron = responses @ shares
    well = well_of(
        np.arange(2000, 2005, 0.5),
        sonic=("us/m", sonic),
        density=("g/cm3", density),
        neutron=("v/v", neutron),
        gamma=("gAPI", 20 + 100 * shale),
    )
    result = processed(
        well,
        minerals__enabled=True,
        minerals__third="dolomite",
        shale__gamma_clean=20,
        shale__gamma_shale=120,
    )
    found = [result.si[name][3] for name in ("V_QUARTZ", "V_CALCITE", "V_DOLOMITE", "V_SHALE", "PHI_MIN")]
    assert found == pytest.approx([quartz, calcite, dolomite, shale, pores], abs=0.01)


def test_constrained_fractions_agree_with_scipy():
    from scipy.optimize import nnls

    random = np.random.default_rng(0)
    responses, readings = random.normal(size=(4, 4)), random.normal(size=(4, 30))
    theirs = [nnls(np.vstack([responses, np.full(4, 1e5)]), np.append(row, 1e5))[0] for row in readings.T]
    np.testing.assert_allclose(fractions(readings, responses)[0].T, theirs, atol=1e-5)


def test_a_set_that_the_logs_cannot_determine_is_refused():
    well = well_of(np.arange(2000, 2005, 0.5), sonic=("us/m", 250), density=("g/cm3", 2.4))
    assert "can't determine" in str(processed(well, minerals__enabled=True).outcome("minerals").missing)
    assert "about" in notes(processed(well, minerals__enabled=True, minerals__shale=False), "minerals")


def labelled(seed, step):
    depth, random = np.arange(1000, 1300, step), np.random.default_rng(seed)
    label = np.array([7, 30, 41])[random.integers(0, 3, 61)][((depth - 1000) // 5).astype(int)]
    gamma, density = (
        np.select([label == 7, label == 30], v[:2], v[2]) + random.normal(0, e, len(depth))
        for v, e in (((30, 110, 20), 8), ((2.3, 2.45, 2.7), 0.03))
    )
    return replace(
        well_of(depth, gamma=("gAPI", gamma), density=("g/cm3", density), LABEL=("", label)), name=str(seed)
    )


@pytest.fixture(scope="module")
def training():
    return train([from_curve(processed(labelled(seed, 0.5)), "LABEL") for seed in range(2)])


def test_a_model_carries_to_another_step_and_does_without_a_log(training, tmp_path):
    write_classifier(training.model, path := tmp_path / "m.npz")
    assert training.confusion.sum() == 1200
    assert "held-out wells" in training.model.summary
    well = labelled(9, 0.05)
    labels, result = well.curve("LABEL").values, processed(well, lithology__model=str(path))
    assert np.mean(result.si["LITH"] == labels) > 0.95
    assert "The model gives" in report(result, "Why this class", cursor=1100)[0]
    blind = processed(replace(well, curves=well.curves[:1]), lithology__model=str(path))
    assert np.mean((blind.si["LITH"] == 30) == (labels == 30)) > 0.9


@pytest.mark.parametrize("count", [2, 4])
def test_our_trees_give_scikit_learns_probabilities(count):
    random = np.random.default_rng(0)
    features = random.normal(size=(400, 6)).astype(np.float32)
    classes = (features[:, 0] * 2 + features[:, 1]).astype(int) % count
    features[random.random(features.shape) < 0.2] = np.nan
    model = fitted(features, classes, lambda _: None)
    np.testing.assert_allclose(
        probabilities(features, *trees_of(model, NODE)).T, model.predict_proba(features), atol=1e-9
    )


def test_the_first_model_format_still_opens():
    well = labelled(9, 0.25)
    assert features_of(well.depth, {}).shape[1] == FEATURE_COUNT
    assert (
        np.mean(processed(well, lithology__model=str(MODEL_V1)).si["LITH"] == well.curve("LABEL").values)
        > 0.95
    )


def test_a_model_file_cannot_run_code_or_loop(training, tmp_path):
    (path := tmp_path / "m.npz").write_bytes(pickle.dumps(io.StringIO))
    with pytest.raises(InputError, match="not an Echolith lithology model"):
        read_classifier(path)
    np.savez(path, index=np.frombuffer(json.dumps({"version": 99}).encode(), np.uint8))
    with pytest.raises(InputError, match="newer Echolith"):
        read_classifier(path)
    nodes = training.model.nodes.copy()
    nodes["right"][0] = 0
    write_classifier(replace(training.model, nodes=nodes), path)
    with pytest.raises(InputError, match="malformed"):
        read_classifier(path)


def test_the_manuals_score_on_a_few_force_wells():
    paths = sorted(shared("data/force/wells").glob("*.las"))[::8]
    examples = [from_curve(processed(read_well(path)), "LABEL") for path in paths]
    seen, held = examples[::2], examples[1::2]
    classes = [replace(built_in_lithologies()[0], code=int(code)) for code in np.unique(labels(seen))]
    model = fit(seen, classes, 5000, lambda _: None)
    given = np.concatenate([answers(model, example) for example in held])
    pin("docs/accuracy.md", "scores {} and {} on", *score(labels(held), given))


def labelled_file(folder, seed):
    well, path = labelled(seed, 0.5), folder / f"{seed}.las"
    write_export(Export(well, well.depth, "m", well.curves), path)
    return path


@pytest.mark.parametrize("real", [False, True])
def test_train_and_apply_from_the_command_line(tmp_path, capsys, real):
    paths = (
        shared(f"data/force/wells/31-2-{n}.las") if real else labelled_file(tmp_path, n) for n in (7, 8, 9)
    )
    *wells, unseen = map(str, paths)
    model, out = str(tmp_path / "model"), tmp_path / "out.las"
    assert main(["train", *wells, "--labels", "LABEL", "-o", model]) == 0
    assert "Accuracy on held-out wells" in capsys.readouterr().out
    assert main(["process", unseen, "--set", f"lithology.model={model}", "-o", str(out)]) == 0
    written = read_well(out)
    assert np.mean(written.curve("LITH").values == written.curve("LABEL").values) > 0.6
    assert main(["process", unseen, "--set", f"lithology.model={out}", "-o", str(tmp_path / "b.las")]) == 1
    assert main(["train", *wells, "--labels", "GR", "-o", model]) == 1


def test_a_model_that_has_learnt_nothing_says_so():
    examples = [from_curve(processed(labelled(seed, 2.0)), "LABEL") for seed in range(2)]
    swapped = replace(examples[1], labels=np.where(examples[1].labels == 7, 30.0, 7.0))
    assert "no better than" in train([examples[0], swapped]).model.summary
