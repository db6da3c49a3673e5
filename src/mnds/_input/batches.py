"""F as one population or as a batch, and the arguments that have a value for each of its rows."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mnds._dispatch import kernel
from mnds._input.arrays import LabelledArray, as_array
from mnds._input.frames import fields_of
from mnds._input.labels import by_column, reordering
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.rows import Rows, is_sequence
from mnds._input.source import Contents, Names, Source
from mnds._types import Floats, TableLike

#: Converts the cells of one table to a matrix.
Convert = Callable[[Source, Contents], Floats]
#: Reads an argument that goes with one table of so many rows.
Read = Callable[[TableLike, Source, int], NDArray[Any]]


class Batch(NamedTuple):
    """F, with the rows of its populations one after another. It may be just one population."""

    matrix: Floats
    shape: tuple[int, ...]  # of the answer: (..., N)
    table: Source  # for the names of the objectives
    members: Sequence["Batch"] = ()  # if they were read one by one

    def member(self, place: int) -> "Batch":
        """Return what is known of `F[place]`: its shape, and any labels."""
        if self.members:
            return self.members[place]
        return Batch(self.matrix[:0], self.shape[1:], UNLABELLED)


def read_batch(F: TableLike, convert: Convert) -> Batch:
    """Return F, which has shape (..., N, M), as one matrix."""
    table = recognise(F, "F")
    if isinstance(table, Rows) and _holds_tables(table.given):
        return _listed_batch(list(table.given), convert)
    cells = table.cells()
    if len(cells.shape) > 2:
        return _array_batch(table, cells, convert)
    matrix = convert(table, cells)
    return Batch(matrix, (len(matrix),), table)


def _holds_tables(members: Any) -> bool:
    """Whether the first member of a sequence is a table, rather than a row."""
    first: Any = next(iter(members), None)
    if not is_sequence(type(first)):
        return len(getattr(first, "shape", ())) >= 2 or _has_records(first)
    cell = next(iter(first), None)
    if isinstance(cell, (float, int)):
        return False
    if isinstance(cell, Mapping) or is_sequence(type(cell)):
        return True
    return len(getattr(cell, "shape", ())) >= 1


def _has_records(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 1 and value.dtype.names is not None
    return fields_of(value) is not None


def _array_batch(table: Source, cells: Any, convert: Convert) -> Batch:
    shape = cells.shape[:-1]
    rows = cells.reshape(math.prod(shape), cells.shape[-1])
    unlabelled = Names(table.names(), "F") if isinstance(table, LabelledArray) else UNLABELLED
    return Batch(convert(unlabelled, rows), shape, table)


def _listed_batch(populations: list[Any], convert: Convert) -> Batch:
    array = _stacked(populations)
    if array is None:
        batch = _joined_batch([read_batch(population, convert) for population in populations])
    else:
        batch = _array_batch(UNLABELLED, array, convert)
    if batch.shape[0] > 1 and batch.shape[1:] == (1,):
        raise ValueError(
            "F is a list of tables of one row each; to compare the rows, join them with "
            "np.vstack(F), or for a batch in which each is alone, pass np.stack(F)"
        )
    return batch


def _joined_batch(members: list[Batch]) -> Batch:
    """Join populations that were read by themselves, each with its own types and labels."""
    first = members[0]
    if any(
        each.shape != first.shape or each.matrix.shape != first.matrix.shape for each in members
    ):
        raise ValueError(
            "the populations of F differ in shape; stack their rows into one table, "
            "and pass groups to tell them apart"
        )
    names = first.table.names()
    matrices = [by_column(each.matrix, each.table, names) for each in members]
    shape = (len(members), *first.shape)
    return Batch(np.concatenate(matrices), shape, Names(names, "F"), members)


def _stacked(parts: list[Any]) -> NDArray[Any] | None:
    """Return the parts as one array, or None if that might lose a value, a mask or a label."""
    kinds = set(map(type, parts))
    if kinds not in ({np.ndarray}, {np.ma.MaskedArray}):
        return kernel.plain_rows(parts)
    forms = {(part.dtype, part.shape) for part in parts}
    if len(forms) > 1 or parts[0].dtype.kind not in "biufSU":
        return kernel.plain_rows(parts)
    values = np.array(parts)
    if kinds == {np.ndarray}:
        return values
    return np.ma.MaskedArray(values, np.array([np.ma.getmaskarray(part) for part in parts]))


def for_each_row(argument: TableLike, name: str, batch: Batch, read: Read) -> NDArray[Any]:
    """Return an argument of shape (..., N) or (..., N, C), read, with a row for each of F's."""
    shape = batch.shape
    if len(shape) == 1:
        return read(argument, batch.table, shape[0])
    source = recognise(argument, name)
    if isinstance(source, LabelledArray) and isinstance(batch.table, LabelledArray):
        array = _by_coordinates(source, batch.table)
    elif isinstance(source, Rows):
        array = _stacked(list(source.given))
    else:
        array = as_array(source.given, name)
    if array is None or (array.dtype == object and array.ndim == 1):
        return _part_by_part(list(source.given), name, batch, read)
    if array.shape[: len(shape)] != shape or array.ndim > len(shape) + 1:
        raise ValueError(
            f"{name} has shape {array.shape} but F is a batch of shape {shape} by M; "
            f"pass shape {shape}, with one more axis for several columns"
        )
    rows = math.prod(shape)
    return read(array.reshape(rows, *array.shape[len(shape) :]), UNLABELLED, rows)


def _part_by_part(parts: list[Any], name: str, batch: Batch, read: Read) -> NDArray[Any]:
    count = batch.shape[0]
    if len(parts) != count or not all(hasattr(part, "__len__") for part in parts):
        raise ValueError(
            f"{name} must have a part for each of the {count} populations of F; "
            f"pass shape {batch.shape}, with one more axis for several columns"
        )
    if not parts:
        return read(np.empty(0), UNLABELLED, 0)
    arrays = [
        for_each_row(part, name, batch.member(place), read) for place, part in enumerate(parts)
    ]
    if len({array.shape for array in arrays}) > 1:
        arrays = _equally_wide(arrays)
    return np.concatenate(arrays)


def _equally_wide(violations: list[Floats]) -> list[Floats]:
    """Return vectors and matrices as matrices of one width. A column of zeros breaks nothing."""
    matrices = [np.column_stack([part]) for part in violations]
    width = max(matrix.shape[1] for matrix in matrices)
    return [np.pad(matrix, [(0, 0), (0, width - matrix.shape[1])]) for matrix in matrices]


def _by_coordinates(source: Source, table: Source) -> Any:
    """Return an xarray's values with its dimensions and coordinates in the order of F's."""
    array = source.given
    dimensions = table.given.dims[:-1]
    if set(dimensions) <= set(array.dims):
        array = array.transpose(*dimensions, ...)
    values = np.asarray(array)
    for axis, (own, wanted) in enumerate(zip(array.dims, dimensions, strict=False)):
        labels = array.indexes.get(own)
        order = reordering(labels, table.given.indexes.get(wanted), source.name, "rows of F")
        if order is not None:
            values = values.take(order, axis=axis)
    return values
