from dataclasses import replace
from itertools import permutations

import lasio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from echolith.cli.main import main
from echolith.demo.well import demo_well
from echolith.formats import read_well
from echolith.formats.saved.project_file import read_project, write_project
from echolith.methods.editing.quality_report import defects
from echolith.methods.editing.splice import Composite
from echolith.model.horizons import Horizon
from echolith.model.project import Project, WellState
from echolith.model.reference import reference_from
from echolith.model.runs import merge_runs
from echolith.model.well import HeaderItem
from processing import cut, notes, processed, report, with_log
from shared_data import shared, simulated_las

DEMO = demo_well()[0]


def write_run(path, source, top, base, names, *, shift=0.0, feet=False, gamma=(1, 0), seed=0):
    rows, random = (source.index >= top) & (source.index <= base), np.random.default_rng(seed)
    las = lasio.LASFile()
    las.append_curve("DEPT", (source.index[rows] + shift) / (0.3048 if feet else 1), "ft" if feet else "m")
    las.append_curve(names[0], source["DT"][rows] + random.normal(0, 0.5, rows.sum()), "us/ft")
    las.append_curve(names[1], source["GR"][rows] * gamma[0] + gamma[1], "gAPI")
    las.write(str(path))
    return str(path)


@pytest.mark.parametrize("roles", list(permutations(range(3))))
def test_a_real_well_cut_in_three_comes_back(tmp_path, capsys, roles):
    source = lasio.read(shared("data/wells/Volve_15_9-19_A.las"), null_policy=["NULL", -999])
    check_three_runs(
        tmp_path, capsys, roles, source, [(3500, 3720), (3680, 3920), (3880, 4090)], (3500, 4087)
    )


@pytest.mark.parametrize("roles", [(0, 1, 2), (1, 2, 0), (2, 0, 1)])
def test_a_simulated_well_cut_in_three_comes_back(tmp_path, capsys, roles):
    source = lasio.read(simulated_las("centred"))
    source["DT"] = source["DT"] * 0.3048
    check_three_runs(tmp_path, capsys, roles, source, [(600, 760), (700, 900), (840, 1000)], (600, 1000))


def check_three_runs(tmp_path, capsys, roles, source, spans, extent):
    faults = [{"feet": True}, {"shift": 1.5}, {"gamma": (1.6, 8)}]
    files = [
        write_run(
            tmp_path / f"{n}.las",
            source,
            top,
            base,
            ("AC", "GK") if role == 0 else ("DT", "GR"),
            seed=n,
            **faults[role],
        )
        for n, ((top, base), role) in enumerate(zip(spans, roles, strict=True))
    ]
    for name, order in (("a.las", files), ("b.las", files[::-1])):
        assert main(["process", *order, "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / "a.las").read_text("utf-8") == (tmp_path / "b.las").read_text("utf-8")
    assert "moved up by 1.5 m" in capsys.readouterr().err
    gamma = read_well(tmp_path / "a.las").by_role("gamma")
    assert gamma.extent == pytest.approx(extent, abs=0.3)
    error = gamma.values / np.interp(gamma.depth, source.index, source["GR"]) - 1
    assert np.nanpercentile(np.abs(error), 99) < 0.02


def test_the_volve_passes_become_one_well():
    wells = [read_well(path) for path in shared("data/runs").glob("*.json")]
    result = processed(merge_runs(wells))
    assert [c.name for c in result.well.curves] == [c.name for c in wells[0].curves]
    assert np.isfinite(result.well.by_role("sonic").values).sum() >= max(
        np.isfinite(w.by_role("sonic").values).sum() for w in wells
    )
    assert len(result.outcome("splice").tracks) == 3


def test_the_four_soviet_files_become_one_well_and_lose_no_curve():
    wells = [read_well(path) for path in shared("data/soviet/well100").iterdir()]
    result = processed(merge_runs(wells))
    assert {c.name for c in result.well.curves} == {c.name for well in wells for c in well.curves}
    assert {"VSH", "PHID", "LITH"} <= set(result.derived)


@settings(max_examples=15)
@given(st.floats(700, 880), st.floats(0.1, 40))
def test_cutting_and_splicing_changes_nothing(top, overlap):
    result = processed(merge_runs([cut(DEMO, 0, top + overlap, "a"), cut(DEMO, top, 1e4, "b")]))
    assert not notes(result, "align", "levels", "splice", severity="warning") or overlap < 1
    for curve in DEMO.curves:
        np.testing.assert_array_equal(result.well.curve(curve.name).values, curve.values)


def test_the_join_goes_where_the_runs_agree():
    lower = cut(DEMO, 750, 1e4, "b")
    sonic = lower.by_role("sonic")
    lower = with_log(lower, "sonic", sonic.values + np.clip(np.abs(sonic.depth - 762) - 2, 0, 10) * 3)
    assert processed(merge_runs([cut(DEMO, 0, 800, "a"), lower])).marks[0].top == pytest.approx(762, abs=1.5)


def test_steps_gaps_left_out_runs_and_other_tools_are_named():
    upper, lower = cut(DEMO, 0, 760, "a"), cut(DEMO, 740, 850, "b")
    lower = with_log(lower, "density", lower.by_role("density").values + 0.2)
    upper, lower = (
        replace(w, curves=tuple(replace(c, name=n) if c.name == "RT" else c for c in w.curves))
        for w, n in ((upper, "EN10"), (lower, "EL14"))
    )
    result = processed(merge_runs([upper, lower, cut(DEMO, 860, 1e4, "c"), cut(upper, 650, 680, "repeat")]))
    text = notes(result, "splice", severity="warning")
    for words in (
        "step in level of +0.2 g/cm³",
        "potential sonde EN10 to gradient sonde EL14",
        "a gap, 850–860 m",
        "repeat at 650 m: a run left out",
    ):
        assert words in text
    assert any("step in level" in defect[3] for defect in defects(result))
    assert np.isnan(result.si["DT_COR"][np.abs(result.well.depth - 855) < 4]).all()


def test_a_repeat_pass_fills_a_gap_or_is_preferred():
    gamma, repeat = DEMO.by_role("gamma"), cut(DEMO, 650, 700, "repeat")
    repeat = with_log(repeat, "density", np.full(len(repeat.depth), 2.0))
    main_pass = with_log(
        cut(DEMO, 0, 1e4, "main"), "gamma", np.where(np.abs(gamma.depth - 670) < 3, np.nan, gamma.values)
    )
    result = processed(
        merge_runs([main_pass, repeat]), splice__prefer=[{"run": "repeat", "base": 660, "curves": "density"}]
    )
    np.testing.assert_array_equal(result.well.by_role("gamma").values, gamma.values)
    assert (result.well.by_role("density").values == 2.0).sum() == 101
    assert [mark.kind for mark in result.marks].count("bar") == 2


def test_counts_take_the_calibrated_runs_level_and_survive_in_a_project(tmp_path):
    counts = cut(DEMO, 0, 900, "old")
    counts = with_log(counts, "gamma", counts.by_role("gamma").values * 37 + 400, unit="cpm")
    write_project(
        Project((WellState(merge_runs([counts, cut(DEMO, 860, 1e4, "new")])),)), tmp_path / "p.echolith"
    )
    result = processed(read_project(tmp_path / "p.echolith").wells[0].well)
    assert result.well.by_role("gamma").unit == "gAPI"
    np.testing.assert_allclose(result.well.by_role("gamma").values, DEMO.by_role("gamma").values, atol=0.01)
    assert [part.title for part in report(result, "Normalisation")[:2]] == [
        "Gamma ray by run, before",
        "Gamma ray by run, after",
    ]
    np.testing.assert_allclose(
        processed(counts).si["VSH"], processed(cut(DEMO, 0, 900, "x")).si["VSH"], atol=1e-9
    )


def test_each_run_has_its_own_bit_and_casing():
    def run(top, base, name, *items):
        return replace(
            cut(DEMO, top, base, name), header=tuple(HeaderItem("parameter", *item) for item in items)
        )

    result = processed(
        merge_runs(
            [
                run(0, 800, "a", ("BS", "in", "12.25")),
                run(750, 1e4, "b", ("BS", "in", "8.5"), ("CBL", "m", "795")),
            ]
        )
    )
    assert "CASED" not in result.si
    assert result.product(Composite).joins[0].depth >= 795
    np.testing.assert_allclose(result.si["BIT"], np.where(result.well.depth < 800, 0.31115, 0.2159))


def test_a_compensated_run_is_not_corrected_for_caverns():
    modern = cut(DEMO, 800, 1e4, "modern")
    modern = replace(modern, curves=tuple(c for c in modern.curves if c.name not in ("T1", "T2")))
    result = processed(merge_runs([cut(DEMO, 0, 805, "old"), modern]), skips__enabled=False)
    below = result.well.depth > 806
    np.testing.assert_allclose(result.si["DT_COR"][below], DEMO.by_role("sonic").usable[below])
    assert "different tools" in notes(result, "splice")


@pytest.mark.parametrize("method", ["two-point", "mean and spread"])
def test_a_well_is_normalised_to_a_zone_of_another(method):
    zones = (Horizon("Marker", 700), Horizon("Below", 800))
    gamma = DEMO.by_role("gamma").values
    well = with_log(
        cut(DEMO, 0, 850, "a"), "gamma", gamma[: len(cut(DEMO, 0, 850, "a").depth)] * 30 + 90, unit="cpm"
    )
    result = processed(
        well.with_attachment(reference_from(DEMO, zones)),
        zones,
        normalise__zone="Marker",
        normalise__method=method,
    )
    np.testing.assert_allclose(result.well.by_role("gamma").values, gamma[: len(well.depth)])
    assert len(report(result, "Normalisation")) == 4


def test_a_zone_is_normalised_to_another_zone_or_the_log_to_typed_levels():
    zones, before = (Horizon("A", 620), Horizon("B", 800)), DEMO.by_role("gamma").values
    after = (
        processed(DEMO, zones, normalise__zone="B", normalise__reference_zone="A")
        .well.by_role("gamma")
        .values
    )
    np.testing.assert_array_equal(after[:1800], before[:1800])
    np.testing.assert_allclose(np.percentile(after[1800:], [5, 95]), np.percentile(before[:1800], [5, 95]))
    typed = processed(DEMO, normalise__low=20, normalise__high=120).well.by_role("gamma").values
    np.testing.assert_allclose(np.percentile(typed, [5, 95]), [20, 120])
