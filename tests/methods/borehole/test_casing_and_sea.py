from dataclasses import replace

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.survey import WellPath
from echolith.model.curve import Curve
from echolith.model.well import HeaderItem, Well
from processing import notes, processed, with_table
from shared_data import shared

DEPTH = np.arange(100, 500, 0.2)
TOP = DEPTH < 220
LOGS = {
    "DT": ("us/m", "sonic"),
    "T1": ("us", "near_time"),
    "T2": ("us", "far_time"),
    "CALI": ("mm", "caliper"),
    "GR": ("gAPI", "gamma"),
    "RHOB": ("g/cm3", "density"),
    "RT": ("ohm.m", "resistivity"),
}
COLLARS = 25.0 * (DEPTH % 12 < 0.5)


def log(above, below, noise, seed=0, top=TOP):
    return np.where(top, above, below) + np.random.default_rng(seed).normal(0, noise, len(DEPTH))


def well_of(header=(), **logs):
    curves = (Curve(name, LOGS[name][0], DEPTH, values, role=LOGS[name][1]) for name, values in logs.items())
    items = tuple(HeaderItem("well", name, unit, value) for name, unit, value in header)
    return Well(name="W", curves=tuple(curves), header=items)


def cased(result):
    flag = result.si.get("CASED")
    return np.zeros(0) if flag is None else result.well.depth[flag == 1]


ROUGH = 240 + 15 * np.sin(DEPTH)


@pytest.mark.parametrize(
    ("logs", "evidence"),
    [
        ({"DT": log(187, 300, 1)}, "for 120 m"),
        ({"DT": log(187 + COLLARS, 300, 2.6), "RHOB": log(2.6, 2.4, 0.02)}, "collars"),
        ({"DT": log(187, 300, 3), "CALI": log(224, ROUGH, 0.3)}, "caliper stays at 224 mm"),
        ({"DT": log(187, 300, 3), "RHOB": log(1.7, 2.3, 0.02)}, "density of 1.70"),
        ({"T1": log(300 + COLLARS, 450, 0.5), "T2": log(394 + COLLARS, 600, 0.5, 1)}, "collars"),
        ({"DT": log(np.nan, 300, 5), "GR": log(40, 70, 3)}, "gamma steps from"),
    ],
)
def test_casing_is_found_and_can_be_denied(logs, evidence):
    result = processed(well_of(**logs))
    assert cased(result)[[0, -1]] == pytest.approx([100, 220], abs=1)
    assert evidence in notes(result, "borehole", severity="warning")
    assert "PHIS" not in result.si or np.isnan(result.si["PHIS"][DEPTH < 219]).all()
    assert not len(cased(processed(well_of(**logs), borehole__casing_shoe=0)))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("slowness", "density"), [(164, 2.96), (172, np.nan), (220, 2.05), (187, 2.62)])
def test_anhydrite_salt_and_tight_limestone_stay_rock(slowness, density, seed):
    logs = {"DT": log(slowness, 300, 1 + seed, seed), "RHOB": log(density, 2.4, 0.01), "GR": log(10, 90, 1)}
    if slowness != 187:
        logs["CALI"] = log(216, ROUGH, 0.3)
    assert not len(cased(processed(well_of(**logs))))


def test_weak_evidence_only_warns():
    result = processed(well_of(DT=log(187, 300, 3, top=DEPTH < 125)))
    assert not len(cased(result))
    assert "No other log confirms" in notes(result, "borehole", severity="warning")


def test_hole_logged_open_above_the_steel_stays_rock():
    sonic = np.where(DEPTH < 190, np.nan, log(187, 300, 1))
    result = processed(well_of(DT=sonic, RT=log(1.0, 2.0, 0.05)))
    assert cased(result)[[0, -1]] == pytest.approx([190, 220], abs=0.5)
    (mark,) = (mark for mark in result.marks if mark.label == "casing shoe")
    moved = {key.replace(".", "__"): value for key, value in mark.moved(230).items()}
    assert cased(processed(result.well, **moved))[[0, -1]] == pytest.approx([190, 230], abs=0.5)


def test_a_real_log_in_free_pipe_needs_no_bond_curve():
    well = read_well(shared("data/raw_sonic/RU_616_616ULN.las"))
    result = processed(replace(well, curves=tuple(c for c in well.curves if c.name in ("DTK", "T1", "T2"))))
    assert np.mean(result.si["CASED"][result.well.depth < 770]) == 1


def offshore(*header):
    return well_of(header, DT=log(np.nan, 500, 0, top=DEPTH < 300), GR=log(60, 60, 9))


@pytest.mark.parametrize("line", [("WD", "m", "150"), ("EGL", "ft", "-492.126"), ("MUDLINE", "", "280")])
def test_time_crosses_air_water_and_rock(line):
    elevation = 30 if line[0] != "MUDLINE" else 90
    bed = 180 if elevation == 30 else 280
    result = processed(offshore(("EKB", "m", str(elevation)), line))
    assert result.product(Seabed).depth == pytest.approx(bed)
    water = (bed - elevation) / 1500
    expected = [(120 - elevation) / 1500, water + (300 - bed) / 2000, water + (300 - bed) / 2000 + 0.05]
    assert np.interp([120, 300, 400], DEPTH, result.si["TWT"]) / 2 == pytest.approx(expected, abs=2e-4)
    assert np.isnan(result.si["VSH"][bed - 0.1 > DEPTH]).all()
    assert np.isfinite(result.si["VSH"][bed + 0.1 < DEPTH]).all()
    assert "1,000 ms" in notes(result, "time_depth", severity="warning")
    assert "1,000 ms" in result.find("TWT").description


@pytest.mark.parametrize(
    "header",
    [
        [("EKB", "m", "3"), ("EGL", "m", "-4")],
        [("EKB", "m", "55"), ("EGL", "m", "50"), ("WD", "m", "120")],
        [("EKB", "m", "25"), ("EGL", "ft", "-999.25"), ("WD", "m", "0")],
        [("EKB", "m", "25"), ("WD", "m", "400")],
    ],
)
def test_land_nulls_and_a_seabed_under_rock_give_none(header):
    assert processed(offshore(*header)).product(Seabed) is None


def test_checkshots_give_the_seabed_and_a_typed_one_bends_their_time():
    well = offshore(("EKB", "m", "30"))
    shots = {"md": ("m", [105, 180, 320, 480]), "owt": ("ms", [50, 100, 170, 250])}
    assert processed(with_table(well, "checkshots", **shots)).product(Seabed).depth == pytest.approx(180)
    deep = with_table(well, "checkshots", md=("m", [320, 480]), owt=("ms", [170, 250]))
    assert processed(deep).product(Seabed) is None
    result = processed(deep, borehole__seabed=180)
    assert np.interp([105, 180, 320], DEPTH, result.si["TWT"]) == pytest.approx([0.1, 0.2, 0.34], abs=2e-4)
    assert "1,000 ms" not in notes(result, "time_depth")


@pytest.mark.parametrize(
    ("header", "elevation"),
    [
        ([("PDAT", "", "Mean Sea Level"), ("EPD", "m", "0")], 30.5),
        ([("PDAT", "", "GL"), ("EPD", "ft", "1000")], 335.3),
        ([("PDAT", "", "Ground level"), ("EGL", "m", "90")], 120.5),
        ([("PDAT", "", "MSL"), ("EKB", "m", "31")], 31),
        ([("PDAT", "", "GL"), ("EPD", "m", "0")], None),
        ([("EPD", "m", "-999.25")], None),
    ],
)
def test_a_height_above_the_permanent_datum_gives_the_elevation(header, elevation):
    path = processed(offshore(("APD", "m", "30.5"), *header)).product(WellPath)
    assert path.elevation == pytest.approx(elevation)
