"""A zone's override changes the zone as it would the whole well, and costs only the zone's rows."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from echolith.demo.well import demo_well
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import all_steps, copied_to
from echolith.pipeline.findings import step_findings
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.parameters import quantity
from echolith.pipeline.step import Output, Step
from processing import report

WELL = demo_well()[0]
TOP, BASE = 700.0, 900.0
ONE_ZONE = (Horizon("Z", TOP), Horizon("Below", BASE))


def in_zone(values, well=WELL, **whole):
    return Pipeline().run(well, Recipe(whole, {"Z": values}), ONE_ZONE)


@pytest.mark.parametrize(
    ("key", "value", "curve"),
    [
        ("shale.gamma_shale", 80, "VSH"),
        ("shale.method", "neutron-density", "VSH"),
        ("borehole.mud_velocity", 1620, "DT_T1"),
        ("borehole.mud_velocity", 1620, "DT_COR"),
        ("borehole.cavern_tolerance", 2, "BADHOLE"),
        ("tool.eccentricity", 5, "DT_T1"),
        ("tool.delay", 8, "DT_T2"),
        ("caverns.formula", "as published", "DT_COR"),
        ("lithology.window", 8, "LITH_CONF"),
        ("lithology.method", "velocity ranges", "LITH"),
        ("minerals.enabled", True, "V_QUARTZ"),
        ("porosity.fluid", 700, "PHIS_SH"),
        ("porosity.matrix", "lithology", "PHID"),
        ("total_porosity.shale_density", 2.2, "PHID_SH"),
        ("regression.source", "istebna total (local)", "PHI_REG"),
        ("moduli.density", "regression", "YOUNG"),
        ("reflectivity.density", "gardner", "AI"),
    ],
)
def test_a_zone_reads_as_if_the_whole_well_had_its_value(key, value, curve):
    plain, everywhere = Pipeline().run(WELL), Pipeline().run(WELL, Recipe({key: value}))
    zoned, inside = in_zone({key: value}), (WELL.depth >= TOP) & (WELL.depth < BASE)
    before = plain.si.get(curve, WELL.depth * np.nan)
    assert not np.allclose(everywhere.si[curve][inside], before[inside], rtol=1e-4, atol=0, equal_nan=True)
    # The corrections reach a few metres, so at its edges a zone feels its neighbours.
    core = (WELL.depth >= TOP + 5) & (WELL.depth < BASE - 5)
    far = (WELL.depth < TOP - 5) | (WELL.depth >= BASE + 5)
    np.testing.assert_allclose(zoned.si[curve][core], everywhere.si[curve][core], rtol=2e-3)
    np.testing.assert_allclose(zoned.si[curve][far], before[far], rtol=1e-9)


def test_every_step_that_runs_by_zone_is_local():
    # This one reads a fixed number of depths, however long the log is.
    assert [step.name for step in all_steps() if step.by_zone and not step.local] == ["waveforms"]


def test_zones_cost_rows():
    tops = np.linspace(WELL.depth[0], WELL.depth[-1], 40, endpoint=False)
    horizons = tuple(Horizon(f"Z{n}", float(top)) for n, top in enumerate(tops))
    zones = {
        h.name: {"shale.gamma_shale": 100 + n, "borehole.mud_velocity": 1450 + n}
        for n, h in enumerate(horizons)
    }
    result = Pipeline().run(WELL, Recipe({}, zones), horizons)
    with_margins = len(WELL.depth) * (1 + 40 * 30.5 / np.ptp(WELL.depth))
    for step, curve in (("shale", "VSH"), ("caverns", "DT_COR")):
        rows = sum(len(result.outcomes[step][zone].curves[curve]) for zone in zones)
        assert len(WELL.depth) <= rows <= with_margins
    assert list(result.outcomes["lithology"]) == [None]


def test_a_step_that_is_not_local_sees_the_whole_well_in_every_zone():
    @dataclass(frozen=True)
    class Gain:
        gain: float = quantity("Gain", 1, "", (0, 9), "")

    def run(context, parameters):
        context.put("ROWS", np.full(len(context.depth), parameters.gain * len(context.depth)))

    step = Step("count", "Count", "", run, Gain, outputs=(Output("ROWS", "", ""),))
    result = Pipeline([step]).run(WELL, Recipe({}, {"Z": {"count.gain": 2}}), ONE_ZONE)
    inside = (WELL.depth >= TOP) & (WELL.depth < BASE)
    np.testing.assert_array_equal(result.si["ROWS"], np.where(inside, 2, 1) * len(WELL.depth))


def test_moving_a_horizon_moves_its_override():
    pipeline, recipe = Pipeline(), Recipe({}, {"Z": {"porosity.fluid": 700, "caverns.enabled": False}})
    pipeline.run(WELL, recipe, ONE_ZONE)
    moved = (Horizon("Z", TOP + 33), Horizon("Below", BASE - 21), Horizon("Z", 950))
    np.testing.assert_equal(pipeline.run(WELL, recipe, moved).si, Pipeline().run(WELL, recipe, moved).si)


def test_a_zone_without_samples_changes_nothing():
    result = Pipeline().run(WELL, Recipe({}, {"Z": {"porosity.fluid": 700}}), (Horizon("Z", 9000),))
    np.testing.assert_equal(result.si, Pipeline().run(WELL).si)


def test_a_class_is_explained_from_its_zones_own_run():
    zoned = in_zone({"lithology.window": 8})
    everywhere = Pipeline().run(WELL, Recipe({"lithology.window": 8}))
    assert report(zoned, "Why this class", cursor=860) == report(everywhere, "Why this class", cursor=860)


def test_a_zones_density_reaches_the_layers():
    settings = {"layers.enabled": True}
    result = in_zone({"reflectivity.density": "constant", "reflectivity.constant_density": 1.5}, **settings)
    assert result.si["RHO_LAYER"][np.searchsorted(WELL.depth, 860)] == pytest.approx(1500)


def test_an_override_out_of_scope_is_set_aside_and_said():
    result = in_zone({"time_depth.replacement_velocity": 5000, "porosity.fluid": 700})
    np.testing.assert_equal(result.si["TWT"], Pipeline().run(WELL).si["TWT"])
    (finding,) = (f for f in step_findings(result) if f.code == "time_depth.set_aside")
    assert (finding.severity, finding.controls) == ("warning", ("time_depth.replacement_velocity",))
    assert " Z " in finding.message
    assert result.recipe.zones == {"Z": {"porosity.fluid": 700}}


def test_no_override_makes_time_run_backwards():
    for key, value in (
        ("borehole.mud_velocity", 1700),
        ("reflectivity.density", "gardner"),
        ("skips.enabled", False),
    ):
        time = in_zone({key: value}).si["TWT"]
        assert (np.diff(time[np.isfinite(time)]) > 0).all()


def test_what_belongs_to_one_well_is_not_copied():
    own = {"shift.bulk": 2, "synthetic.shift": 8, "tool.caliper_shift": 1, "align.reference": "run 1"}
    shared = {"shale.sp_window": 50, "porosity.fluid": 600}
    assert copied_to(Recipe({"shift.bulk": -1}), Recipe(own | shared)).values == {"shift.bulk": -1, **shared}


def test_a_finding_counts_only_where_its_run_stands():
    @dataclass(frozen=True)
    class Limit:
        top: float = quantity("Top", 650, "m", (0, 9000), "")

    def run(context, parameters):
        context.warn("Deep.", code="deep", where=context.depth >= parameters.top)

    step = replace(Step("check", "Check", "", run, Limit), local=True)
    result = Pipeline([step]).run(WELL, Recipe({}, {"Z": {"check.top": 800}}), ONE_ZONE)
    (finding,) = step_findings(result)
    assert finding.code == "check.deep"
    np.testing.assert_allclose(
        finding.intervals, [(650, TOP), (800, BASE), (BASE, WELL.depth[-1])], atol=0.11
    )
