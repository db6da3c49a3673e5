"""Check a table's shape, and convert its cells to a float64 matrix with NaN for missing ones."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input import exact
from mnds._input.columns import EVERY_ROW, Column, real_columns
from mnds._input.source import Contents, Frame, Source
from mnds._input.stored import NUMBERS
from mnds._limits import check_size
from mnds._types import Floats

#: Makes floats of a column that float64 would round.
_Rescue = Callable[[Column, Floats], Floats]


def in_order(source: Source, cells: Contents | None = None) -> Floats:
    """Return a matrix that compares exactly as the table does."""
    return _matrices(source, cells, [_order])[0]


def values_and_order(source: Source) -> list[Floats]:
    """Return the values as float64, and a matrix that compares exactly as they do."""
    return _matrices(source, None, [_values, _order])


def measures(source: Source) -> list[Floats]:
    """Return a matrix with the table's gaps, and one that compares exactly as it does."""
    return _matrices(source, None, [_gaps, _order])


def _order(column: Column, nearest: Floats) -> Floats:
    if exact.fits_float64(column.values):
        return nearest
    return exact.dense_order(column.values, nearest)


def _values(column: Column, nearest: Floats) -> Floats:
    return nearest / float(10**column.decimals)


def _gaps(column: Column, nearest: Floats) -> Floats:
    return _values(column, exact.without_offset(column.values, nearest))


def quantities(source: Source, user: str, cells: Contents | None = None) -> Floats:
    """Return the values themselves, for a `user` that computes with them or keeps them."""
    cells = _checked(source, source.cells() if cells is None else cells)
    if type(cells) is np.ndarray and exact.fits_float64(cells):
        return cells.astype(np.float64, copy=False)
    matrix = np.empty(cells.shape, order="F")
    if not len(matrix):
        return matrix
    for number, column in enumerate(real_columns(source, cells)):
        if column.kind != NUMBERS:
            raise TypeError(
                f"{source.column_name(number)} of {source.name} holds {column.kind}, "
                f"but {user} needs plain numbers; convert them"
            )
        values = column.true_values()
        nearest = exact.nearest_floats(values)
        rounded = exact.rounded(values, nearest)
        if len(rounded):
            raise ValueError(
                f"{source.column_name(number)} of {source.name} holds {values[rounded[0]]}, "
                f"which float64 cannot hold, and {user} works in float64; "
                "subtract an offset, or round it with float()"
            )
        fill_column(matrix[:, number], column, nearest)
    return matrix


def fill_column(target: Floats, column: Column, values: NDArray[Any]) -> None:
    """Write `values` to the rows in which the column has one, and NaN to the others."""
    if column.present is not EVERY_ROW:
        target[:] = np.nan
    target[column.present] = values


def _matrices(source: Source, cells: Contents | None, rescues: list[_Rescue]) -> list[Floats]:
    """Return a matrix for each rescue. They are one array unless some column needs rescuing."""
    if cells is None:
        cells = source.cells()
    usual = kernel.usual_matrix(cells)
    if usual is not None:
        return [usual] * len(rescues)
    cells = _checked(source, cells)
    if not cells.shape[0]:
        return [np.empty(cells.shape)] * len(rescues)
    if type(cells) is np.ndarray and exact.fits_float64(cells):
        return [cells.astype(np.float64, copy=False)] * len(rescues)

    matrix = np.empty(cells.shape, order="F")
    rounded = []
    for number, column in enumerate(real_columns(source, cells)):
        if exact.fits_float64(column.values) and not column.decimals:
            fill_column(matrix[:, number], column, column.values)
            continue
        nearest = exact.nearest_floats(column.values)
        fill_column(matrix[:, number], column, nearest)
        is_inexact = column.decimals or column.values.dtype == object
        if is_inexact or len(exact.rounded(column.values, nearest)):
            rounded.append((number, column, nearest))
    if not rounded:
        return [matrix] * len(rescues)

    matrices = [matrix] + [matrix.copy(order="F") for _ in rescues[1:]]
    for number, column, nearest in rounded:
        for target, rescue in zip(matrices, rescues, strict=True):
            target[column.present, number] = rescue(column, nearest)
    return matrices


def _checked(source: Source, cells: Contents) -> Contents:
    """Return the cells, once they are known to be N by M and to fit in memory."""
    if cells.shape == (0,):
        return np.empty((0, 0))
    if len(cells.shape) != 2:
        raise ValueError(
            f"{source.name} must be 2-D, N rows by M objectives, but has shape {cells.shape}; "
            f"{_mend_for_shape(source, cells)}"
        )
    rows, objectives = cells.shape
    if rows and not objectives:
        raise ValueError(
            f"{source.name} has no columns; pass N rows by M objectives, with M at least 1"
        )
    check_size(rows, objectives)
    return cells


def _mend_for_shape(source: Source, cells: Contents) -> str:
    name = source.name
    if len(cells.shape) > 2:
        return f"pass a 2-D array, such as {name}[0]"
    vector = np.asarray(cells.columns[0]) if isinstance(cells, Frame) else cells
    if isinstance(vector[0], dict) or np.ndim(vector[0]):
        lister = "to_pylist" if hasattr(source.given, "to_pylist") else "to_list"
        if hasattr(source.given, lister):
            return f"each of its values is a row, so pass {name}.{lister}()"
        return f"each of its values is a row, so pass list({name})"
    if hasattr(source.given, "to_frame"):
        return f"pass {name}.to_frame() for one objective, or [list({name})] for one row"
    if not hasattr(source.given, "reshape"):
        name = f"np.asarray({name})"
    return f"pass {name}.reshape(-1, 1) for one objective, or {name}.reshape(1, -1) for one row"
