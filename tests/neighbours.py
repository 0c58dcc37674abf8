"""Suggested picks between neighbouring FORCE 2020 wells, against their published tops."""

from functools import cache
from itertools import pairwise

import numpy as np

from echolith.formats import read_well
from echolith.formats.tables.tops import read_field_tops
from echolith.methods.field.suggestions import suggest
from echolith.pipeline.graph import Pipeline
from shared_data import shared

# A top at the very start of a log only says where logging began.
EDGE = 5


@cache
def result_of(path):
    well = read_well(path)
    return Pipeline().run(well, None, read_field_tops(shared("data/force/tops.csv"), "m", well.name)[0])


def neighbours():
    """Wells that follow one another in the same licence block. The files give no coordinates."""
    paths = sorted(shared("data/force/wells").glob("*.las"), key=lambda path: path.stem.replace("-", "/", 1))
    return [(a, b) for a, b in pairwise(paths) if a.stem.split("-")[:2] == b.stem.split("-")[:2]]


def errors(pairs):
    """Rows of our error, that of a linear stretch, and our confidence.

    The errors are NaN for an absent unit.
    """
    rows = []
    for source, target in (map(result_of, pair) for pair in pairs):
        picks, true = (
            {pick.name: pick for pick in suggest(source, target)},
            {h.name: h.depth for h in target.horizons},
        )
        one, other = source.well.depth[[0, -1]], target.well.depth[[0, -1]]
        for top in source.horizons if true else ():
            if top.depth > one[0] + EDGE and not (depth := true.get(top.name, np.nan)) <= other[0] + EDGE:
                found, confidence = (
                    (pick.depth, pick.confidence) if (pick := picks.get(top.name)) else (np.inf, 0)
                )
                rows.append((abs(found - depth), abs(np.interp(top.depth, one, other) - depth), confidence))
    return np.array(rows)
