from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from echolith.methods.reservoir.saturation import POROSITY_USED
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.units import convert, parse_quantity
from echolith.model.well import HeaderItem, Well
from echolith.physics.reservoir.saturation import archie, indonesia, simandoux
from echolith.physics.reservoir.water import from_salinity
from echolith.pipeline.graph import Pipeline
from processing import processed, with_table

DEPTH = np.arange(1000, 1200.1, 0.5)
SAND = (DEPTH >= 1050) & (DEPTH < 1150)
OIL = SAND & (DEPTH < 1100)


def well_of(*more, oil=OIL, header=()):
    """Rw is 0.05, porosity 0.2, and the oil leg's saturation 0.25."""
    curves = (
        Curve("GR", "gAPI", DEPTH, np.where(SAND, 20.0, 120.0), "gamma"),
        Curve("RT", "ohm.m", DEPTH, np.where(oil, 20.0, 1.25), "resistivity"),
        Curve("POR", "v/v", DEPTH, 0.2 + 0 * DEPTH),
    )
    return Well("w", (*curves, *more), header=tuple(HeaderItem("P", *item) for item in header))


def run(well, **values):
    own = {key if "__" in key else f"saturation__{key}": value for key, value in values.items()}
    return processed(well, saturation__enabled=True, saturation__porosity="POR", **own)


def codes(result):
    return {note.code.partition(".")[2] for note in result.outcome("saturation").notes}


def test_the_shaly_equations_give_back_the_resistivity_and_meet_their_limits():
    ranges = (0.2, 2000), (1e-4, 0.2), (0.01, 2), (1, 8), (0, 1), (0.5, 20)
    random = np.random.default_rng(1)
    deep, pores, water, n, volume, shale = (random.uniform(*ends, 2000) for ends in ranges)
    found = simandoux(deep, pores, water, n, volume, shale)
    assert_allclose(pores * found**n / water + volume * found / shale, 1 / deep)
    found = indonesia(deep, pores, water, n, volume, shale)
    assert_allclose(
        (volume ** (1 - volume / 2) / shale**0.5 + (pores / water) ** 0.5) * found ** (n / 2), deep**-0.5
    )
    clean = archie(deep, pores, water, n)
    for equation in (simandoux, indonesia):
        assert_allclose(equation(deep, pores, water, n, 0 * volume, shale), clean)
        assert_allclose(equation(deep, pores, water, n, volume, shale * 1e30), clean)
        assert_allclose(equation(shale, 0 * pores, water, n, volume**0, shale), 1)
        assert (equation(deep, pores, water, n, volume, shale) <= clean).all()


@pytest.mark.parametrize("equation", ["archie", "simandoux", "indonesia"])
def test_a_clean_oil_leg(equation):
    result = run(well_of(), rw=0.05, equation=equation)
    assert np.median(result.si["SW_CALC"][OIL]) == pytest.approx(0.25, abs=0.002)
    assert np.median(result.si["BVW_CALC"][OIL]) == pytest.approx(0.05, abs=0.001)
    assert_allclose(result.outcome("saturation").curves[POROSITY_USED], 0.2)


def test_it_starts_off():
    assert "SW_CALC" not in processed(well_of()).si


def test_a_constant_is_a_formula_in_one_zone():
    values = {"saturation.enabled": True, "saturation.porosity": "POR", "saturation.rw": 0.05}
    values["formulas.curves"] = [{"name": "M", "expression": "POR * 7.5"}]
    recipe = Recipe(values).with_value("saturation.m", "M", "B")
    found = Pipeline().run(well_of(), recipe, (Horizon("A", 1000), Horizon("B", 1075))).si["SW_CALC"]
    assert_allclose(found[OIL], np.where(DEPTH[OIL] < 1075, 0.25, (0.05 / 20 / 0.2**1.5) ** 0.5))


def test_a_curve_that_is_absent_or_out_of_range_gives_no_saturation():
    assert "SW_CALC" not in run(well_of(), rw=0.05, m="NOPE").si
    result = run(well_of(), rw=0.05, m="GR")
    assert np.isnan(result.si["SW_CALC"]).all()
    assert "constant_out_of_range" in codes(result)


def test_fahrenheit_converts():
    assert parse_quantity("212degF", "degC") == pytest.approx(100)
    assert convert(-40.0, "degC", "degF") == pytest.approx(-40)


@pytest.mark.parametrize("role", [None, "temperature"])
def test_rw_follows_a_fahrenheit_curve(role):
    well = well_of(Curve("TF", "degF", DEPTH, 212 + 0 * DEPTH, role))
    result = run(well, rw=0.1, rw_temperature="68degF", temperature="TF")
    assert_allclose(result.si["RW_CALC"], 0.1 * 41.5 / 121.5)


def test_each_source_of_temperature():
    line = 10 + 0.05 * DEPTH
    for result in (
        run(well_of(), rw=0.05, temperature__gradient="5degC/100m"),
        run(well_of(header=[("BHT", "DEGF", "230"), ("TDL", "M", "2000")]), rw=0.05),
        run(with_table(well_of(), "points", depth=("m", [1000, 1200]), DST=("degF", [140, 158])), rw=0.05),
        run(well_of(Curve("TEMP", "degF", DEPTH, line * 1.8 + 32, "temperature")), rw=0.05),
    ):
        assert_allclose(result.si["TEMP_CALC"], line)


def test_temperature_is_on_vertical_depth():
    angles = {"inclination": ("deg", [60, 60]), "azimuth": ("deg", [0, 0])}
    result = run(
        with_table(well_of(), "survey", md=("m", [0, 1300]), **angles), rw=0.05, temperature__gradient=30
    )
    assert_allclose(np.diff(result.si["TEMP_CALC"]), 0.03 * 0.25)


def test_sea_water_is_a_fifth_of_an_ohm_metre():
    assert from_salinity(np.array(35_000)) == pytest.approx(0.19, abs=0.015)
    assert_allclose(run(well_of(), salinity=35_000, temperature=69.3).si["RW_CALC"], 0.09, atol=0.005)


def test_an_estimate_says_so_and_says_when_there_is_no_water_leg():
    result = run(well_of())
    assert_allclose(result.si["RW_CALC"], 0.05)
    assert codes(result) == {"rw_estimated"}
    assert run(well_of(), temperature=100).outcome("saturation").estimates["rw"].value == pytest.approx(0.05)
    assert "no_water_leg" in codes(run(well_of(oil=SAND)))


def test_rw_from_a_drifting_sp():
    sp = Curve("SP", "mV", DEPTH, np.where(SAND, -70.7, 0) + DEPTH / 20, "sp")
    well = well_of(sp, header=[("RMF", "OHMM", "1"), ("MFST", "DEGF", "75")])
    result = run(well, rw="from SP", temperature=23.9)
    # One decade below an Rmfe of 0.85, which the chart turns into about 0.1.
    assert_allclose(result.si["RW_CALC"], 0.1, atol=0.005)
    assert "rw_estimated" in codes(result)


def test_the_headers_rmf_follows_temperature():
    well = well_of(
        Curve("DT", "us/m", DEPTH, 280 + 0 * DEPTH, "sonic"),
        Curve("RXO", "ohm.m", DEPTH, 20 + 0 * DEPTH, "flushed_resistivity"),
    )
    header = well_of(header=[("RMF", "OHMM", "1"), ("MFST", "DEGC", "20")]).header
    result = processed(replace(well, header=header), hydrocarbon__enabled=True, temperature__gradient=50)
    assert result.outcome("hydrocarbon").estimates["filtrate"].value == pytest.approx(41.5 / 86.5)
