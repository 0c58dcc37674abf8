import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from echolith.demo.well import demo_well
from echolith.errors import InputError
from echolith.formats.saved import project_file
from echolith.formats.saved.layout_file import default_layout
from echolith.formats.saved.project_file import read_project, write_project
from echolith.formats.saved.records import to_record
from echolith.model.curve import ArrayChannel, TextColumn
from echolith.model.horizons import Horizon
from echolith.model.project import Project, WellState
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.pipeline.graph import Pipeline
from released_surface import RELEASED

VERSION_1 = RELEASED / "project_v1.echolith"


def small_project():
    well = demo_well(200)[0]
    waves = ArrayChannel("WF1", "mV", well.depth[:3], np.arange(12, dtype=np.float32).reshape(3, 4), "", 1e-5)
    remarks = TextColumn("REMARK", well.depth[:2], ("=007", "żółć"))
    well = replace(well, arrays=(waves,), texts=(remarks,), report=(Finding("warning", "A guess", 7),))
    recipe = Recipe(
        {"porosity.matrix": "47.6 us/ft", "curves.roles": {"DTS": "none"}}, {"Sól": {"porosity.fluid": 600}}
    )
    layout = default_layout().with_new_track(["VP"])
    return Project(
        (WellState(well, recipe, (Horizon("Sól", 630.0),)),),
        layout,
        (replace(layout, name="Mine"),),
        "imperial",
    )


def rewritten(tmp_path, change):
    with zipfile.ZipFile(VERSION_1) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    with zipfile.ZipFile(path := tmp_path / "changed.echolith", "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def test_a_project_reads_back_whole(tmp_path):
    project = small_project()
    write_project(project, tmp_path / "p.echolith")
    back = read_project(tmp_path / "p.echolith")
    np.testing.assert_equal(to_record(back), to_record(project))
    assert len({id(curve.depth) for curve in back.wells[0].well.curves}) == 1


def test_version_1_opens_for_good():
    project = read_project(VERSION_1)
    (state,) = project.wells
    assert (project.units, project.layouts[0].name, state.horizons) == (
        "imperial",
        "Mine",
        (Horizon("Sól", 630.0),),
    )
    assert project.layout.tracks[-1].curves[0].source == "VP"
    assert state.well.texts[0].values == ("=007", "żółć")
    assert state.well.arrays[0].values[2, 3] == 11
    result = Pipeline().run(state.well, state.recipe, state.horizons)
    slowness, matrix = result.derived["DT_COR"].values[150], 47.6 / 0.3048
    assert result.si["PHIS"][150] == pytest.approx((slowness - matrix) / (600 - matrix))


def test_a_newer_version_gets_a_clear_message(tmp_path):
    newer = rewritten(tmp_path, lambda members: members.update({"project.json": json.dumps({"version": 99})}))
    with pytest.raises(InputError, match="newer Echolith"):
        read_project(newer)


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.array([{}]), "floating-point"),
        (np.zeros(3), "one value for each"),
        (np.zeros((200, 2)), "one value for each"),
    ],
)
def test_a_wrong_array_is_refused_and_never_unpickled(tmp_path, array, cause):
    np.save(stream := io.BytesIO(), array)
    with pytest.raises(InputError, match=cause):
        read_project(rewritten(tmp_path, lambda members: members.update({"arrays/1.npy": stream.getvalue()})))


def test_a_project_that_unpacks_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(project_file, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to"):
        read_project(VERSION_1)


@given(st.floats(0, 0.999), st.binary(max_size=3), st.booleans())
def test_a_damaged_file_gives_a_project_or_a_clear_error(tmp_path_factory, share, noise, inside):
    def damaged(data):
        at = int(share * len(data))
        return data[:at] + noise + data[at + 2 :]

    folder = tmp_path_factory.mktemp("damaged")
    path = rewritten(
        folder, lambda m: m.update({"project.json": damaged(m["project.json"])} if inside else {})
    )
    path.write_bytes(path.read_bytes() if inside else damaged(path.read_bytes()))
    try:
        outcome = len(read_project(path).wells)
    except InputError as error:
        outcome = str(path) in str(error)
    assert outcome == 1
