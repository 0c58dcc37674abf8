import random

import pytest

from echolith.formats.text.decimals import parse_decimals


def test_values_equal_those_of_float():
    chance = random.Random(1)
    rows = [
        [f"{chance.uniform(-1, 1) * 10 ** chance.randint(-3, 5):.{chance.randint(0, 9)}f}" for _ in range(7)]
        for _ in range(500)
    ]
    values = parse_decimals([" ".join(row) for row in rows])
    assert values.tolist() == [[float(cell) for cell in row] for row in rows]


@pytest.mark.parametrize(
    "row", ["1.2.3 4", "1.2.3 4.5", ".-5 1", "1. . 2", "1e3 2", "5.-3 1", "1", "9" * 17 + " 1"]
)
def test_anything_else_is_left_to_another_parser(row):
    assert parse_decimals(["1.5 2.5", row]) is None
