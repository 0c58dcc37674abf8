"""Short ways to make wells, run the steps and read what they said."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest

from echolith.model.attachment import Attachment, Field
from echolith.model.recipe import Recipe
from echolith.model.unit_system import UnitSystem
from echolith.pipeline import catalogue
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.report import Subject, all_reports


def processed(well, horizons=(), **values):
    """Parameters are given as step__name."""
    return Pipeline().run(
        well, Recipe({key.replace("__", "."): value for key, value in values.items()}), horizons
    )


def cut(well, top, base, name):
    rows = (well.depth >= top) & (well.depth <= base)
    depth = well.depth[rows]
    return replace(
        well,
        curves=tuple(replace(c, depth=depth, values=c.values[rows]) for c in well.curves),
        sources=(f"{name}.las",),
    )


def with_log(well, source, values, **changes):
    return well.with_curves([replace(well.find(source), values=values, **changes)])


def with_table(well, kind, **columns):
    """Columns are (unit, values), by role; a name in capitals has no role."""
    fields = (
        Field(name, unit, np.array(values, float), "" if name.isupper() else name)
        for name, (unit, values) in columns.items()
    )
    return well.with_attachment(Attachment(kind, f"{kind}.csv", tuple(fields)))


def notes(result, *steps, severity=None):
    return " ".join(
        n.message for step in steps for n in result.outcome(step).notes if severity in (None, n.severity)
    )


def report(result, title, **subject):
    chosen = all_reports()[title]
    return chosen.make(Subject(result, UnitSystem(), **{"curves": chosen.curves or (), **subject}))


@contextmanager
def registered(module):
    """Runs one more step after the others, as if its module were listed with theirs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "ORDER", (*catalogue.ORDER, module))
        try:
            _forget_steps()
            yield
        finally:
            _forget_steps()


def _forget_steps():
    catalogue.all_steps.cache_clear()
    catalogue.all_specs.cache_clear()
