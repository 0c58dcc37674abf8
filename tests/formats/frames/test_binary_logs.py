"""DLIS, LIS and JSON logs."""

import json
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from binary_samples import dlis_file, lis_file, tape_image
from echolith.errors import Cancelled, InputError
from echolith.formats import ReadOptions, list_parts, read_well
from echolith.formats.frames import binary
from shared_data import shared

WAVES = np.arange(12.0).reshape(3, 4)
MAIN = {
    "60B": {
        "TDEP": ("0.1 in", [120120, 120060, 120000]),
        "DT": ("us/ft", [80, -999.25, 82]),
        "WF": ("", WAVES),
    },
    "10B": {"DEPT": ("m", 304.8 + np.arange(5) / 10), "GR": ("gAPI", [50, 60, 70, 80, 90])},
    "1T": {"TIME": ("0.5 ms", [1, 2]), "TENS": ("lbf", [5, 6])},
}
REPEAT = {"R": {"TDEP": ("m", [100, 900]), "GR": ("gAPI", [40, 41])}}
LOG_SET = {
    "header": {
        "name": "Main",
        "well": "Żabno 1",
        "P": {"attributes": ["value", "unit", "description"], "objects": {"BS": [8.5, "in", "Bit"]}},
    },
    "curves": [
        {"name": "MD", "unit": "ft"},
        {"name": "DT", "unit": "us/ft"},
        {"name": "WF", "dimensions": 2},
        {"name": "NOTE", "valueType": "string"},
    ],
    "data": [[1001, 80, [1, None], "a"], [1000, None, None, None]],
}


@pytest.fixture
def saved(tmp_path):
    def save(data, name="log.bin"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else json.dumps(data).encode())
        return tmp_path / name

    return save


def test_dlis_loads_the_logical_file_with_the_sonic(saved):
    well = read_well(saved(dlis_file(REPEAT, MAIN, well="Скважина 5".encode("cp1251")), "скв ż.DLS"))
    assert well.name == "Скважина 5"
    assert_allclose(well.by_role("sonic").depth / 0.3048, [1000, 1000.5, 1001])
    assert_array_equal(well.by_role("sonic").values, [82, np.nan, 80])
    assert_array_equal(well.by_role("gamma").depth, [304.8, 304.9, 305.0, 305.1, 305.2])
    (waves,) = well.arrays
    assert waves.values.dtype == np.float32
    assert_array_equal(waves.values, WAVES[::-1])
    assert (waves.start_time, waves.sample_interval) == pytest.approx((250e-6, 10e-6))
    assert well.header_quantity("m", "BS")[0] == pytest.approx(0.2159)
    assert well.header_item("EKB") is None
    assert [f.message[:8] for f in well.report if "left out" in f.message] == ["Part 1/1", "Part 2/3"]


def test_parts_are_listed_and_chosen(saved):
    path = saved(dlis_file(REPEAT, MAIN))
    parts = {part.key: part.label for part in list_parts(path)}
    assert list(parts) == ["1/1", "2/1", "2/2", "2/3"]
    assert parts["2/1"] == "60B: 1000 to 1001 ft, step 0.5 ft, 2 channels"
    assert [curve.name for curve in read_well(path, ReadOptions(parts=("1/1", "2/2"))).curves] == [
        "GR",
        "GR_2",
    ]
    for key, cause in (("2/3", "indexed by time"), ("9", "no part 9")):
        with pytest.raises(InputError, match=cause):
            read_well(path, ReadOptions(parts=(key,)))
    assert list_parts(saved(b"~Version\n", "well.las")) == ()


@pytest.mark.parametrize(
    "data", [lis_file(), tape_image(lis_file()), lis_file(step=(0.5, b"FT  "))], ids=range(3)
)
def test_lis_with_one_depth_for_each_record(saved, data):
    well = read_well(saved(data))
    assert well.name == "Test 1"
    assert_allclose(well.curve("DT").depth / 0.3048, 100 + np.arange(8) / 2)
    assert_array_equal(well.curve("DT").values, [87, 86, 85, 84, 83, 82, np.nan, 80])
    assert_allclose(well.curve("MSFL").depth / 0.3048, 100 + np.arange(24) / 6)
    assert_array_equal(well.curve("MSFL").values, np.arange(24, 0, -1))
    assert_array_equal(well.arrays[0].values[0], [7, -999, 0, 5])


def test_the_main_pass_beats_its_repeat(saved):
    assert len(read_well(saved(lis_file(rows=4) + lis_file(rows=12))).curve("DT").depth) == 12


def test_json_log(saved):
    well = read_well(saved([LOG_SET]))
    assert (well.name, well.depth_unit, well.header_item("BS").value) == ("Żabno 1", "ft", "8.5")
    assert_array_equal(well.by_role("sonic").values, [np.nan, 80])
    assert_array_equal(well.arrays[0].values, [[np.nan, np.nan], [1, np.nan]])
    assert well.texts[0].values == ("", "a")


def test_a_depth_unit_is_asked_for(saved):
    path = saved([{"curves": [{"name": "MD"}, {"name": "GR"}], "data": [[10, 1], [20, 2]]}])
    with pytest.raises(InputError, match="give the depth unit"):
        read_well(path)
    assert_allclose(read_well(path, ReadOptions(depth_unit="ft")).depth, [3.048, 6.096])


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (b"II*\0" + bytes(99), "scan.tif", "TIFF picture"),
        (b"", "a.dlis", "empty"),
        (b"plain words " * 30, "a.lis", "not a LIS file"),
        (dlis_file(MAIN)[:-9], "a.dlis", "cut short"),
        (lis_file()[:-80], "a.lis", "cut short"),
        (b'[{"a":\n}]', "a.json", "line 2: this is not valid JSON"),
        (b"[" * 100_000, "a.json", "nested too deeply"),
        ({"a": 1}, "a.json", "not a well log"),
        ([LOG_SET | {"data": [[1, 2]]}], "a.json", "4 curves in row 1"),
        ([LOG_SET | {"data": [[1, "x", None, ""]]}], "a.json", "DT that is not a number"),
    ],
    ids=range(10),
)
def test_refusals_name_the_cause(saved, capfd, data, name, cause):
    with pytest.raises(InputError, match=cause):
        read_well(saved(data, name))
    assert capfd.readouterr() == ("", "")


def test_a_reader_that_dies_or_hangs_is_survived(saved, monkeypatch):
    def cancel(fraction):
        if fraction:
            raise Cancelled

    path = saved(lis_file())
    monkeypatch.setattr(binary, "_CHILD", "import os; os._exit(139)")
    with pytest.raises(InputError, match="stopped the reader"):
        read_well(path)
    monkeypatch.setattr(binary, "_CHILD", "import time; time.sleep(60)")
    with pytest.raises(Cancelled):
        read_well(path, progress=cancel)
    monkeypatch.setattr(binary, "_LEAST_SECONDS", 0.05)
    with pytest.raises(InputError, match="had not ended"):
        read_well(path)


@pytest.mark.parametrize(
    ("data", "count"),
    [(dlis_file(MAIN), 8), (lis_file(), 8), (json.dumps([LOG_SET]).encode(), 400)],
    ids=range(3),
)
def test_mutated_files_give_a_well_or_an_error(saved, capfd, data, count):
    chance = random.Random(4)
    for _ in range(count):
        mutant = bytearray(data)
        mutant[chance.randrange(len(data))] = chance.choice(data)
        try:
            well = read_well(saved(bytes(mutant)))
        except InputError as error:
            assert "\n" not in str(error)  # noqa: PT017
        else:
            assert all((np.diff(c.depth) > 0).all() and len(c.depth) == len(c.values) for c in well.curves)
    assert capfd.readouterr() == ("", "")


def test_dillson_lis_equals_its_las_twin():
    lis, las = (read_well(shared(f"data/raw_sonic/Dillson-1_013.{suffix}")) for suffix in ("lis", "las"))
    assert len(lis.curves) == len(las.curves) == 47
    for twin in las.curves:
        curve = lis.curve(twin.name)
        rate = len(curve.depth) // len(twin.depth)
        assert (curve.unit, curve.role) == (twin.unit, twin.role)
        assert_allclose(curve.depth[::rate], twin.depth)
        # The twin has three decimals, and keeps the first recorded of a row's fast samples.
        assert_allclose(curve.values[rate - 1 :: rate], twin.values, rtol=0, atol=0.000501)
