"""Products of a small table with many rows of a well."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = TypeVar("Array", bound=NDArray[Any])

# Multiplications in one call: few enough for BLAS not to start threads, which stall under load and then spin.
_AT_ONCE = 260_000


def times_columns(table: Array, columns: Array) -> Array:
    """`table @ columns`, on one thread."""
    product: Any = np.empty((len(table), columns.shape[1]), table.dtype)
    block = _AT_ONCE // table.size + 1
    for start in range(0, columns.shape[1], block):
        np.matmul(table, columns[:, start : start + block], out=product[:, start : start + block])
    return product  # type: ignore[no-any-return]
