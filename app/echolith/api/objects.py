"""Wells from objects in memory, and exports as DataFrames. pandas is imported only to make one."""

import re
import sys
from typing import Any

import numpy as np

from echolith.errors import EcholithError, InputError
from echolith.formats import ReadOptions
from echolith.formats.las.objects import well_from_lasio
from echolith.model.export import Export
from echolith.model.well import Well

_FRAME = "DataFrame"
_DEPTH_NAMES = ("DEPTH", "DEPT", "MD", "DEPTH_MD", "TDEP")
_WITH_UNIT = re.compile(r"(.+?)\s*\[(.*)\]")


def _is_a(value: object, module: str, name: str) -> bool:
    """Whoever holds such an object has imported its library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def well_from_object(log: Any, options: ReadOptions | None) -> Well:
    if _is_a(log, "pandas", "DataFrame"):
        return well_from_lasio(_frame_as_lasio(log), options)
    if _is_a(log, "lasio", "LASFile"):
        return well_from_lasio(log, options)
    raise EcholithError(f"a well opens from a path, a lasio.LASFile or a DataFrame, not {type(log).__name__}")


def _name_and_unit(heading: object, frame: Any) -> tuple[str, str]:
    if found := _WITH_UNIT.fullmatch(text := str(heading).strip()):
        return found[1], found[2]
    return text, str(frame.attrs.get("units", {}).get(heading, ""))


def _depth_first(frame: Any) -> list[tuple[object, Any]]:
    """Headings and columns. An unnamed index of whole numbers counts rows, so it is no depth."""
    columns, index = list(frame.items()), frame.index
    indexed = [(index.name or "DEPTH", index), *columns]
    if _name_and_unit(index.name, frame)[0].upper() in _DEPTH_NAMES:
        return indexed
    for place, (heading, _) in enumerate(columns):
        if _name_and_unit(heading, frame)[0].upper() in _DEPTH_NAMES:
            return [columns[place], *columns[:place], *columns[place + 1 :]]
    if index.name is None and index.dtype.kind == "f":
        return indexed
    raise InputError(_FRAME, f"no index or column holds depths; name one {' or '.join(_DEPTH_NAMES[:3])}")


def _values(column: Any) -> Any:
    if column.dtype.kind not in "mM":
        try:
            return column.to_numpy(dtype=float, na_value=np.nan, copy=True)
        except (TypeError, ValueError):
            pass
    return np.where(column.isna(), "", column.astype(object).to_numpy().astype(str))


def _frame_as_lasio(frame: Any) -> Any:
    import lasio

    las = lasio.LASFile()
    las.well["WELL"].value = str(frame.attrs.get("well", _FRAME))
    for heading, column in _depth_first(frame):
        name, unit = _name_and_unit(heading, frame)
        las.append_curve(name, _values(column), unit=unit)
    return las


def as_dataframe(export: Export) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise EcholithError("a DataFrame needs pandas: pip install pandas") from None
    columns = {curve.name: curve.values for curve in export.curves} | export.words
    frame = pd.DataFrame(columns, index=pd.Index(export.depth, name="DEPTH", copy=True))
    units = {curve.name: curve.unit for curve in export.curves} | {"DEPTH": export.depth_unit}
    frame.attrs = {"well": export.well.name, "units": units}
    return frame
