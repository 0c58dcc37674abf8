import pickle
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from echolith import api
from echolith.api.assembly import load_project, save_project
from echolith.cli.main import main
from echolith.formats.saved.aliases import remember_alias
from echolith.formats.saved.project_file import read_project, write_project
from echolith.formats.saved.recipe_file import write_recipe

FILES = Path(__file__).parent / "files"
MODEL, KEY = FILES / "model_v1.npz", "lithology.model"


def naming(path, zone=None):
    project = read_project(FILES / "project_v1.echolith")
    state = project.wells[0]
    return project.with_well(replace(state, recipe=state.recipe.with_value(KEY, str(path), zone)))


def processed(path):
    return api.process(api.open_project(path)[0])


def codes(done):
    return {finding.code for finding in done.findings}


def assert_by_model(done):
    expected = api.process(naming(MODEL).wells[0]).curves["LITH_CONF"]
    assert "lithology.model" in codes(done)
    assert np.isfinite(expected).any()
    np.testing.assert_array_equal(done.curves["LITH_CONF"], expected)


def test_version_2_opens_with_its_model(tmp_path):
    path = shutil.copy(FILES / "project_v2.echolith", tmp_path)
    assert_by_model(processed(path))
    assert main(["process", path, "-o", str(tmp_path / "out.las")]) == 0
    text = (tmp_path / "out.las").read_text(encoding="utf-8")
    assert "LITH_CONF" in text
    assert "-lithology.npz" not in text


@pytest.mark.parametrize("zone", [None, "Sól"])
def test_nothing_outside_changes_a_saved_project(tmp_path, zone):
    model, path = Path(shutil.copy(MODEL, tmp_path)), tmp_path / "p.echolith"
    before = api.process(naming(model, zone).wells[0])
    save_project(naming(model, zone), path)
    model.write_bytes(b"another")
    remember_alias("DT", "gamma")
    after = processed(path)
    assert "lithology.model" in codes(after)
    np.testing.assert_equal(after.curves, before.curves)
    recipe = after.result.recipe
    assert pickle.loads(pickle.dumps(recipe)).in_zone(zone)[KEY].content == MODEL.read_bytes()


@pytest.mark.parametrize("stored", ["/gone/m.npz", r"C:\Field\m.npz", r"\\host\share\models\n.npz"])
def test_a_model_that_is_only_named_is_found_beside_the_project(tmp_path, stored):
    (tmp_path / "models").mkdir()
    shutil.copy(MODEL, tmp_path / "m.npz")
    shutil.copy(MODEL, tmp_path / "models" / "n.npz")
    write_project(naming(stored), tmp_path / "p.echolith")
    assert_by_model(processed(tmp_path / "p.echolith"))


def test_a_model_found_nowhere_is_a_warning_until_it_is_back(tmp_path):
    path = tmp_path / "p.echolith"
    write_project(naming("/gone/model_v1.npz"), path)
    assert any("/gone/model_v1.npz was found neither" in text for text in processed(path).warnings)
    assert "LITH" not in processed(path).curves
    assert main(["process", str(path), "-o", str(tmp_path / "out.las")]) == 0
    save_project(load_project(path), path)
    shutil.copy(MODEL, tmp_path)
    assert "project.file_lost" not in codes(processed(path))


def test_a_recipe_from_a_project_brings_the_model_along(tmp_path):
    (state,) = api.open_project(FILES / "project_v2.echolith")
    (tmp_path / "a").mkdir()
    write_recipe(state.recipe, tmp_path / "a" / "r.toml")
    assert_by_model(api.process(state, (tmp_path / "a").rename(tmp_path / "b") / "r.toml"))


def test_a_well_says_which_format_it_came_from(tmp_path):
    old, new = FILES / "project_v1.echolith", tmp_path / "p.echolith"
    save_project(load_project(old), new)
    assert [api.open_project(path)[0].format_version for path in (old, new)] == [1, 2]
    assert ["project.earlier_format" in codes(processed(path)) for path in (old, new)] == [True, False]
