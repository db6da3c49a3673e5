"""F with its violations and groups, for one population or for a batch of them."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mnds._input.arrays import LabelledArray, as_array
from mnds._input.groups import combined, group_numbers
from mnds._input.labels import by_column, reordering
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.rows import Rows, is_sequence
from mnds._input.source import Cells, Source
from mnds._input.violations import violations
from mnds._types import Floats, Indices, Table

#: Converts the cells of one table to a matrix.
Convert = Callable[[Source, Cells], Floats]


class Problem(NamedTuple):
    """What the kernel reads. The populations of a batch lie one after another."""

    matrix: Floats
    violation: Floats | None
    groups: Indices | None
    shape: tuple[int, ...]  # of the answer: (..., N)
    table: Source  # for the names of the objectives

    def batch_groups(self) -> Indices | int | None:
        """Return a number for each row, or the rows of each population if that is enough."""
        rows = self.shape[-1]
        if self.groups is None:
            return rows
        populations = np.arange(len(self.matrix)) // max(rows, 1)
        return combined([populations, self.groups])

    def refuse_nan(self) -> None:
        """Raise an error that names the first NaN by its index in the batch, if there is one."""
        for name, values in (("violation", self.violation), ("F", self.matrix)):
            if values is None:
                continue
            places = np.argwhere(np.isnan(values).reshape(*self.shape, -1))
            if not len(places):
                continue
            index = places[0].tolist()
            population = ", ".join(map(str, index[:-2]))
            raise ValueError(
                f"{name}[{population}] has a NaN or missing value at row {index[-2]}, column "
                f'{index[-1]}; replace it, or pass nan_policy="worst" to rank such rows last'
            ) from None


def read_problem(F: Table, violation: Table, groups: Table, convert: Convert) -> Problem:
    """Return the arguments as the kernel reads them. F has shape (..., N, M)."""
    table = recognise(F, "F")
    if isinstance(table, Rows) and _holds_tables(table.given):
        return _listed_batch(table, violation, groups, convert)
    cells = table.cells()
    if len(cells.shape) > 2:
        return _array_batch(table, cells, violation, groups, convert)
    matrix = convert(table, cells)
    rows = len(matrix)
    if violation is not None:
        violation = violations(violation, table, rows)
    if groups is not None:
        groups = group_numbers(groups, table, rows)
    return Problem(matrix, violation, groups, (rows,), table)


def _holds_tables(members: Any) -> bool:
    """Whether the first member of a sequence is a table, rather than a row."""
    first: Any = next(iter(members), None)
    if not is_sequence(type(first)):
        return len(getattr(first, "shape", ())) >= 2 or _has_records(first)
    cell = next(iter(first), None)
    if isinstance(cell, (float, int)):
        return False
    return is_sequence(type(cell)) or len(getattr(cell, "shape", ())) >= 1


def _has_records(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.names is not None


def _array_batch(
    table: Source, cells: Any, violation: Table, groups: Table, convert: Convert
) -> Problem:
    shape = cells.shape[:-1]
    rows = math.prod(shape)
    matrix = convert(table, cells.reshape(rows, cells.shape[-1]))
    if violation is not None:
        violation = violations(_flat(violation, "violation", table, shape), UNLABELLED, rows)
    if groups is not None:
        groups = group_numbers(_flat(groups, "groups", table, shape), UNLABELLED, rows)
    return Problem(matrix, violation, groups, shape, table)


def _flat(companion: Table, name: str, table: Source, shape: tuple[int, ...]) -> Any:
    """Return an argument of shape (..., N) or (..., N, C) with one row for each of F's."""
    source = recognise(companion, name)
    if isinstance(source, Rows):
        array = np.array(source.given, object)  # each value stays as it is
    elif isinstance(source, LabelledArray) and isinstance(table, LabelledArray):
        array = _by_coordinates(source, table)
    else:
        array = as_array(source.given, name)
    if array.shape[: len(shape)] != shape or array.ndim > len(shape) + 1:
        raise _misfit(name, array.shape, shape)
    return array.reshape(math.prod(shape), *array.shape[len(shape) :])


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


def _misfit(name: str, found: tuple[int, ...], shape: tuple[int, ...]) -> ValueError:
    return ValueError(
        f"{name} has shape {found} but F is a batch of shape {shape} by M; "
        f"pass shape {shape}, with one more axis for several columns"
    )


def _listed_batch(table: Source, violation: Table, groups: Table, convert: Convert) -> Problem:
    """Read each population by itself, so that each keeps its own types and labels."""
    count = len(table.given)
    violation_parts = _members(violation, "violation", count)
    group_parts = _members(groups, "groups", count)
    members = [
        read_problem(population, violation_parts[place], group_parts[place], convert)
        for place, population in enumerate(table.given)
    ]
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
    if violation is not None:
        violation = np.concatenate([each.violation for each in members])
    if groups is not None:
        groups = np.concatenate([each.groups for each in members])
    return Problem(np.concatenate(matrices), violation, groups, (count, *first.shape), first.table)


def _members(companion: Table, name: str, count: int) -> list[Any]:
    """Return the part of an argument that goes with each of `count` populations."""
    if companion is None:
        return [None] * count
    source = recognise(companion, name)
    parts = (
        source.given if isinstance(source, Rows) else np.atleast_1d(as_array(source.given, name))
    )
    if len(parts) != count or any(part is None for part in parts):
        raise ValueError(f"{name} must have a part for each of the {count} populations of F")
    return list(parts)
