"""Gradient-boosted trees: fitted by scikit-learn, and evaluated from plain arrays."""

import os
from collections.abc import Callable, Sequence
from itertools import count, cycle
from typing import Any

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.errors import EcholithError
from echolith.physics.lithology.features import Features

_ROUNDS, _FEW_SAMPLES, _BLUR = 70, 5000, 0.35
# Rows on which the trees are checked: enough to reach nearly every leaf, in a fraction of a fit's time.
_CHECKED_ROWS = 4000
# In probability. The two evaluations differ only by rounding.
_AGREEMENT = 1e-6


def fitted(features: Features, classes: Indices, progress: Callable[[float], None]) -> Any:
    """Shallow, strongly regularised trees, since neighbouring samples are far from independent."""
    # Threads that spin while they wait make a fit many times slower on a busy machine.
    os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")
    from sklearn.ensemble import HistGradientBoostingClassifier
    from threadpoolctl import threadpool_limits

    calls, few = count(), len(classes) < _FEW_SAMPLES
    features = np.where(np.isnan(features).all(axis=0), np.float32(0), features)
    if few:
        # A split would hug the few samples' edge. Blurred copies move it into the gap between the classes.
        blur = np.random.default_rng(0).normal(0, _BLUR, (2, *features.shape)) * np.nanstd(features, axis=0)
        features, classes = np.vstack([features, *(features + blur)], dtype=np.float32), np.tile(classes, 3)

    def report(*_: object) -> float:
        progress(min(next(calls) / _ROUNDS, 1.0))
        return 0.0

    # The scorer is the only call that scikit-learn makes after each round. It never stops the fit early.
    model = HistGradientBoostingClassifier(
        max_iter=_ROUNDS,
        learning_rate=0.1,
        max_leaf_nodes=24,
        min_samples_leaf=int(np.clip(len(classes) / 1500, 5, 80)),
        l2_regularization=min(len(classes) / 3000, 30),
        max_features=0.25,
        max_bins=63,
        early_stopping=True,
        n_iter_no_change=_ROUNDS + 1,
        validation_fraction=None,
        scoring=report,
        random_state=0,
    )
    with threadpool_limits(1 if len(classes) < 4 * _FEW_SAMPLES else None):
        return model.fit(features, classes)


def trees_of(model: Any, node: np.dtype[Any]) -> tuple[Floats, list[np.ndarray]]:
    """The starting scores, and each tree's nodes. With two classes the first gets trees that add nothing."""
    names = ("feature_idx", "num_threshold", "missing_go_to_left", "left", "right", "value")
    baseline, trees = np.ravel(model._baseline_prediction), []
    for predictors in model._predictors:
        trees += [np.zeros(1, node)] * (len(baseline) == 1)
        trees += [np.rec.fromarrays([tree.nodes[name] for name in names], dtype=node) for tree in predictors]
    return np.append(0.0, baseline) if len(baseline) == 1 else baseline, trees


def verified_trees(model: Any, node: np.dtype[Any], features: Features) -> tuple[Floats, list[np.ndarray]]:
    """`trees_of` reads private attributes, so its trees must give scikit-learn's own answers."""
    import sklearn
    from threadpoolctl import threadpool_limits

    rows = features[:: max(len(features) // _CHECKED_ROWS, 1)]
    # Gaps try the branches for missing logs, even if the training wells had none.
    rows = np.vstack([rows, np.where(np.random.default_rng(0).random(rows.shape) < 0.3, np.nan, rows)])
    with threadpool_limits(1):
        expected = model.predict_proba(rows).T
    try:
        baseline, trees = trees_of(model, node)
        found = probabilities(rows, baseline, trees)
        if found.shape != expected.shape or not np.allclose(found, expected, rtol=0, atol=_AGREEMENT):
            raise ValueError("they give other answers than it does")
    except (AttributeError, LookupError, TypeError, ValueError) as cause:
        raise EcholithError(
            f"no model was made, because the trees of scikit-learn {sklearn.__version__} can't be read "
            f"({cause}). Update Echolith, or install an earlier scikit-learn"
        ) from cause
    return baseline, trees


def probabilities(features: Features, baseline: Floats, trees: Sequence[np.ndarray]) -> Floats:
    """[class, row]. A tree is worked from its leaves up, a whole column at a time."""
    columns = np.ascontiguousarray(features.T, dtype=np.float64)
    scores = np.repeat(baseline[:, None], len(features), axis=1)
    for score, tree in zip(cycle(scores), trees):
        values: dict[int, Any] = {}
        for index, (feature, threshold, missing_left, left, right, value) in reversed(
            list(enumerate(tree.tolist()))
        ):
            if not left:
                values[index] = value
            elif missing_left:
                values[index] = np.where(columns[feature] > threshold, values.pop(right), values.pop(left))
            else:
                values[index] = np.where(columns[feature] <= threshold, values.pop(left), values.pop(right))
        score += values[0]
    odds = np.exp(scores - scores.max(axis=0))
    return np.asarray(odds / odds.sum(axis=0))
