import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.mark.parametrize("requirement", PROJECT["dependencies"])
def test_the_manual_gives_each_dependency_its_declared_bounds(requirement):
    name, bounds = re.fullmatch(r"([\w-]+)(.*)", requirement).groups()
    assert f"| {name} | `{bounds}` |" in (ROOT / "docs/reference/install.md").read_text(encoding="utf-8")
