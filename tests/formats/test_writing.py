import csv
import os
from dataclasses import replace

import lasio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from echolith.errors import InputError
from echolith.formats import read_well, write_export
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.csv_out import guard, unguard, write_rows
from echolith.model.curve import Curve, TextColumn
from echolith.model.export import Export, Setting
from echolith.model.horizons import Horizon
from echolith.model.lithology import Lithology
from echolith.model.well import HeaderItem, Well

NAN = np.nan


def export_of(columns, depth=(100, 100.5, 101), name="Łeba 8", header=(), **more):
    depth = np.array(depth, dtype=float)
    curves = tuple(
        Curve(key.partition(" ")[0], key.partition(" ")[2], depth, np.array(values, dtype=float))
        for key, values in columns.items()
    )
    return Export(Well(name, curves, header=header), depth, "m", curves, **more)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture
def full():
    return export_of(
        {"DT us/m": [280.125, NAN, 1 / 3], "RC": [1.2e-6, -0.25, 0], "LITH": [1, NAN, 2]},
        header=(HeaderItem("well", "FLD", "", "Żarnowiec"), HeaderItem("parameter", "BS", "MM", "216")),
        settings=(
            Setting("tool.diameter", "70", "mm", "set"),
            Setting("tool.diameter", "60", "mm", zone="Na1"),
        ),
        methods=(("Porosity", "φ = (Δt − Δtma) / (Δtf − Δtma)"),),
        legend=(Lithology(1, "gas sandstone", ""), Lithology(2, "=halite", "")),
        horizons=(Horizon("Top Zechstein", 100.25),),
    )


def test_lasio_reads_back_values_and_record(full, tmp_path):
    write_export(full, tmp_path / "out.las")
    back = lasio.read(tmp_path / "out.las")
    for curve in full.curves:
        assert_allclose(back[curve.name], curve.values, rtol=1e-7)
    assert [back.well[key].value for key in ("STRT", "STOP", "STEP")] == [100, 101, 0.5]
    assert (back.well.WELL.value, back.well.FLD.value, back.curves.DT.unit) == ("Łeba 8", "Żarnowiec", "US/M")
    assert [(item.mnemonic, item.value) for item in back.params] == [
        *(("BS", 216), ("TOOL_DIAMETER", 70), ("TOOL_DIAMETER_2", 60), ("METHOD_1", "Porosity")),
        *(("LITH_1", "gas sandstone"), ("LITH_2", "=halite"), ("HORIZON_1", 100.25)),
    ]
    assert "Na1" in back.params.TOOL_DIAMETER_2.descr
    assert back.params.METHOD_1.descr == full.methods[0][1]
    assert back.params.HORIZON_1.descr == "Top Zechstein"


def test_exporting_an_export_does_not_pile_up_records(full, tmp_path):
    write_export(full, tmp_path / "first.las")
    write_export(replace(full, well=read_well(tmp_path / "first.las")), tmp_path / "second.las")
    assert (
        lasio.read(tmp_path / "second.las").params.keys() == lasio.read(tmp_path / "first.las").params.keys()
    )


@pytest.mark.parametrize(
    ("depth", "step"), [((1, 2, 4), 0), ((5,), 0), (1000 + 0.1524 * np.arange(9), 0.1524)]
)
def test_step_is_true(tmp_path, depth, step):
    write_export(export_of({"A": np.ones(len(depth))}, depth), tmp_path / "out.las")
    assert lasio.read(tmp_path / "out.las").well.STEP.value == step


def test_a_reading_never_becomes_the_null(tmp_path):
    write_export(export_of({"Z": [-999.25, NAN, -999.5]}), tmp_path / "out.las")
    assert_array_equal(lasio.read(tmp_path / "out.las")["Z"], [-999.25, NAN, -999.5])


def test_csv(full, tmp_path):
    write_export(full, tmp_path / "out.CSV")
    assert rows_of(tmp_path / "out.CSV") == [
        ["DEPTH [m]", "DT [us/m]", "RC", "LITH", "LITH_NAME"],
        ["100", "280.125", "1.2e-06", "1", "gas sandstone"],
        ["100.5", "", "-0.25", "", ""],
        ["101", "0.333333333", "0", "2", "'=halite"],
    ]


@given(st.lists(st.floats(-900, 900, allow_subnormal=False) | st.just(NAN), min_size=3, max_size=3))
def test_numbers_read_back(tmp_path_factory, values):
    path = tmp_path_factory.getbasetemp() / "numbers.las"
    write_export(export_of({"A": values}), path)
    noise = 1e-14 * np.abs(np.nan_to_num(values)).max()
    assert_allclose(read_well(path).curve("A").values, values, rtol=1e-7, atol=noise)


@given(st.text("ab1 .:~#{}\"'=Ł\n\r\x1a\u2028", max_size=12))
def test_no_text_changes_the_structure_of_a_las_file(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "text.las"
    export = export_of(
        {"A": [1, 2, 3]},
        name=f"x{text}x",
        header=(HeaderItem("well", text, text, text, text),),
        settings=(Setting(text, text, text, text, text),),
        horizons=(Horizon(f"{text}\n~A\n1 2", 100),),
    )
    curve = replace(export.curves[0], name=text, unit=text, description=text)
    write_export(
        replace(export, curves=(curve,), texts=(TextColumn("T", export.depth, (text, "p q", "r")),)), path
    )
    well = read_well(path)
    assert_array_equal(well.curves[0].values, [1, 2, 3])
    assert well.name.split() == export.well.name.replace("\x1a", " ").split()
    assert (
        sum(line.lstrip().startswith("~") for line in path.read_text(encoding="utf-8-sig").splitlines()) == 6
    )


@given(st.text("a'=+-@\t ", max_size=5))
def test_guarded_text_is_no_formula_and_comes_back(text):
    assert not guard(text).lstrip().startswith(tuple("=+-@"))
    assert unguard(guard(text)) == text


def test_rows(tmp_path):
    write_rows(tmp_path / "t.csv", ["=a", "b"], [["@x", -1.5], [None, NAN]])
    assert rows_of(tmp_path / "t.csv") == [["'=a", "b"], ["'@x", "-1.5"], ["", ""]]


def test_sources_are_never_replaced(full, tmp_path):
    source = tmp_path / "in.las"
    source.write_text("original")
    names = [source, tmp_path / "hard.las"]
    os.link(source, names[1])
    if os.name == "posix":
        names.append(tmp_path / "soft.las")
        names[2].symlink_to(source)
    for name in names:
        with pytest.raises(InputError, match="never replaced"):
            write_export(replace(full, well=replace(full.well, sources=(str(source),))), name)
    assert source.read_text() == "original"


@pytest.mark.parametrize(("name", "cause"), [("out.doc", "must end in"), ("none/out.las", "does not exist")])
def test_unusable_targets(full, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_export(full, tmp_path / name)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")

    def fill_the_disk():
        with atomic_write(target) as temporary:
            temporary.write_text("half")
            raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space"):
        fill_the_disk()
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "old")]


def test_permissions_are_normal_or_kept(tmp_path):
    normal, target = tmp_path / "normal", tmp_path / "out.csv"
    normal.touch()
    write_rows(target, ["a"], [])
    assert target.stat().st_mode == normal.stat().st_mode
    for path in (normal, target):
        path.chmod(0o640)
    write_rows(target, ["b"], [])
    assert target.stat().st_mode == normal.stat().st_mode
