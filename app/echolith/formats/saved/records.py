"""Turns the model's plain dataclasses into TOML or JSON values and back, checking their types."""

import dataclasses
import math
import reprlib
import types
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Literal, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Store = Callable[[NDArray[Any]], str]
Fetch = Callable[[str], NDArray[Any]]


def to_record(value: Any, store: Store | None = None) -> Any:
    """Leaves out fields that are None or not `stored`. `store` keeps an array elsewhere and names it."""
    if dataclasses.is_dataclass(value):
        stored = (field.name for field in dataclasses.fields(value) if field.metadata.get("stored", True))
        fields = {name: getattr(value, name) for name in stored}
        return {name: to_record(field, store) for name, field in fields.items() if field is not None}
    if isinstance(value, np.ndarray) and store:
        return store(value)
    return [to_record(item, store) for item in value] if isinstance(value, tuple) else value


def from_record(kind: type[T], record: Any, fetch: Fetch | None = None) -> T:
    """Raises ValueError naming the field that is unknown, absent or of the wrong type."""
    return cast(T, _build(kind, record, kind.__name__.lower(), fetch))


@cache
def _hints(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)


def _build_dataclass(kind: Any, value: Mapping[str, Any], name: str, fetch: Fetch | None) -> Any:
    hints = _hints(kind)
    if unknown := set(value) - set(hints):
        raise ValueError(f"'{min(unknown)}' is not a field of {name}")
    try:
        return kind(**{field: _build(hints[field], item, field, fetch) for field, item in value.items()})
    except TypeError:
        raise ValueError(f"{name} lacks a field that it needs") from None


def _build(kind: Any, value: Any, name: str, fetch: Fetch | None) -> Any:
    if kind is Any:
        return value
    if dataclasses.is_dataclass(kind) and isinstance(value, Mapping):
        return _build_dataclass(kind, value, name, fetch)
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is tuple and isinstance(value, list):
        return tuple(_build(arguments[0], item, name, fetch) for item in value)
    if origin is Mapping and isinstance(value, Mapping):
        return {key: _build(arguments[1], item, name, fetch) for key, item in value.items()}
    if origin is types.UnionType:
        return None if value is None else _build(arguments[0], value, name, fetch)
    if origin in (np.ndarray, NDArray) and isinstance(value, str) and fetch:
        return fetch(value)
    if kind is float and type(value) in (int, float) and math.isfinite(value):
        return float(value)
    if (origin is Literal and value in arguments) or (kind is not float and type(value) is kind):
        return value
    raise ValueError(f"{reprlib.repr(value)} is not a valid {name}")
