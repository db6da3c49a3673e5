"""Constraint values, as floats whose sums are in the order of the true sums."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input import exact
from mnds._input.columns import Column, real_columns
from mnds._input.labels import by_row
from mnds._input.matrices import fill_column
from mnds._input.recognise import recognise
from mnds._input.source import Contents, Source
from mnds._input.stored import NUMBERS
from mnds._types import Floats, Mask, TableLike

_FLOAT64 = np.dtype(np.float64)


def violations(violation: TableLike, table: Source, rows: int) -> Floats:
    """Return the values as a vector or a matrix, in the order of the rows of `table`."""
    is_float64 = type(violation) is np.ndarray and violation.dtype is _FLOAT64
    if is_float64 and 0 < violation.ndim < 3 and len(violation) == rows:
        return violation  # type: ignore[no-any-return]
    if isinstance(violation, str):
        raise TypeError(
            f"violation cannot be a name; pass the column itself, as in frame[{violation!r}]"
        )
    source = recognise(violation, "violation")
    cells = source.cells()
    if len(cells.shape) not in (1, 2) or cells.shape[0] != rows:
        raise ValueError(
            f"violation has shape {cells.shape} but F has {rows} rows; "
            f"pass shape ({rows},), or ({rows}, C) for C constraints"
        )
    if type(cells) is np.ndarray and exact.fits_float64(cells):
        values = cells.astype(np.float64, copy=False)
    else:
        values = _from_columns(source, cells)
    return by_row(values, source, table)


def _from_columns(source: Source, cells: Contents) -> Floats:
    columns = list(real_columns(source, cells, declared_order=False))
    values = np.empty((cells.shape[0], len(columns)), order="F")
    for number, column in enumerate(columns):
        if column.kind != NUMBERS:
            raise TypeError(
                f"{source.column_name(number)} of violation holds {column.kind}; "
                "convert them to numbers"
            )
        fill_column(values[:, number], column, exact.nearest_floats(column.values))
    if len(columns) == 1 and not exact.fits_float64(columns[0].values):
        fill_column(values[:, 0], columns[0], _order_about_zero(columns[0].values))
    elif len(columns) > 1 and not all(map(_holds_floats, columns)):
        values[~np.isnan(values)] = 0
        values += _order_of_totals(columns, len(values))[:, None]
    return values


def _holds_floats(column: Column) -> bool:
    return exact.fits_float64(column.values) and not column.decimals


def _order_about_zero(values: NDArray[Any]) -> Floats:
    """Return whole numbers with the order and the signs of the values."""
    with_zero = np.append(values, np.zeros(1, values.dtype))
    order = exact.dense_order(with_zero, exact.nearest_floats(with_zero))
    return order[:-1] - float(order[-1])


def _order_of_totals(columns: list[Column], rows: int) -> Floats:
    """Return 0, 1, 2, ... in the order of the exact totals, 0 being feasible."""
    totals = np.zeros(rows, object)
    for column in columns:
        so_far = totals[column.present]
        totals[column.present] = list(map(_add_positive_part, so_far, column.true_values()))
    order = np.unique(np.append(totals, 0), return_inverse=True)[1]
    return order[:-1].astype(np.float64)


def _add_positive_part(total: Fraction | float, value: Any) -> Fraction | float:
    number = exact.python_number(value)
    if math.inf in (total, number):
        return math.inf
    if number > 0:
        return total + Fraction(number)
    return total


def feasible_rows(violation: TableLike, table: Source, rows: int) -> Mask:
    """Return which rows break no constraint. A NaN is an error, unless its row breaks another."""
    amounts = np.column_stack([violations(violation, table, rows)])
    is_broken = (amounts > 0).any(axis=1)
    unknown = np.isnan(amounts).any(axis=1) & ~is_broken
    if unknown.any():
        raise ValueError(
            f"violation has a NaN or missing value at {table.row_name(int(unknown.argmax()))}; "
            "pass True or a number above 0 for a failed run"
        )
    return np.asarray(~is_broken)
