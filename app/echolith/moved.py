"""Keeps released module paths and names working after a move. `resources/moved.toml` lists them."""

import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from echolith.bundled import bundled_table


def _table(part: str) -> dict[str, str]:
    moves: dict[str, str] = bundled_table("moved")[part]
    return moves


def _warn(old: str, new: str) -> None:
    """Blames the code that asked, since Python shows a DeprecationWarning only in the user's own."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("importlib", __name__)):
        frame = frame.f_back
    place = frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__")
    warnings.warn_explicit(f"{old} is now {new}", DeprecationWarning, *place)


def _became_package(path: str) -> bool:
    """A package that took a module's path offers what that module held."""
    return _table("modules").get(path, "").startswith(f"{path}.")


def _new_home(path: str, name: str) -> str | None:
    if home := _table("names").get(f"{path}.{name}"):
        return home
    if _became_package(path) and hasattr(import_module(_table("modules")[path]), name):
        return _table("modules")[path]
    return None


def keep_moved_names(path: str) -> None:
    """Lets the module at `path` go on offering the names that have left it."""
    module = sys.modules[path]
    earlier = vars(module).get("__getattr__")

    def moved_name(name: str) -> Any:
        # The import system asks a package for a submodule before it imports it.
        unloaded = name.startswith("__") or _is_submodule(module, name)
        if not unloaded and (home := _new_home(path, name)):
            _warn(f"{path}.{name}", f"{home}.{name}")
            return getattr(import_module(home), name)
        if earlier:
            return earlier(name)
        raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")

    vars(module)["__getattr__"] = moved_name


def _is_submodule(module: ModuleType, name: str) -> bool:
    return bool(vars(module).get("__path__")) and find_spec(f"{module.__name__}.{name}") is not None


class MovedModules:
    """An importer by which an old path gives the very module that has the new one."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith("echolith.") or name not in _table("modules") or _became_package(name):
            return None
        is_package = any(old.startswith(f"{name}.") for old in _table("modules"))
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        new = _table("modules")[old]
        _warn(old, new)
        # An old package stays empty, or its old submodules would be looked for among the new ones.
        if "__path__" not in vars(module):
            sys.modules[old] = import_module(new)
        keep_moved_names(old)
