"""Everything that a released Echolith offered still works."""

import shutil
from functools import reduce
from importlib import import_module

import numpy as np
import pytest

from echolith import api
from echolith.cli.main import main
from echolith.formats.saved.aliases import user_aliases
from echolith.formats.saved.classifier_file import read_classifier
from echolith.formats.saved.layout_file import read_layout
from echolith.formats.saved.project_file import read_project
from echolith.model.recipe import Recipe
from processing import registered
from released_surface import RELEASED, arguments_of, command_lines, finding_lines, members_of, step_lines

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

LINES = [line for path in RELEASED.glob("surface_*.txt") for line in path.read_text("utf-8").splitlines()]


def released(*kinds):
    lines = [line for line in LINES if line.split()[0] in kinds]
    assert lines
    return lines


def found(path, name):
    return reduce(getattr, name.split("."), import_module(path))


def test_commands_and_flags_stay():
    assert set(released("command", "flag", "choice")) - set(command_lines()) == set()


def test_parameters_curves_units_and_reports_stay():
    assert set(released("parameter", "word", "curve", "report")) - set(step_lines()) == set()


def test_finding_codes_stay():
    codes = set(finding_lines())
    assert {"finding depth.gaps", "finding stray_levels"} <= codes
    assert {line for line in LINES if line.startswith("finding ")} - codes == set()


def test_every_module_path_imports():
    for line in released("module"):
        assert import_module(line.split()[1])


def takes_every_old_call(old, new):
    """Positions and names are kept, what was optional still is, and whatever is new is optional."""
    bare = [argument.rstrip("=") for argument in new]
    positional = [argument.rstrip("=") for argument in old if not argument.startswith("*")]
    names = {argument.strip("*") for argument in bare}
    required = {argument.strip("*") for argument in new if not argument.endswith(("=", "..."))}
    return (
        bare[: len(positional)] == positional
        and all(argument.strip("*=") in names for argument in old)
        and required <= {argument.strip("*") for argument in old}
    )


def test_functions_and_classes_take_the_same_calls():
    calls = [line.split()[1:] for line in released("call")]
    broken = [
        (path, name)
        for path, name, *old in calls
        if not takes_every_old_call(old, arguments_of(found(path, name)))
    ]
    assert broken == []


def test_classes_keep_their_attributes():
    for _, path, name, member in map(str.split, released("member")):
        owner = found(path, name)
        assert hasattr(owner, member) or member in members_of(owner), (path, name, member)


def test_the_api_gives_what_it_gave(demo_las, tmp_path):
    well = api.open_well(demo_las)
    assert (well.horizons, well.recipe, well.well.sources) == ((), Recipe(), (str(demo_las),))
    done = api.process(well, None, {"porosity.matrix": "47.6us/ft"}, "metric")
    assert (done.system, done.result.source) == ("metric", well.well)
    assert next(iter(done.curves)) == "DEPTH"
    assert list(done.curves) == list(done.units)
    assert (done.units["DEPTH"], done.units["DT_COR"], done.units["VP"]) == ("m", "us/m", "m/s")
    np.testing.assert_allclose(done.curves["VP"], 1e6 / done.curves["DT_COR"])
    assert isinstance(done.warnings, list)
    assert all(isinstance(warning, str) for warning in done.warnings)
    done.save(tmp_path / "out.csv")
    assert "DT_COR [us/m]" in (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()[0]


def test_a_step_added_as_the_released_manual_says_still_runs(demo_las, monkeypatch, tmp_path):
    shutil.copy(RELEASED / "gardner_step.txt", tmp_path / "released_gardner.py")
    steps = import_module("echolith.pipeline.steps")
    monkeypatch.setattr(steps, "__path__", [*steps.__path__, str(tmp_path)])
    with registered("released_gardner"):
        done = api.process(api.open_well(demo_las), settings={"gardner.exponent": 0.2}, units="metric")
        np.testing.assert_allclose(done.curves["RHO_GARDNER"], 0.31 * done.curves["VP"] ** 0.2)


def test_the_version_1_files_open(demo_las, private_home, tmp_path):
    assert read_project(RELEASED / "project_v1.echolith").wells[0].horizons[0].name == "Sól"
    assert read_layout(RELEASED / "layout_v1.toml").name == "Mine"
    assert len(read_classifier(RELEASED / "model_v1.npz").trees)
    shutil.copy(RELEASED / "aliases_v1.toml", private_home / "aliases.toml")
    assert user_aliases() == {"MYSONIC": "sonic", "ZZ9": "gamma"}
    recipe, model = RELEASED / "recipe_v1.toml", f"lithology.model={RELEASED / 'model_v1.npz'}"
    out = tmp_path / "out.las"
    assert main(["process", str(demo_las), "--recipe", str(recipe), "--set", model, "-o", str(out)]) == 0
    assert "LITH" in out.read_text("utf-8")
