import json

import numpy as np
import pytest

from echolith.cli.main import main
from echolith.formats import read_well
from echolith.model.curve import Curve
from echolith.model.identify import identify
from echolith.model.well import HeaderItem
from shared_data import shared

DEPTH = np.arange(0, 100, 0.5)
WOBBLE = np.random.default_rng(1).uniform(-1, 1, len(DEPTH))
# Name | unit | description | median, and spread if not a tenth of it | role
CASES = """
DTCO_MPS|us/ft||80|sonic
MCDT|us/ft|Compensated Sonic|70|sonic
X|us/m|Laufzeit|300|sonic
X|us/m|Czas interwałowy|300|sonic
X||Интервальное время|300|sonic
DT|DEGC||80|
DT|m/s||3000|velocity
DT|us||80|sonic
DT|us/ft|Delta-T Shear|160|shear
DTSM_FAST|us/ft||160|shear
DTST|us/ft|Delta-T Stoneley|220|
DTMA|us/ft||52|
VP|km/s||3.2|velocity
VS|ft|Vertical section|2000|
X|m/s|Vitesse des ondes S|1800|shear_velocity
DGRC|gAPI||60|gamma
GRAM|gAPI||60|gamma
X|cps|Rayos gamma|60|gamma
GRKT|gAPI|Gamma KT|40|
GR_UP|gAPI||60|
GRAD|DEGC||30|
GR|ohm.m||30|
THOR|ppm|Thorium from gamma|8|
SBD2|g/cm3||2.4|density
BDCFM|g/cm3||2.4|density
ROBB_RT|g/cm3||2.4|density
X|kg/m3|Gęstość objętościowa|2400|density
X|g/cm3|Tetthet|2.4|density
X|g/cm3|Dichtheid|2.4|density
RHOMAA|g/cm3||2.7|
X|g/cm3|Grain density|2.7|
ECD|g/cm3||1.6|
DRHO|||0.01 0.05|density_correction
X|g/cm3|Dichtekorrektur|0.01 0.05|density_correction
NPHILS|v/v||0.2|neutron
CNCF|%||20|neutron
TNPL|%||20|neutron
X|%|Porosidade neutrônica|20|neutron
X|%|Porosité neutron|20|neutron
NEUT|cps||50|neutron_counts
NEUT|gAPI||900|neutron_counts
NPOR|%|Density porosity|20|
PHIND|v/v|Neutron-density porosity|0.2|
PHIND|v/v||0.2|
DPHI|v/v||0.2|
SPHI|v/v|Sonic porosity|0.2|
PHIE|v/v||0.2|
POR|%|Porosity|20|
TNRA||Thermal neutron ratio|3|
NCNT|cps|Near neutron counts|900|
PERM|mD||5|
DCAL|in||8.5|caliper
DCAL|in||0.3 0.5|differential_caliper
CALI|in||0.3 0.5|differential_caliper
CALI|in||0.216|caliper
CALI|mm||8.5|caliper
X|mm|Kaliber|216|caliper
CALC|%|Calcite|20|
CALI_FLAG|in||8.5|
RD|||20|resistivity
M2R9|ohm.m||20|resistivity
P40H|ohm.m||20|resistivity
HDRS|ohm.m||20|resistivity
AT10|ohm.m||20|
X|ohm.m|Resistividad profunda|20|resistivity
X|ohm.m|Shallow laterolog|20|medium_resistivity
X|ohm.m|Deep phase shift resistivity|20|resistivity
P16H_RT|ohm.m||20|
RWA|ohm.m||0.1|
CILD|mmho/m|Deep induction|200|
SPOR|%||20|
SP|psi||900|
TVD|m|TVD subsea|900|tvdss
TVDRKB|m||900|vertical_depth
TENS|lbf|Cable tension|900|
"""


def log(name, unit="", description="", median=1.0, spread=None):
    values = median + WOBBLE * (median / 10 if spread is None else spread)
    return Curve(name, unit, DEPTH, values, description=description)


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_the_evidence_is_weighed(case):
    name, unit, description, numbers, role = case.split("|")
    (found,), _ = identify([log(name, unit, description, *map(float, numbers.split()))], {})
    assert found.role == (role or None), found.reason
    assert found.reason


@pytest.mark.parametrize(
    ("name", "description", "header", "matrix"),
    [
        ("NPHISS", "", [("MATR", "LIME", "")], "sandstone"),
        ("NPRL", "", [], "limestone"),
        ("NPHI", "Neutron (Dolomite)", [], "dolomite"),
        ("NPHI", "", [("MATR", "1.0", "MATRIX (0=LIME,1=SAND)")], "sandstone"),
        ("NPHI", "", [("MATR", "SAND", ""), ("MATR", "LIME", "")], ""),
        ("CNL", "", [("FLD", "SAND HILLS", "")], ""),
    ],
)
def test_the_neutrons_matrix(name, description, header, matrix):
    items = [HeaderItem("parameter", key, "", value, about) for key, value, about in header]
    assert identify([log(name, "%", description, 20)], {}, header=items)[0][0].matrix == matrix


def test_a_padded_curve_is_the_spare_of_a_whole_one():
    padded = Curve("GR", "gAPI", DEPTH, np.where(DEPTH < 30, 60 + WOBBLE, 0))
    curves, _ = identify([padded, log("GRGC", "gAPI", median=60)], {})
    assert [(c.role, c.spare_for) for c in curves] == [(None, "gamma"), ("gamma", None)]


def test_the_report_and_info_account_for_every_curve(tmp_path, capsys):
    path = tmp_path / "a.las"
    curves = "DEPT.M :\nA.US/F 60 520 32 00 :\nB.G/C3 :\nTENS.LB :\nNPHI.SPU :\n"
    path.write_text(f"~W\nNULL. -999.25 :\n~C\n{curves}~A\n1 80 2.4 900 20\n2 82 2.5 910 22\n")
    said = {finding.code: finding.message for finding in read_well(path).report}
    assert said["roles.unused"] == "No role for B, TENS."
    assert said["roles.possible_main_log"] == "No curve is used as bulk density, but B may be one."
    main(["info", str(path), "--json"])
    sonic, *_, neutron = json.loads(capsys.readouterr().out)["curves"]
    assert (sonic["role"], "API code" in sonic["reason"], neutron["matrix"]) == ("sonic", True, "sandstone")


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("german_vendor_names", {"density": "ZDNC", "resistivity": "RILDC", "photoelectric": "PEFC"}),
        ("kansas_vendor_names", {"gamma": "GRGC", "neutron": "NPRL", "caliper": "CLDC", "sp": "SPCG"}),
        ("kansas_density_caliper", {"caliper": "CALD", "neutron": "NPLS", "density_correction": "DRHO"}),
        ("usgs_gamma_in_brackets", {"gamma": "GAM(NAT)", "resistivity": "RES(64N)"}),
        ("volve_lwd_with_tvd", {"gamma": "ARC_GR_RT", "vertical_depth": "TVDE", "density": None}),
        ("kansas_cement_bond", {"bond_amplitude": "CBL", "collar_locator": "CCLD", "density": None}),
    ],
)
def test_real_vendors_names(file, expected):
    names = {curve.role: curve.name for curve in read_well(shared(f"data/awkward/{file}.las")).curves}
    assert {role: names.get(role) for role in expected} == expected
