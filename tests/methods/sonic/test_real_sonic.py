import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.model.curve import Curve
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.graph import Pipeline
from manual import pin
from shared_data import shared

COMPENSATED = [
    "Brazil_3-BRSA-1244-SES",
    "F03-02",
    "Kennetcook-2_P-129",
    "L07-04",
    "Texas_University_6-17",
    "Torosa-1",
    "Volve_15_9-19_A",
    "Volve_15_9-19_SR",
]
TEXAS = {"porosity.matrix": "47.6us/ft", "porosity.fluid": "189us/ft"}


@cache
def well(name):
    return read_well(shared(f"data/wells/{name}.las"))


def process(well, settings=None):
    return Pipeline([step for step in all_steps() if step.name != "lithology"]).run(
        well, Recipe(settings or {})
    )


@pytest.mark.parametrize("name", COMPENSATED)
def test_compensated_logs_change_only_at_a_few_flagged_samples(name):
    result = process(well(name))
    flags = result.si["SKIP"]
    pin("docs/accuracy.md", f"| {name} | {{}} |\n", np.nanmean(flags))
    np.testing.assert_array_equal(
        result.si["DT_COR"][flags != 1], well(name).by_role("sonic").usable[flags != 1]
    )


def test_thin_beds_and_coal_in_coarsely_sampled_wells_are_not_skips():
    shares, coal = [], []
    for path in sorted(shared("data/force/wells").glob("*.las")):
        result = process(read_well(path))
        shares.append(np.nanmean(result.si["SKIP"]))
        coal.append(result.si["SKIP"][result.well.curve("LABEL").values == 90000])
    pin("docs/accuracy.md", "0.46 m | Median {}, at most {} |", np.median(shares), max(shares))
    pin("docs/accuracy.md", "labelled coal | {} |", np.nanmean(np.concatenate(coal)))


def test_young_shales_slower_than_400_are_kept():
    slow = well("F03-02").by_role("sonic").usable > 400e-6
    assert slow.sum() > 5000
    assert process(well("F03-02")).si["SKIP"][slow].mean() < 0.02


def test_f03_has_two_hole_sections():
    result = process(well("F03-02"))
    inches = np.interp([1200, 1900], result.well.depth, result.derived["BIT"].values / 25.4)
    assert inches == pytest.approx([12.25, 8.5])


def test_sonic_porosity_equals_the_contractors():
    result = process(well("Texas_University_6-17"), TEXAS | {"skips.enabled": False})
    np.testing.assert_allclose(result.si["PHIS"], result.well.curve("SPHI").values, atol=0.001)
    cased = result.well.depth < 3119 * 0.3048 - 1e-6
    assert (result.si["CASED"][cased] == 1).all()
    assert np.isnan(result.si["PHID"][cased]).all()
    apart = np.abs(result.si["PHIS"] - result.well.curve("SPHI").values)
    pin("docs/accuracy.md", "within {} on every sample", np.nanmax(apart))
    pin("docs/accuracy.md", "includes {} samples above", np.isfinite(apart[cased]).sum())


@pytest.mark.parametrize(
    ("path", "depths"),
    [
        ("wells/Volve_15_9-19_SR", [3580.2, 4182.8, 4236.7]),
        ("raw_sonic/Dillson-1_013", [697.1, 698.7, 708.3]),
    ],
)
def test_real_skips_are_caught(path, depths):
    result = process(read_well(shared(f"data/{path}.las")))
    assert np.interp(depths, result.well.depth, result.si["SKIP"]).tolist() == [1, 1, 1]


def test_reflection_coefficients_equal_the_contractors():
    path = shared("data/support/Volve_15_9-19_SR_calibrated_reflectivity.json")
    log_set = json.loads(path.read_text(encoding="utf-8"))[1]
    columns = dict(zip((c["name"] for c in log_set["curves"]), np.array(log_set["data"]).T, strict=True))
    # The log is in time. Any even depths will do, with a velocity that gives the contractor's impedance.
    depth, density = np.arange(len(columns["AIMP"]), dtype=float), columns["RHOT"]
    sonic = Curve("DT", "us/ft", depth, 1e6 * density / columns["AIMP"], "sonic")
    curves = (sonic, Curve("RHOB", "g/cm3", depth, density, "density"))
    result = process(Well("Volve", curves), {"skips.enabled": False})
    assert result.derived["AI"].values == pytest.approx(columns["AIMP"] * 0.3048)
    agreeing = np.mean(np.abs(result.si["RC"] - columns["REFL"])[:-1] <= 1e-4)
    pin("docs/accuracy.md", "Within 1e-4 on {} of samples", agreeing)


def test_the_manuals_share_of_skips_in_dillson():
    whole = read_well(shared("data/raw_sonic/Dillson-1_013.las"))
    alone = replace(whole, curves=tuple(c for c in whole.curves if not str(c.role).startswith("time")))
    shares = (np.nanmean(process(logs).si["SKIP"]) for logs in (whole, alone))
    pin("docs/accuracy.md", "{} with its four transit times, and {} from", *shares)
