"""Check the caller's table and give the kernel a float64 matrix in exactly the same order."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input import exact
from mnds._input.arrays import as_array, plain_rows
from mnds._input.columns import NUMBERS, columns
from mnds._input.frames import Frame, as_frame, plain_frame, unwrapped
from mnds._limits import check_size
from mnds._types import Floats, Table


def as_table(table: Table, name: str) -> Frame | NDArray[Any]:
    """An array, or columns, that have lost nothing of `table`."""
    table = unwrapped(table)
    if (array := plain_frame(table)) is not None:
        return array
    if (frame := as_frame(table)) is not None:
        return frame
    array = as_array(table, name)
    return as_frame(array) or array


def _checked_table(table: Table, name: str) -> Frame | NDArray[Any]:
    read = as_table(table, name) if (plain := plain_rows(table)) is None else plain
    if len(read.shape) != 2:
        if read.shape == (0,):
            return np.empty((0, 0))
        mend = "pass a 2-D array or a list of equally long rows"
        if hasattr(table, "to_frame"):
            mend = f"pass {name}.to_frame() for one objective, or [{name}.to_list()] for one row"
        elif len(read.shape) == 1 and np.isscalar(read[0]):
            array = name if hasattr(table, "reshape") else f"np.asarray({name})"
            mend = f"pass {array}.reshape(-1, 1) for one objective, or .reshape(1, -1) for one row"
        elif len(read.shape) == 1 and isinstance(read[0], dict):
            mend = "make a data frame of these dictionaries"
        raise ValueError(
            f"{name} must be 2-D, N rows by M objectives, but has shape {read.shape}; {mend}"
        )
    rows, objectives = read.shape
    if rows and not objectives:
        raise ValueError(f"{name} has no columns; pass N rows by M objectives, with M at least 1")
    check_size(rows, objectives)
    return read


def matrices(table: Table) -> tuple[Floats, Floats]:
    """Return a matrix that compares exactly as `table` does, and its values as float64.

    Missing values are NaN. The two differ only where float64 cannot hold the values.
    """
    if kernel.is_usual(table):
        return table, table
    table = _checked_table(table, "F")
    if table.shape[0] and type(table) is np.ndarray and exact.fits_float64(table):
        values = table.astype(np.float64, copy=False)
        return values, values
    ordered = values = np.full(table.shape, np.nan, order="F")
    for j, (numbers, present, _) in enumerate(columns(table, "F") if len(values) else ()):
        nearest = exact.nearest_floats(numbers)
        in_order = exact.ordered_floats(numbers, nearest)
        if in_order is not nearest and ordered is values:
            ordered = values.copy(order="F")
        values[present, j] = nearest
        ordered[present, j] = in_order
    return ordered, values


def quantities(table: Table, name: str, user: str) -> Floats:
    """The values themselves, for a `user` that computes with them or keeps them."""
    table = _checked_table(table, name)
    if type(table) is np.ndarray and exact.fits_float64(table):
        return table.astype(np.float64, copy=False)
    values = np.full(table.shape, np.nan, order="F")
    for j, (numbers, present, kind) in enumerate(columns(table, name) if len(values) else ()):
        if kind != NUMBERS:
            raise TypeError(
                f"column {j} of {name} holds {kind}, but {user} needs plain numbers; convert them"
            )
        values[present, j] = nearest = exact.nearest_floats(numbers)
        if len(rounded := exact.rounded(numbers, nearest)):
            raise ValueError(
                f"column {j} of {name} holds {numbers[rounded[0]]}, which float64 cannot hold, "
                f"and {user} works in float64; subtract an offset, or round it with float()"
            )
    return values
