import numpy as np
import pytest
from numpy.testing import assert_allclose

from echolith.errors import ColumnsUnclear, InputError
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.tops import read_tops
from echolith.formats.tables.wells import KnownWell
from echolith.methods.borehole.survey import WellPath
from echolith.model.curve import Curve
from echolith.model.well import Well
from processing import processed

SHOTS = "\n1000,400\n2000,700\n"
ANGLES = "\n0,0,0\n500,10,30\n"
PLUGS = "\n1500,12\n1501,14\n"
ALDER = KnownWell("Alder 3", ("05-123-45678",), (1000.0, 2000.0))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("kind", "text", "roles"),
    [
        ("checkshots", "depth MDRKB (m),Tcorr oneway time (ms)" + SHOTS, "md owt"),
        ("checkshots", "Measured Depth from KB (m),Vertical Time from SRD (ms)" + SHOTS, "md owt"),
        ("checkshots", "Depth (m below sea level),TWT (ms from MSL)" + SHOTS, "tvdss twt"),
        ("checkshots", "Depth (vertical),2WT" + SHOTS, "tvd twt"),
        ("checkshots", "TVD_SRD,OWT_corr" + SHOTS, "tvdss owt"),
        ("checkshots", "SSTVD,Observed travel time" + SHOTS, "tvdss observed"),
        ("checkshots", "Z,TWT picked\n-1000,-800\n-2000,-1400\n", "tvdss twt"),
        ("checkshots", "Depth,TWT\n-1000,800\n-2000,1400\n", "tvdss twt"),
        ("survey", "MeasDepth(m),Dip,Azimuth" + ANGLES, "md inclination azimuth"),
        ("survey", "Survey Depth,Hole Incl.,Azim (grid north)" + ANGLES, "md inclination azimuth"),
        ("survey", "AH_DEPTH,DEV_ANGLE,AZIMUTH_CORR" + ANGLES, "md inclination azimuth"),
        ("survey", "0,0,0,0\n100,0,0,100\n200,10,30,199.5\n", "md inclination azimuth"),
        ("core", "Top depth,Helium Por. (%)" + PLUGS, "depth porosity"),
        ("core", "Profundidad,Porosidad" + PLUGS, "depth porosity"),
    ],
)
def test_columns_are_known_by_their_words(saved, kind, text, roles):
    fields = [field for field in read_attachment(saved(text), kind, "m").fields if field.role]
    assert [field.role for field in fields] == roles.split()
    assert all(field.values[-1] > 0 for field in fields)


@pytest.mark.parametrize(
    "heading", ["TVDMSL", "Top_SSTVD", "Depth (m bsl)", "Top elev", "Depth (subsea)", "TopTVDrkb", "Z"]
)
def test_a_vertical_depth_is_never_a_measured_one(saved, heading):
    with pytest.raises(ColumnsUnclear, match="measured"):
        read_tops(saved(f"Formation,{heading}\nSand,1140\nShale,1230\n"), "m")
    with pytest.raises(ColumnsUnclear, match="measured"):
        read_attachment(saved(f"{heading},Porosity" + PLUGS), "core", "m")


def test_negative_tops_are_elevations(saved):
    with pytest.raises(ColumnsUnclear, match="measured"):
        read_tops(saved("Formation,Top\nSand,-1140\nShale,-1230\n"), "m")


def test_elevations_above_the_sea_keep_their_side(saved):
    table = read_attachment(saved("Z,TWT\n900,100\n400,500\n-100,850\n"), "checkshots", "m")
    assert_allclose(table.si("tvdss"), [-900, -400, 100])


@pytest.mark.parametrize("number", ["0512345678", "512345678", "05-123-45678-00", "05123456780001"])
def test_an_api_number_matches_in_any_spelling(saved, number):
    path = saved(f"API No,Formation,Top (m)\n05-123-45679,Marl,1100\n{number},Sand,1240\n")
    assert [top.name for top in read_tops(path, "m", ALDER)[0]] == ["Sand"]


def test_wells_of_one_name_are_told_apart_by_number_or_refused(saved):
    path = saved("Well,API,Formation,Top (m)\nAlder 3,0512345678,Sand,1240\nAlder 3,0512399999,Marl,1100\n")
    assert [top.name for top in read_tops(path, "m", ALDER)[0]] == ["Sand"]
    with pytest.raises(InputError, match="2 wells called Alder 3"):
        read_tops(path, "m", "Alder 3")


def test_core_without_porosity_says_so(saved):
    table = read_attachment(saved("Depth (m),Helium" + PLUGS), "core", "m")
    assert [finding.code for finding in table.report] == ["core.no_porosity"]


@pytest.mark.parametrize(
    ("kind", "text", "unit"),
    [
        ("core", "Depth,Porosity\n5000,12\n5001,14\n", "ft"),
        ("core", "Depth,Porosity" + PLUGS, "m"),
        ("survey", "MD,Inc,Azi\n0,0,0\n6600,5,30\n", "ft"),
        ("survey", "MD,TVD (ft)\n0,0\n900,880\n", "ft"),
        ("checkshots", "MD,OWT\n3300,400\n6600,700\n", "ft"),
        ("checkshots", "MD,OWT" + SHOTS, "m"),
    ],
)
def test_a_missing_depth_unit_comes_from_what_else_is_known(saved, kind, text, unit):
    assert read_attachment(saved(text), kind, "m", None, ALDER).fields[0].unit == unit


@pytest.mark.parametrize(("slowness", "role"), [(300.0, "owt"), (150.0, "twt")])
def test_the_sonic_tells_one_way_from_two_way_time(saved, slowness, role):
    depth = np.arange(900.0, 2100)
    well = KnownWell(sonic=Curve("DT", "us/m", depth, np.full(len(depth), slowness), role="sonic"))
    assert read_attachment(saved("MD,Time" + SHOTS), "checkshots", "m", None, well).fields[1].role == role


@pytest.mark.parametrize(
    "text",
    [
        "MD,TVD\n1000,1000\n1500,1400\n",
        "MD,Z\n0,30\n1000,-970\n1500,-1370\n",
        "X,Y,Z\n500000,6000000,30\n500000,6000000,-970\n500180,6000240,-1370\n",
        "TVD,North,East\n0,0,0\n1000,0,0\n1400,300,0\n",
    ],
)
def test_a_survey_without_angles_gives_vertical_depth(saved, text):
    depth = np.array([500.0, 1250.0, 2000.0])
    well = Well("A", (Curve("DT", "us/m", depth, np.full(3, 300.0), role="sonic"),))
    result = processed(well.with_attachment(read_attachment(saved(text), "survey", "m")))
    assert_allclose(result.product(WellPath).vertical, [500, 1200, 1800])


def test_a_well_cannot_drop_faster_than_it_is_drilled(saved):
    with pytest.raises(ColumnsUnclear, match="can't be the vertical depth"):
        read_attachment(saved("MD (m),TVD (m)\n0,0\n1000,3280\n"), "survey", "m")


@pytest.mark.parametrize("heading", ["Name", "Site", "Well alias"])
def test_the_well_column_is_found_by_what_it_holds(saved, heading):
    path = saved(f"{heading},Formation,Top (m)\nBirch 1,Marl,1100\nAlder 3,Sand,1240\n")
    assert [top.name for top in read_tops(path, "m", ALDER)[0]] == ["Sand"]


def test_a_laboratory_note_costs_only_its_own_value(saved):
    table = read_attachment(saved("Depth (m),Por. (%)" + PLUGS + "1502,NPP\n"), "core", "m")
    assert_allclose(table.si("porosity"), [0.12, 0.14, np.nan])
    assert "table.text_in_numbers" in [finding.code for finding in table.report]
