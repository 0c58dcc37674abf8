import numpy as np
import pytest

from echolith.errors import EcholithError
from echolith.methods.lithology.training import Example, train
from echolith.physics.lithology import boosting


def renamed(model, node):
    return model._trees_under_a_new_name


def gaps_reversed(model, node, read=boosting.trees_of):
    baseline, trees = read(model, node)
    for tree in trees:
        tree["missing_left"] ^= True
    return baseline, trees


@pytest.mark.parametrize("changed", [renamed, gaps_reversed])
def test_trees_that_scikit_learn_keeps_differently_are_an_error(monkeypatch, changed):
    monkeypatch.setattr(boosting, "trees_of", changed)
    depth = np.arange(1000, 1030, 0.2)
    labels = (depth > 1015).astype(float)
    with pytest.raises(EcholithError, match=r"no model was made.*scikit-learn \d"):
        train([Example("w", depth, {"gamma": 30 + 60 * labels + np.sin(depth)}, labels)])
