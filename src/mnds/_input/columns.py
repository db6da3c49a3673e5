"""One column of any library, as numbers that compare as its values do."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._input.arrays import scalar
from mnds._input.exact import python_number
from mnds._input.frames import Frame
from mnds._input.times import time_number
from mnds._types import Mask

NUMBERS, CATEGORIES = "numbers", "ordered categories"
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


def _call(column: Any, *methods: str) -> Any:
    """Call whichever of these its library has."""
    return getattr(column, next(name for name in methods if hasattr(column, name)))()


def _category_codes(column: Any, place: str) -> Any:
    """Places in the declared order, if the column has one."""
    dtype = column.dtype if hasattr(column, "dtype") else column.type
    if type(dtype).__name__ == "Enum":
        return column.to_physical()
    if not getattr(dtype, "ordered", False):
        return None
    if hasattr(dtype, "categories"):
        return getattr(column, "cat", column).codes
    chunks = [chunk for chunk in getattr(column, "chunks", [column]) if len(chunk)]
    if not all(chunk.dictionary.equals(chunks[0].dictionary) for chunk in chunks):
        raise TypeError(f"{place} has parts with different ordered categories; give all the same")
    return np.concatenate([np.empty(0, np.int64), *(chunk.indices for chunk in chunks)])


def raw_column(column: Any, place: str, declared_order: bool = True) -> Column:
    """Without its missing values, which would make floats of its integers."""
    if isinstance(column, np.ma.MaskedArray):
        present = ~np.ma.getmaskarray(column)
        return Column(np.asarray(column)[present], present)
    if isinstance(column, np.ndarray) or not any(hasattr(column, m) for m in ("isna", "is_null")):
        return Column(np.asarray(column), slice(None))
    if hasattr(getattr(column, "dtype", None), "pyarrow_dtype"):
        column = getattr(column, "array", column).__arrow_array__()
    present = ~np.asarray(_call(column, "isna", "is_null"), bool)
    if not present.all():
        column = _call(column, "dropna", "drop_nulls", "drop_null")
    if declared_order and (codes := _category_codes(column, place)) is not None:
        return Column(np.asarray(codes), present, CATEGORIES)
    dtype = type(getattr(column, "dtype", None)).__name__
    if dtype == "Time":  # polars would drop its nanoseconds
        return Column(np.asarray(column.to_physical()), present, "times of day")
    if dtype in ("Decimal", "Int128", "UInt128"):  # which NumPy lacks
        return Column(np.fromiter(column.to_list(), object), present)
    return Column(np.asarray(column), present)


def _rows_of(column: Column) -> NDArray[np.intp]:
    if isinstance(column.present, slice):
        return np.arange(len(column.values))
    return np.flatnonzero(column.present)


def _from_objects(column: Column, name: str, j: int) -> Column:
    numbers: list[Any] = []
    kinds: dict[str, Any] = {}
    for i, value in enumerate(column.values):
        kind, number = NUMBERS, python_number(value)
        if number is None and (number := python_number(value := scalar(value, name))) is None:
            if (time := time_number(value)) is None:
                cause = _TEXT if isinstance(value, str | bytes) else "no real number; replace it"
                row = _rows_of(column)[i]
                raise TypeError(
                    f"{name} holds {value!r} at row {row}, column {j}, which is {cause}"
                )
            kind, number = time
        if not (isinstance(number, float) and math.isnan(number)):
            kinds[kind] = None
        numbers.append(number)
    if len(kinds) > 1:
        raise TypeError(f"column {j} of {name} mixes {' and '.join(kinds)}; convert it to one")
    return Column(np.array(numbers, dtype=object), column.present, next(iter(kinds), NUMBERS))


def _from_times(column: Column, rows: int) -> Column:
    values, known = column.values, ~np.isnat(column.values)
    present = np.zeros(rows, bool)
    present[_rows_of(column)[known]] = True
    kind = "dates" if values.dtype.kind == "M" else "durations"
    return Column(values[known].astype(np.int64), present, kind)


def columns(
    table: Frame | NDArray[Any], name: str, declared_order: bool = True
) -> Iterator[Column]:
    """Each in a dtype of its own that holds real numbers."""
    for j, source in enumerate(table.columns if isinstance(table, Frame) else table.T):
        column = raw_column(source, place := f"column {j} of {name}", declared_order)
        kind = column.values.dtype.kind
        if column.values.ndim != 1:
            raise TypeError(f"{place} holds several values a row; pass one column for each")
        if kind in "biuf":
            yield column
        elif kind == "O":
            yield _from_objects(column, name, j)
        elif kind in "mM":
            yield _from_times(column, table.shape[0])
        else:
            raise TypeError(f"{place} holds {_NOT_REAL.get(kind, _TEXT)}")
