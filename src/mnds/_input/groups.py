"""Group labels of any kind, as integers that are equal where the labels are."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input.arrays import scalar
from mnds._input.columns import EVERY_ROW, arrow_within, present_values
from mnds._input.exact import python_number
from mnds._input.labels import by_row
from mnds._input.recognise import recognise
from mnds._input.rows import Rows
from mnds._input.source import Contents, Source, columns_of
from mnds._types import Indices, Mask, TableLike


class _MissingLabelError(Exception):
    """Its one argument is the row."""


def group_codes(groups: TableLike, table: Source, rows: int) -> Indices:
    """Return a private array with a code for each row of `table`."""
    if isinstance(groups, str):
        raise TypeError(
            f"groups cannot be a name; pass the column itself, as in frame[{groups!r}], "
            "and leave it out of F"
        )
    source = recognise(groups, "groups")
    cells = _label_cells(source)
    if len(cells.shape) not in (1, 2) or cells.shape[0] != rows or 0 in cells.shape[1:]:
        raise ValueError(
            f"groups has shape {cells.shape} but F has {rows} rows; "
            "pass one label, or one row of labels, for each"
        )
    try:
        codes = [_codes_of(column) for column in columns_of(cells)]
    except _MissingLabelError as error:
        owner = table if source.labels() is None else source
        raise ValueError(
            f"groups has no value at {owner.row_name(error.args[0])}; fill it in, or remove the row"
        ) from None
    return by_row(combined(codes), source, table)


def group_labels(groups: TableLike, table: Source, rows: Indices) -> list[tuple[Any, ...]]:
    """Return the labels of some rows of `table`, given groups that have been checked."""
    source = recognise(groups, "groups")
    cells = _label_cells(source)
    places = by_row(np.arange(cells.shape[0]), source, table)[rows]
    columns = [np.asarray(column)[places] for column in columns_of(cells)]
    return list(zip(*columns, strict=True))


def combined(codes: list[Indices]) -> Indices:
    """Return codes that are equal where all of the given ones are."""
    if len(codes) == 1:
        return codes[0]
    return kernel.codes_of_records(np.stack(codes, axis=1).view(np.uint8))


def _label_cells(source: Source) -> Contents:
    """Return a list's labels as they are: NumPy would make "1" of 1."""
    if not isinstance(source, Rows):
        return source.cells()
    labels = np.fromiter(source.given, object, len(source.given))
    if len(labels) and isinstance(labels[0], list):
        return np.fromiter(map(_as_tuple, labels), object, len(labels))
    return labels


def _as_tuple(label: Any) -> Any:
    return tuple(label) if isinstance(label, list) else label


def _refuse_missing(missing: Mask) -> None:
    if missing.any():
        raise _MissingLabelError(int(missing.argmax()))


def _codes_of(column: Any) -> Indices:
    """Return the codes of one column of labels."""
    codes = _library_codes(arrow_within(column))
    if codes is not None:
        return codes
    labels, present, *_ = present_values(column, declared_order=False)
    if present is not EVERY_ROW:
        _refuse_missing(~np.asarray(present))
    kind = labels.dtype.kind
    if labels.ndim != 1:
        raise TypeError("groups holds several values in one cell; pass one column for each")
    if kind in "biu" and labels.itemsize <= np.dtype(np.intp).itemsize:
        return labels.astype(np.intp)
    if kind in "fmM":
        _refuse_missing(np.isnan(labels))
        return np.unique(labels, return_inverse=True)[1].astype(np.intp)
    if kind in "SU" and labels.itemsize and len(labels):
        characters = np.array(labels).view(np.uint8)
        return kernel.codes_of_records(characters.reshape(len(labels), -1))
    return _codes_of_objects(labels)


def _library_codes(column: Any) -> Indices | None:
    """Return the codes of categories or text by the column's own library, or else None."""
    dtype = getattr(column, "dtype", None)
    library = type(column).__module__.partition(".")[0]
    if library == "polars" and type(dtype).__name__ in ("String", "Categorical", "Enum"):
        _refuse_missing(np.asarray(column.is_null()))
        if type(dtype).__name__ == "String":
            column = column.cast(sys.modules[library].Categorical)
        return np.asarray(column.to_physical()).astype(np.intp)
    if library == "pyarrow":
        return _arrow_codes(column)
    if hasattr(dtype, "categories"):
        codes = np.asarray(getattr(column, "cat", column).codes)
    elif getattr(dtype, "storage", None) == "pyarrow":
        codes = getattr(column, "array", column).factorize()[0]
    else:
        return None
    _refuse_missing(codes < 0)
    return codes.astype(np.intp)


def _arrow_codes(column: Any) -> Indices | None:
    if str(column.type) in ("string", "large_string"):
        column = column.dictionary_encode()
    if not hasattr(column.type, "index_type"):
        return None
    if hasattr(column, "chunks"):
        column = column.combine_chunks()
    _refuse_missing(np.asarray(column.is_null()))
    # A dictionary may list a label twice, or list a missing one that no row uses.
    listed = column.dictionary.to_pylist()
    indices = np.asarray(column.indices)
    missing = np.array([_is_missing(label) for label in listed], bool)
    if missing.any():
        _refuse_missing(missing[indices])
    return kernel.codes_of_objects(listed)[0].take(indices)


def _codes_of_objects(labels: NDArray[Any]) -> Indices:
    listed = labels.tolist()
    try:
        codes, distinct = kernel.codes_of_objects(listed)
        is_plain = not any(map(_holds_array, distinct))  # a tensor hashes by its identity
    except TypeError:
        is_plain = False
    if not is_plain:
        try:
            codes, distinct = kernel.codes_of_objects(list(map(_plain_label, listed)))
        except TypeError as error:
            raise TypeError(
                f"groups holds an {error}; pass integers, strings or categories"
            ) from None
    for code, label in enumerate(distinct):
        if type(label) is not str and _is_missing(label):
            _refuse_missing(codes == code)
    return codes


def _holds_array(label: Any) -> bool:
    if isinstance(label, tuple):
        return any(map(_holds_array, label))
    return hasattr(label, "__array__") or hasattr(label, "as_py")


def _plain_label(label: Any) -> Any:
    """Return the label with each 0-D array or tensor in it replaced by its value."""
    if isinstance(label, tuple):
        return tuple(map(_plain_label, label))
    label = scalar(label, "groups")
    if label is np.ma.masked:
        return None
    if isinstance(label, np.ndarray | np.void):
        return _plain_label(tuple(label.tolist()))
    return label


def _is_missing(label: Any) -> bool:
    """Whether a label is missing, or has a part that does not equal itself."""
    if isinstance(label, tuple | frozenset):
        return any(part is not None and _is_missing(part) for part in label)
    if isinstance(label, np.generic | complex):
        return bool(label != label)
    number = python_number(label)
    return bool(number != number)
