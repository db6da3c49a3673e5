"""Turn a column of any real numbers into float64 without changing their order."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._types import Floats

#: float64 holds every integer up to this size.
EXACT_INTEGERS = 2**53
#: Values this many times their range lose half of its digits when they are rounded.
_ABSORBING = 2**26


def fits_float64(array: NDArray[Any]) -> bool:
    """Whether a cast is sure to lose nothing."""
    kind = array.dtype.kind
    size = array.dtype.itemsize
    if kind in "iu" and size > 4 and array.size:
        return int(array.min()) >= -EXACT_INTEGERS and int(array.max()) <= EXACT_INTEGERS
    return kind in "biuf" and size <= 8


def python_number(value: object) -> Any:
    """Return a number that Python compares exactly; NaN if it is missing, None if no number."""
    if isinstance(value, np.longdouble):
        return Fraction(*value.as_integer_ratio()) if np.isfinite(value) else float(value)
    if isinstance(value, np.generic):
        return value.item() if np.can_cast(value.dtype, np.float64) else None
    if isinstance(value, Decimal):
        return math.nan if value.is_nan() else value
    if isinstance(value, numbers.Real):
        return value
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return math.nan
    return None


def _nearest(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def nearest_floats(column: NDArray[Any]) -> Floats:
    """Return the float64 nearest to each number, which may be the column itself."""
    try:
        with np.errstate(all="ignore"):
            return column.astype(np.float64, copy=False)
    except OverflowError:  # of a Python integer or fraction
        return np.array([_nearest(number) for number in column], np.float64)


def rounded(column: NDArray[Any], nearest: Floats) -> NDArray[np.intp]:
    """Return the places of the numbers that differ from their nearest floats."""
    if fits_float64(column):
        return np.empty(0, np.intp)
    if column.dtype.kind in "iu":  # the largest may round up, out of their type
        outside = nearest >= float(np.iinfo(column.dtype).max)
        return np.flatnonzero(np.where(outside, 0, nearest).astype(column.dtype) != column)
    return np.flatnonzero((column != nearest) & ~np.isnan(nearest))


def dense_order(column: NDArray[Any], nearest: Floats) -> Floats:
    """Return 0, 1, 2, ... in the order of the numbers, and NaN where they are missing."""
    present = ~np.isnan(nearest)
    ordered = nearest.copy()
    ordered[present] = _places_in_order(column[present], nearest[present])
    return ordered


def _places_in_order(values: NDArray[Any], nearest: Floats) -> NDArray[np.intp]:
    if values.dtype == object:  # slow to sort, and their floats will do unless two have merged
        _, firsts, places = np.unique(nearest, return_index=True, return_inverse=True)
        if (values[firsts[places]] == values).all():
            return places
    return np.unique(values, return_inverse=True)[1]


def without_offset(column: NDArray[Any], nearest: Floats) -> Floats:
    """Return floats with the same gaps as the numbers, where `nearest` has lost those.

    Nanosecond timestamps, say, differ only in digits that float64 drops.
    """
    finite = np.isfinite(nearest)
    if not finite.any():
        return nearest
    low = float(nearest[finite].min())
    high = float(nearest[finite].max())
    if (high - low) * _ABSORBING > abs(low):
        return nearest
    exact = column[finite]
    if exact.dtype == object:
        exact = np.array([Fraction(number) for number in exact], object)
    shifted = nearest.copy()
    shifted[finite] = nearest_floats(exact - exact.min())
    return shifted
