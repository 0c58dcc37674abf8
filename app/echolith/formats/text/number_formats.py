"""Chooses how many digits a column needs, and formats rows a block at a time."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from echolith.arrays import Floats

# Enough for any log, and few enough to hide the rounding of a unit conversion.
DEPTH_DECIMALS = 6

_SIGNIFICANT = 8
_EXACT_DIGITS = 13
_MOST_DECIMALS = 20
_BLOCK_VALUES = 50_000


def exact_decimals(values: Floats) -> int | None:
    """The fewest decimals that give every one of these finite values back, if it came from such text."""
    largest = float(np.abs(values).max(initial=0))
    for decimals in range(_MOST_DECIMALS + 1):
        if largest >= 10.0 ** (_EXACT_DIGITS - decimals):
            break
        if all(
            np.array_equal(np.round(part, decimals), part)
            for part in (values[:: len(values) // 50 + 1], values)
        ):
            return decimals
    return None


def significant_format(values: Floats) -> str:
    exact = exact_decimals(values[np.isfinite(values)]) is not None
    return f"%.{_EXACT_DIGITS if exact else _SIGNIFICANT + 1}g"


def fixed_format(values: Floats, null: float, least_width: int = 0) -> tuple[str, int]:
    """A fixed-point format and its width. Only a column that no such format can hold gets an exponent."""
    values = values[np.isfinite(values)]
    size = np.abs(values)
    largest = float(size.max(initial=0))
    decimals = exact_decimals(values)
    if decimals is None:
        # Far below the largest value there is only the rounding of a subtraction.
        smallest = float(size[size > largest * 1e-14].min(initial=largest))
        decimals = _SIGNIFICANT - 1 - math.floor(math.log10(smallest))
    if decimals > _MOST_DECIMALS or largest >= 1e15:
        width = max(least_width, _SIGNIFICANT + 7)
        return f"%{width}.{_SIGNIFICANT - 1}E", width
    decimals = max(decimals, 2)
    width = max(least_width, len(f"{-largest:.{decimals}f}"), len(f"{null:.{decimals}f}"))
    return f"%{width}.{decimals}f", width


def formatted_rows(
    numbers: Sequence[Floats],
    row_format: str,
    words: Sequence[Sequence[str]],
    separator: str,
    null: float | None,
) -> Iterator[str]:
    """Blocks of lines: the numbers, then the words. A missing number is `null`, or else nothing."""
    step = max(_BLOCK_VALUES // len(numbers), 1)
    for start in range(0, len(numbers[0]), step):
        block = np.column_stack([values[start : start + step] for values in numbers]) + 0.0
        block[~np.isfinite(block)] = np.nan if null is None else null
        text = (f"{row_format}\n" * len(block)) % tuple(block.ravel().tolist())
        if null is None:
            text = text.replace("nan", "")
        if words:
            rows = zip(
                text[:-1].split("\n"), *(column[start : start + step] for column in words), strict=True
            )
            text = "".join(f"{separator.join(row)}\n" for row in rows)
        yield text
