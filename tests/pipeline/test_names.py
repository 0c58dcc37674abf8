"""No two columns share a name, and what the curve tree shows can be exported."""

import csv
from dataclasses import replace

import lasio
import numpy as np
import pytest
from openpyxl import load_workbook

from echolith import api
from echolith.bundled import bundled_table
from echolith.demo.well import demo_well
from echolith.model.curve import Curve, TextColumn
from echolith.model.project import WellState
from echolith.pipeline.export import build_export
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.step import Output, Step
from processing import cut, processed, with_table
from released_surface import RELEASED

WHOLE = demo_well()[0]
TOP = float(WHOLE.depth[len(WHOLE.depth) // 2])
WELL = replace(cut(WHOLE, TOP, TOP + 50, "well"), attachments=())
SEVENS = np.full(len(WELL.depth), 7.0)


def with_inputs(*names, texts=()):
    curves = (Curve(name, "", WELL.depth, SEVENS.copy()) for name in names)
    words = tuple(TextColumn(name, WELL.depth, ("mine",) * len(SEVENS)) for name in texts)
    return replace(WELL, curves=(*WELL.curves, *curves), texts=words)


@pytest.fixture(scope="module")
def crowded():
    inputs = ("DEPTH", "depth", "DEPT", "DEPTH_IN", "DT COR", "vp", "A.B", "A_B", "NOTE")
    return api.process(WellState(with_inputs(*inputs, texts=("LITH_NAME", "VSH", "NOTE", "Depth"))))


def test_an_input_named_depth_leaves_the_depths_alone(crowded):
    np.testing.assert_array_equal(crowded.curves["DEPTH"], WELL.depth)
    assert sum(np.array_equal(values, SEVENS) for values in crowded.curves.values()) == 9


def test_no_format_repeats_a_name_or_loses_a_column(crowded, tmp_path):
    for suffix in ("csv", "xlsx", "las"):
        crowded.save(tmp_path / f"out.{suffix}")
    header, first, *_ = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    names = [heading.split(" [")[0].upper() for heading in header]
    assert len(set(names)) == len(names)
    assert (first.count("mine"), first[names.index("LITH_NAME_IN")]) == (4, "mine")
    assert [cell.value for cell in load_workbook(tmp_path / "out.xlsx")["Curves"][1]] == header
    las = lasio.read(tmp_path / "out.las")
    assert len({curve.original_mnemonic.upper() for curve in las.curves}) == len(names) - 1
    np.testing.assert_allclose(las["DT_COR"], crowded.curves["DT_COR"], rtol=1e-4)


def test_a_curve_added_since_the_release_leaves_an_input_its_name():
    def run(context, _):
        for name in ("PHI_NEW", "VP"):
            context.put(name, np.ones(len(context.depth)))

    step = Step(
        "new", "New", "", run, outputs=(Output("PHI_NEW", "", ""), Output("VP", "m/s", "")), enabled=None
    )
    result = Pipeline([step]).run(with_inputs("PHI_NEW", "PHI_NEW_2", "VP"))
    first = {name: curve.values[0] for name, curve in result.curves.items()}
    assert [first[name] for name in ("PHI_NEW", "PHI_NEW_2", "PHI_NEW_3", "VP_IN", "VP")] == [7, 7, 1, 7, 1]
    assert result.find("PHI_NEW") is result.derived["PHI_NEW"]
    assert all(result.find(result.source_of(curve)) is curve for curve in result.listed.values())


def test_the_table_holds_the_released_curves_and_no_others():
    lines = (RELEASED / "surface_b62e4b9.txt").read_text("utf-8").splitlines()
    released = {line.split()[1] for line in lines if line.startswith("curve ")}
    assert set(bundled_table("released")["curves"]) == released | {"LITH_NAME"}


def test_a_well_without_a_survey_exports_its_vertical_depths():
    curves = {curve.name: curve for curve in build_export(processed(WELL, survey__elevation=30)).curves}
    np.testing.assert_allclose(curves["TVDSS"].values, WELL.depth - 30)
    assert curves["TVD"].description.startswith("Assumed vertical")


def test_an_assumed_vertical_depth_does_not_hide_the_files_own():
    result = processed(with_inputs("TVD"))
    np.testing.assert_array_equal(result.listed["TVD"].values, SEVENS)
    np.testing.assert_array_equal(result.listed["TVD_2"].values, WELL.depth)


def test_all_that_is_listed_can_be_exported_and_points_stay_points():
    depths = WELL.depth[[10, 20, 30]] + 0.01
    result = processed(with_table(WELL, "points", depth=("m", depths), TOC=("", [1.5, 2.5, 4.0])))
    curves = {curve.name: curve.values for curve in build_export(result, names=result.listed).curves}
    assert list(curves) == list(result.listed)
    assert np.flatnonzero(np.isfinite(curves["TOC"])).tolist() == [10, 20, 30]
    assert curves["TOC"][[10, 20, 30]].tolist() == [1.5, 2.5, 4.0]
