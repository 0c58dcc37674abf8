from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.demo.well import simulate
from echolith.formats import read_well
from echolith.methods.lithology.reasoning import Reasoning
from echolith.methods.lithology.rocks import m_and_n, mineral_lines, rock_table
from echolith.model.lithology import built_in_lithologies
from echolith.model.recipe import Recipe
from echolith.physics.lithology.classifier import classify
from echolith.pipeline.graph import Pipeline
from force_wells import calibration_error, confusion_in, scores
from manual import pin
from shared_data import shared

FOOT = 0.3048
LINES = {line.name: line for line in mineral_lines()}
demo = cache(simulate)


def names(result):
    by_code = {entry.code: entry.name for entry in result.legend}
    return np.array([by_code.get(code, "") for code in result.derived["LITH"].values])


def demo_with(*kept, **values):
    well = demo().well
    curves = (replace(c, values=values.get(c.name, c.values)) for c in well.curves if c.name in kept)
    return replace(well, curves=tuple(curves))


def test_class_codes_are_those_of_the_legend():
    ours = dict(enumerate(["unknown", *(rock.name for rock in rock_table().rocks)]))
    assert ours == {entry.code: entry.name for entry in built_in_lithologies()}


@pytest.mark.parametrize(
    ("well", "top", "base", "rock", "least"),
    [
        ("F03-02", 2000, 2140, "halite", 0.9),
        ("F03-02", 1660, 1870, "limestone", 0.8),
        ("L07-04", 3813.4, 3832.1, "anhydrite", 0.7),
    ],
)
def test_real_wells_with_no_settings(well, top, base, rock, least):
    result = Pipeline().run(read_well(shared(f"data/wells/{well}.las")))
    depth = result.derived["LITH"].depth
    share = np.mean(names(result)[(depth >= top) & (depth <= base)] == rock)
    assert share >= least
    pin("docs/accuracy.md", f"{top}–{base} | {{}} {rock}", share)


def test_the_force_wells():
    paths = sorted(shared("data/force/wells").glob("*.las"))
    counts = sum(map(confusion_in, paths))
    accuracy, recalls = scores(counts)
    assert len(recalls) == 5
    assert accuracy >= 0.80
    mean = np.mean(list(recalls.values()))
    assert mean >= 0.72
    pin("docs/accuracy.md", "All {} |" + " {} |" * 7, len(paths), accuracy, mean, *recalls.values())
    pin("docs/accuracy.md", "Shale is {} of the scored", counts[1].sum() / counts.sum())
    pin("README.md", "North Sea wells | {} right", accuracy)


def test_confidence_is_the_share_that_is_right_with_any_set_of_logs():
    wells = [read_well(path) for path in sorted(shared("data/force/wells").glob("*.las"))[1::8]]
    seen = [Pipeline().run(well).product(Reasoning).logs for well in wells]
    labels = np.concatenate([well.curve("LABEL").values for well in wells])
    others = ("neutron", "density", "resistivity", "photoelectric", "shear_slowness", "slowness")
    for lost in (0, 1, 5, 6):
        found = [classify(replace(logs, **dict.fromkeys(others[:lost])), rock_table()) for logs in seen]
        codes, confidence = np.hstack([(classes.code, classes.confidence) for classes in found])
        assert calibration_error(labels, codes, confidence) <= 0.08, others[:lost]


def test_the_demo_is_classified_as_it_was_built():
    truth, found = np.array(demo().rocks), names(Pipeline().run(demo().well))
    for rock in set(truth) - {"marl"}:
        assert np.mean(found[truth == rock] == rock) >= 0.93, rock
    assert np.mean(found == truth) >= 0.88
    recalls = {rock: np.mean(found[truth == rock] == rock) for rock in set(truth)}
    figures = np.mean(found == truth), recalls.pop("marl"), min(recalls.values())
    pin("docs/accuracy.md", "{} right: {} of the marl, and at least {} of", *figures)


def test_confidence_is_lower_where_the_demo_is_misread():
    result = Pipeline().run(demo().well)
    right, confidence = names(result) == np.array(demo().rocks), result.derived["LITH_CONF"].values
    assert confidence[right].mean() > confidence[~right].mean() + 0.25


def test_salt_is_found_without_a_density_log():
    found = names(Pipeline().run(demo_with("DT", "T1", "T2", "CALI", "GR", "RT")))
    assert np.mean(found[np.array(demo().rocks) == "halite"] == "halite") > 0.85


def test_a_neutron_log_on_the_sandstone_scale_gives_the_same_rocks():
    kept = ("GR", "RHOB", "NPHI")
    # On the chart, sandstone units are about four higher than limestone units.
    shifted = demo_with(*kept, NPHI=demo().well.curve("NPHI").values + 0.04)
    expected = names(Pipeline().run(demo_with(*kept)))
    told, untold = (
        np.mean(names(Pipeline().run(shifted, Recipe({"lithology.neutron_scale": scale}))) == expected)
        for scale in ("sandstone", "limestone")
    )
    assert told > 0.95
    assert told > untold


def test_a_row_is_explained_with_its_runner_up():
    reasoning = Pipeline().run(demo().well).product(Reasoning)
    rows = np.flatnonzero(np.array(demo().rocks) == "sandstone")
    verdict, best, second, *_ = reasoning.explain(rows[len(rows) // 4]).splitlines()
    assert verdict.startswith("Sandstone, confidence")
    assert best.startswith("Best: sandstone with porosity")
    assert all(log in best for log in ("sonic", "density", "neutron", "gamma"))
    assert second.startswith("Second: ")
    assert not second.startswith("Second: sandstone")


def test_a_row_with_no_log_has_no_class_and_says_so():
    gamma = demo().well.curve("GR").values.copy()
    gamma[100:200] = np.nan
    result = Pipeline().run(demo_with("GR", GR=gamma))
    np.testing.assert_array_equal(np.isnan(result.derived["LITH"].values), np.isnan(gamma))
    assert result.product(Reasoning).explain(150).startswith("No class")


def test_a_well_with_no_usable_log_names_what_is_needed():
    result = Pipeline().run(demo_with("CALI", "RT"))
    assert "LITH" not in result.derived
    assert "density" in str(result.outcome("lithology").missing)


@pytest.mark.parametrize(
    ("name", "slowness", "density", "neutron"),
    [
        ("sandstone", 56.0, 2.64, -0.02),
        ("limestone", 49.0, 2.71, -0.01),
        ("dolomite", 44.0, 2.85, 0.01),
        ("anhydrite", 50.0, 2.98, -0.02),
        ("halite", 67.0, 2.04, -0.03),
    ],
)
def test_lines_start_at_the_published_minerals(name, slowness, density, neutron):
    """The usual chart-book responses: µs/ft, g/cm³ and compensated neutron."""
    line = LINES[name]
    assert line.porosity[0] == 0
    assert line.slowness[0] * 1e6 * FOOT == pytest.approx(slowness, abs=1.5)
    assert line.density[0] / 1000 == pytest.approx(density, abs=0.021)
    assert line.neutron[0] == pytest.approx(neutron, abs=0.021)


def test_lines_at_twenty_percent_porosity_lie_as_on_the_neutron_density_chart():
    for name, density, neutron in (
        ("sandstone", 2.32, 0.16),
        ("limestone", 2.37, 0.2),
        ("dolomite", 2.5, 0.25),
    ):
        line = LINES[name]
        assert np.interp(0.2, line.porosity, line.density) / 1000 == pytest.approx(density, abs=0.01)
        assert np.interp(0.2, line.porosity, line.neutron) == pytest.approx(neutron, abs=0.015)


@pytest.mark.parametrize(
    ("name", "m", "n"),
    [
        ("sandstone", 0.810, 0.628),
        ("limestone", 0.827, 0.585),
        ("dolomite", 0.778, 0.524),
        ("anhydrite", 0.702, 0.505),
        ("gypsum", 1.015, 0.333),
    ],
)
def test_m_and_n_are_the_chart_points_for_fresh_mud(name, m, n):
    line = LINES[name]
    found_m, found_n = m_and_n(line.slowness, line.density, line.neutron)
    assert found_m[0] == pytest.approx(m, abs=0.01)
    # Charts put gypsum's N anywhere from 0.30 to 0.38, by the neutron tool.
    assert found_n[0] == pytest.approx(n, abs=0.05 if name == "gypsum" else 0.01)


def test_m_and_n_do_not_depend_on_porosity_in_a_time_average_rock():
    porosity = np.linspace(0, 0.4, 9)
    m, n = m_and_n((156 + porosity * 464) * 1e-6, 2710 - porosity * 1710, porosity)
    np.testing.assert_allclose(m, 0.827, atol=0.001)
    np.testing.assert_allclose(n, 0.585, atol=0.001)


def test_m_and_n_are_missing_where_the_rock_is_no_denser_than_water():
    assert np.isnan(m_and_n(np.full(3, 4e-4), np.array([1000, 900, np.nan]), np.full(3, 0.5))).all()
