"""Applies a trained lithology model to a well's logs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.open_hole import without_cased
from echolith.model.classifier import Classifier
from echolith.model.recipe import Recipe
from echolith.model.sampling import nearest_rows, typical_step
from echolith.physics.lithology.boosting import probabilities
from echolith.physics.lithology.features import LOGS, features_of, mean_over

# The features are no sharper than this, so a finer log is classified at this step.
_STEP, _BED = 0.2, 1.0
_TELLING = ("gamma", "density", "neutron", "sonic", "resistivity")


@dataclass(frozen=True, eq=False)
class Odds:
    """Each class's probability, as [class, row]."""

    model: Classifier
    probabilities: Floats


def open_model(path: str) -> Classifier:
    from echolith.formats.saved.classifier_file import read_classifier

    return read_classifier(path)


def with_model(recipe: Recipe, path: str) -> Recipe:
    """The recipe, set to classify by this model."""
    return recipe.with_value("lithology.model", path).with_value("lithology.method", None)


def learning_logs(find: Callable[[str], Floats | None]) -> dict[str, Floats]:
    """`find` gives a role's or a derived curve's values for computation."""
    logs = {name: find("DT_COR" if name == "sonic" else name) for name in LOGS if name != "enlargement"}
    caliper, bit, cased = find("caliper"), find("BIT"), find("CASED")
    logs["enlargement"] = None if caliper is None or bit is None else caliper - bit
    return {
        name: without_cased(log, cased)
        for name, log in logs.items()
        if log is not None and np.isfinite(log).any()
    }


def logged_rows(depth: Floats, logs: Mapping[str, Floats]) -> Flags:
    known = [np.isfinite(logs[name]) for name in _TELLING if name in logs]
    return np.asarray(np.any([np.zeros(len(depth), dtype=bool), *known], axis=0))


def odds_of(model: Classifier, depth: Floats, logs: Mapping[str, Floats]) -> Odds:
    taken = slice(None, None, max(int(_STEP / typical_step(depth)), 1))
    found = probabilities(features_of(depth, logs)[taken], model.baseline, model.trees)
    logged = logged_rows(depth, logs)
    pooled = [mean_over(depth[taken], np.where(logged[taken], row, np.nan), _BED) for row in found]
    return Odds(model, np.where(logged, np.array(pooled)[:, nearest_rows(depth[taken], depth)], np.nan))
