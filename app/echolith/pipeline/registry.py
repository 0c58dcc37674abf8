"""Loads what `echolith.methods` lists, so that the engine itself names no method."""

from importlib import import_module
from types import ModuleType
from typing import Any

_METHODS = "echolith.methods"


def methods_list(name: str) -> Any:
    return getattr(import_module(_METHODS), name)


def method_module(name: str) -> ModuleType:
    """`subject.module`. A bare name is a step of the user's own, in the released folder of steps."""
    return import_module(f"{_METHODS}.{name}" if "." in name else f"echolith.pipeline.steps.{name}")
