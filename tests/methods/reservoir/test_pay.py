from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook

from echolith import api
from echolith.batch.folder import run_batch
from echolith.batch.job import Settings
from echolith.errors import InputError
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.physics.reservoir.net_pay import without_thin_beds
from echolith.physics.reservoir.permeability import timur
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.step import Missing
from processing import notes, processed, report, with_table

# Metre samples from 1000 m: porosity, shale, saturation and permeability.
SHALE, OIL, LEAN, WATER = (0.05, 0.8, 1, 0.1), (0.3, 0.1, 0.2, 1000), (0.1, 0.3, 0.4, 10), (0.2, 0.2, 1, 100)
NO_RESISTIVITY = (0.2, 0.2, np.nan, 100)
ROCKS = [SHALE, OIL, OIL, LEAN, LEAN, WATER, NO_RESISTIVITY, SHALE, OIL, SHALE, SHALE]
RECIPE = {
    "saturation.enabled": True,
    "saturation.porosity": "POR",
    "saturation.rw": 0.04,
    "saturation.rw_temperature": 50,
    "saturation.temperature": 50,
    "saturation.a": 1,
    "saturation.m": 2,
    "saturation.n": 2,
    "pay.shale": "CLAY",
    "permeability.curve": "KLOG",
}


def las(folder, rocks=ROCKS, name="A"):
    rows = [(1000 + n, p, v, 0.04 / (p * s) ** 2, k) for n, (p, v, s, k) in enumerate(rocks)]
    data = "\n".join(" ".join(f"{value:.12g}" for value in row) for row in rows).replace("nan", "-999.25")
    path = folder / f"{name}.las"
    path.write_text(
        f"~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. {name}:\n"
        f"~C\nDEPT.m :\nPOR.v/v :\nCLAY.v/v :\nRT.ohm.m :\nKLOG.mD :\n~A\n{data}\n"
    )
    return path


@pytest.fixture
def well(tmp_path):
    return api.open_well(las(tmp_path)).well


def run(well, horizons=(), **values):
    return processed(well, horizons, **RECIPE | {key.replace("__", "."): v for key, v in values.items()})


def rows(parts, title):
    table = next(part for part in parts if getattr(part, "title", "") == title)
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def holds(row, expected):
    assert {name: row[name] for name in expected} == pytest.approx(expected, nan_ok=True, abs=1e-6)


def test_flags_are_missing_where_an_input_is(well):
    result = run(well)
    np.testing.assert_array_equal(result.si["IS_NET"], [0, 1, 1, 1, 1, 1, 1, 0, 1, 0, 0])
    np.testing.assert_array_equal(result.si["IS_PAY"], [0, 1, 1, 1, 1, 0, np.nan, 0, 1, 0, 0])
    assert "may be pay" in notes(result, "pay", severity="warning")
    assert run(well, pay__least_thickness=1.5).si["IS_PAY"][[1, 8]].tolist() == [1, 0]


def test_a_thin_bed_that_may_go_on_into_a_gap_stays():
    flag, tops = np.array([1, 0, 1, np.nan, 0, 1, 1]), np.arange(7.0)
    np.testing.assert_array_equal(without_thin_beds(flag, tops, tops + 1, 2), [0, 0, 1, np.nan, 0, 1, 1])


def test_the_summary_by_hand(well):
    parts = report(run(well), "Reservoir summary")
    (row,) = rows(parts, "Measured thickness and means")
    holds(row, {"Gross [m]": 10, "Net [m]": 7, "Pay [m]": 5, "Missing [m]": 1, "Net to gross": 0.7})
    holds(row, {"Net porosity": 1.5 / 7, "Net Sw": 0.46 / 1.3, "Net Vsh": 1.3 / 7})
    holds(row, {"Pay porosity": 0.22, "Pay Sw": 0.26 / 1.1, "Pay Vsh": 0.18})
    means = {"Pay arithmetic [mD]": 604, "Pay geometric [mD]": 10**2.2, "Pay harmonic [mD]": 5 / 0.203}
    holds(rows(parts, "Permeability")[0], means)
    holds(rows(parts, "Vertical thickness")[0], {"Hydrocarbon column [m]": 0.84})
    holds(rows(parts, "Missing data")[0], {"Missing samples": 1, "Net unknown [m]": 0})


def test_samples_are_cut_at_horizons_and_a_zone_beyond_the_log_has_no_pay_figure(well):
    tops = (Horizon("A", 1001.2), Horizon("B", 1003.75), Horizon("C", 1020), Horizon("D", 1030))
    table = rows(report(run(well, tops), "Reservoir summary"), "Measured thickness and means")
    assert [row["Zone"] for row in table] == ["Above A", "A", "B", "C", "D"]
    assert [row["Pay [m]"] for row in table[:4]] == pytest.approx([0.7, 2.55, 1.75, np.nan], nan_ok=True)
    holds(table[2], {"Missing [m]": 10.5, "Net to gross": 3.75 / 6.75})


def test_a_well_at_sixty_degrees_has_half_the_vertical_thickness_and_weight(well):
    survey = {"md": ("m", [0, 2000]), "inclination": ("deg", [60, 60]), "azimuth": ("deg", [0, 0])}
    slanted = run(with_table(well, "survey", **survey))
    halves = {"Gross [m]": 5, "Net [m]": 3.5, "Pay [m]": 2.5, "Hydrocarbon column [m]": 0.42}
    holds(rows(report(slanted, "Reservoir summary"), "Vertical thickness")[0], halves)
    field = (slanted, run(well, pay__porosity_cutoff=0.25), processed(replace(well, name="Off")))
    parts = report(slanted, "Field reservoir summary", field=field)
    holds(rows(parts, "Field mean vertical thickness")[0], {"Wells": 2, "Pay [m]": 2.75})
    holds(rows(parts, "Field means")[0], {"Pay porosity": (0.55 + 0.9) / 5.5})
    assert [row["Well"] for row in rows(parts, "Wells left out")] == ["Off"]


def test_a_zone_has_its_own_cutoff(well):
    recipe = Recipe(RECIPE, {"A": {"pay.saturation_cutoff": 0.3}})
    result = Pipeline().run(well, recipe, (Horizon("A", 1000), Horizon("B", 1003.5)))
    assert result.si["IS_PAY"][3:5].tolist() == [0, 1]
    assert [row["Most Sw"] for row in rows(report(result, "Reservoir summary"), "Cut-offs")] == [0.3, 0.5]


def test_pay_against_each_cutoff(well):
    _, porosity, shale, water, _ = report(run(well), "Cut-off sensitivity")
    assert porosity.series[0].y[[0, 20, 40]].tolist() == [5, 3, 0]
    assert shale.series[0].y[[0, 8, 40]].tolist() == [0, 3, 5]
    assert water.series[0].y[[0, 12, 40]].tolist() == [0, 3, 6]
    assert water.handles[0].moved(0.3, 0) == {"pay.saturation_cutoff": 0.3}
    with pytest.raises(Missing, match="saturation"):
        report(processed(well), "Cut-off sensitivity")


def test_timur(well):
    assert timur(np.array([0.1]), 0.2) == pytest.approx(8.5404, abs=1e-3)
    result = run(well, permeability__curve="")
    assert result.si["PERM_CALC"][3] == pytest.approx(8.5404 / 4, abs=1e-3)
    assert "free water" in notes(result, "permeability", severity="warning")


def test_shale_gets_no_permeability_from_its_porosity(well):
    formulas = [{"name": "VSH", "expression": "CLAY", "unit": "v/v"}]
    result = run(well, permeability__curve="", permeability__irreducible=0.2, formulas__curves=formulas)
    assert result.si["PERM_CALC"][[0, 3]] == pytest.approx([np.nan, 8.5404], abs=1e-3, nan_ok=True)


@pytest.mark.parametrize(("unit", "factor"), [("mD", 1), ("D", 1e-3)])
def test_the_regression_finds_a_planted_line_and_its_scatter(tmp_path, unit, factor):
    random = np.random.default_rng(1)
    porosity = random.uniform(0.08, 0.3, 200)
    well = api.open_well(las(tmp_path, [(p, 0.1, 0.3, 1) for p in porosity])).well
    plugs = 10 ** (-2 + 16 * porosity + random.normal(0, 0.3, 200)) * factor
    cored = with_table(well, "core", depth=("m", well.depth), permeability=(unit, plugs))
    result = run(cored, permeability__curve="")
    assert np.log10(result.si["PERM_CALC"]) == pytest.approx(-2 + 16 * porosity, abs=0.1)
    held, fitted, _ = (
        row["RMS [decades]"] for row in rows(report(result, "Permeability regression"), "Errors")
    )
    assert 0.25 < fitted < held < 0.35


def test_batch_writes_each_well_and_the_field_under_receipts(tmp_path):
    logs, out = tmp_path / "logs", tmp_path / "out"
    logs.mkdir()
    las(logs)
    las(logs, [OIL] * 11, "B")

    def batch(values=RECIPE):
        return run_batch(logs, out, Settings(Recipe(values)), workers=1)

    def pay(name):
        headings, *table = load_workbook(out / name).worksheets[0].values
        return [row[headings.index("Pay [m]")] for row in table]

    assert [outcome.cause for outcome in batch()] == ["", ""]
    assert (pay("A.reservoir.xlsx"), pay("reservoir.xlsx")) == ([5], [5, 10])
    (out / "B.reservoir.xlsx").unlink()
    assert [outcome.resumed for outcome in batch()] == [True, False]
    assert pay("reservoir.xlsx") == [5, 10]
    (out / "reservoir.xlsx").write_text("mine")
    with pytest.raises(InputError, match="no batch wrote"):
        batch()
    batch({})
    assert [path.read_text() for path in out.glob("*.xlsx")] == ["mine"]


def test_a_zone_far_from_the_core_takes_the_regression_on_all_plugs(tmp_path):
    porosity = np.resize([0.1, 0.15, 0.2, 0.3], 200)
    well = api.open_well(las(tmp_path, [(p, 0.1, 0.3, 7) for p in porosity])).well
    cored = with_table(well, "core", depth=("m", well.depth[:40]), permeability=("mD", 1e10 ** porosity[:40]))
    recipe = Recipe(RECIPE, {"Deep": {"permeability.method": "core"}})
    result = Pipeline().run(cored, recipe, (Horizon("Deep", 1150),))
    assert result.si["PERM_CALC"][[147, 151, 152]] == pytest.approx([7, 1000, 10])
    assert "40 plugs" in report(result, "Permeability regression")[0]


def test_saturation_in_one_zone_alone_leaves_the_others_missing(well):
    recipe = Recipe(RECIPE | {"saturation.enabled": False}, {"B": {"saturation.enabled": True}})
    result = Pipeline().run(well, recipe, (Horizon("A", 1000), Horizon("B", 1002.5)))
    upper, lower = rows(report(result, "Reservoir summary"), "Measured thickness and means")
    holds(upper, {"Pay [m]": np.nan, "Missing [m]": 2.5})
    holds(lower, {"Pay [m]": 3, "Pay porosity": 0.5 / 3})
