"""Old module paths and names lead to the new ones, and say so."""

import subprocess
import sys
from importlib import import_module

import pytest

from echolith.bundled import bundled_table

MOVED = bundled_table("moved")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_an_old_path_offers_everything_in_the_new_module():
    for old, new in MOVED["modules"].items():
        module = import_module(new)
        own = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == new]
        assert all(getattr(import_module(old), name) is getattr(module, name) for name in own), old


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_name_that_left_its_module_is_still_there():
    for old, new in MOVED["names"].items():
        path, name = old.rsplit(".", 1)
        assert getattr(import_module(path), name) is getattr(import_module(new), name)


@pytest.mark.parametrize(
    ("statement", "new"),
    [
        ("import echolith.pipeline.steps.porosity", "echolith.methods.porosity."),
        ("from echolith.formats import project_file", "echolith.formats.saved.project_file"),
        ("from echolith.formats.las import read_las", "echolith.formats.las.reader.read_las"),
        ("from echolith.pipeline.reports import all_reports", "echolith.pipeline.report.all_reports"),
    ],
)
def test_a_program_is_told_the_new_place(statement, new):
    done = subprocess.run([sys.executable, "-c", statement], capture_output=True, text=True, check=True)
    assert "<string>:1: DeprecationWarning" in done.stderr
    assert f"is now {new}" in done.stderr


def test_a_path_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("echolith.pipeline.nothing")
    with pytest.raises(AttributeError):
        import_module("echolith.formats.las").nothing  # noqa: B018
