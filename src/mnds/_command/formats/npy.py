"""A .npy file: a matrix, or a vector of records."""

import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._command import UserError
from mnds._command.formats.others import reading_as
from mnds._command.limits import check_shape
from mnds._command.options import Options
from mnds._command.table import Column, Table


def read_npy(data: bytes, _: Options) -> Table:
    with reading_as("a .npy array"):
        stored = np.load(io.BytesIO(data), allow_pickle=False)
    names = list(stored.dtype.names or ())
    arrays = [stored[name] for name in names]
    if not names and stored.ndim == 2:
        check_shape(len(stored), stored.shape[1], len(data))
        arrays = list(stored.T)
    if not arrays or any(array.ndim != 1 for array in arrays):
        raise UserError(f"the array has shape {stored.shape}; save N rows by M objectives")
    check_shape(len(stored), len(arrays), len(data))
    lines = range(1, len(stored) + 1)
    return Table(list(map(array_column, arrays)), names, [names] * bool(names), lines, decimal=".")


def array_column(array: NDArray[Any]) -> Column:
    """Return the column of a vector, which may be masked."""
    values, is_masked = np.ma.getdata(array), np.ma.getmaskarray(array)

    def texts(start: int, stop: int) -> list[str]:
        with reading_as("an array"):
            some = values[start:stop]
            # Python's floats are quicker, but would lengthen the digits of a float32.
            cells = list(map(str, some.tolist() if some.dtype in (np.float64, np.int64) else some))
        for row in np.flatnonzero(is_masked[start:stop]).tolist():
            cells[row] = ""
        return cells

    kind = array.dtype.kind
    has_type = kind in "biufU" and (kind == "U" or array.itemsize <= 8)
    numbers = array if kind in "iuf" else None
    return Column(len(array), texts, numbers, array.tolist if has_type else None)
