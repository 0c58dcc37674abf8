from dataclasses import replace

import numpy as np
import pytest

from echolith import api
from echolith.api.assembly import add_table
from echolith.model.curve import Curve
from echolith.model.project import WellState
from echolith.model.well import HeaderItem, Well

DEPTH = np.arange(1000.0, 2001)
HEADER = (HeaderItem("parameter", "EKB", "m", "30"),)
WELL = Well("w", (Curve("GR", "gAPI", DEPTH, 50 + np.sin(DEPTH), "gamma"),), header=HEADER)


def processed(folder, heading, first, second):
    path = folder / "tops.csv"
    path.write_text(f"Name,MD [m],{heading}\nA,1000,{first}\nB,2000,{second}\n")
    return api.process(add_table(WellState(WELL), "tops", path)[0])


@pytest.mark.parametrize(
    "column", [("TVD", 1000, 1600), ("TVDSS", 970, 1570), ("Z", -970, -1570), ("TVD [ft]", 3280.84, 5249.34)]
)
def test_the_tops_stand_in_for_a_survey_and_say_so(tmp_path, column):
    done = processed(tmp_path, *column)
    assert done.result.si["TVDSS"][500] == pytest.approx(1270, abs=0.01)
    assert "survey.vertical_depth_from_tops" in {finding.code for finding in done.findings}


@pytest.mark.parametrize(
    "column",
    [("TVD", 1000, 2000), ("TVD", 1000, 2600), ("TVD", 1000, ""), ("TVD", "a", "b"), ("TWT", 900, 1500)],
)
def test_a_column_that_shows_no_deviated_path_is_left_alone(tmp_path, column):
    result = processed(tmp_path, *column).result
    assert len(result.horizons) == 2
    assert not result.source.attachments


@pytest.mark.parametrize(("deepest", "metres"), [(1900, 1900), (6000, 1828.8)])
def test_tops_without_a_unit_on_a_log_in_feet_with_a_metric_header(tmp_path, deepest, metres):
    path = tmp_path / "tops.csv"
    path.write_text(f"Name,MD\nA,100\nB,400\nC,{deepest}\n")
    state, findings = add_table(WellState(replace(WELL, depth_unit="ft")), "tops", path)
    assert state.horizons[-1].depth == pytest.approx(metres)
    assert [finding.severity for finding in findings] == ["warning"]
