"""Times, decimals and wide integers of a data-frame library, as the integers that it stores.

NumPy has no dtype for these, and would make a Python object of every cell.
"""

import sys
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

NUMBERS = "numbers"


class Stored(NamedTuple):
    """Integers, what they stand for, and how many of their digits are decimals."""

    integers: NDArray[Any]
    kind: str = NUMBERS
    decimals: int = 0


def stored_integers(column: Any) -> Stored | None:
    """Return the integers of a column with no missing value, or None if it is of another type."""
    if hasattr(type(column), "to_physical"):
        return _of_polars(column)
    if hasattr(type(column), "type"):
        return _of_arrow(column)
    return _of_pandas(column)


def _of_pandas(column: Any) -> Stored | None:
    values = getattr(column, "array", column)
    if getattr(values, "tz", None) is not None:
        return Stored(values.asi8, "dates with a time zone")
    if type(values).__name__ == "PeriodArray":
        return Stored(values.asi8, f"periods of {values.freqstr}")
    return None


def _of_polars(column: Any) -> Stored | None:
    dtype = type(column.dtype).__name__
    if dtype == "Time":
        return Stored(np.asarray(column.to_physical()), "times of day")
    if dtype not in ("Decimal", "Int128", "UInt128"):
        return None
    integers = column.to_physical()
    if type(integers.dtype).__name__ == "Decimal":  # an old polars does not give its integers
        return Stored(np.fromiter(column.to_list(), object))
    decimals = getattr(column.dtype, "scale", 0)
    narrow = integers.cast(int, strict=False)
    if narrow.null_count():
        return Stored(np.fromiter(integers.to_list(), object), NUMBERS, decimals)
    return Stored(np.asarray(narrow), NUMBERS, decimals)


def _of_arrow(column: Any) -> Stored | None:
    dtype = str(column.type)
    if dtype.startswith(("time32", "time64")):
        return Stored(np.asarray(column.cast(f"int{column.type.bit_width}")), "times of day")
    if not dtype.startswith("decimal") or not len(column):
        return None
    if column.type.scale < 0 or sys.byteorder != "little":
        return None
    if hasattr(column, "chunks"):
        column = column.combine_chunks()
    return Stored(_integers_of_decimals(column), NUMBERS, column.type.scale)


def _integers_of_decimals(array: Any) -> NDArray[Any]:
    """Read Arrow's buffer, in which each is a signed integer of 4, 8, 16 or 32 bytes."""
    width = array.type.byte_width
    start = array.offset * width
    data = memoryview(array.buffers()[1])[start : start + len(array) * width]
    words = np.frombuffer(data, f"i{min(width, 8)}").reshape(len(array), -1)
    lowest = words[:, :1]
    if (words[:, 1:] == lowest >> 63).all():  # the other words only repeat the sign
        return lowest[:, 0]
    cells = (data[place : place + width] for place in range(0, len(data), width))
    return np.fromiter((int.from_bytes(cell, "little", signed=True) for cell in cells), object)
