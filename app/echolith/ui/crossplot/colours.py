"""The colour of each point, and the key to them."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from echolith.arrays import runs_of_value
from echolith.methods.crossplot.cloud import Cloud
from echolith.ui.crossplot.points import Colours
from echolith.ui.theme import Theme, group_colour


@dataclass(frozen=True)
class Key:
    """Named colours, or a labelled ramp between two values."""

    entries: tuple[tuple[str, int], ...] = ()
    label: str = ""
    limits: tuple[float, float] = (0.0, 1.0)


@cache
def ramp() -> Colours:
    return np.array(
        [colour.rgba() for colour in pg.colormap.get("viridis").getLookupTable(nPts=256, mode="qcolor")],
        np.uint32,
    )


def colours_of(cloud: Cloud, theme: Theme) -> tuple[Colours, Key]:
    plain = QColor(theme.muted).rgba()
    if cloud.shade_label and (known := np.isfinite(cloud.shade)).any():
        low, high = map(float, np.percentile(cloud.shade[known][:: known.sum() // 20_000 + 1], [2, 98]))
        levels = np.clip(np.nan_to_num(cloud.shade - low) * (255 / (high - low or 1)), 0, 255).astype(np.intp)
        return np.where(known, ramp()[levels], np.uint32(plain)), Key((), cloud.shade_label, (low, high))
    # A track's pale fills would be lost as small dots.
    palette = [
        (QColor(colour).darker(100 if theme.dark else 118) if colour else group_colour(number)).rgba()
        for number, colour in enumerate(cloud.groups.values())
    ]
    shades, lengths = runs_of_value(cloud.shade)
    places = np.nan_to_num(shades, nan=-1).astype(np.intp)
    present = set(places.tolist())
    entries = tuple((name, palette[place]) for place, name in enumerate(cloud.groups) if place in present)
    return np.array([*palette, plain], np.uint32)[places].repeat(lengths), Key(entries)
