"""The Python API does what the commands do."""

import subprocess
import sys
from dataclasses import replace

import lasio
import numpy as np
import pandas as pd
import pytest

from echolith import api
from echolith.api import processing
from echolith.demo.well import demo_well
from echolith.formats.saved.project_file import write_project
from echolith.model.project import Project, WellState
from echolith.model.recipe import Recipe


@pytest.fixture(scope="module")
def done():
    return api.process(WellState(*demo_well()), units="metric")


def test_nothing_but_drawing_loads_qt_and_pandas_is_optional(demo_las):
    script = f"""
import sys
sys.modules["pandas"] = None
from echolith import api
done = api.process(api.open_well({str(demo_las)!r}))
done.report("Histogram"), done.to_lasio()
assert not [name for name in sys.modules if name.startswith("PySide6")]
done.to_dataframe()
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert ran.stderr.endswith("EcholithError: a DataFrame needs pandas: pip install pandas\n")


def test_lasio_objects_give_the_same_as_their_files(demo_las, tmp_path):
    from_file, from_object = (api.process(api.open_well(log)) for log in (demo_las, lasio.read(demo_las)))
    np.testing.assert_allclose(from_object.curves["DT_COR"], from_file.curves["DT_COR"])
    from_file.save(tmp_path / "out.las")
    np.testing.assert_allclose(from_file.to_lasio()["VP"], lasio.read(tmp_path / "out.las")["VP"])


def test_a_dataframe_keeps_its_name_units_and_words(done):
    frame = done.to_dataframe()
    np.testing.assert_array_equal(frame.index, done.curves["DEPTH"])
    assert "halite" in set(frame["LITH_NAME"])
    well = api.open_well(frame[["DT", "LITH_NAME"]]).well
    assert (well.name, well.by_role("sonic").unit) == (done.result.well.name, "us/m")
    np.testing.assert_array_equal(well.by_role("sonic").values, done.curves["DT"])
    assert well.texts[0].values == tuple(frame["LITH_NAME"])


def test_a_dataframe_with_units_in_its_headings():
    sonic = pd.array([100] * 49 + [None], dtype="Int64")
    frame = pd.DataFrame({"DT [us/ft]": sonic, "Depth [ft]": 1000 + np.arange(50.0)})
    curves = api.process(api.open_well(frame), units="metric").curves
    assert curves["DEPTH"][0] == pytest.approx(304.8)
    assert np.nanmedian(curves["VP"]) == pytest.approx(3048)
    assert np.isnan(curves["DT"][-1])


def test_row_numbers_are_not_taken_for_depths():
    with pytest.raises(api.EcholithError, match="no index or column holds depths"):
        api.open_well(pd.DataFrame({"DT": np.full(50, 100.0)})[5:])
    with pytest.raises(api.EcholithError, match="not dict"):
        api.open_well({"DT": [1]})


def test_read_options_and_a_reference(demo_las):
    plain = api.open_well(demo_las)
    feet = api.open_well(demo_las, options=api.ReadOptions(depth_unit="ft"), reference=plain)
    np.testing.assert_allclose(feet.well.depth, plain.well.depth * 0.3048)
    np.testing.assert_allclose(feet.well.attachment("reference").si("depth"), plain.well.depth)


def test_zone_settings_change_their_zone_alone(done):
    state = WellState(*demo_well())
    top, base = state.horizons[1:3]
    zoned = api.process(state, units="metric", zones={top.name: {"porosity.matrix": "140us/m"}})
    changed = done.curves["DEPTH"][np.abs(zoned.curves["PHIS"] - done.curves["PHIS"]) > 1e-9]
    assert top.depth <= changed.min() < changed.max() < base.depth


def test_a_project_gives_its_wells_with_their_work(tmp_path):
    first = WellState(*demo_well())
    second = WellState(replace(first.well, name="B-2"), Recipe({"porosity.matrix": "140us/m"}))
    write_project(Project((first, second)), path := tmp_path / "two.echolith")
    assert [state.horizons for state in api.open_project(path)] == [first.horizons, ()]
    assert api.process(api.open_well(path, well="b-2")).result.recipe == second.recipe
    with pytest.raises(api.EcholithError, match=r"several wells.*B-2"):
        api.open_well(path)


def test_the_tops_are_never_replaced(demo_las, tmp_path):
    (tops := tmp_path / "tops.csv").write_text("name,depth [m]\nSalt,840\n")
    with pytest.raises(api.EcholithError, match="input file"):
        api.process(api.open_well(demo_las, tops=tops)).save(tops)


def test_the_export_is_built_once(done, monkeypatch, tmp_path):
    calls, build = [], processing.build_export
    monkeypatch.setattr(processing, "build_export", lambda *given: calls.append(given) or build(*given))
    fresh = replace(done)
    assert list(fresh.curves) == list(fresh.units)
    fresh.to_dataframe()
    fresh.save(tmp_path / "out.csv")
    assert len(calls) == 1


@pytest.mark.parametrize("name", api.report_names())
def test_every_report_is_drawn_or_says_what_it_needs(done, name, qapp, tmp_path):
    try:
        report = done.report(name, depth=860)
    except api.EcholithError as error:
        assert f"the report {name} needs" in str(error)  # noqa: PT017
        return
    report.save(tmp_path / "report.png")
    assert (tmp_path / "report.png").read_bytes().startswith(b"\x89PNG")


def test_reprs_are_one_short_line(done):
    state = WellState(*demo_well())
    things = (done, done.result, state, state.well, state.well.curves[0], Project((state,) * 40))
    for thing in (*things, done.report("Curve table"), *done.report("Histogram").figures):
        assert len(repr(thing)) < 200
        assert type(thing).__name__ in repr(thing)


def test_an_input_named_depth_does_not_replace_the_depths():
    index = pd.Index(1000 + np.arange(50.0), name="DEPT [m]")
    frame = pd.DataFrame({"DEPTH": 7 * np.arange(50.0), "DT [us/m]": 300.0}, index=index)
    curves = api.process(api.open_well(frame)).curves
    np.testing.assert_array_equal(curves["DEPTH"], index)
    assert any(np.array_equal(values, frame["DEPTH"]) for values in curves.values())
