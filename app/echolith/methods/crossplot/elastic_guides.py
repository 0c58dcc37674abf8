"""End members, mixing lines and published rocks for the elastic crossplots. Values are in SI."""

import csv
from functools import cache

import numpy as np

from echolith.arrays import Floats
from echolith.bundled import RESOURCES, bundled_table
from echolith.physics.elastic import mixture, velocity_ratio

# A guide's name, its kind, and its values by curve name.
ElasticGuide = tuple[str, str, dict[str, Floats]]
_GPA = 1e9


def _properties(young: Floats | float, poisson: Floats | float) -> dict[str, Floats]:
    young, poisson = np.atleast_1d(young) * _GPA, np.atleast_1d(poisson).astype(np.float64)
    return {
        "YOUNG": young,
        "POISSON": poisson,
        "VPVS": velocity_ratio(poisson),
        "SHEAR_MOD": young / (2 + 2 * poisson),
        "BULK_MOD": young / (3 - 6 * poisson),
    }


def elastic_guides(sources: set[str]) -> list[ElasticGuide]:
    table = bundled_table("elastic")
    if sources == {"POISSON", "VPVS"}:
        return [
            (name, "band", _properties(np.nan, np.linspace(ends[0], ends[1], 12)))
            for name, ends in table["bands"].items()
        ]
    members = table["end_members"]
    return [
        *((name, "point", _properties(*pair)) for name, pair in members.items()),
        *(
            ("", "line", _properties(*mixture(members[a], members[b], np.linspace(0, 1, 11))))
            for a, b in table["lines"]["mixtures"]
        ),
        ("gas", "arrow", _properties(*np.transpose(table["lines"]["gas"]))),
    ]


@cache
def published_groups() -> list[ElasticGuide]:
    """Each group's mean, with the two bars of a cross that spans its ranges."""
    with (RESOURCES / "examples" / "moduli_by_rock.csv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table))
    guides = []
    for row in rows:
        young, poisson = (
            np.array([row[column.format(statistic)] for statistic in ("mean", "min", "max")], dtype=float)
            for column in ("young {} [GPa]", "poisson {}")
        )
        cross = _properties(young[[0, 1, 2, 0, 0, 0]], poisson[[0, 0, 0, 0, 1, 2]])
        guides.append((f"{row['rock']}, {row['well']}", "group", cross))
    return guides
