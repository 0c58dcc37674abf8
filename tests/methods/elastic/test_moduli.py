from dataclasses import replace

import bruges.rockphysics.moduli as reference
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.demo.well import demo_well
from echolith.formats import read_well
from echolith.methods.crossplot.guides import guides_for
from echolith.methods.lithology.axes import axis_of
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.physics.elastic import Moduli, greenberg_castagna, mixture
from processing import processed, report, with_table
from shared_data import shared

DEPTH = np.arange(2000, 2040, 0.5)


def rock(sonic, shear):
    logs = (("DT", sonic, "sonic"), ("DTS", shear, "shear"))
    return Well(
        "w", tuple(Curve(name, "us/m", DEPTH, values + 0 * DEPTH, role) for name, values, role in logs)
    )


def demo_with_shear():
    demo = demo_well()[0]
    sonic = demo.by_role("sonic")
    shear = Curve(
        "DTS", sonic.unit, sonic.depth, sonic.values * np.linspace(1.5, 2.4, len(sonic.depth)), "shear"
    )
    return Well("demo", (sonic, shear, demo.by_role("density")))


@pytest.mark.parametrize("name", ["demo", "Kennetcook-2_P-129", "Torosa-1"])
def test_moduli_agree_with_bruges(name):
    well = demo_with_shear() if name == "demo" else read_well(shared(f"data/wells/{name}.las"))
    result = processed(well, skips__enabled=False)
    logs = {
        "vp": 1 / well.find("sonic").usable,
        "vs": 1 / well.find("shear").usable,
        "rho": well.find("density").usable,
    }
    sound = np.isfinite(sum(logs.values())) & (result.si["UNPHYSICAL"] == 0)
    assert sound.sum() > 1000
    for curve, theirs in (
        ("POISSON", "pr"),
        ("YOUNG", "youngs"),
        ("SHEAR_MOD", "mu"),
        ("BULK_MOD", "bulk"),
        ("LAME", "lam"),
    ):
        expected = getattr(reference, theirs)(**{key: log[sound] for key, log in logs.items()})
        np.testing.assert_allclose(result.si[curve][sound], expected, rtol=1e-9)


@given(st.floats(2000, 7000), st.floats(1.42, 3), st.floats(1800, 3000))
def test_the_moduli_give_the_velocity_back(vp, ratio, density):
    moduli = Moduli.of(*np.array([[vp], [vp / ratio], [density]]))
    assert np.sqrt((moduli.lame + 2 * moduli.shear) / density) == pytest.approx(vp)
    assert moduli.young == pytest.approx(3 * moduli.bulk * (1 - 2 * moduli.poisson))


def test_unphysical_samples_are_missing_and_flagged():
    result = processed(rock(250, np.where(DEPTH < 2010, 300.0, 450.0)))
    for name in ("VPVS", "POISSON", "YOUNG", "LAME"):
        assert np.array_equal(np.isnan(result.si[name]), result.si["UNPHYSICAL"] == 1)
    assert result.si["UNPHYSICAL"].sum() == 20


def test_greenberg_castagna_has_the_published_lines():
    vp, clean = np.array([4000.0]), np.zeros(1)
    assert greenberg_castagna(vp, "sandstone", clean) == pytest.approx(2360.76)
    assert greenberg_castagna(vp, "limestone", clean) == pytest.approx(2155.31)
    assert greenberg_castagna(vp, "dolomite", clean + 1) == pytest.approx(2211.41)


def test_estimated_shear_is_marked_and_is_no_evidence_for_lithology():
    well = demo_well()[0]
    bare = replace(well, curves=tuple(curve for curve in well.curves if curve.role != "shear"))
    plain, result = (processed(bare, moduli__estimate_shear=on) for on in (False, True))
    assert "POISSON" not in plain.si
    assert np.array_equal(
        result.si["VS_EST"] == 1, np.isfinite(result.si["VS"]) | (result.si["UNPHYSICAL"] == 1)
    )
    assert np.nanmedian(np.abs(result.si["VS"] * well.find("shear").usable - 1)) < 0.1
    np.testing.assert_array_equal(plain.si["LITH"], result.si["LITH"])


def test_density_is_regressed_from_core_for_each_zone_and_tabulated():
    sonic, horizons = np.linspace(200, 300, len(DEPTH)), (Horizon("Upper", 2000), Horizon("Lower", 2020))
    true = np.where(DEPTH < 2020, 3.0 - 0.002 * sonic, 2.7 - 0.001 * sonic)
    well = with_table(
        rock(sonic, 1.8 * sonic), "core", depth=("m", DEPTH[::4]), bulk_density=("g/cm3", true[::4])
    )
    result = processed(well, horizons, moduli__density="regression", moduli__fit_by="zone")
    np.testing.assert_allclose(result.si["SHEAR_MOD"], true * 1e3 / (1.8e-6 * sonic) ** 2, rtol=1e-6)
    by_zone, by_lithology = report(result, "Moduli")
    assert by_zone.rows[0] == ["Upper", "VPVS", *[pytest.approx(1.8)] * 3, 40]
    assert sum(row[-1] for row in by_lithology.rows if row[1] == "VPVS") == 80


def test_the_elastic_crossplots_have_their_guides():
    result = processed(rock(250, 450.0))
    young, poisson, ratio = (axis_of(result, name, UnitSystem()) for name in ("YOUNG", "POISSON", "VPVS"))
    guides = guides_for(young, poisson, published=True)
    assert [sum(g.kind == kind for g in guides) for kind in ("point", "line", "arrow", "group")] == [
        4,
        2,
        1,
        25,
    ]
    assert [g.name for g in guides_for(ratio, poisson)][1:] == ["sandstone", "dolomite", "limestone"]
    ends = np.array(mixture((89.09, 0.087), (15.79, 0.3181), np.array([0.0, 1.0])))
    np.testing.assert_allclose(ends, [[89.09, 15.79], [0.087, 0.3181]])
