from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from echolith.cli.main import main
from echolith.demo.well import demo_well
from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.methods.porosity.core import Plugs
from echolith.methods.porosity.regression import CoreFit
from echolith.model.curve import Curve
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.physics.porosity.single_log import hydrocarbon_corrected, raymer_porosity
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.explanation import explain_step
from manual import pin
from processing import notes, processed, report, with_table
from shared_data import shared

DEMO = demo_well()[0]
UNITS = {
    "gamma": "gAPI",
    "sp": "mV",
    "sonic": "us/m",
    "density": "g/cm3",
    "neutron": "v/v",
    "resistivity": "ohm.m",
    "flushed_resistivity": "ohm.m",
}
LINES = {"shale__gamma_clean": 0, "shale__gamma_shale": 100}


def well_of(**logs):
    depth = 1000 + np.arange(len(next(iter(logs.values())))) / 2
    return Well(
        "w",
        tuple(
            Curve(role.upper(), UNITS[role], depth, np.array(values, float), role)
            for role, values in logs.items()
        ),
    )


@pytest.mark.parametrize(
    ("form", "half"),
    [
        ("linear", 0.5),
        ("larionov-tertiary", 0.216),
        ("larionov-older", 0.33),
        ("clavier", 0.307),
        ("stieber", 0.25),
    ],
)
def test_the_gamma_forms_give_the_chart_values(form, half):
    assert_allclose(
        processed(well_of(gamma=[0, 50, 100]), shale__gamma_form=form, **LINES).si["VSH"],
        [0, half, 1],
        atol=0.011,
    )


@pytest.mark.parametrize("static", [-80, 60])
def test_sp_gives_the_shale_volume_despite_its_drift(static):
    truth = np.tile(np.repeat([1, 0, 0.5, 1], 25), 20)
    well = well_of(sp=static * (1 - truth) + np.linspace(0, 150, len(truth)))
    assert_allclose(
        processed(well, shale__sp_static=static if static > 0 else "auto").si["VSH"], truth, atol=0.02
    )


def test_the_least_indicator_sees_through_a_radioactive_sand():
    well = well_of(gamma=[100, 100, 0], resistivity=[2, 50, 2], density=[2.71] * 3, neutron=[0.3, 0.09, 0.15])
    given_levels = {"shale__resistivity": 2, "shale__separation": 0.3, "shale__clean_separation": 0, **LINES}
    for method, volumes in (
        ("resistivity", [1, 0.2, 1]),
        ("neutron-density", [1, 0.3, 0.5]),
        ("least", [1, 0.2, 0]),
    ):
        assert_allclose(processed(well, shale__method=method, **given_levels).si["VSH"], volumes, atol=1e-9)


def test_a_forward_modelled_shaly_sand_is_recovered_by_every_log():
    porosity, shale = np.array([0.2, 0.1, 0.25]), np.array([0, 0.4, 0.1])
    sand = 1 - porosity - shale
    well = well_of(
        gamma=100 * shale,
        sonic=182 * sand + 280 * shale + 620 * porosity,
        density=2.65 * sand + 2.4 * shale + porosity,
        neutron=porosity + 0.27 * shale,
    )
    settings = {
        "porosity__shale": "laminated",
        "total_porosity__shale_density": 2.4,
        "total_porosity__shale_neutron": "sidewall",
        "skips__enabled": False,
        **LINES,
    }
    result = processed(well, **settings)
    for name in ("PHIS_SH", "PHID_SH", "PHIN_SH"):
        assert_allclose(result.si[name], porosity)
    assert result.si["PHI_SEC"][0] == pytest.approx(0)
    assert_allclose(processed(well, porosity__compaction=1.25, **settings).si["PHIS_SH"], porosity / 1.25)
    dispersed = processed(well, **settings | {"porosity__shale": "dispersed"}).si
    assert_allclose(dispersed["PHIS_SH"], np.maximum(dispersed["PHIS"] - shale, 0))
    assert_allclose(
        processed(well, hydrocarbon__enabled=True, hydrocarbon__method="gas factor", **settings).si[
            "PHIS_HC"
        ],
        0.7 * porosity,
    )


@given(st.floats(0, 0.37), st.floats(0, 0.9))
def test_raymer_and_the_hydrocarbon_correction_invert_their_models(porosity, residual):
    velocity = (1 - porosity) ** 2 / 182 + porosity / 620
    assert raymer_porosity(np.array([1 / velocity]), 182, 620)[0] == pytest.approx(porosity, abs=1e-9)
    porosity += 0.01
    slowness = 182 * (1 - porosity) + porosity * (620 * (1 - residual) + 900 * residual)
    flushed = 0.8 * 0.5 / (porosity * (1 - residual)) ** 2
    found = hydrocarbon_corrected(np.array([(slowness - 182) / 438]), np.array([flushed]), 0.5, 280 / 438)
    assert_allclose(np.ravel(found), [porosity, residual], atol=1e-9)


def test_the_hydrocarbon_step_asks_for_the_filtrate():
    well = well_of(sonic=[280] * 3, flushed_resistivity=[40] * 3)
    assert processed(well, hydrocarbon__enabled=True).outcome("hydrocarbon").missing.ask == (
        "hydrocarbon.filtrate",
    )
    result = processed(well, hydrocarbon__enabled=True, hydrocarbon__filtrate=0.5).si
    assert_allclose(result["SRH"], 1 - np.sqrt(0.8 * 0.5 / 40) / result["PHIS_HC"])


def test_the_published_regression_is_marked_local():
    result = processed(
        well_of(sonic=[250] * 3, gamma=[20] * 3), regression__source="istebna total (local)", **LINES
    )
    assert result.si["PHI_REG"][0] == pytest.approx(-0.0953 + 0.00096 * 250 - 0.1103 * 0.2)
    assert "local" in notes(result, "regression")


def test_the_matrix_follows_the_lithology_so_salt_has_no_porosity():
    result = processed(DEMO, porosity__matrix="lithology")
    salt = result.si["LITH"] == 10
    assert abs(np.median(result.si["PHIS"][salt])) < 0.02 < np.median(processed(DEMO).si["PHIS"][salt])


@pytest.fixture(scope="module")
def volve():
    core = read_attachment(shared("data/support/Volve_15_9-19_A_core.csv"), "core", "m")
    return read_well(shared("data/wells/Volve_15_9-19_A.las")).with_attachment(core)


def test_each_volve_core_is_matched_from_the_drillers_depth(volve):
    plugs = processed(volve, core__match="correlate").product(Plugs)
    assert len(plugs.shifts) == 7
    assert_allclose(plugs.depth, volve.attachment("core").si("depth"), atol=0.3)
    worst = np.nanmax(np.abs(plugs.depth - volve.attachment("core").si("depth")))
    pin("docs/accuracy.md", "comes within {} m of the laboratory's", worst)


@pytest.mark.parametrize("match", ["as given", "correlate"])
def test_the_volve_regression_validates_and_agrees_with_statsmodels(volve, match):
    result = processed(volve, regression__curves="DT_COR,VSH,density", core__match=match)
    error = result.product(CoreFit).validated_error
    assert error <= 0.0445
    pin(
        "docs/accuracy.md",
        "left out is {} against" if match == "as given" else "and {} at the matched",
        error,
    )
    check_against_statsmodels(result)


def test_a_regression_on_made_up_plugs_agrees_with_statsmodels():
    depth, density = DEMO.depth[500:2000:25], DEMO.by_role("density").values[500:2000:25]
    porosity = 100 * (3.1 - density) / 4 + np.random.default_rng(1).normal(0, 1, len(depth))
    well = with_table(DEMO, "core", depth=("m", depth), porosity=("%", porosity))
    check_against_statsmodels(
        processed(well, regression__curves="DT_COR,VSH,density", core__match="as given")
    )


def check_against_statsmodels(result):
    found = result.product(CoreFit)
    logs = result.si["DT_COR"] * 1e6, result.si["VSH"], result.find("density").values
    theirs = sm.OLS(
        found.porosity,
        sm.add_constant(np.column_stack([np.interp(found.depth, result.well.depth, log) for log in logs])),
    ).fit()
    table = np.array([row[1:3] for row in report(result, "Core regression")[1].rows])
    assert_allclose(table, np.column_stack([theirs.params, theirs.bse]), rtol=1e-4)
    fit = found.fit
    assert_allclose(
        [fit.r**2, fit.f, fit.standard_error**2, fit.significance],
        [theirs.rsquared, theirs.fvalue, theirs.scale, theirs.f_pvalue],
        rtol=2e-3,
    )
    assert_allclose(fit.p_values, theirs.pvalues, rtol=2e-3)


def test_the_core_flag_gives_the_regression_porosity(tmp_path):
    files = (
        shared("data/wells/Volve_15_9-19_A.las"),
        "--core",
        shared("data/support/Volve_15_9-19_A_core.csv"),
    )
    assert main(["process", *map(str, files), "-o", str(tmp_path / "o.las")]) == 0
    curve = read_well(tmp_path / "o.las").curve("PHI_REG")
    assert np.nanmean(curve.values[(curve.depth > 3838) & (curve.depth < 4000)]) == pytest.approx(
        0.168, abs=0.02
    )


def test_too_few_plugs_give_no_regression():
    result = processed(with_table(DEMO, "core", depth=("m", [700, 701]), porosity=("%", [10, 12])))
    assert "2 plugs" in str(result.outcome("regression").missing)


def test_vugs_part_the_sonic_from_the_density():
    primary = 0.1 + 0.05 * np.sin(np.arange(200) / 9)
    total = primary + np.where(np.abs(np.arange(200) - 100) < 20, 0.1, 0)
    result = processed(
        well_of(sonic=182 + 438 * primary, density=2.65 - 1.65 * total),
        agreement__enabled=True,
        agreement__curves="PHIS,PHID",
    )
    _, pairs, partings = report(result, "Porosity comparison", curves=("PHIS", "PHID"))
    assert_allclose(pairs.rows[0][3:5], [np.corrcoef(primary, total)[0, 1], -0.0195])
    assert_allclose(partings.rows[0][:2], [1040.5, 1059.5], atol=0.6)
    assert result.si["PHI_APART"].sum() == pytest.approx(39, abs=2)


def test_every_step_explains_itself():
    result = processed(DEMO)
    for step in all_steps()[1:]:
        assert {"EQUATION", "ASSUMPTIONS"} <= set(explain_step(step, result, UnitSystem()).split("\n")), (
            step.name
        )


def test_dillson_is_rebuilt_and_its_skips_repaired():
    well = read_well(shared("data/raw_sonic/Dillson-1_013.las"))
    result, recorded = processed(well), well.by_role("sonic").usable
    rebuilt, feet = result.si["DT_TT"], well.depth / 0.3048
    assert np.nanmax(np.abs(rebuilt - recorded)) < 0.1e-6
    # Slower than the mud is impossible for a head wave, so every such sample is a skip.
    assert result.si["SKIP"][recorded > 189e-6 / 0.3048].all()
    assert not result.si["SKIP"][feet > 2336].any()
    assert result.si["DT_COR"].max() < 175e-6 / 0.3048
    alone = processed(replace(well, curves=tuple(c for c in well.curves if c.role != "sonic")))
    assert np.nanmedian(np.abs(alone.si["DT_COR"] - result.si["DT_COR"])) < 5e-6
    assert "RC" in alone.si


def test_planted_skips_in_a_standard_tool_are_found():
    random, depth = np.random.default_rng(3), np.arange(2000) * 0.1524
    slowness = np.repeat(random.uniform(180, 350, 50), 40)
    elapsed = np.cumsum(slowness) * 0.1524

    def across(feet):
        return np.interp(depth + feet * 0.1524, depth, elapsed) - np.interp(
            depth - feet * 0.1524, depth, elapsed
        )

    times = np.array([across(feet) + 120 + random.normal(0, 0.3, 2000) for feet in (5, 3, 5, 3)])
    for channel, row in enumerate((220, 620, 1020, 1420)):
        times[channel, row : row + 4] += 55
    result = processed(
        Well("w", tuple(Curve(f"TT{n}", "us", depth, t, f"time_{n}") for n, t in enumerate(times, 1)))
    )
    assert result.si["SKIP"][20:-20].sum() == 16
    assert_allclose(result.si["DT_COR"][20:-20] * 1e6, across(2)[20:-20] / 0.6096, atol=3)
