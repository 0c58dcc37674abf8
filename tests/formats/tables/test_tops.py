import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.errors import InputError
from echolith.formats.tables.table import read_table
from echolith.formats.tables.tops import read_tops, write_tops
from echolith.model.horizons import Horizon
from shared_data import shared

TOPS = (Horizon("Sól 1", 846.5), Horizon("Top Chalk", 1080.0))
SPELLINGS = [
    "name,depth [m]\nSól 1,846.5\nTop Chalk,1080\n",
    "Sól 1,846.5\nTop Chalk,1080",
    "1080\tTop Chalk\r\n846,5\tSól 1\r\n",
    "sep=;\nFormation;Top (m)\nSól 1;846,5\nTop Chalk;1 080\n;\n",
    "Formacja;Strop;Spąg\n;m;m\nSól 1;846,50;1.080,00\nTop Chalk;1.080,00;1.200,00\n",
    'Tops of well 7,,\nKB:,25,\n\nNo,Horizon,MD\n1,Sól 1,846.5\n2,Top Chalk,"1,080.0"\n',
    '# a "comment\n#name,md\nSól 1,846.5\nTop Chalk,1080\n',
    "Surface      TVDSS    MD\n-------      -----    --\n"
    "Sól 1        -800     846,5\nTop Chalk    -1000    1080\n",
    "Sól 1 846.5\nTop Chalk 1080\n",
    "Sól 1    846,5\nTop Chalk   1080,0\n",
    "name,depth\nSól 1,846.5 m\nTop Chalk,1080m\nTotal,1926.5\n",
    "Well,Unit,Base,Top\nA-1,Sól 1,1080,846.5\n,Top Chalk,1200,1080\nA-11,Other,9,5\n",
    "A-1,Sól 1,846.5\nA-1,Top Chalk,1080\nB,Other,5\n",
    "Sól 1,846.5,1080\nTop Chalk,1080,1200\n",
    "| name | top |\n|---|---|\n| Sól 1 | 846.5 |\n| Top Chalk | 1080 |\n",
    "name,depth\nEroded,\nAbsent,-999.25\nSól 1,846.5\nTop Chalk,1080\n",
]


@pytest.fixture
def read(tmp_path):
    def read(text, unit="m", encoding="utf-8"):
        (tmp_path / "tops.csv").write_bytes(text.encode(encoding))
        return read_tops(tmp_path / "tops.csv", unit, "a_01")

    return read


@pytest.mark.parametrize("text", SPELLINGS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_spellings_of_one_table(read, text, encoding):
    assert read(text, encoding=encoding)[0] == TOPS


@pytest.mark.parametrize("heading", ["depth [m]", "MD_M", "Top (m MD)", "depth in metres", "Depth (mRKB)"])
def test_tops_in_metres_land_on_a_log_in_feet(read, heading):
    assert read(f"name,{heading}\nA,100\n", "ft") == ((Horizon("A", 100),), [])


def test_an_assumed_unit_is_reported(read):
    horizons, findings = read("A,100\n", "ft")
    assert horizons[0].depth == pytest.approx(30.48)
    assert "ft was assumed" in findings[0].message


@pytest.mark.parametrize("text", ["Top Chalk 10\nTop Salt 20\n", "10 Top Chalk\n20 Top Salt\n"])
def test_names_of_two_words_stay_whole(read, text):
    assert read(text)[0] == (Horizon("Top Chalk", 10), Horizon("Top Salt", 20))


def test_a_top_that_looks_like_a_comment_is_reported(read):
    _, findings = read("name,depth [m]\n#1 Sand,10\nB,20\n")
    assert [(finding.line, "comments" in finding.message) for finding in findings] == [(2, True)]


def test_a_top_named_like_a_unit_is_no_row_of_units(read):
    assert read("name,depth\nM,10\nN,20\n")[0] == (Horizon("M", 10), Horizon("N", 20))


def test_control_characters_are_no_part_of_a_name(read):
    assert read("name,depth\nChalk\0,10\n")[0] == (Horizon("Chalk", 10),)


def test_names_stay_text_and_become_unique(read):
    horizons, _ = read("zone,depth\n007,10\n007,20\n007,20\n")
    assert [horizon.name for horizon in horizons] == ["007", "007 (2)"]


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("name,depth\nA,about 846\nB,900\nC,950\n", "not a number", 2),
        ("A,about 846\nB,900\nC,950\n", "not a number", 1),
        ('name,depth\nA,846\nB,"1,080"\n', "1.080 or 1080", 3),
        ("name;depth\nA;846\nB;1.080\n", "could also be 1080", 3),
        ("name,depth\nA,846\nB,900,5\nC,950\n", "3 cells", 3),
        ('name,depth\n"A,846\nB,900\nC,950\n', "quotation mark", 2),
        ("name,TVDSS\nA,846\n", "only TVDSS", 1),
        ("name,top [ms]\nA,846\n", "not a unit of depth", 1),
        ("A,846,800\nB,900,850\n", "column 2 or column 3", 1),
        ("well,name,md\nB,X,1\nC,X,2\n", "none of them is a_01", None),
        ("name,depth\n", "no rows", 1),
    ],
)
def test_ambiguous_tables_name_the_cause(read, text, cause, line):
    with pytest.raises(InputError, match=cause) as error:
        read(text)
    assert error.value.line == line


NAMES = (
    st.text("aŁ1 ,;\"'=+-@#|.", min_size=1, max_size=8).map(lambda name: " ".join(name.split())).filter(bool)
)


@given(st.dictionaries(NAMES, st.floats(0, 9000), min_size=1, max_size=5), st.sampled_from(["m", "ft"]))
def test_written_tops_read_back(tmp_path_factory, tops, unit):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    write_tops([Horizon(*top) for top in tops.items()], path, unit)
    assert {top.name: top.depth for top in read_tops(path, "m")[0]} == pytest.approx(tops, abs=1e-6)


def test_mutated_tables_give_tops_or_a_clear_error(read):
    chance, opened = random.Random(2), 0
    for _ in range(1000):
        text = list(chance.choice(SPELLINGS))
        for _ in range(chance.randint(1, 4)):
            place = chance.randrange(len(text) + 1)
            text[place : place + chance.choice([0, 1, 6])] = chance.choice(
                [*',;"#\n\t\0 -9.[(|', "", "1e999"]
            )
        try:
            horizons, _ = read("".join(text))
        except InputError:
            continue
        opened += 1
        assert all(top.name and abs(top.depth) <= 1e5 for top in horizons)
    assert 200 < opened < 1000


@pytest.mark.parametrize(
    ("name", "well", "count", "first"),
    [
        ("support/Volve_15_9-19_SR_tops.csv", None, 23, Horizon("UTSIRA FM", 846)),
        ("support/L07-04_stratigraphy.csv", "L07-04", 44, Horizon("Maassluis Formation", 0)),
        ("force/tops.csv", "15/9-13 Sleipner", 8, Horizon("NORDLAND GP.", 494.53)),
    ],
)
def test_real_tops(name, well, count, first):
    horizons, _ = read_tops(shared(f"data/{name}"), "m", well)
    assert (len(horizons), horizons[0]) == (count, first)


@pytest.mark.parametrize(
    ("name", "columns", "first_line"),
    [
        ("Torosa-1_deviation.txt", 6, 3),
        ("Volve_15_9-19_A_checkshot.txt", 5, 2),
        ("Volve_15_9-19_A_logs.csv", 18, 3),
    ],
)
def test_real_tables(name, columns, first_line):
    table = read_table(shared(f"data/support/{name}"), [])
    assert (len(table.headings), table.rows[0][0]) == (columns, first_line)
