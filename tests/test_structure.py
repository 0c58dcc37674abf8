"""The shape of the package. import-linter holds the order of its layers and subjects."""

import ast
import graphlib
from collections import Counter
from pathlib import Path

import echolith

ROOT = Path(echolith.__file__).parent
MODULES = {
    ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.rglob("*.py")
}


def nodes_of(path, *kinds):
    return [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, kinds)]


def imported_by(path):
    """Wherever the import stands: at the top, in a function or under TYPE_CHECKING."""
    for node in nodes_of(path, ast.Import, ast.ImportFrom):
        for alias in node.names:
            if isinstance(node, ast.Import):
                yield alias.name
            else:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in MODULES else node.module


def test_no_folder_holds_over_25_modules():
    counts = Counter(path.parent for path in MODULES.values())
    assert {folder.name: count for folder, count in counts.items() if count > 25} == {}


def test_no_imports_run_in_a_circle():
    graph = {name: set(imported_by(path)) & set(MODULES) - {name} for name, path in MODULES.items()}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)
