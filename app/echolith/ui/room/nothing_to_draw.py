"""Why a layout has no curve to draw for a well."""

import numpy as np

from echolith.model.display.layout import Layout
from echolith.model.roles import all_roles
from echolith.pipeline.result import Result

# Over this share of the well, casing is why the rock's curves are empty.
_CASED_THROUGHOUT = 0.9


def _either(names: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def why_nothing_is_drawn(result: Result, layout: Layout) -> str:
    sources = list(dict.fromkeys(style.source for track in layout.tracks for style in track.curves))
    lacking = [source for source in sources if source in all_roles() and result.find(source) is None]
    empty = [source for source in sources if (curve := result.find(source)) and curve.extent is None]
    lines = [f"“{layout.name}” has no curve to draw for this well."]
    if lacking:
        lines.append(f"It has no log of {_either([all_roles()[role].label.lower() for role in lacking])}.")
    if empty:
        lines.append(f"There are no values of {_either(empty)}.")
    if "CASED" in result.si and np.mean(result.si["CASED"] == 1) > _CASED_THROUGHOUT:
        lines.append(
            "The hole is taken as cased, so its logs are not read as rock. "
            "If it is open, set “Casing shoe” under Borehole."
        )
    lines.append("To draw another curve, drag it from the tree onto the depth track.")
    return "\n\n".join(lines)
