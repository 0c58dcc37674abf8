from dataclasses import replace

import lasio
import numpy as np
import pytest

from echolith import api
from echolith.api.assembly import save_project
from echolith.cli.main import main
from echolith.demo.well import demo_well
from echolith.errors import InputError
from echolith.methods.mending import rebuilding, teaching
from echolith.model.codes import Origin
from echolith.model.curve import Curve
from echolith.model.project import Project, WellState
from echolith.model.well import Well
from echolith.physics.editing.blending import blended
from echolith.physics.seismic.reflectivity import faust_velocity
from manual import pin
from processing import cut, notes, processed, with_log
from shared_data import shared

DEPTH = 1500 + 0.2 * np.arange(1500)
GAP = (DEPTH > 1600) & (DEPTH < 1615)
ON = {"rebuild.enabled": True, "synthetic.enabled": True}


def sandstone(seed=0, without=()):
    """Every log follows one porosity."""
    porosity = 0.18 + np.convolve(np.random.default_rng(seed).normal(size=1500), np.hanning(25), "same") / 80
    logs = {
        "DT": ("sonic", "us/m", 182 + 438 * porosity),
        "DTS": ("shear", "us/m", 1.8 * (182 + 438 * porosity)),
        "RHOB": ("density", "g/cm3", 2.65 - 1.65 * porosity),
        "NPHI": ("neutron", "v/v", porosity),
        "ILD": ("resistivity", "ohm.m", 0.1 / porosity**2),
        "GR": ("gamma", "gAPI", 150 * porosity),
    }
    curves = (Curve(n, u, DEPTH, v, role=role) for n, (role, u, v) in logs.items() if role not in without)
    return Well(f"Well {seed}", tuple(curves))


def truth(role, seed=0):
    return sandstone(seed).by_role(role).values * 1e-6


def with_gap(well, rows=GAP):
    return with_log(well, "sonic", np.where(rows, np.nan, well.by_role("sonic").values))


def test_a_gap_is_filled_and_marked_only_once_the_step_is_on():
    off, on = processed(with_gap(sandstone())), processed(with_gap(sandstone()), rebuild__enabled=True)
    assert np.isnan(off.si["DT_COR"][GAP]).all()
    assert "DT_PRED" not in off.si
    np.testing.assert_allclose(on.si["DT_COR"][GAP], truth("sonic")[GAP], rtol=0.02)
    np.testing.assert_array_equal(on.si["DT_COR"][~GAP], off.si["DT_COR"][~GAP])
    np.testing.assert_array_equal(on.si["DT_FROM"] == Origin.REBUILT, GAP)
    assert "this well's good hole; held-out error" in notes(on, "rebuild")
    assert [mark.label for mark in on.outcome("rebuild").marks] == ["Rebuilt"]


def test_a_biased_prediction_joins_the_recording_without_a_step():
    joined = blended(DEPTH, np.where(GAP, np.nan, 300.0), np.full(len(DEPTH), 360.0))
    assert np.abs(np.diff(joined)).max() < 0.05 * 60


def test_nothing_is_rebuilt_in_casing():
    result = processed(with_gap(sandstone()), rebuild__enabled=True, borehole__casing_shoe="1650m")
    assert np.isnan(result.si["DT_COR"][GAP]).all()
    assert np.isnan(result.si["DT_PRED"][DEPTH < 1649]).all()


def test_with_nothing_to_learn_from_the_relations_are_used_and_warned_of():
    result = processed(sandstone(without=("sonic", "shear", "density")), rebuild__enabled=True)
    said = notes(result, "rebuild", severity="warning")
    assert all(name in said for name in ("Faust", "Gardner", "Greenberg-Castagna"))
    assert faust_velocity(np.array([1.0]), np.array([4096 * 0.3048])) == pytest.approx(4 * 1948 * 0.3048)


def test_an_offset_gives_labelled_moduli_and_a_synthetic_and_a_project_keeps_it(tmp_path):
    api.process(WellState(sandstone(without=("sonic", "shear")))).save(tmp_path / "blind.las")
    state = api.open_well(tmp_path / "blind.las", offset=WellState(sandstone(1)))
    save_project(Project((state,)), tmp_path / "kept.echolith")
    result = api.process(api.open_well(tmp_path / "kept.echolith"), settings=ON).result
    assert np.median(np.abs(result.si["DTS_PRED"] / truth("shear") - 1)) < 0.01
    assert "offset 'Well 1'" in notes(result, "rebuild")
    assert all("predicted" in result.derived[name].description for name in ("YOUNG", "RC", "TWT", "SYNTH"))


def test_the_commands_take_offsets(tmp_path):
    (folder := tmp_path / "in").mkdir()
    api.process(WellState(sandstone(without=("sonic", "shear")))).save(folder / "blind.las")
    api.process(WellState(sandstone(1))).save(tmp_path / "offset.las")
    flags = ["--offset", str(tmp_path / "offset.las"), "--set", "rebuild.enabled=true", "--units", "metric"]
    assert main(["process", str(folder / "blind.las"), "-o", str(tmp_path / "out.las"), *flags]) == 0
    assert main(["batch", str(folder), "-o", str(tmp_path / "all"), "--workers", "1", *flags]) == 0
    for path in (tmp_path / "out.las", tmp_path / "all" / "blind.las"):
        np.testing.assert_allclose(lasio.read(path)["DT_PRED"], 1e6 * truth("sonic"), rtol=0.06)
    assert main(["process", str(folder / "blind.las"), "-o", str(tmp_path / "offset.las"), *flags]) != 0


def test_an_offset_with_nothing_to_teach_is_refused(tmp_path):
    api.process(WellState(sandstone())).save(tmp_path / "well.las")
    with pytest.raises(InputError, match="no sonic, shear or density"):
        api.open_well(tmp_path / "well.las", offset=WellState(sandstone(without=teaching.TARGETS)))


@pytest.mark.parametrize(("curve", "code"), [("CASED", 1), ("BADHOLE", 1), ("DT_FROM", Origin.REPAIRED)])
def test_unsound_samples_of_an_offset_do_not_teach(curve, code):
    logs = {"DT_COR": truth("sonic"), curve: np.where(GAP, code, 0.0)}
    table = teaching.offset_table("A", "a.las", DEPTH, logs.get)
    np.testing.assert_array_equal(np.isnan(teaching.taught_by(table, "sonic")), GAP)


def test_a_smooth_hole_of_a_larger_bit_teaches_but_a_cavern_does_not():
    caliper = np.where(GAP, 0.22 + 0.03 * np.sin(DEPTH), 0.218)
    logs = {"DT_COR": truth("sonic"), "caliper": caliper, "BIT": 0 * DEPTH + 0.152, "BADHOLE": 0 * DEPTH + 1}
    taught = DEPTH[np.isfinite(teaching.sound_targets(logs.get, teaching.rock_logs(logs.get))["sonic"])]
    assert len(taught) > 1300
    assert not np.isin(DEPTH[GAP], taught).any()


def test_an_unrelated_setting_costs_no_new_fit(monkeypatch):
    well = with_gap(sandstone())
    before = processed(well, rebuild__enabled=True)
    monkeypatch.setattr(rebuilding, "learn", None)
    after = processed(well, rebuild__enabled=True, shale__gamma_shale=90)
    np.testing.assert_array_equal(after.si["DT_PRED"], before.si["DT_PRED"])


def test_gaps_in_real_wells_have_at_most_seven_tenths_of_a_straight_lines_error():
    ratios = []
    for name in ("Panuke_B-90", "Volve_15_9-19_A", "Kennetcook-2_P-129", "Texas_University_6-17", "L07-04"):
        well = api.open_well(shared(f"data/wells/{name}.las")).well
        # A spare sonic would fill the gaps with the answer.
        logs = tuple(c for c in well.curves if c.role and c.role != "velocity")
        well = replace(well, curves=logs)
        well = cut(well, well.depth[-1] - 900, well.depth[-1], name)
        whole, depth = processed(well).si["DT_COR"], well.depth
        gaps = ((depth - depth[0]) % 75 > 60) & np.isfinite(whole)
        rebuilt = processed(with_gap(well, gaps), rebuild__enabled=True).si["DT_COR"]
        kept = np.isfinite(whole) & ~gaps
        line, scored = np.interp(depth, depth[kept], whole[kept]), gaps & np.isfinite(rebuilt)
        assert scored.sum() > 0.95 * gaps.sum()
        ratios.append(np.linalg.norm((rebuilt - whole)[scored]) / np.linalg.norm((line - whole)[scored]))
    assert np.mean(ratios) <= 0.7
    pin("docs/accuracy.md", "{} of a straight line's", np.mean(ratios))


@pytest.mark.parametrize("wild", [1.1, 3.4])
def test_a_density_that_no_rock_has_does_not_steer_a_rebuilt_sonic(wild):
    well = demo_well()[0]
    rows = (well.depth > 660) & (well.depth < 668)
    spoilt = with_log(well, "density", np.where(rows, wild, well.by_role("density").values))
    edit = {"curve": "sonic", "action": "rebuild", "top": 660, "base": 668}
    ratio = processed(spoilt, edits__rows=[edit]).si["DT_COR"] / processed(well).si["DT_COR"]
    assert np.mean(ratio[rows]) == pytest.approx(1, abs=0.04)
