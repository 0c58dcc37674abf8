import ast
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import echolith
from echolith.formats import read_well
from echolith.model.curve import Curve
from echolith.model.well import Well
from echolith.pipeline.catalogue import all_specs
from processing import processed, with_table
from released_surface import calls_in_source

DEPTH = np.arange(1000, 2000.1, 0.5)
LEVELS = np.arange(200.0, 2201, 100)
HEADER = "~W\nSTRT.FT 100 :\nSTOP.FT {} :\nNULL. -999.25 :\n~C\nDEPT.FT :\nDT.US/M :\nGR.GAPI :\n~A\n"


def faults_of(name, call):
    given = {word.arg: word.value for word in call.keywords}
    if name == "Finding":
        given |= zip(
            ("severity", "message", "line", "code", "intervals", "action", "controls"),
            call.args,
            strict=False,
        )
    routine = name == "note" or getattr(given.get("severity"), "value", "") == "info"
    for part in ("code",) if routine else ("code", "action"):
        if part not in given or getattr(given[part], "value", None) == "":
            yield f"no {part}"
    code = given.get("code")
    if isinstance(code, ast.Constant) and not re.fullmatch(r"[a-z0-9_.]+", code.value):
        yield f"the code {code.value}"
    for key in getattr(given.get("controls"), "elts", ()):
        if isinstance(key, ast.Constant) and key.value not in all_specs():
            yield f"no parameter {key.value}"


def test_every_finding_has_a_code_and_every_warning_an_action_and_real_controls():
    printers = ("warn", "warnings.warn")  # The commands' and Python's own, which make no finding.
    calls = [
        (place, name, call)
        for place, name, call in calls_in_source()
        if name in ("Finding", "Problem", "note", "warn") and ast.unparse(call.func) not in printers
    ]
    assert len(calls) > 200
    assert [f"{place}: {fault}" for place, name, call in calls for fault in faults_of(name, call)] == []


def test_no_step_hides_a_finding_from_that_check_behind_another_name():
    hidden = [
        f"{path.name}: {line.strip()}"
        for path in Path(echolith.__file__).parent.rglob("*.py")
        for line in path.read_text(encoding="utf-8").splitlines()
        if re.search(r"context\.(warn|note)\b[^(`]", line + " ")
    ]
    assert hidden == []


def between(top, base):
    return (top <= DEPTH) & (base >= DEPTH)


def well_of(*curves, sonic=300.0):
    return Well("w", (Curve("DT", "us/m", DEPTH, sonic + 0 * DEPTH, "sonic"), *curves))


def where(result, code):
    (finding,) = (note for note in result.outcome(code.split(".")[0]).notes if note.code == code)
    return finding.intervals


def test_a_washout_and_an_impossible_shear_are_placed():
    caliper = Curve("CALI", "mm", DEPTH, np.where(between(1200, 1210), 400.0, 216.0), "caliper")
    shear = Curve("DTS", "us/m", DEPTH, np.where(between(1700, 1705), 350.0, 550.0), "shear")
    result = processed(well_of(caliper, shear), borehole__bit_size=216, moduli__enabled=True)
    assert where(result, "borehole.out_of_gauge") == ((1200, 1210),)
    assert where(result, "moduli.unphysical") == ((1700, 1705),)


def test_a_gap_in_the_sonic_is_placed():
    result = processed(well_of(sonic=np.where(between(1400, 1450), np.nan, 300.0)))
    assert where(result, "time_depth.gaps_bridged") == ((1400, 1450),)


@pytest.mark.parametrize(("base", "severity"), [(1405, "info"), (1450, "warning")])
def test_only_a_long_gap_in_the_sonic_is_a_doubt(base, severity):
    result = processed(well_of(sonic=np.where(between(1400, base), np.nan, 300.0)))
    found = [note for note in result.outcome("time_depth").notes if note.code == "time_depth.gaps_bridged"]
    assert [note.severity for note in found] == [severity]


def test_a_wild_shot_is_placed():
    times = np.where(LEVELS == 1500, 4.5, LEVELS * 300e-6)
    result = processed(with_table(well_of(), "checkshots", md=("m", LEVELS), owt=("s", times)))
    assert where(result, "checkshots.stray_levels") == ((1500, 1500),)


def test_a_sonic_that_the_shots_contradict_is_placed():
    well = well_of(sonic=np.where(between(1300, 1400), 500.0, 300.0))
    result = processed(with_table(well, "checkshots", md=("m", LEVELS), owt=("s", LEVELS * 300e-6)))
    assert_allclose(where(result, "time_depth.large_correction"), [(1300, 1400)], atol=0.5)


def test_a_survey_station_that_is_repeated_or_off_is_placed():
    stations, level = [0, 500, 500, 1500, 2100], [0] * 5
    columns = {"md": ("m", stations), "inclination": ("deg", level), "azimuth": ("deg", level)}
    result = processed(with_table(well_of(), "survey", **columns, tvd=("m", [0, 500, 500, 1450, 2100])))
    assert where(result, "survey.repeated_station") == ((500, 500),)
    assert where(result, "survey.tvd_differs") == ((1500, 1500),)


@pytest.mark.parametrize(
    ("code", "changed", "stop", "feet"),
    [
        ("rows.too_few_values", {103: "103 280", 104: "104 280"}, 119, [(103, 104)]),
        ("rows.too_many_values", {103: "103 280 50 1"}, 119, [(103, 103)]),
        ("rows.text_in_numbers", {103: "103 ERR 50", 110: "110 ERR 50"}, 119, [(103, 103), (110, 110)]),
        ("nulls.undeclared", {103: "103 -9999 50", 104: "104 280 -9999"}, 119, [(103, 104)]),
        ("curves.impossible_values", {105: "105 -5 50"}, 119, [(105, 105)]),
        ("depth.out_of_order", {105: "102.5 280 50"}, 119, [(102.5, 102.5)]),
        ("depth.repeated", {105: "104 280 50"}, 119, [(104, 104)]),
        ("depth.unusable", {105: "-999.25 280 50"}, 119, []),
        ("depth.gaps", dict.fromkeys(range(105, 115), ""), 119, [(104, 115)]),
        ("las.range_mismatch", {}, 150, [(119, 150)]),
        ("las.range_mismatch", {}, -999.25, []),
    ],
)
def test_a_finding_says_where_in_metres(tmp_path, code, changed, stop, feet):
    rows = {depth: f"{depth} {depth + 180} 50" for depth in range(100, 120)} | changed
    (tmp_path / "well.las").write_text(HEADER.format(stop) + "\n".join(rows.values()))
    (finding,) = (found for found in read_well(tmp_path / "well.las").report if found.code == code)
    assert_allclose(finding.intervals, [(0.3048 * top, 0.3048 * base) for top, base in feet])
