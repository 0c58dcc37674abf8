"""What a printed log is to show, and on what paper."""

import math
from dataclasses import dataclass

PLOT_SUFFIXES = (".pdf", ".png", ".svg")
PAPERS_MM = {"A4": (210.0, 297.0), "A3": (297.0, 420.0), "Letter": (215.9, 279.4)}
CONTINUOUS = "continuous"


@dataclass(frozen=True)
class PlotOptions:
    """Depths are in metres. `scale` is 200 for 1:200; without one, the range is fitted to one page."""

    top: float | None = None
    base: float | None = None
    scale: float | None = None
    paper: str = CONTINUOUS
    units: str = "source"


def parse_scale(text: str) -> float:
    """200 for `200` or `1:200`."""
    try:
        scale = float(text.strip().removeprefix("1:"))
    except ValueError:
        scale = math.nan
    if not 1 <= scale <= 1e6:
        raise ValueError(f"'{text}' is not a scale such as 200 or 1:200")
    return scale
