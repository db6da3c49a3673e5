"""Sources that are sequences of rows."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input.arrays import as_array, has_dimensions, index_of, is_array, with_fields_as_columns
from mnds._input.exact import EXACT_INTEGERS
from mnds._input.source import Contents, Source


class Rows(Source):
    """A list, tuple or other sequence. Its first row may give the columns names."""

    def cells(self) -> Contents:
        plain = kernel.plain_rows(self.given)
        if plain is not None:
            return plain
        rows = list(self.given)
        kinds = set(map(type, rows))
        if len(kinds) > 1 and hasattr(rows[0], "_fields"):
            rows = [_by_fields(row, rows[0]._fields) for row in rows]
        if any(hasattr(kind, "iloc") or has_dimensions(kind) for kind in kinds):
            rows = _in_one_order(rows, self.name)
        if not any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
            array = _converted_by_numpy(rows)
            if array is not None:
                return with_fields_as_columns(array)
        return _objects(rows, self.name)

    def names(self) -> list[Any] | None:
        if not isinstance(self.given, list | tuple) or not self.given:
            return None
        first = self.given[0]
        if isinstance(first, np.void):
            names = first.dtype.names
        elif isinstance(first, tuple):
            names = getattr(first, "_fields", None)
        else:
            names = index_of(first)
        return None if names is None else list(names)


def mixed_rows(name: str) -> TypeError:
    return TypeError(f"{name} mixes dicts with rows of another kind; make every row a dict")


def is_sequence(kind: type) -> bool:
    """Whether the type holds items by position, and is neither text nor an array."""
    if kind is list or kind is tuple:
        return True
    if is_array(kind) or issubclass(kind, str | bytes | Mapping | memoryview):
        return False
    return hasattr(kind, "__len__") and hasattr(kind, "__getitem__")


def _converted_by_numpy(rows: list[Any]) -> NDArray[Any] | None:
    """Return NumPy's array of the rows, or None if making it may have changed a value."""
    try:
        array = np.asarray(rows)
    except (ValueError, TypeError, RuntimeError, OverflowError):
        return None  # the rows are ragged, or hold tensors
    if array.ndim > 2:  # only its shape is used: a batch is read one population at a time
        return array
    if array.dtype.kind not in "biufcV":  # numbers beside text or times were made the same
        return None
    if array.dtype.kind == "f" and (np.abs(array) >= np.float64(EXACT_INTEGERS)).any():
        return None  # integers beside floats were rounded
    return array


def _by_fields(row: Any, fields: tuple[str, ...]) -> Any:
    """Return a named tuple that has these fields in their order, and any other row as it is."""
    if isinstance(row, tuple) and set(getattr(row, "_fields", ())) == set(fields):
        return [getattr(row, field) for field in fields]
    return row


def _in_one_order(rows: list[Any], name: str) -> list[Any]:
    """Return the rows, each that has labels in the order of the first that has."""
    first = None
    ordered = []
    for number, row in enumerate(rows):
        labels = index_of(row) if getattr(row, "ndim", 0) == 1 else None
        if first is None:
            first = labels
        elif labels is not None and not labels.equals(first):
            if not (labels.is_unique and first.is_unique and set(labels) == set(first)):
                raise ValueError(
                    f"row {number} of {name} has other labels than the first; give all the same, "
                    f"or pass [row.to_numpy() for row in {name}] to go by position"
                )
            row = row.loc[list(first)]
        ordered.append(row)
    return ordered


def _objects(rows: Sequence[Any], name: str) -> NDArray[Any]:
    """Return an object array of the values as they were given."""
    listed = [_unpacked(row, name) for row in rows]
    widths = set(map(_width, listed))
    if len(widths) > 1 and any(isinstance(row, Mapping) for row in listed):
        raise mixed_rows(name)
    if len(widths) > 1:
        raise ValueError(f"{name} is ragged; pass rows that all have the same length")
    width = widths.pop()
    if width is None:
        return np.fromiter(listed, object, len(listed))
    cells = np.fromiter((cell for row in listed for cell in row), object, len(listed) * width)
    return cells.reshape(len(listed), width)


def _unpacked(row: Any, name: str) -> Any:
    """Return an array's values as a list, or its one value if it has no dimensions."""
    if not is_array(type(row)) or isinstance(row, np.generic):
        return row
    array = as_array(row, name)
    return list(array) if array.ndim else array[()]


def _width(row: Any) -> int | None:
    """Return the length of a row, or None if it is a single value."""
    return len(row) if is_sequence(type(row)) else None
