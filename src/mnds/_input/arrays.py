"""Row-wise tables: arrays, tensors and sequences of rows, as arrays that have lost nothing."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input.exact import EXACT_INTEGERS
from mnds._types import Floats, Table


def plain_rows(table: Table) -> Floats | None:
    """Quickly, if it is rows of floats and small integers."""
    if type(table) is tuple:
        table = list(table)
    if type(table) is not list or not table:
        return None
    first = table[0]
    if not (isinstance(first, (list, tuple)) or (type(first) is np.ndarray and first.ndim == 1)):
        return None
    if not 0 < len(table) * len(first) < 1 << 27:  # its size is checked elsewhere
        return None
    matrix = np.empty((len(table), len(first)))
    return matrix if kernel.read_rows(table, matrix) else None


def _from_tensor(tensor: Any, name: str) -> Any:
    if tensor.device.type != "cpu":
        raise TypeError(f"{name} is on the device {tensor.device}; pass {name}.cpu()")
    tensor = tensor.detach().to_dense().resolve_conj().resolve_neg()
    narrow = tensor.is_floating_point() and tensor.element_size() < 4
    return (tensor.float() if narrow else tensor).numpy()


def _is_sequence(table: Table) -> bool:
    kind = type(table)
    if hasattr(kind, "__array__") or isinstance(table, str | bytes | Mapping | memoryview):
        return False
    return hasattr(kind, "__len__") and hasattr(kind, "__getitem__")


def as_array(table: Table, name: str) -> NDArray[Any]:
    """A plain, masked or record array of at least one dimension."""
    if _is_sequence(table):
        return _from_rows(table, name)
    array = _from_array_like(table, name)
    if array.ndim == 0:
        mend = "an array, a list of rows or a data frame"
        if isinstance(table, Mapping):
            mend = f"a data frame of its columns, or list({name}.values()) if it holds rows"
        elif hasattr(table, "collect"):
            mend = f"{name}.collect()"
        raise TypeError(f"{name} cannot be of type {type(table).__name__}; pass {mend}")
    return array


def _from_array_like(table: Table, name: str) -> NDArray[Any]:
    if isinstance(table, np.ma.MaskedArray):
        return table
    array = np.asarray(_from_tensor(table, name) if hasattr(type(table), "detach") else table)
    if array.dtype.kind == "V" and not array.dtype.names and np.can_cast(array.dtype, np.float64):
        return array.astype(np.float64)  # bfloat16 and its kin
    return array


def scalar(value: Any, name: str) -> Any:
    """What a 0-D array, a tensor or an Arrow scalar holds; anything else as it is."""
    if hasattr(value, "as_py"):
        return value.as_py()
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        array = _from_array_like(value, name)
        return array[()] if array.ndim == 0 else value
    return value


def _ragged(name: str) -> ValueError:
    return ValueError(f"{name} is ragged; pass rows that all have the same length")


def _from_rows(table: Table, name: str) -> NDArray[Any]:
    rows: Sequence[Any] = table if isinstance(table, list | tuple) else list(table)
    kinds = set(map(type, rows))
    if any(hasattr(kind, "iloc") for kind in kinds):
        rows = _in_one_order(rows, name)
    if not any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
        try:
            array = np.asarray(rows)
        except (ValueError, TypeError, RuntimeError, OverflowError):
            pass  # it is ragged, or holds tensors; the cells will tell
        else:
            # NumPy rounds integers beside floats, and makes text or times of numbers beside them.
            large = array.dtype.kind == "f" and (np.abs(array) >= np.float64(EXACT_INTEGERS)).any()
            if array.ndim > 2 or (array.dtype.kind in "biufcV" and not large):
                return array
    return _cells(rows, name)


def _in_one_order(rows: Sequence[Any], name: str) -> Sequence[Any]:
    """Rows that are Series, each with its labels in the order of the first's."""
    first = next(row.index for row in rows if hasattr(row, "iloc"))
    ordered = []
    for i, row in enumerate(rows):
        if hasattr(row, "iloc") and not row.index.equals(first):
            if not (row.index.is_unique and first.is_unique and set(row.index) == set(first)):
                raise ValueError(
                    f"row {i} of {name} has other labels than the first; give all the same, "
                    "or pass each row's .to_numpy() to go by position"
                )
            row = row.reindex(first)
        ordered.append(row)
    return ordered


def _cells(rows: Sequence[Any], name: str) -> NDArray[Any]:
    """An object array of the values as they were given."""
    listed = []
    for row in rows:
        if hasattr(row, "__array__") and not isinstance(row, np.generic):
            array = _from_array_like(row, name)
            row = list(array) if array.ndim else array[()]
        listed.append(row)
    widths = {
        len(row) if _is_sequence(row) and type(row) is not np.void else None for row in listed
    }
    if len(widths) > 1:
        raise _ragged(name)
    if (width := widths.pop()) is None:
        return np.fromiter(listed, object, len(listed))
    cells = np.fromiter((cell for row in listed for cell in row), object, len(listed) * width)
    return cells.reshape(len(listed), width)
