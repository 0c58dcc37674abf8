import json

import pytest
from numpy.testing import assert_allclose

from echolith import api
from echolith.cli.main import main
from echolith.errors import InputError, SeveralWells
from echolith.formats import read_well, read_wells
from echolith.model.well import HeaderItem, Well

ROWS = "100 8 45\n101 9 95\n102 7 60\n"
WELLS = "Well,API,MD [m],GR\nA-1,15-999-00001,500,40\nB-2,15-999-00002,500,120\nA-1,15-999-00001,501,42\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="log.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def las(curves="DEPT CALI GR", headings="", rows=ROWS, wrap="NO"):
    listed = "".join(f"{name}.{'M' * (name == 'DEPT')} :\n" for name in curves.split())
    return f"~V\nWRAP. {wrap} :\n~W\nSTRT.M 100 :\nSTOP.M 102 :\n~C\n{listed}~A {headings}\n{rows}"


def codes(well):
    return {finding.code for finding in well.report if finding.severity != "info"}


@pytest.mark.parametrize(
    ("curves", "headings"),
    [
        ("GR DEPT CALI", "Depth CALI GR"),
        ("DEPT CALI GR", "CALI GR DEPT"),
        ("CALI DEPT GR", ""),
        ("CALIPER GR DEPT", "MD CALI GR"),
    ],
)
def test_the_depths_decide_the_order_of_curves(saved, curves, headings):
    well = read_well(saved(las(curves, headings), "a.las"))
    assert_allclose([well.depth, well.curve("GR").values], [[100, 101, 102], [45, 95, 60]])
    assert "las.curve_order" in codes(well)


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        (las("CALI GR DEPT"), "a.las", "STRT and STOP fit column 1"),
        (las(headings="Depth GR CALI"), "a.las", "another order"),
        ("depth [m],GR\n20,1\n-100,2\n-200,3\n", "a.csv", "negative"),
        ("TVD depth [m],GR\n100,1\n101,2\n", "a.csv", "vertical"),
    ],
)
def test_what_cannot_be_told_is_refused(saved, text, name, cause):
    with pytest.raises(InputError, match=cause):
        read_well(saved(text, name))


@pytest.mark.parametrize("end", ["47", "47\n\n", "99999\r\n", "0 0 0\n", "3\n47\n"])
@pytest.mark.parametrize("rows", [ROWS, "102 7 60\n101 9 95\n100 8 45\n"])
def test_a_stray_end_is_no_depth(saved, rows, end):
    well = read_well(saved(las(rows=rows + end), "a.las"))
    assert_allclose(well.depth, [100, 101, 102])
    assert "rows.stray_end" in codes(well)
    assert not codes(well) & {"rows.too_few_values", "las.range_mismatch"}


def test_a_stray_end_costs_a_wrapped_file_no_row(saved):
    well = read_well(saved(las(rows="100\n8 45\n101\n9 95\n102\n7 60\n47\n", wrap="YES"), "a.las"))
    assert_allclose(well.curve("GR").values, [45, 95, 60])


def test_a_short_last_row_that_continues_the_log_stays(saved):
    assert read_well(saved(las(rows=ROWS + "103\n"), "a.las")).depth[-1] == 103


@pytest.mark.parametrize(
    ("label", "value", "inches"),
    [
        ("IN", "7 7/8", 7.875),
        ("", '7-7/8"', 7.875),
        ("", "7⅞", 7.875),
        ("MM", "8.5 in", 8.5),
        ("IN", "7,875", 7.875),
        ("", "2013'", 2013 * 12),
        ("FT", "2,013' KB", 2013 * 12),
        ("", "12' 6\"", 150),
        ("", "8.5", None),
        ("IN", "4/16/18", None),
        ("IN", "77/8", None),
    ],
)
def test_header_lengths(label, value, inches):
    found = Well("w", (), header=(HeaderItem("parameter", "BS", label, value),)).header_quantity("mm", "BS")
    assert found == (inches and (pytest.approx(inches * 0.0254), "BS"))


@pytest.mark.parametrize(
    ("header", "step", "unit"),
    [
        ("Teufe [ft],GR", 1, "ft"),
        ("Depth (mbsf),GR", 1, "m"),
        ("Hole Depth (ftKB),GR", 1, "ft"),
        ("Level [ft],GR", 1, "ft"),
        ("MD,TVD [ft]", 1, "ft"),
        ("MD,DT [us/ft]", 0.1524, "m"),
        ("MD,DT [us/ft]", 0.5, "ft"),
        ("MD,DT [us/m]", 0.5, "m"),
    ],
)
def test_a_tables_depth_and_its_unit(saved, header, step, unit):
    well = read_well(saved(header + "".join(f"\n{100 + n * step:.4f},80" for n in range(4))))
    assert well.depth[0] == pytest.approx(100 if unit == "m" else 30.48)
    assert "depth.unit_assumed" not in codes(well)


def test_a_run_takes_its_depth_unit_from_the_others(saved):
    runs = saved("MD,GR\n100,1\n101,2\n"), saved("MD [ft],SP\n100,1\n101,2\n", "b.csv")
    assert_allclose(api.open_well(*runs).well.depth, [30.48, 30.7848])


@pytest.mark.parametrize("wanted", ["A-1", "a 1", "15999000010000"])
def test_one_well_is_chosen(saved, wanted):
    assert_allclose(api.open_well(saved(WELLS), well=wanted).well.curve("GR").values, [40, 42])


def test_wells_are_never_merged(saved, capsys):
    path = saved(WELLS)
    with pytest.raises(SeveralWells, match="--well"):
        read_well(path)
    with pytest.raises(InputError, match="none of them is C"):
        api.open_well(path, well="C")
    assert [(well.name, len(well.depth)) for well in read_wells(path)] == [("A-1", 2), ("B-2", 1)]
    assert main(["info", str(path), "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["wells"]) == 2
