"""One column of any library, as numbers that compare as its values do."""

import datetime as dt
import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input.arrays import scalar
from mnds._input.arrow_views import without_views
from mnds._input.exact import python_number
from mnds._input.source import Contents, Source, columns_of
from mnds._input.stored import NUMBERS, stored_integers
from mnds._input.times import time_number
from mnds._types import Mask

CATEGORIES = "ordered categories"
EVERY_ROW = slice(None)
_TEXT = "text; convert it to real numbers, make it an ordered category, or leave it out"
_NOT_REAL = {
    "c": "complex numbers, which have no order; pass their real parts or magnitudes",
    "V": "records; pass one column for each field",
}


class Column(NamedTuple):
    """The values that a column holds, the rows that hold them, and what they stand for."""

    values: NDArray[Any]
    present: Mask | slice
    kind: str = NUMBERS
    decimals: int = 0  # the values are integers, to be divided by 10 this many times

    def rows(self) -> NDArray[np.intp]:
        """Return the row of each value."""
        if isinstance(self.present, slice):
            return np.arange(len(self.values))
        return np.flatnonzero(self.present)

    def true_values(self) -> NDArray[Any]:
        """Return the values with their decimal point in its place, which is slow if it moves."""
        if not self.decimals:
            return self.values
        exponent = f"e-{self.decimals}"
        return np.array([Decimal(f"{whole}{exponent}") for whole in self.values.tolist()], object)


class _ColumnError(TypeError):
    """Its message lacks only the name of the column."""


def real_columns(source: Source, cells: Contents, declared_order: bool = True) -> Iterator[Column]:
    """Yield each column of the source's cells in a dtype of its own that holds real numbers."""
    for number, given in enumerate(columns_of(cells)):
        try:
            yield _as_real(present_values(given, declared_order), source, number, cells.shape[0])
        except _ColumnError as error:
            raise TypeError(f"{source.column_name(number)} of {source.name} {error}") from None


def _as_real(column: Column, source: Source, number: int, rows: int) -> Column:
    kind = column.values.dtype.kind
    if column.values.ndim != 1:
        raise _ColumnError("holds several values in each row; pass one column for each")
    if kind in "biuf":
        return column
    if kind in "mM":
        return _from_times(column, rows)
    if kind != "O":
        raise _ColumnError(f"holds {_NOT_REAL.get(kind, _TEXT)}")
    return _from_like_objects(column) or _from_any_objects(column, source, number)


def present_values(column: Any, declared_order: bool = True) -> Column:
    """Return a column without its missing values, which would make floats of its integers."""
    if isinstance(column, np.ma.MaskedArray):
        present = ~np.ma.getmaskarray(column)
        return Column(np.asarray(column)[present], present)
    dtype = getattr(column, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind in "biuf":  # only NaN can be missing
        return Column(np.asarray(column), EVERY_ROW)
    if not hasattr(column, "isna") and not hasattr(column, "is_null"):
        return Column(np.asarray(column), EVERY_ROW)
    return _from_nullable(arrow_within(column), declared_order)


def arrow_within(column: Any) -> Any:
    """Return the Arrow column that a pandas one wraps, and any other column as it is."""
    if hasattr(getattr(column, "dtype", None), "pyarrow_dtype"):
        return getattr(column, "array", column).__arrow_array__()
    return column


def _from_nullable(column: Any, declared_order: bool) -> Column:
    if hasattr(type(column), "type") and "_view" in str(column.type):
        column = column.cast(without_views(column.type))
    present: Mask | slice = EVERY_ROW
    missing = np.asarray(_call(column, "isna", "is_null"), bool)
    if missing.any():
        present = ~missing
        column = _call(column, "dropna", "drop_nulls", "drop_null")
    codes = _category_codes(column) if declared_order else None
    if codes is not None:
        return Column(np.asarray(codes), present, CATEGORIES)
    column = _decoded(column)
    stored = stored_integers(column)
    if stored is not None:
        return Column(stored.integers, present, stored.kind, stored.decimals)
    return Column(np.asarray(column), present)


def _decoded(column: Any) -> Any:
    """Return a pandas or Arrow column of categories in the dtype of their values."""
    if hasattr(type(column), "type"):
        is_encoded = hasattr(column.type, "index_type")
        return column.cast(column.type.value_type) if is_encoded else column
    if hasattr(getattr(column, "dtype", None), "ordered"):
        return column.astype(column.dtype.categories.dtype)
    return column


def _call(column: Any, *methods: str) -> Any:
    """Call whichever of these methods the column's library has."""
    method = next(name for name in methods if hasattr(column, name))
    return getattr(column, method)()


def _category_codes(column: Any) -> Any:
    """Return each value's place in the declared order, or None if the column has no order."""
    dtype = column.dtype if hasattr(column, "dtype") else column.type
    if type(dtype).__name__ == "Enum":
        return column.to_physical()
    if not getattr(dtype, "ordered", False):
        return None
    if hasattr(dtype, "categories"):
        return getattr(column, "cat", column).codes
    chunks = [chunk for chunk in getattr(column, "chunks", [column]) if len(chunk)]
    if not all(chunk.dictionary.equals(chunks[0].dictionary) for chunk in chunks):
        raise _ColumnError("has parts with different ordered categories; give all parts the same")
    return np.concatenate([np.empty(0, np.int64), *(chunk.indices for chunk in chunks)])


def _kind_and_number(value: Any, name: str) -> tuple[str, Any] | None:
    """Return what a cell stands for and its exact number, or None if it has none."""
    number = python_number(value)
    if number is None:
        value = scalar(value, name)
        number = python_number(value)
    if number is None:
        return time_number(value)
    return NUMBERS, number


def _from_like_objects(column: Column) -> Column | None:
    """Return a column of the usual Python objects, or None if each cell needs a look."""
    listed = column.values.tolist()
    floats = kernel.plain_rows([listed])
    if floats is not None:
        return column._replace(values=floats[0])
    types = set(map(type, listed))
    if types == {int} or (types == {Decimal} and not any(map(Decimal.is_nan, listed))):
        return column
    if types == {dt.date}:
        days = np.fromiter(map(dt.date.toordinal, listed), np.int64, len(listed))
        return Column(days, column.present, "dates")
    return None


def _from_any_objects(column: Column, source: Source, column_number: int) -> Column:
    name = source.name
    numbers: list[Any] = []
    kinds: list[str] = []
    for place, value in enumerate(column.values):
        reading = _kind_and_number(value, name)
        if reading is None:
            value = scalar(value, name)
            cause = _TEXT if isinstance(value, str | bytes) else "no real number; replace it"
            where = f"{source.row_name(column.rows()[place])}, {source.column_name(column_number)}"
            raise TypeError(f"{name} holds {value!r} at {where}, which is {cause}")
        kind, number = reading
        is_missing = isinstance(number, float) and math.isnan(number)
        if kind not in kinds and not is_missing:
            kinds.append(kind)
        numbers.append(number)
    if len(kinds) > 1:
        mixed = " and ".join(kinds)
        raise _ColumnError(f"mixes {mixed}; convert it all to one of those")
    return Column(np.array(numbers, dtype=object), column.present, kinds[0] if kinds else NUMBERS)


def _from_times(column: Column, rows: int) -> Column:
    known = ~np.isnat(column.values)
    present = np.zeros(rows, bool)
    present[column.rows()[known]] = True
    kind = "dates" if column.values.dtype.kind == "M" else "durations"
    return Column(column.values[known].astype(np.int64), present, kind)
