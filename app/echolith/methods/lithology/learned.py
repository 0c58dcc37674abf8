"""Applies a trained lithology model to a well's logs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.bundled import bundled_table
from echolith.methods.borehole.open_hole import without_cased
from echolith.model.classifier import Classifier
from echolith.model.lithology import Lithology, built_in_lithologies, rock_name, with_names
from echolith.model.recipe import Recipe
from echolith.model.sampling import nearest_rows, typical_step
from echolith.physics.lithology.boosting import probabilities
from echolith.physics.lithology.features import LOGS, features_of, mean_over

# The features are no sharper than this, so a finer log is classified at this step.
_STEP, _BED = 0.2, 1.0
_TELLING = ("gamma", "density", "neutron", "sonic", "resistivity")
# The rocks that the physics knows by their mineral, and the confidence from which it overrules a model.
# Little else reads like an evaporite. The other rocks grade into each other, so the labels rule.
_DISTINCT = {"limestone": 0.8, "dolomite": 0.8, "coal": 0.8, "anhydrite": 0.5, "gypsum": 0.8, "halite": 0.0}
# A smaller share of the training samples is a few beds, or one well's, and doesn't carry to another well.
_HARDLY_SEEN = 0.02


@dataclass(frozen=True, eq=False)
class Odds:
    """Each class's probability, as [class, row]. `by_physics` are the rows where the model was overruled."""

    model: Classifier
    probabilities: Floats
    by_physics: Flags | None = None


def hardly_seen(model: Classifier) -> tuple[str, ...]:
    """The rocks left to the physics. A model's starting scores are the logarithms of its classes' shares.

    There are none if no class has a rock's name, since what the model has seen is then unknown.
    """
    names = np.array([rock_name(rock) for rock in model.classes])
    if not np.isin(names, [rock.name for rock in built_in_lithologies()]).any():
        return ()
    shares = np.exp(model.baseline - model.baseline.max())
    return tuple(rock for rock in _DISTINCT if shares[names == rock].sum() < _HARDLY_SEEN * shares.sum())


def legend_of(model: Classifier) -> tuple[Lithology, ...]:
    """Its own classes, and those that only the physical classifier can give."""
    own = {rock_name(rock) for rock in model.classes}
    return with_names(model.classes, (rock for rock in hardly_seen(model) if rock not in own))


def overruled(model: Classifier, codes: Floats, physical: Floats, confidence: Floats) -> Floats:
    """The model's `codes`, but for the hardly seen rocks of which the physical classifier is sure."""
    built_in = {rock.name: rock.code for rock in built_in_lithologies()}
    own = {rock_name(rock) for rock in model.classes}
    known = {*built_in, *bundled_table("lithologies")["force_codes"].values()}
    strange = np.isin(codes, [rock.code for rock in model.classes if rock_name(rock) not in known])
    legend, found = legend_of(model), codes.copy()
    for name in hardly_seen(model):
        alike = [rock.code for rock in legend if rock_name(rock) == name]
        rows = (
            (physical == built_in[name])
            & (confidence >= _DISTINCT[name])
            & np.isfinite(codes)
            & ~np.isin(codes, alike)
        )
        # A class such as "Zechstein" may be the user's own name for this rock.
        found[rows if name in own else rows & ~strange] = alike[0]
    return found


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
