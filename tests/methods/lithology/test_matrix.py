from functools import cache

import numpy as np
import pytest

from echolith.demo.well import simulate
from echolith.methods.lithology.expected import expected_rocks
from echolith.methods.lithology.matrix import matrix_of
from echolith.methods.lithology.reasoning import Reasoning
from echolith.model.recipe import Recipe
from echolith.pipeline.graph import Pipeline

demo = cache(simulate)


class After:
    """What a step that follows lithology would read."""

    def __init__(self, values):
        result = Pipeline().run(demo().well, Recipe(values))
        self.legend = result.legend
        self.derived = (result.outcome("lithology").curves | result.outcome("drawn").curves).get


def test_the_matrix_follows_the_rocks_of_the_demo():
    matrix, rocks = matrix_of(After({})), np.array(demo().rocks)
    for rock, density in (("sandstone", 2650), ("limestone", 2710)):
        assert np.median(matrix.density[rocks == rock]) == pytest.approx(density, abs=15)
    assert np.median(matrix.non_porous[rocks == "halite"]) > 0.95
    assert np.median(matrix.carbonate[rocks == "limestone"]) > 0.95
    assert np.nanmin(matrix.density) > 2649


def test_paint_overrules_the_weighted_matrix():
    matrix = matrix_of(After({"drawn.painted": [{"rock": "dolomite", "top": 0, "base": 9000}]}))
    np.testing.assert_allclose(matrix.density, 2870)
    np.testing.assert_allclose(matrix.carbonate, 1)


@pytest.mark.parametrize(
    ("words", "codes"), [("clastic", {1, 2, 3, 4, 11}), ("Carbonate", {5, 6, 7}), ("chalk, shale", {4, 6})]
)
def test_the_choice_is_among_the_expected_rocks(words, codes):
    found = set(After({"lithology.expected": words}).derived("LITH")) - {0}
    assert found
    assert found <= codes


def test_an_unknown_rock_is_refused_by_name():
    with pytest.raises(ValueError, match="'cheese' is not one of any, clastic"):
        expected_rocks("shale, cheese")


def test_two_rocks_that_the_logs_cannot_separate_are_both_named():
    reasoning = Pipeline().run(demo().well).product(Reasoning)
    row = next(row for row in range(len(demo().rocks)) if reasoning.rival(row))
    assert f"Or {reasoning.rival(row)}:" in reasoning.explain(row)
