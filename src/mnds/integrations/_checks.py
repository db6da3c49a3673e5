"""A framework's arguments, as mnds takes them."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from mnds._dispatch import kernel
from mnds._input.matrices import in_order
from mnds._input.recognise import recognise
from mnds._types import Floats, TableLike


def whole_limit(limit: float | None, rows: int) -> int:
    """Return the count at which `count >= limit` first holds, from 1 to `rows`."""
    if limit is not None and limit < rows:
        return math.ceil(max(limit, 1))
    return max(rows, 1)


def are_doubles(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether a framework's arithmetic on these values is float64's."""
    return set(map(type, chain.from_iterable(rows))) <= {float, int, np.float64}


def doubles(rows: list[Any]) -> Floats | None:
    """Return the rows as a matrix, or None unless a framework computes with them in float64."""
    return kernel.plain_rows(rows) if are_doubles(rows) else None


def floats(values: TableLike) -> Floats:
    """Return the values as NumPy casts them, which is what the frameworks compute with."""
    plain = kernel.plain_rows(values)
    return np.asarray(values, dtype=float) if plain is None else plain


def objectives(values: TableLike, member: str, numbers: Sequence[int] | None = None) -> Floats:
    """Return a matrix that compares as `values` do. `member` is the framework's word for a row."""
    matrix = in_order(recognise(values, "F"))
    if matrix.size and math.isnan(matrix.min()):
        row, column = np.argwhere(np.isnan(matrix))[0]
        raise ValueError(
            f"objective {column} of {member} {row if numbers is None else numbers[row]} is NaN; "
            "have a failed evaluation return the worst value instead, such as inf to minimise"
        )
    return matrix
