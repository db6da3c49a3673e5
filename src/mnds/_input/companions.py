"""Tables that go with F: violations, ranks, groups and reference directions."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input import exact
from mnds._input.arrays import as_array, scalar
from mnds._input.columns import NUMBERS, Column, columns, raw_column
from mnds._input.frames import Frame, column_names, unwrapped
from mnds._input.labels import by_column, by_row
from mnds._input.matrices import as_table, quantities
from mnds._types import Floats, Indices, Table

_FLOAT64 = np.dtype(np.float64)


def _is_series(source: Table) -> bool:
    """Whether it is one column of a library that has missing values of its own."""
    nullable = hasattr(type(source), "isna") or hasattr(type(source), "is_null")
    return nullable and getattr(source, "ndim", 1) == 1


def violations(violation: Table, table: Table, matrix: Floats) -> Floats | None:
    """Constraint values whose sums, in float64, are in the order of the true sums."""
    if violation is None:
        return None
    parts: Any = violation if type(violation) is np.ndarray else unwrapped(violation)
    if type(parts) is not np.ndarray or parts.dtype.names:
        parts = (
            Frame([0], [parts], len(parts)) if _is_series(parts) else as_table(parts, "violation")
        )
    if len(shape := parts.shape) not in (1, 2) or shape[0] != len(matrix):
        raise ValueError(
            f"violation has shape {shape} but F has {len(matrix)} rows; "
            f"pass shape ({len(matrix)},), or ({len(matrix)}, C) for C constraints"
        )
    if parts is violation and parts.dtype is _FLOAT64:
        return np.asarray(parts)
    if type(parts) is np.ndarray and exact.fits_float64(parts):
        values = parts.astype(np.float64, copy=False)
    else:
        values = _from_columns(parts[:, None] if len(shape) == 1 else parts)
    return by_row(values, violation, table, "violation")


def _from_columns(parts: Frame | NDArray[Any]) -> Floats:
    read = list(columns(parts, "violation", declared_order=False))
    values = np.full(parts.shape, np.nan, order="F")
    for j, (numbers, present, kind) in enumerate(read):
        if kind != NUMBERS:
            raise TypeError(f"column {j} of violation holds {kind}; convert them to numbers")
        values[present, j] = exact.nearest_floats(numbers)
    if all(exact.fits_float64(column.values) for column in read):
        return values
    known = ~np.isnan(values)
    values[known] = 0
    values[:, 0] += _exact_totals(read, len(values))
    return values


def _exact_totals(read: list[Column], rows: int) -> Floats:
    """Dense ranks of the totals, 0 being feasible, for values that float64 would round."""
    totals = np.zeros(rows, object)
    for numbers, present, _ in read:
        totals[present] = list(map(_add_positive_part, totals[present], numbers))
    return np.unique(np.append(totals, 0), return_inverse=True)[1][:-1].astype(np.float64)


def _add_positive_part(total: Fraction | float, value: Any) -> Fraction | float:
    number = exact.python_number(value)
    if math.inf in (total, number):
        return math.inf
    return total + Fraction(number) if number > 0 else total


def _vector(source: Table, table: Table, rows: int, name: str) -> NDArray[Any]:
    """One value for each row, none of them masked or null."""
    column = unwrapped(source)
    column = column if _is_series(column) else as_array(column, name)
    if (shape := getattr(column, "shape", (len(column),))) != (rows,):
        raise ValueError(f"{name} has shape {shape} but F has {rows} rows; pass one for each row")
    values, present, _ = raw_column(column, name, declared_order=name == "groups")
    if len(values) < rows:
        raise _missing(name, int(np.asarray(present).argmin()))
    return by_row(values, source, table, name)


def _missing(name: str, row: int) -> ValueError:
    return ValueError(f"{name} has no value at row {row}; fill it in, or remove the row")


def front_numbers(ranks: Table, table: Table, rows: int) -> NDArray[Any]:
    usual = type(ranks) is np.ndarray and ranks.shape == (rows,) and ranks.dtype.kind in "iu"
    labels: NDArray[Any] = ranks if usual else _vector(ranks, table, rows, "ranks")
    if rows and labels.dtype.kind not in "iu":
        raise TypeError(f"ranks must be integers, as mnds.rank returns, not {labels.dtype}")
    if rows and labels.min() < 0:
        raise ValueError(f"ranks must be at least 0, but row {labels.argmin()} has {labels.min()}")
    return labels


def dense_ranks(ranks: Table, table: Table, rows: int) -> Indices:
    """A private array of numbers below `rows`. Without ranks, all rows are one front."""
    if ranks is None:
        return np.zeros(rows, np.intp)
    labels = front_numbers(ranks, table, rows).astype(np.int64)
    if rows and labels.view(np.uint64).max() >= rows:
        labels = np.unique(labels, return_inverse=True)[1]
    return labels.astype(np.intp, copy=False)


def group_numbers(groups: Table, table: Table, matrix: Floats) -> Indices | None:
    """A private array that is equal where the labels are."""
    if groups is None:
        return None
    if isinstance(groups, list | tuple):  # NumPy would make "1" of 1, and rows of tuples
        groups = np.fromiter(groups, object, len(groups))
    labels = _vector(groups, table, len(matrix), "groups")
    if labels.dtype.kind in "biu" and labels.itemsize <= np.dtype(np.intp).itemsize:
        return labels.astype(np.intp)
    if labels.dtype.kind in "fmM":
        if (missing := np.isnan(labels)).any():
            raise _missing("groups", int(missing.argmax()))
        return np.unique(labels, return_inverse=True)[1].astype(np.intp)
    listed = labels.tolist()
    if any(hasattr(kind, "__array__") for kind in set(map(type, listed))):
        listed = [scalar(label, "groups") for label in listed]  # a tensor hashes by identity
    try:
        number_of = {label: number for number, label in enumerate(dict.fromkeys(listed))}
    except TypeError as error:
        raise TypeError(f"groups holds an {error}; pass integers, strings or categories") from None
    numbers = np.fromiter(map(number_of.__getitem__, listed), np.intp, len(listed))
    for label, number in number_of.items():
        if type(label) is not str and (value := exact.python_number(label)) != value:
            raise _missing("groups", int((numbers == number).argmax()))
    return numbers


def reference_directions(directions: Table, table: Table, objectives: int) -> Floats:
    """A private, packed copy."""
    given = quantities(directions, "directions", "a direction")
    if not len(given) or objectives not in (0, given.shape[1]):
        raise ValueError(
            f"directions has shape {given.shape} but F has {objectives} objectives; "
            f"pass shape (R, {objectives}), with R at least 1"
        )
    copy = np.array(by_column(given, directions, column_names(table), "directions"), order="C")
    if not (sound := ((copy >= 0) & (copy < np.inf)).all(axis=1) & copy.any(axis=1)).all():
        raise ValueError(
            f"row {sound.argmin()} of directions is {copy[sound.argmin()].tolist()}; pass weights "
            "that are finite, at least 0 and not all 0, for maximised objectives too"
        )
    return copy
