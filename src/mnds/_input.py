"""Check the caller's table and give the kernel a float64 matrix in exactly the same order."""

from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from mnds import _exact
from mnds._limits import check_size
from mnds._types import Floats, Mask, Table

_ARRAY, _FLOAT64 = np.ndarray, np.dtype(np.float64)
_SURELY_FITS = 1 << 20
_KINDS = {
    "c": "complex numbers, which have no order; pass their real parts or magnitudes",
    "M": "dates; convert them to numbers first",
    "m": "durations; convert them to numbers first",
    "V": "records; pass one numeric column for each field",
}


class Column(NamedTuple):
    """The real numbers that a column holds, and the rows that hold them."""

    numbers: NDArray[Any]
    present: Mask | slice


def matrices(table: Table) -> tuple[Floats, Floats]:
    """Return a matrix that compares exactly as `table` does, and its values as float64.

    Missing values are NaN. The two differ only where float64 cannot hold the values.
    """
    usual = type(table) is _ARRAY and table.dtype is _FLOAT64 and table.ndim == 2
    if usual and 0 < table.size < _SURELY_FITS:
        return table, table
    table = as_table(table, "F")
    rows, objectives = checked_shape(table)
    if rows and type(table) is np.ndarray and _exact.fits_float64(table):
        values = table.astype(np.float64, copy=False)
        return values, values
    ordered = values = np.full((rows, objectives), np.nan, order="F")
    for j, (numbers, present) in enumerate(columns(table, "F") if rows else ()):
        nearest = _exact.nearest_floats(numbers)
        in_order = _exact.ordered_floats(numbers, nearest)
        if in_order is not nearest and ordered is values:
            ordered = values.copy(order="F")
        values[present, j] = nearest
        ordered[present, j] = in_order
    return ordered, values


def checked_shape(table: Table) -> tuple[int, int]:
    shape = table.shape
    if len(shape) != 2:
        if shape == (0,):
            return 0, 0
        mend = "pass a 2-D array or a list of equally long rows"
        if len(shape) == 1 and table.dtype.kind != "O":
            mend = "pass F.reshape(-1, 1) for one objective, or F.reshape(1, -1) for one row"
        if len(shape) == 1 and table.dtype.kind == "V":
            mend = "pass one numeric column for each field of the records"
        raise ValueError(f"F must be 2-D, N rows by M objectives, but has shape {shape}; {mend}")
    rows, objectives = shape
    if rows and not objectives:
        raise ValueError("F has no columns; pass N rows by M objectives, with M at least 1")
    check_size(rows, objectives)
    return rows, objectives


def as_table(table: Table, name: str) -> Table:
    """An array, masked array or frame that has lost nothing of `table`."""
    if hasattr(table, "get_columns") or isinstance(table, np.ma.MaskedArray):
        return table
    if hasattr(table, "iloc") and table.ndim == 2:
        dtypes = set(table.dtypes)
        if len(dtypes) == 1 and isinstance(dtypes.pop(), np.dtype):
            return table.to_numpy()
        return table
    if isinstance(table, np.ndarray):
        return np.asarray(table)
    listed = isinstance(table, list | tuple)
    if listed and any(issubclass(kind, np.ma.MaskedArray) for kind in set(map(type, table))):
        table = [row.tolist() if isinstance(row, np.ndarray) else row for row in table]
    try:
        array = np.asarray(table)
    except ValueError as error:
        raise ValueError(f"{name} is ragged; pass rows that all have the same length") from error
    if array.ndim == 0:
        raise TypeError(
            f"{name} must be an array, a list of rows or a data frame, not {type(table).__name__}"
        )
    if listed and array.dtype.kind == "f" and (np.abs(array) >= np.float64(2**53)).any():
        return np.array(table, dtype=object)  # NumPy may have rounded integers beside floats
    return array


def columns(table: Table, name: str) -> Iterator[Column]:
    """The columns of what `as_table` returned, each in its own dtype."""
    for j, (values, present) in enumerate(_raw_columns(table)):
        if values.dtype.kind in "biuf":
            yield Column(values, present)
        elif values.dtype == object:
            numbers = [_exact.python_number(value) for value in values]
            for i in (i for i, number in enumerate(numbers) if number is None):
                row = np.arange(table.shape[0])[present][i]
                raise TypeError(
                    f"{name} holds {values[i]!r} at row {row}, column {j}; pass real numbers only"
                )
            yield Column(np.array(numbers, dtype=object), present)
        else:
            cause = _KINDS.get(values.dtype.kind, "text; convert it to real numbers first")
            raise TypeError(f"column {j} of {name} holds {cause}")


def _raw_columns(table: Table) -> Iterator[Column]:
    if isinstance(table, np.ma.MaskedArray):
        for values, masked in zip(np.asarray(table).T, np.ma.getmaskarray(table).T, strict=True):
            yield Column(values[~masked], ~masked)
    elif isinstance(table, np.ndarray):
        for values in table.T:
            yield Column(values, slice(None))
    elif hasattr(table, "iloc"):  # pandas
        for _, series in table.items():
            yield Column(series.dropna().to_numpy(), series.notna().to_numpy())
    else:  # polars, some of whose types NumPy lacks
        for series in table.get_columns():
            present = series.drop_nulls()
            plain = str(series.dtype).endswith(("8", "16", "32", "64", "Boolean"))
            if plain and not str(series.dtype).endswith("128"):
                values = present.to_numpy()
            else:
                values = np.fromiter(present.to_list(), object)
            yield Column(values, series.is_not_null().to_numpy())


def refuse_nan(matrix: Floats, name: str, *, has_policy: bool) -> NoReturn:
    row, column = np.unravel_index(np.isnan(matrix).argmax(), matrix.shape)
    mend = "remove or replace such rows"
    if has_policy:
        mend += ', or pass nan_policy="worst" to rank them last'
    raise ValueError(
        f"{name} has a NaN or missing value at row {row}, column {column}; {mend}"
    ) from None
