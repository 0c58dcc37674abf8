import numpy as np
import pytest
from numpy.testing import assert_allclose

from echolith.errors import ParameterError
from echolith.formats import read_well, write_export
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.export import build_export
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.step import Step

KEY = "formulas.curves"
DEPTH = np.arange(1000, 1200, 0.5)
WAVE = np.sin(DEPTH / 7)
WELL = Well(
    "w",
    (
        Curve("DT", "us/ft", DEPTH, 90 + 5 * WAVE, "sonic"),
        Curve("GR", "gAPI", DEPTH, 60 + 40 * WAVE, "gamma"),
        Curve("RHOB", "kg/m3", DEPTH, 2300 + 50 * WAVE, "density"),
        Curve("NPHI", "%", DEPTH, 22 + WAVE, "neutron"),
        Curve("A B", "", DEPTH, WAVE),
    ),
)
TOPS = (Horizon("Hugin", 1000.0), Horizon("Sleipner", 1100.0))


def rows(**expressions):
    return [{"name": name, "expression": text} for name, text in expressions.items()]


def run(table, zone=None, pipeline=None):
    recipe = Recipe({KEY: table}, {"Sleipner": {KEY: zone}} if zone else {})
    return (pipeline or Pipeline()).run(WELL, recipe, TOPS)


def warnings(result):
    return {note.code: note.message for note in result.outcome("formulas").notes}


def test_an_operators_model_in_any_order_and_by_zone():
    table = rows(
        M="1.865*K**-0.0083",
        K="10**(2 + 8*PHIF - 9*VSH)",
        PHIF="where(NPHI - PD > 0.06, PD, PD + 0.4*(neutron - PD) + 0.01)",
        PD="(2.65 - RHOB)/1.75",
        T="111 + 0.026*(TVD - 2800)",
    )
    result = run(table, rows(K="10**(-3 + 32*PHIF - 2*VSH)", ONLY="depth"))
    density = (2.65 - 2.3 - 0.05 * WAVE) / 1.75
    porosity, shale = density + 0.4 * (0.22 + WAVE / 100 - density) + 0.01, result.si["VSH"]
    log_k = np.where(DEPTH < 1100, 2 + 8 * porosity - 9 * shale, -3 + 32 * porosity - 2 * shale)
    assert warnings(result) == {}
    assert_allclose(result.values("M"), 1.865 * 10 ** (-0.0083 * log_k))
    assert_allclose(result.values("T"), 111 + 0.026 * (DEPTH - 2800))
    assert_allclose(result.values("ONLY"), np.where(DEPTH < 1100, np.nan, DEPTH))


def test_a_circle_is_refused_by_name():
    with pytest.raises(ParameterError, match=r"X uses Y uses X|Y uses X uses Y"):
        run(rows(X="Y", Y="X"))
    result = run(rows(X="Y", Y="1", Z="2"), rows(Y="X"))
    assert "circle" in warnings(result)["formulas.not_computed"]
    assert {"X", "Y", "Z"} & set(result.derived) == {"Z"}


def test_an_unknown_curve_is_pointed_at():
    assert "RHOB?), at character 5" in warnings(run(rows(X="1 + RHOZ")))["formulas.not_computed"]


def test_a_role_feeds_later_steps_or_says_that_it_is_late():
    result = run([{"name": "RHO2", "expression": "density - 0.165", "role": "density"}])
    assert warnings(result) == {}
    assert_allclose(result.si["PHID"] - run([]).si["PHID"], 0.1, atol=0.02)
    assert_allclose(result.curves["RHOB"].values, 2300 + 50 * WAVE)
    late = run([{"name": "RHO2", "expression": "2.65 - PHID", "role": "density"}])
    assert "density of RHO2 comes too late" in warnings(late)["formulas.too_late"]


def test_an_export_has_the_unit_and_expression_and_keeps_the_input(tmp_path):
    table = [{"name": "GR", "expression": "GR_IN + 'A B'", "unit": "mD"}, *rows(S="DT_RAW", G="GR_2")]
    write_export(build_export(run(table)), tmp_path / "out.las")
    well = read_well(tmp_path / "out.las")
    assert_allclose(well.curve("GR").values, 60 + 40 * WAVE, atol=1e-3)
    assert_allclose(well.curve("G").values, 60 + 41 * WAVE, atol=1e-3)
    assert_allclose(well.curve("S").values, (90 + 5 * WAVE) / 0.3048, atol=1e-2)
    assert (well.curve("GR_2").unit, well.curve("GR_2").description) == ("mD", "GR_IN + 'A B'")


def test_a_kept_pipeline_follows_each_change():
    pipeline = Pipeline()
    first = run(rows(X="1", Y="X + 1"), pipeline=pipeline)
    second = run(rows(X="1", Y="X + 1"), rows(X="5"), pipeline)
    assert set(second.values("Y")) == {2, 6}
    assert second.si["VSH"] is first.si["VSH"]
    assert "Y" not in run([], pipeline=pipeline).derived


def test_a_later_step_names_a_formula_as_soon_as_its_curves_are_known():
    seen = {}

    def reader(name):
        return Step(name, name, "", lambda context, _: seen.update({name: context.chosen("K")}))

    steps = list(all_steps())
    after_shale = [step.name for step in steps].index("shale") + 1
    steps.insert(after_shale, reader("late"))
    steps.insert(after_shale - 1, reader("early"))
    result = run(rows(K="10**(2 - 9*VSH)"), pipeline=Pipeline(steps))
    assert seen["early"] is None
    assert_allclose(seen["late"], 10 ** (2 - 9 * result.si["VSH"]))


def test_a_formula_waits_for_a_log_to_be_rebuilt():
    gap = np.where(abs(DEPTH - 1100) < 5, np.nan, 2300 + 50 * WAVE)
    well = WELL.with_curves([Curve("RHOB", "kg/m3", DEPTH, gap, "density")])
    table = [*rows(X="density"), {"name": "G", "expression": "gamma + 1", "role": "gamma"}]
    table += rows(Y="gamma + 0*X")
    edit = {"curve": "RHOB", "top": 1094, "base": 1106, "action": "rebuild"}
    result = Pipeline().run(well, Recipe({KEY: table, "edits.rows": [edit]}))
    assert_allclose(result.values("X"), 2.3 + 0.05 * WAVE, atol=0.05)
    assert_allclose(result.values("Y"), 60 + 40 * WAVE)


def test_a_formula_replaces_a_derived_fraction_of_its_name():
    result = run(rows(VSH="(GR - 10)/100", PHID="(2.7 - density)/1.8", BOTH="VSH + PHID"))
    shale, porosity = 0.5 + 0.4 * WAVE, (0.4 - 0.05 * WAVE) / 1.8
    assert_allclose(result.curves["VSH"].values, shale)
    assert_allclose(result.curves["PHID"].values, porosity)
    assert_allclose(result.si["BOTH"], shale + porosity)
    assert result.curves["VSH"].unit == "v/v"
    assert not warnings(result)


def test_a_derived_fraction_stands_outside_the_zone_that_replaces_it():
    shale = run([], rows(VSH="0.3")).si["VSH"]
    assert_allclose(shale, np.where(DEPTH < 1100, run([]).si["VSH"], 0.3))
