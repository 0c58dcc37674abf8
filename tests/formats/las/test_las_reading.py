import json
import random
import subprocess
import sys
from pathlib import Path

import lasio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from echolith.errors import Cancelled, InputError
from echolith.formats import ReadOptions, read_well
from echolith.formats.saved.aliases import remember_alias, user_aliases
from echolith.formats.text.aligned import parse_aligned
from echolith.model.units import convert
from shared_data import shared

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
ROWS = "100 280 50\n100.5 281 51\n101 282 52\n"
NAN = np.nan


def las(rows=ROWS, curves="DEPT.M :\nDT.US/M :\nGR.GAPI :", well="WELL. T-1 :", wrap="NO", version="2.0"):
    """With the default curves and well, the first row is on line 12."""
    return f"~V\nVERS. {version} :\nWRAP. {wrap} :\n~W\nNULL. -999.25 :\n{well}\n~C\n{curves}\n~A\n{rows}"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "well.las"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_well(path, ReadOptions(**options))

    return read


def report(well):
    return "\n".join(map(str, well.report))


@pytest.mark.parametrize("name", EXPECTED)
def test_awkward_cases(name):
    well, expected = read_well(CASES / name), EXPECTED[name]
    assert_allclose(well.depth, expected["depth_m"])
    sonic = well.by_role("sonic").converted("us/m")
    assert_allclose(sonic.values, np.array(expected["sonic_us_per_m"], dtype=float))
    assert well.name == expected.get("well", well.name)
    assert expected.get("report_names_line") in [None, *(finding.line for finding in well.report)]
    assert (well.sources, sonic.run) == ((str(CASES / name),), name)


@pytest.mark.parametrize(
    "rows",
    [
        "100;280;50\n100,5;281;51\n101;282;52\n",
        "100\t280\t50\t\n100.5\t281\t51\t\n\t\t\n101\t282\t52\t",
        '"100","280","50"\n"100,5","281","51"\n"101","282","52"\n',
        "100, 280, 50,\n100.5, 281, 51,\n101, 282, 52,\n",
        "\n# note\n100 2.8E2 50 # first\n\n100.5 +281. 51\n101 2.82D+02 52\n\n\n",
        "101 282 52\n100.5 281 51\n100 280 50\n",
        "100 280 50\n100.5 -999.25 51\n100.5 281 99\n101 282 52\n",
        "100\n280 50\n100.5\n281 51\n101\n282 52\n",
        "100\xa0280\xa050\n100.5 281 51\n101 282 52\n",
        "DEPT DT GR\n100 280 50\n100.5 281 51\n101 282 52\n",
        "-999.25 1 2\n100 280 50\n100.5 281 51\n101 282 52\n",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_ordinary_spellings_give_the_clean_result(read, rows, line_end):
    well = read(las(rows).replace("\n", line_end))
    assert_array_equal(well.depth, [100, 100.5, 101])
    assert_array_equal([curve.values for curve in well.curves], [[280, 281, 282], [50, 51, 52]])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Łeba 8 Скв", encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(
            (name, "cp1250")
            for name in ("Łeba 8", "Lębork IG 1", "Darżlubie", "Kościerzyna", "Słupsk", "Białogóra")
        ),
        *((name, "cp1252") for name in ("Åsgard Sør", "Rühme", "São João", "Cañón 12°", "m³ µs")),
        *(
            (name, page)
            for name in ("Самотлор", "скв. Южная", "ПРИОБСКАЯ")
            for page in ("cp1251", "cp866", "koi8-r")
        ),
    ],
)
def test_encodings_are_told_from_one_name(read, name, encoding):
    assert read(las(well=f"WELL. {name} :").encode(encoding)).name == name


def test_options_overrule_the_file(read):
    content = las(well="WELL. Ærø :").encode("cp850")
    well = read(content, encoding="cp850", depth_unit="feet", units=(("dt", "us/ft"),))
    assert (well.name, well.depth_unit, well.by_role("sonic").unit) == ("Ærø", "ft", "us/ft")
    assert well.depth[0] == pytest.approx(30.48)


def test_a_faulty_row_keeps_its_depth_and_shifts_nothing(read):
    well = read(las("100 280 50\n100.5 51\n101 282 52 7\n101.5 ERR 53\n102 284 54\n"))
    assert_array_equal(well.curve("DT").values, [280, NAN, NAN, NAN, 284])
    assert_array_equal(well.curve("GR").values, [50, NAN, NAN, 53, 54])
    assert [finding.line for finding in well.report] == [13, 14, 15]


def test_line_numbers_hold_deep_in_a_long_file(read):
    rows = [f"{100 + n / 10:9.1f} {280:9.3f} {50:9.3f}" for n in range(20_000)]
    rows[7], rows[15_000] = "# note", "1600.0 280"
    well = read(las("\n".join(rows)))
    assert [finding.line for finding in well.report if finding.severity == "error"] == [15_012]
    assert well.depth[np.isnan(well.curve("DT").values)].tolist() == [1600]


def test_a_short_wrapped_row_spoils_no_other(read):
    curves = "DEPT.M :\nDT.US/M :\nGR.GAPI :\nSP.MV :"
    well = read(las("100\n280 50 5\n100.5\n281 51\n101\n282 52 7\n", curves, wrap="YES"))
    assert_array_equal(well.curve("SP").values, [5, NAN, 7])
    with pytest.raises(InputError, match="lose count"):
        read(las("100 280\n50 5\n100.5 281\n101 282\n52 7\n101.5 283\n53 8\n", curves, wrap="YES"))


def test_values_that_run_together_are_separated(read):
    well = read(las(" 100.00 280.00  50.00\n 100.50-999.25-999.25\n 101.00 282.001052.00\n"))
    assert_array_equal(well.curve("DT").values, [280, NAN, 282])
    assert_array_equal(well.curve("GR").values, [50, NAN, 1052])


def test_a_reading_that_equals_a_customary_null_is_kept(read):
    curves = "DEPT.M :\nZ.M :\nTENS.LBF :\nDT.US/M :"
    well = read(las("100 -998.5 9990 280\n100.5 -999 9999 9999\n101 -999.5 9980 -1e30\n", curves))
    assert [curve.values[1] for curve in well.curves[:2]] == [-999, 9999]
    assert_array_equal(well.curve("DT").values, [280, NAN, NAN])


def test_text_columns_and_repeated_names(read):
    curves = "DEPT.M :\nUWI. :\nWHEN. :\nGR.GAPI :\nGR.GAPI :"
    well = read(las("101 007 2020-01-18 12:00:05 1 2\n100 008 2020-01-19 13:00:00 3 4\n", curves))
    assert [text.values for text in well.texts] == [
        ("008", "007"),
        ("2020-01-19 13:00:00", "2020-01-18 12:00:05"),
    ]
    assert [(curve.name, curve.values[0]) for curve in well.curves] == [("GR", 3), ("GR_2", 4)]


@pytest.mark.parametrize(
    ("version", "line", "value"),
    [
        ("2.0", "TIME. 12:30:05 : Logged at", "12:30:05"),
        ("2.0", "TIME.hh:mm 21:30: Logger: on bottom", "21:30"),
        ("2.0", "TIME. A: B : Note", "A: B"),
        ("1.2", "WELL. WELL: 007", "007"),
        ("1.2", "WELL. 007 : WELL", "007"),
    ],
)
def test_header_values(read, version, line, value):
    assert read(las(well=line, version=version)).header_item(line[:4]).value == value


def test_a_doubtful_depth_unit_is_reported(read):
    assert "metres were assumed" in report(read(las().replace("DEPT.M", "DEPT.")))
    assert read(las(well="STRT.F 100 :").replace("DEPT.M", "DEPT.")).depth_unit == "ft"
    assert "STRT is in ft" in report(read(las(well="STRT.F 100 :\nSTOP.F 101 :")))
    assert not read(las(well="STRT.F 328.084 :\nSTOP.F 331.365 :\nWELL. A :")).report


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (b"", "empty", None),
        (bytes(range(256)) * 9, "binary", None),
        (b"PK\x03\x04rest", "zip", None),
        ("depth,dt\n1,2\n", "not a LAS file", None),
        (las(""), "no data rows", 11),
        (las().replace("DEPT.M", "ETIM.S"), "indexed by time", 8),
        (las().replace("DEPT.M", "DEPT.FATHOM"), "depth unit", 8),
        (las("100 280\n100.5 281\n101 282\n"), "3 curves but the rows have 2", 12),
        (las("100.0 280.5 50.5\n100.5 281.5 1,234\n"), "1.234 or 1234", 13),
        (las().replace("~A", "~A DEPT GR DT"), "another order", 11),
        (las("100 280 50\n" * 3), "one depth", None),
        pytest.param(las("1" * 2_000_000), "longer than the limit", 12, id="long line"),
    ],
)
def test_unusable_files_name_the_cause(read, content, cause, line):
    with pytest.raises(InputError, match=cause) as error:
        read(content)
    assert error.value.line == line


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_well(tmp_path / "none.las")
    with pytest.raises(InputError, match="folder"):
        read_well(tmp_path)


def test_progress_rises_and_can_cancel(tmp_path):
    path = tmp_path / "long.las"
    path.write_text(las("".join(f"{n} 280.0000 50.0000\n" for n in range(40_000))))
    seen = []
    read_well(path, progress=seen.append)
    assert seen == sorted(seen)
    assert (seen[0], seen[-1], len(set(seen)) > 5) == (0, 1, True)

    def stop(fraction):
        if 0.3 < fraction < 0.9:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_well(path, progress=stop)


def test_aliases_are_remembered_and_a_damaged_list_is_reported(read, private_home):
    content = las().replace("DT.", "Ślow.")
    assert read(content).by_role("sonic") is None
    remember_alias("ślow", "sonic")
    assert read(content).by_role("sonic").name == "Ślow"
    remember_alias("SLOW", None)
    assert user_aliases() == {}
    (private_home / "aliases.toml").write_text("[broken")
    assert "aliases were not used" in report(read(content))
    with pytest.raises(InputError):
        remember_alias("X", "sonic")


def test_a_plain_read_imports_nothing_heavy():
    code = "import sys, echolith.formats as f; f.read_well(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output(
        [sys.executable, "-c", code, CASES / "date_column.las"], text=True
    ).split()
    assert {"tomlkit", "scipy", "pandas", "PySide6"}.isdisjoint(modules)


@given(st.lists(st.tuples(*[st.floats(-1e6, 1e6)] * 3), min_size=1, max_size=6), st.integers(0, 8))
def test_aligned_numbers_equal_those_of_float(values, decimals):
    rows = [" ".join(f"{value:17.{decimals}f}" for value in row) for row in values]
    assert_array_equal(parse_aligned(rows), [[float(cell) for cell in row.split()] for row in rows])


@pytest.mark.parametrize(
    "row", [" 1 2.5  3.5", " 1-2.5  3.5", "  1.25  3.5", "  12.5  3.-", " 1e2.5  3.5", "  12.5     "]
)
def test_misaligned_rows_are_left_to_the_careful_parser(row):
    assert parse_aligned(["  12.5  3.5", row]) is None


def test_mutated_files_give_a_well_or_a_clear_error(read):
    chance = random.Random(4)
    originals = [(CASES / name).read_bytes() for name in EXPECTED]
    pieces = [bytes([byte]) for byte in b"~.:,;\"'#-\n\r\t\0\xff 9eA[|"] + [
        b"1e999",
        b"nan",
        b"\n~A\n",
        b"\n~\n",
        b"",
    ]
    opened = 0
    for _ in range(1000):
        data = bytearray(chance.choice(originals))
        for _ in range(chance.randint(1, 5)):
            place = chance.randrange(len(data))
            data[place : place + chance.choice([0, 1, 1, 8])] = chance.choice(pieces)
        try:
            well = read(bytes(data))
        except InputError:
            continue
        opened += 1
        assert (np.diff(well.depth) > 0).all()
        assert all(len(column.values) == len(well.depth) for column in (*well.curves, *well.texts))
    assert 300 < opened < 1000


@pytest.mark.parametrize(
    "name",
    [
        "wells/F03-02.las",
        "wells/Texas_University_6-17.las",
        "raw_sonic/Dillson-1_013.las",
        "las_format/1.2/sample_wrapped.las",
    ],
)
def test_real_wells_agree_with_lasio(name):
    path = shared(f"data/{name}")
    well, theirs = read_well(path), lasio.read(path)
    order = np.argsort(theirs.index)
    assert len(well.curves) == len(theirs.curves) - 1
    for curve, other in zip(well.curves, theirs.curves[1:], strict=True):
        assert_array_equal(curve.values, np.where(other.data == -9999, NAN, other.data)[order])


def test_kansas_las_3():
    well = read_well(shared("data/wells/Kansas_Wellington_1-32_v3.las"))
    assert_allclose(convert(well.depth, "m", "ft"), np.arange(580, 5248, 0.5))
    assert 2.3 < np.nanmedian(well.by_role("density").values) < 2.8


def test_wrong_unit_labels_of_real_wells():
    brazil = read_well(shared("data/wells/Brazil_3-BRSA-1244-SES.las"))
    assert [brazil.by_role(role).unit for role in ("sonic", "density", "neutron")] == ["us/ft", "g/cm3", "%"]
    assert read_well(shared("data/soviet/скважина 1.las")).curve("DS").unit == "mm"


@pytest.mark.parametrize(
    ("line", "unit", "value", "description"),
    [
        ("WELL. Block 7:A-1: WELL", "", "Block 7:A-1", "WELL"),
        ("WELL. Block 7: A-1:WELL", "", "Block 7: A-1", "WELL"),
        ("WELL. 007 : WELL", "", "007", "WELL"),
        ("SCALE. 1:200: Of the print", "", "1:200", "Of the print"),
        ("TIME. 12:30", "", "12:30", ""),
        ("TIME. 12:30: Start: hh:mm", "", "12:30", "Start: hh:mm"),
        ("EKB.M 25 : Datum: kelly bushing", "M", "25", "Datum: kelly bushing"),
        ("EKB.M 25:Datum:KB", "M", "25", "Datum:KB"),
        ("EKB.M 25:Datum: KB", "M", "25", "Datum: KB"),
        ("EKB.M:Datum: KB", "M", "", "Datum: KB"),
        ("FLD. Block 7:A: Name of the field", "", "Block 7:A", "Name of the field"),
        ("BS.in. 8.5 : Bit", "in.", "8.5", "Bit"),
        ("RUN.1 ONE : Run", "1", "ONE", "Run"),
        ("TD.1000 ft 12 : Total depth", "1000 ft", "12", "Total depth"),
    ],
)
def test_a_header_line_is_split_where_its_author_meant(read, line, unit, value, description):
    item = read(las(well=line)).header[-1]
    assert (item.unit, item.value, item.description) == (unit, value, description)


@pytest.mark.parametrize(
    ("line", "version"), [("WELL. Block 7:A-1: WELL", "2.0"), ("WELL. WELL:Block 7:A-1", "1.2")]
)
def test_a_well_name_may_have_a_colon(read, line, version):
    assert read(las(well=line, version=version)).name == "Block 7:A-1"


def test_lasio_is_imported_only_for_a_las_file():
    code = "import sys, echolith.api, echolith.formats.las.objects; sys.exit('lasio' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
