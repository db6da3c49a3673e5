"""F with its violations and groups, and the place of a missing value among them."""

import numpy as np

from mnds._errors import MissingValueError
from mnds._input.batches import Batch, Convert, for_each_row, read_batch
from mnds._input.groups import combined, group_codes
from mnds._input.recognise import UNLABELLED, recognise
from mnds._input.source import Source
from mnds._input.violations import violations
from mnds._types import Floats, Indices, TableLike

#: F, its violations, and a number for each row's group or else the rows of each population.
Problem = tuple[Batch, Floats | None, Indices | int | None]


def read_problem(
    F: TableLike, violation: TableLike, groups: TableLike, convert: Convert
) -> Problem:
    """Return the arguments as the kernel reads them. F has shape (..., N, M)."""
    batch = read_batch(F, convert)
    if violation is not None:
        violation = for_each_row(violation, "violation", batch, violations)
    if groups is not None:
        groups = for_each_row(groups, "groups", batch, group_codes)
    if len(batch.shape) == 1:
        return batch, violation, groups
    rows = batch.shape[-1]
    if groups is None:
        return batch, violation, rows
    populations = np.arange(len(batch.matrix)) // max(rows, 1)
    return batch, violation, combined([populations, groups])


def with_names(error: MissingValueError, table: Source, violation: TableLike = None) -> ValueError:
    """Return the kernel's error, with the labels and names that the caller knows."""
    owner = table if error.argument == "F" else recognise(violation, "violation")
    place = f"{table.row_name(error.row)}, {owner.column_name(error.column)}"
    return error.reworded(error.argument, place)


def with_names_in_batch(error: MissingValueError, batch: Batch, violation: TableLike) -> ValueError:
    """Return the kernel's error, which counts the rows of a whole batch, for one population."""
    if len(batch.shape) == 1:
        return with_names(error, batch.table, violation)
    *population, row = map(int, np.unravel_index(error.row, batch.shape))
    owner = batch.table if error.argument == "F" else UNLABELLED
    for place in population:
        batch = batch.member(place)
    where = f"{batch.table.row_name(row)}, {owner.column_name(error.column)}"
    return error.reworded(f"{error.argument}{population}", where)
