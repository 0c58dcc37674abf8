"""Tables as other programs lay them out."""

import pytest

from echolith.api.assembly import well_of_runs
from echolith.errors import InputError
from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.layout.stated import stated_facts
from echolith.formats.tables.table import read_table
from echolith.formats.tables.tops import read_tops
from shared_data import shared

LAS = (
    "~V\nVERS. 2.0 :\n~W\nSTRT.F 100 :\nNULL. -999.25 :\nWELL. A-1 :\n"
    "~C\nDEPT.F :\nDT.US/F :\n{}~A\n100 80\n101 81\n"
)
PETREL = (
    "# Petrel well tops\n# Unit in depth: ft\nVERSION 2\nBEGIN HEADER\nMD\nTWT auto\nSurface\nSTRING,Well\n"
    'END HEADER\n1000.5 -999 "Top Chalk" "A 1"\n1200 800 "Zechstein" ""\n'
)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def headings(table):
    return [f"{heading.name}|{heading.unit}" for heading in table.headings]


def test_petrel_lists_its_columns_and_marks_missing_values(saved):
    table = read_table(saved(PETREL), [])
    assert headings(table) == ["MD|ft", "TWT auto|ms", "Surface|", "Well|"]
    assert table.rows == ((10, ["1000.5", "", "Top Chalk", "A 1"]), (11, ["1200", "800", "Zechstein", ""]))


def test_a_petrel_header_must_end(saved):
    with pytest.raises(InputError, match="no END HEADER"):
        read_table(saved(PETREL.replace("END HEADER\n", "")), [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# Column 1 MD (m)\n# Column 2 OWT (ms)\n1 2\n3 4\n", ["MD|m", "OWT|ms"]),
        ("Column 1: MD\nColumn 2: TWT\nColumn 3: Z\n1 2 3\n3 4 5\n", ["MD|", "TWT|", "Z|"]),
        ("Depth units: ft\nMD,TVD (m),Inc\n1,2,3\n4,5,6\n", ["MD|ft", "TVD|m", "Inc|"]),
        ("MD,Inc\n1,2\n4,5\n\nAll depths are in feet\n", ["MD|ft", "Inc|"]),
        (
            "Measured,,Vertical\nDepth,Inc,Depth\n(ft),(deg),(ft)\n1,2,3\n4,5,6\n",
            ["Measured Depth|ft", "Inc|deg", "Vertical Depth|ft"],
        ),
        (
            "Depth,Time,Velocity\nMD (m),TWT (ms),(m/s)\n1,2,3\n4,5,6\n",
            ["Depth MD|m", "Time TWT|ms", "Velocity|m/s"],
        ),
        (
            "Measured          Vertical\n   Depth    Inc      Depth\n    (ft)  (deg)       (ft)\n"
            "   100.0   1.00      100.0\n   200.0   2.00      199.9\n",
            ["Measured Depth|ft", "Inc|deg", "Vertical Depth|ft"],
        ),
        ("Operator,Acme\nname,depth\nA,1\nB,2\n", ["name|", "depth|"]),
    ],
)
def test_names_and_units_come_from_around_the_table(saved, text, expected):
    table = read_table(saved(text), [])
    assert headings(table) == expected
    assert len(table.rows) == 2


@pytest.mark.parametrize(
    ("line", "facts"),
    [
        ("# WELL NAME:   Alder 3", {"well": "Alder 3"}),
        ("Well 15/9-19 A", {"well": "15/9-19 A"}),
        ("Well tops 2019", {}),
        ("API: 15-007-23748", {"uwi": "15-007-23748"}),
        ("KB elevation: 82 ft", {"elevation": "82.0 ft", "datum": "KB"}),
        ("Water depth (m): 90", {}),
        ("Time Units : ms", {"time_unit": "ms"}),
        ("Depths in m\nDepths in ft", {}),
    ],
)
def test_what_a_line_states(line, facts):
    assert stated_facts([line]) == facts


def test_a_footnote_is_no_row_but_a_damaged_row_is(saved):
    table = read_table(saved('MD,Inc\n1,2\n4*,5\n"* projected, not\nmeasured, at all\nhere",\n'), [])
    assert table.texts(0) == ["1", "4"]
    assert read_table(saved("MD,Inc\n1,2\n4,5\n7O,x\n"), []).texts(0) == ["1", "4", "7O"]


def test_a_ruled_table_keeps_its_empty_cells(saved):
    text = "Top name  Q  MD     TVD\n--------- -- ------ -----\n"
    text += "Top Chalk    100.0  99.0\nHod Fm    ER        150.0\n"
    assert [cells for _, cells in read_table(saved(text), []).rows] == [
        ["Top Chalk", "", "100.0", "99.0"],
        ["Hod Fm", "ER", "", "150.0"],
    ]


@pytest.mark.parametrize("mark", ["", "# "])
def test_parts_titled_by_well_are_not_merged(saved, mark):
    text = f"{mark}Well: A-1\nname,depth (m)\nChalk,10\n{mark}Well: A-2\nname,depth (m)\nChalk,30\n"
    assert [top.depth for top in read_tops(saved(text), "m", "A-2")[0]] == [30]


@pytest.mark.parametrize(
    "section",
    [
        "~Tops_Definition\nTOPT.F :\nTOPN. :\n~Tops_Data | Tops_Definition\n1000,Top Chalk\n2000,Zone 2\n",
        "~TOPS\n#TOPS NAME . DEPTH:\nTop Chalk . 1000.0 :\nZone 2 . 2000.0 :\n",
        "~Formation Tops\nTop Chalk   1000   2000\nZone 2 2000\n",
        "~Other\nLogged by Acme 12\nFormation tops (ft)\nTop Chalk, 1000\nZone 2, 2000\n\nTruck 4012\n",
    ],
)
def test_tops_in_a_las_become_horizons(saved, section):
    state = well_of_runs([read_well(saved(LAS.format(section), "a.las"))])
    assert [(top.name, round(top.depth, 1)) for top in state.horizons] == [
        ("Top Chalk", 304.8),
        ("Zone 2", 609.6),
    ]


def test_remarks_and_vertical_depths_are_no_horizons(saved):
    assert not read_well(saved(LAS.format("~Other\nTruck 4012\nCasing 300\n"), "a.las")).tops
    well = read_well(saved(LAS.format("~Tops\n# Name TVDSS\nChalk 900\n"), "a.las"))
    assert not well.tops
    assert "las.tops_unread" in [finding.code for finding in well.report]


def test_a_las_3_file_gives_the_section_of_the_kind(saved):
    survey = "~Inclinometry_Definition\nMD.M :\nINC.DEG :\n~Inclinometry_Data\n0 0\n50 -999.25\n"
    table = read_table(saved(LAS.format(survey), "a.las"), [], likely_sheets=["survey"])
    assert (headings(table), table.texts(1), table.stated["well"]) == (["MD|m", "INC|deg"], ["0", ""], "A-1")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["延长组砂岩", "纸坊组泥岩"]),
        ("gbk", ["沙河街组", "馆陶组"]),
        ("big5", ["桂竹林層", "錦水頁岩"]),
        ("shift_jis", ["西山層", "グリーンタフ"]),
        ("euc_jp", ["西山層", "グリーンタフ"]),
        ("euc_kr", ["포항층 사암", "연일층군 이암"]),
        ("cp1250", ["Dolomit główny", "Sól najstarsza"]),
        ("cp1251", ["ЮРСКИЕ", "ПЕСКИ"]),
        ("cp866", ["Баженовская", "ТЮМЕНЬ"]),
        ("koi8-r", ["пласты", "юрские"]),
    ],
)
def test_names_survive_their_encoding(saved, encoding, names):
    path = saved(f"name,depth\n{names[0]},1\n{names[1]},2\n", encoding=encoding)
    assert read_table(path, []).texts(0) == names


def test_an_xls_may_be_text_or_damaged(saved):
    assert read_table(saved("MD\tInc\n1\t2\n3\t4\n", "a.xls"), []).texts(1) == ["2", "4"]
    with pytest.raises(InputError, match="not an xls workbook"):
        read_table(saved("\xd0\xcf\x11\xe0" + "x" * 600, "a.xls", "latin-1"), [])


def test_a_real_xls_with_two_lines_of_headings():
    table = read_table(shared("data/awkward/volve_core.xls"), [])
    assert (len(table.rows), table.stated["well"]) == (728, "15/9-19 A")
    assert (headings(table)[14], table.rows[0][1][:3]) == ("Gr.dens. hor.|g/cm3", ["1", "1", "3837"])


@pytest.mark.parametrize("again", ["MD,INC,AZI", "MD.1,Inc.1,Azi.1", "MD (m),Inc,Azi*"])
def test_a_second_block_may_spell_its_headings_loosely(saved, again):
    path = saved(f"MD (m),Inc,Azi,,{again}\n0,0,0,,900,1,0\n100,4,0,,,,\n")
    assert list(read_attachment(path, "survey", "m").si("md")) == [0, 100, 900]


def test_tops_side_by_side_join_unless_they_repeat(saved):
    text = "name,top (m),name,top (m)\nA,100,{},300\nB,200,{},400\n"
    assert [top.depth for top in read_tops(saved(text.format("C", "D")), "m")[0]] == [100, 200, 300, 400]
    assert [top.depth for top in read_tops(saved(text.format("A", "B")), "m")[0]] == [100, 200]


def test_prose_around_a_spaced_table_is_neither_header_nor_row(saved):
    table = read_table(saved("MD Inc Azi\n0 0 0\n100 1 2\nKB is 25 m above MSL\nSurvey by Acme, 2019\n"), [])
    assert table.texts(0) == ["0", "100"]
    table = read_table(saved("Well: A-1\nKB: 25 m\nDepths in feet\n\nChalk 1000\nSand 2000\n"), [])
    assert (table.header_line, table.texts(0), table.stated["depth_unit"]) == (None, ["Chalk", "Sand"], "ft")


def test_a_laboratory_code_costs_one_porosity(saved):
    core = read_attachment(saved("Depth (m),Porosity (%)\n10,20\n11,NPP\n12,25\n"), "core", "m")
    assert list(core.si("porosity")) == pytest.approx([0.2, float("nan"), 0.25], nan_ok=True)
    assert "table.text_in_numbers" in [finding.code for finding in core.report]


def test_a_stated_unit_holds_without_a_header(saved):
    tops = read_tops(saved("# Depths in feet\nChalk,1000\nSand,2000\n"), "m")[0]
    assert tops[0].depth == pytest.approx(304.8)
    survey = read_attachment(saved("# Depths in feet\n0,0,0\n1000,1,2\n"), "survey", "m")
    assert survey.si("md")[1] == pytest.approx(304.8)
