import operator
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose

from echolith.methods.formulas.expression import ExpressionError, evaluate, parse, quoted

DEPTH = np.arange(5.0)
CURVES = {"A": np.array([1, 2, np.nan, 4, 8]), "B": np.array([3.0, -1, 2, 0.5, 7])}
NAN = np.nan


def value(text):
    return evaluate(text, DEPTH, CURVES.__getitem__)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2**2 + 2^3^2 + 4**-0.5*2", [509] * 5),
        ("1 < A <= 4", [0, 1, NAN, 1, 0]),
        ("not A > 1 or B < 0 and A > 0", [1, 1, NAN, 0, 0]),
        ("A**0", [1, 1, NAN, 1, 1]),
        ("where(A > 1, B, 0)", [0, -1, NAN, 0.5, 7]),
        ("where(B == 2, 0, A)", [1, 2, 0, 4, 8]),
        ("1/(A - 1) > 0", [NAN, 1, NAN, 1, 1]),
        ("9**9**9**9", [NAN] * 5),
        ("running_mean(A, 2)", [1.5, 1.5, NAN, 6, 6]),
        ("fill(A, max(B, 0, 1))", [1, 2, 2, 4, 8]),
    ],
)
def test_values(text, expected):
    assert_allclose(value(text), expected)


@pytest.mark.parametrize(
    ("text", "place"),
    [("A + * B", 4), ("2*(A", 2), ("A B", 2), ("1 + sqr(A)", 4), ("A.real", 1), ("__import__('os')", 0)],
)
def test_an_error_points_at_the_place(text, place):
    with pytest.raises(ExpressionError) as caught:
        parse(text)
    assert caught.value.start == place


@pytest.mark.parametrize("text", ["(" * 900 + "1" + ")" * 900, "-" * 999 + "1", "1+" * 900 + "1", "1" * 9999])
def test_size_is_limited(text):
    with pytest.raises(ExpressionError, match="than"):
        parse(text)


def test_any_tree_comes_back_from_its_text_with_the_fewest_brackets():
    chance = random.Random(1)
    signs = {
        "+": (operator.add, 1),
        "-": (operator.sub, 1),
        "*": (operator.mul, 2),
        "/": (operator.truediv, 2),
    }

    def tree(levels):
        if not levels or chance.random() < 0.2:
            name = chance.choice("AB")
            return name, CURVES[name], 9
        sign = chance.choice(list(signs))
        apply, binding = signs[sign]
        (left, a, left_binding), (right, b, right_binding) = tree(levels - 1), tree(levels - 1)
        left = f"({left})" if left_binding < binding else left
        right = f"({right})" if right_binding <= binding else right
        with np.errstate(all="ignore"):
            values = apply(a, b)
        return f"{left} {sign} {right}", np.where(np.isfinite(values), values, NAN), binding

    for _ in range(200):
        text, expected, _ = tree(4)
        assert_allclose(value(text), expected, err_msg=text)


def test_any_text_gives_values_or_a_placed_error():
    chance, parsed, places = random.Random(2), 0, []
    words = [*"AB12()+-*/^<,.'\"=~ ²\0", "where(", "running_mean(", " and ", "1e999", "nan", "A", "B", "+"]
    for _ in range(5000):
        text = "".join(chance.choices(words, k=chance.randrange(7)))
        try:
            values = value(text)
        except ExpressionError as error:
            places.append((error.start, error.stop, len(text)))
        else:
            parsed += 1
            assert values.shape == DEPTH.shape
            assert not np.isinf(values).any()
    assert parsed > 100
    assert all(0 <= start <= stop <= length for start, stop, length in places)


@pytest.mark.parametrize("name", ["GR", "GR:1", "2 in", 'a"b', "or", "pi", "PŚr"])
def test_any_name_can_be_quoted(name):
    assert [(term.kind, term.text) for term in parse(quoted(name))] == [("curve", name)]
