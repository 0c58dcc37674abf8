import ast
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import echolith
from echolith.formats import read_well

HEADER = "~W\nSTRT.FT 100 :\nSTOP.FT {} :\nNULL. -999.25 :\n~C\nDEPT.FT :\nDT.US/M :\nGR.GAPI :\n~A\n"


def test_every_finding_of_a_reader_has_a_code_and_every_warning_an_action():
    root = Path(echolith.__file__).parent
    calls = [
        (f"{path.name}:{node.lineno}", node)
        for path in (*root.glob("formats/**/*.py"), *root.glob("model/**/*.py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Finding"
    ]
    assert len(calls) > 50
    for place, call in calls:
        routine = getattr(call.args[0], "value", "") == "info"
        assert {"code", "code" if routine else "action"} <= {word.arg for word in call.keywords}, place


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
