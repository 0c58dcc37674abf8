import random

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from echolith.errors import InputError
from echolith.formats import read_well, write_export
from echolith.model.export import Export
from shared_data import shared


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "log.txt").write_text(text, encoding="utf-8")
        return read_well(tmp_path / "log.txt")

    return read


@pytest.mark.parametrize(
    "text",
    [
        "DEPTH [m],DT [us/m]\n100,280\n100.5,\n101,282\n",
        "Well 7\n\nDT;Depth\nµs/m;m\n282;101\n-999,25;100,5\n280;100\n",
        "well\tMD (m)\tDT (us/m)\n007\t100\t280\n007\t100.5\tNaN\n007\t101\t282\n",
        "~V\nVERS. 2.0 :\n~C\nDEPT.M :\nDT.US/M :\n~A\n100 280\n100.5 -999.25\n101 282\n",
    ],
)
def test_spellings_of_one_log(read, text):
    sonic = read(text).by_role("sonic")
    assert sonic.unit == "us/m"
    assert_array_equal([sonic.depth, sonic.values], [[100, 100.5, 101], [280, np.nan, 282]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("100,280\n101,281\n", "named as the depth"),
        ("well,depth,DT\nA,100,280\nB,100,281\n", "2 wells"),
        ("depth,DT\n100 m,280\n330 ft,281\n", "one unit"),
    ],
)
def test_ambiguous_logs_name_the_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_last_letter_is_a_unit_only_of_a_depth(read):
    well = read("MD_M,RT_M,DT_us/ft\n100,5,80\n101,6,81\n")
    assert [curve.name for curve in well.curves] == ["RT_M", "DT"]
    assert well.by_role("sonic").unit == "us/ft"


def test_mutated_logs_give_a_well_or_a_clear_error(read):
    chance, opened = random.Random(3), 0
    for _ in range(500):
        text = list("Well,MD,DT,Zone\n,m,us/m,\nA,100,280,x\nA,100.5,,y\nA,101,282,z\n")
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(text) + 1)
            text[place : place + chance.choice([0, 1, 6])] = chance.choice([*',;"#\n\t -9.[', "", "1e999"])
        try:
            well = read("".join(text))
        except InputError:
            continue
        opened += 1
        assert (np.diff(well.depth) > 0).all()
    assert 50 < opened < 500


def test_a_real_table_survives_export(tmp_path):
    well = read_well(shared("data/support/Volve_15_9-19_A_logs.csv"))
    write_export(Export(well, well.depth, "m", well.curves), tmp_path / "out.csv")
    again = read_well(tmp_path / "out.csv")
    assert well.by_role("sonic").unit == "us/ft"
    for before, after in zip(well.curves, again.curves, strict=True):
        assert (before.name, before.unit) == (after.name, after.unit)
        assert_allclose(after.values, before.values, rtol=1e-6)
