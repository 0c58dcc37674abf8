from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.model.codes import Origin
from echolith.model.curve import Curve
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.graph import Pipeline
from manual import pin
from planted_skips import planted, smoothed
from shared_data import shared

DEPTH = np.arange(2000, 2200, 0.1524)
AT_EVENT = np.abs(DEPTH - 2100) < 0.4
# Unit, host rock, change with the layering, and noise.
LOGS = {
    "sonic": ("us/m", 290, 12, 2),
    "density": ("g/cm3", 2.38, -0.04, 0.012),
    "neutron": ("v/v", 0.24, 0.025, 0.008),
    "gamma": ("gAPI", 70, 18, 3),
    "resistivity": ("ohm.m", 3, -0.4, 0.05),
    "caliper": ("in", 8.6, 0, 0.03),
}
BEDS = {
    "coal": {"sonic": 150, "density": -0.95, "neutron": 0.3, "gamma": -40, "resistivity": 60},
    "caved coal": {"sonic": 150, "density": -0.95, "neutron": 0.3, "resistivity": 60, "caliper": 3},
    "cemented streak": {"sonic": -110, "density": 0.26, "neutron": -0.18, "resistivity": 20},
    "gas sand": {"sonic": 100, "density": -0.25, "neutron": -0.13, "gamma": -40, "resistivity": 50},
}


def process(well, settings=None):
    return Pipeline([step for step in all_steps() if step.name != "lithology"]).run(
        well, Recipe(settings or {})
    )


def made_up(changes, thickness=2.0, mismatch=0.0, roles=tuple(LOGS)):
    random = np.random.default_rng(3)
    layers = smoothed(DEPTH, lambda fine: np.repeat(random.normal(size=200), 40)[: len(fine)])
    event = smoothed(DEPTH, lambda fine: 1.0 * (np.abs(fine - 2100) < thickness / 2))
    curves = []
    for role in roles:
        unit, host, layering, noise = LOGS[role]
        values = host + layering * layers + changes.get(role, 0) * event + random.normal(0, noise, len(DEPTH))
        values = values if role == "sonic" else np.interp(DEPTH + mismatch, DEPTH, values)
        curves.append(Curve(role.upper(), unit, DEPTH, values, role))
    return Well("made up", tuple(curves))


def findings(result, step="skips"):
    return {finding.code.partition(".")[2]: finding for finding in result.outcome(step).notes}


@pytest.mark.parametrize("bed", BEDS)
@pytest.mark.parametrize(("thickness", "mismatch"), [(0.6, 0), (1, 0.45), (2, -0.6), (4, 0.3), (1.5, 2)])
def test_beds_survive_even_off_depth(bed, thickness, mismatch):
    assert not process(made_up(BEDS[bed], thickness, mismatch)).si["SKIP"].any()


@pytest.mark.parametrize("bed", BEDS)
@pytest.mark.parametrize("others", [(), ("density",), ("gamma", "resistivity")])
def test_beds_survive_with_fewer_logs(bed, others):
    assert not process(made_up(BEDS[bed], roles=("sonic", *others))).si["SKIP"].any()


@pytest.mark.parametrize(
    "changes",
    [{"sonic": 150}, {"sonic": -110}, {"sonic": 150, "density": -0.5, "neutron": 0.15, "caliper": 4}],
)
def test_the_same_excursion_with_no_bed_behind_it_is_repaired(changes):
    result, truth = process(made_up(changes)), made_up({}).by_role("sonic").usable
    assert np.abs(result.si["DT_COR"] - truth).max() < 25e-6
    assert (result.si["DT_FROM"][AT_EVENT] == Origin.REPAIRED).all()
    ((top, base),) = findings(result)["replaced"].intervals
    assert (top, base) == pytest.approx((2099, 2101), abs=0.5)


def test_a_washout_that_spoils_density_alone_leaves_the_sonic():
    assert not process(made_up({"density": -0.7, "neutron": 0.2, "caliper": 4})).si["SKIP"].any()


@pytest.mark.parametrize(("change", "repaired"), [(550, True), (-200, True), (150, False)])
def test_a_sonic_alone_is_held_to_physical_limits(change, repaired):
    result = process(made_up({"sonic": change}, roles=("sonic",)))
    assert (result.si["SKIP"][AT_EVENT] == repaired).all()
    assert ("undecided" in findings(result)) != repaired


def test_a_long_impossible_stretch_is_kept_with_a_warning():
    result = process(made_up({"sonic": -200}, thickness=30))
    assert not result.si["SKIP"][AT_EVENT].any()
    assert findings(result)["beyond_rock"].intervals


def test_steel_is_not_repaired():
    assert not process(made_up({"sonic": 150}), {"borehole.casing_shoe": 2150}).si["SKIP"].any()


def scores(result, recorded, truth, spoiled):
    flags, known = result.si["SKIP"] == 1, np.isfinite(recorded)
    np.testing.assert_array_equal(result.si["DT_COR"][~flags], recorded[~flags])
    left = np.sqrt(np.nanmean((result.si["DT_COR"] - truth) ** 2) / np.nanmean((recorded - truth) ** 2))
    return left, flags[spoiled & known].mean(), flags[~spoiled & known].mean()


@pytest.mark.parametrize("name", ["Kennetcook-2_P-129", "L07-04", "Texas_University_6-17", "Volve_15_9-19_A"])
def test_spoiled_wells_are_repaired(name):
    well = read_well(shared(f"data/spoiled/{name}.las"))
    _, truth, spoiled = np.genfromtxt(
        shared(f"data/spoiled/{name}.truth.csv"), delimiter=",", skip_header=1
    ).T
    left, found, false = scores(process(well), well.by_role("sonic").usable, truth * 1e-6, spoiled == 1)
    assert left <= 0.35
    assert found >= 0.9
    assert false <= 0.01
    pin("docs/accuracy.md", f"`{name}` | {{}} | {{}} | {{}} |", left, found, false)


@cache
def unseen_wells():
    return [read_well(path) for path in sorted(shared("data/force/wells").glob("*.las"))[3::10]]


@pytest.mark.parametrize(
    ("label", "dropped"), [("all logs", ()), ("no density or neutron", ("density", "neutron"))]
)
def test_faults_planted_in_other_wells(label, dropped):
    rows = []
    for seed, well in enumerate(unseen_wells()):
        sonic = well.by_role("sonic")
        error = planted(sonic.depth, seed)
        spoilt = replace(sonic, unit="us/m", values=(sonic.usable + error) * 1e6)
        curves = tuple(spoilt if c is sonic else c for c in well.curves if c.role not in dropped)
        result = process(replace(well, curves=curves))
        rows.append(scores(result, spoilt.usable, sonic.usable, np.abs(error) > 20e-6))
    pin("docs/accuracy.md", f"{label} (median) | {{}} | {{}} | {{}} |", *np.median(rows, axis=0))
    if "all logs" in label:
        pin("README.md", "{} found, and {} of sound samples", *np.median(rows, axis=0)[1:])


def test_panukes_bad_intervals_are_repaired_and_give_no_reflector():
    result = process(read_well(shared("data/wells/Panuke_B-90.las")), {"layers.enabled": True})
    for depth in (902.5, 1178.1, 1180.9, 2132.5):
        near = np.abs(result.well.depth - depth) < 0.7
        assert (result.si["DT_FROM"][near] == Origin.REPAIRED).sum() >= 5
        assert np.nanmax(result.si["DT_COR"][near]) < 1.35 * np.nanmin(result.si["DT_COR"][near])
        assert not (np.abs(result.si["RC_LAYER"][near]) > 0).any()
        # With the recorded sonic each of them reflects 0.17 or more from one sample to the next.
        assert np.nanmax(np.abs(result.si["RC"][near])) < 0.1


def test_the_notes_on_a_four_channel_log_add_up_to_its_flags():
    result = process(read_well(shared("data/raw_sonic/Dillson-1_013.las")))
    flagged = np.count_nonzero(result.si["SKIP"] == 1)
    assert f" {flagged} samples of ΔT" in findings(result, "four_channel")["replaced"].message
    assert f" {flagged} samples" in findings(result)["none"].message
    assert np.count_nonzero(result.si["DT_FROM"] == Origin.REPAIRED) == flagged
