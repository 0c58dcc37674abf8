"""An accepted finding survives small changes, and returns when its cause changes."""

import json
from dataclasses import replace

import pytest

from echolith import api
from echolith.cli.main import main
from echolith.demo.well import demo_well
from echolith.formats.saved.project_file import write_project
from echolith.model.accepted import Accepted
from echolith.model.project import Project, WellState
from echolith.model.report import Finding, Setting

SEEN = Finding("warning", "T1 has 12 spikes.", code="a.spikes", intervals=((100.0, 110.0), (200.0, 200.0)))


@pytest.mark.parametrize(
    ("change", "covered"),
    [
        ({"message": "T1 has 14 spikes."}, True),
        ({"intervals": ((99.5, 110.5), (200.4, 200.6))}, True),
        ({"intervals": ((100.0, 105.0),)}, True),
        ({"message": "T1 has 1,200 spikes."}, False),
        ({"message": "T2 has 12 spikes."}, False),
        ({"code": "b.spikes"}, False),
        ({"intervals": ((100.0, 130.0),)}, False),
        ({"intervals": (*SEEN.intervals, (500.0, 500.0))}, False),
        ({"intervals": ()}, False),
    ],
)
def test_what_acceptance_covers(change, covered):
    assert Accepted.of(SEEN).covers(replace(SEEN, **change)) is covered


def test_a_project_remembers_it_for_the_api_and_the_commands(tmp_path):
    seen = replace(SEEN, remedy=(Setting("borehole.casing_shoe", "0"),))
    well = replace(demo_well()[0], report=(seen, replace(SEEN, code="b.spikes")))
    path, said = tmp_path / "one.echolith", tmp_path / "findings.json"
    write_project(Project((WellState(well, accepted=(Accepted.of(seen),)),)), path)
    (state,) = api.open_project(path)
    assert [finding for finding in api.process(state).findings if finding.accepted] == [seen]
    assert main(["process", str(path), "-o", str(tmp_path / "out.csv"), "--findings", str(said)]) == 0
    (record,) = (record for record in json.loads(said.read_text()) if record["accepted"])
    assert record["remedy"] == [{"key": "borehole.casing_shoe", "value": "0", "zone": None}]
