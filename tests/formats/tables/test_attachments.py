import contextlib
import datetime
import random

import numpy as np
import pytest
from openpyxl import Workbook

from echolith.bundled import RESOURCES
from echolith.errors import Cancelled, ColumnsUnclear, InputError
from echolith.formats import read_well
from echolith.formats.options import ReadOptions, TableOptions
from echolith.formats.tables import log as table_log
from echolith.formats.tables import xlsx
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.table_out import write_sheets
from echolith.formats.tables.tops import read_tops
from echolith.model.display.table import Table
from shared_data import shared

READABLE = [
    ("survey", "Глубина, м;Зенитный угол;Азимут\n0;0;\n100,5;2,5;30\n", "azimuth", [0, np.pi / 6]),
    ("survey", "MD,Inc,Azi,MD,Inc,Azi\n10,1,5,30,2,6\n20,1,5,,,\n", "md", [10, 20, 30]),
    ("survey", "Depth (ft MD),Inc,Azi\n100,1,5\n200,1,5\n", "md", [30.48, 60.96]),
    ("checkshots", "Depth (m TVDSS),TWT\n-1000,900\n-2000,1500\n", "tvdss", [1000, 2000]),
    ("checkshots", "Głębokość;Czas\n1000;1,1\n2000;1,9\n", "twt", [1.1, 1.9]),
    ("checkshots", "Depth,Time,Vavg\n1000,500,2000\n2000,800,2500\n", "owt", [0.5, 0.8]),
    ("checkshots", "SP,Offset,Depth,Time\nA,50,1000,0.5\n,50,2000,0.8\n", "observed", [0.5, 0.8]),
    ("core", "Depth,Porosity,K\n10,0.2,<0.01\n11,0.1,5\n12,0.1,6\n", "permeability", [np.nan, 5, 6]),
    ("core", "Depth,Porosity\n10,20%\n11,0.5%\n", "porosity", [0.2, 0.005]),
    ("points", "Well,MD,Temp\nA-1,10,5\nB-2,11,6\nA-1,12,7\n", "depth", [10, 12]),
    ("wavelet", "-2 0.5\n0 1\n2 0.5\n", "time", [-0.002, 0, 0.002]),
]


def saved(tmp_path, text):
    (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
    return path


def workbook(tmp_path, rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cell in book.active["D"]:
        cell.number_format = "0.0%"
    book.save(path := tmp_path / "book.xlsx")
    return path


def choice(**table):
    return ReadOptions(table=TableOptions(**table))


@pytest.mark.parametrize(("kind", "text", "role", "expected"), READABLE)
def test_tables_that_speak_for_themselves(tmp_path, kind, text, role, expected):
    np.testing.assert_allclose(
        read_attachment(saved(tmp_path, text), kind, "m", well_name="A-1").si(role), expected
    )


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("checkshots", "Depth,Time\n1000,0.5\n2000,0.9\n", "one-way or two-way"),
        ("checkshots", "Depth,TWT [s]\n1000,500\n2000,900\n", "can't be in s"),
        ("survey", "10 200 1\n20 210 2\n", "choose the column for md"),
        ("survey", "Depth (TVD),Inc,Azi\n10,1,5\n20,1,5\n", "choose the column for md"),
        ("core", "Depth [ms],Porosity\n10,20\n", "not a unit of length"),
    ],
)
def test_unclear_tables_say_what_to_give(tmp_path, kind, text, cause):
    with pytest.raises(ColumnsUnclear, match=cause):
        read_attachment(saved(tmp_path, text), kind, "m")


@pytest.mark.parametrize(
    ("name", "kind", "role", "rows", "last"),
    [
        ("data/support/P-129_deviation.csv", "survey", "md", 45, 1872),
        ("data/support/Torosa-1_deviation.txt", "survey", "md", 130, 4671.9),
        ("data/support/Volve_15_9-19_A_deviation.txt", "survey", "inclination", 314, np.radians(21.6)),
        ("data/support/Volve_15_9-19_A_checkshot.txt", "checkshots", "twt", 185, 2.7676),
        ("data/support/Volve_15_9-19_A_core.csv", "core", "porosity", 728, 0.185),
        (RESOURCES / "examples/lebork_checkshots.csv", "checkshots", "owt", 170, 1.033),
    ],
)
def test_real_tables(name, kind, role, rows, last):
    path = shared(name) if isinstance(name, str) else name
    values = read_attachment(path, kind, "m").si(role)
    assert (len(values), values[-1]) == (rows, pytest.approx(last))


def test_a_sheet_as_people_make_it(tmp_path):
    day = datetime.datetime(1975, 3, 1)
    rows = [
        [None, "Core report"],
        [],
        [None, "Depth", "Date", "Porosity [%]"],
        [None, "10,5", day, 0.17],
        [None, 11.25, day, 0.2],
    ]
    core = read_attachment(workbook(tmp_path, rows), "core", "m")
    assert core.si("depth").tolist() == [10.5, 11.25]
    assert core.field("porosity").values.tolist() == [17, 20]
    assert core.fields[1].texts[0] == "1975-03-01"


def test_workbooks_that_are_refused(tmp_path, monkeypatch):
    path = workbook(tmp_path, [["Depth", "GR"], [10, 5], ["=A2+1", 6]])
    with pytest.raises(InputError, match="line 3 have no saved value"):
        read_well(path)
    with pytest.raises(ColumnsUnclear, match="choose one of Sheet"):
        read_well(path, choice(sheet="Other"))
    monkeypatch.setattr(xlsx, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_well(path)


def test_our_workbook_gives_its_curves_and_its_horizons(tmp_path):
    curves = Table("Curves", ("DEPT [ft]", "GR [gAPI]"), [(100.0, None), (101.0, 55.125)])
    write_sheets(
        [curves, Table("Horizons", ("name", "depth [ft]"), [("=Salt", 100.0)])], path := tmp_path / "w.xlsx"
    )
    gamma = read_well(path).curves[0]
    assert (gamma.unit, gamma.depth[0], gamma.values[1]) == ("gAPI", 30.48, 55.125)
    assert [(top.name, top.depth) for top in read_tops(path, "m")[0]] == [("=Salt", 30.48)]


def test_chosen_columns_and_units_of_logs_and_tops(tmp_path):
    path = saved(tmp_path, "7,100,1\n8,200,2\n")
    with pytest.raises(ColumnsUnclear):
        read_well(path)
    well = read_well(path, choice(columns=(("depth", "2"),), units=(("2", "ft"), ("1", "mV"))))
    assert (well.curves[0].name, well.curves[0].unit, well.curves[0].depth[0]) == ("COLUMN_1", "mV", 30.48)
    tops, _ = read_tops(
        path, "m", options=choice(columns=(("depth", "2"), ("name", "3")), units=(("2", "ft"),))
    )
    assert (tops[0].name, tops[0].depth) == ("1", 30.48)


def long_log(separator, mark):
    rng = random.Random(1)
    rows = [
        (f"{n / 10:.1f}", rng.choice(["", "-999.25", "n/a", f"{rng.random() * 99:.4f}"]), "salt")
        for n in range(1, 6000)
    ]
    return "\n".join(map(separator.join, [("DEPTH [m]", "GR", "ROCK"), *rows])).replace(".", mark)


@pytest.mark.parametrize("style", [",.", ";,", "\t."])
def test_both_paths_read_a_long_log_alike(tmp_path, monkeypatch, style):
    path = saved(tmp_path, long_log(*style))
    with monkeypatch.context() as patch:
        patch.setattr(table_log, "log_in", None)
        fast = read_well(path)
    monkeypatch.setattr(table_log, "plain_columns", lambda *_: None)
    slow = read_well(path)
    np.testing.assert_array_equal(fast.curves[0].values, slow.curves[0].values)
    assert (fast.report, fast.texts[0].name) == (slow.report, "ROCK")


def test_a_long_log_names_a_late_fault_and_can_be_cancelled(tmp_path):
    def stop(done):
        if 0 < done < 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_well(saved(tmp_path, long_log(",", ".")), progress=stop)
    with pytest.raises(InputError, match="line 6001"):
        read_well(saved(tmp_path, long_log(",", ".") + "\n700,1_0,salt"))


def test_mutated_files_give_a_table_or_a_clear_error(tmp_path):
    rng, outcomes = random.Random(4), []
    book = workbook(tmp_path, [["Depth", "Porosity"], [10, 5], [11, 6]])
    samples = [(tmp_path / "m.csv", kind, text.encode()) for kind, text, *_ in READABLE] * 80
    for path, kind, sound in [*samples, *[(book, "core", book.read_bytes())] * 60]:
        data = bytearray(sound)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 3)] = rng.choice(
                [b"", b"\n", b",", b";", b'"', b"#", b"-", b"0", b"e99", b" ", b"\xff"]
            )
        path.write_bytes(data)
        with contextlib.suppress(InputError):
            outcomes.append(
                len({len(f.values) for f in read_attachment(path, kind, "m", well_name="A-1").fields})
            )
    assert set(outcomes) == {1}
