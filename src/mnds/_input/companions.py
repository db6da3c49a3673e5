"""Other tables that go with F: ranks, chosen rows and reference directions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds._input.columns import present_values
from mnds._input.labels import by_column, by_row
from mnds._input.matrices import quantities
from mnds._input.recognise import recognise
from mnds._input.source import Source, columns_of
from mnds._input.stored import NUMBERS
from mnds._types import Floats, Indices, Mask, Selection, TableLike


def front_numbers(ranks: TableLike, table: Source, rows: int) -> NDArray[Any]:
    """Return the ranks as integers from 0 up, in the order of the rows of `table`."""
    parts = ranks if isinstance(ranks, list | tuple) else []
    if any(isinstance(each, list | np.ndarray) and np.size(each) > 1 for each in parts):
        raise ValueError(
            "ranks is a list of fronts, as mnds.fronts returns; pass one rank for each row, "
            "as mnds.rank(F) returns"
        )
    if type(ranks) is not np.ndarray or ranks.shape != (rows,):
        ranks = _vector(recognise(ranks, "ranks"), table, rows)
    if rows and ranks.dtype.kind not in "iu":
        raise TypeError(f"ranks must be integers, as mnds.rank returns, not {ranks.dtype}")
    if rows and ranks.min() < 0:
        raise ValueError(f"ranks must be at least 0, but row {ranks.argmin()} has {ranks.min()}")
    return np.asarray(ranks)


def _vector(source: Source, table: Source, rows: int) -> NDArray[Any]:
    cells = source.cells()
    if cells.shape not in ((rows,), (rows, 1)):
        raise ValueError(
            f"{source.name} has shape {cells.shape} but F has {rows} rows; pass one for each row"
        )
    column = present_values(columns_of(cells)[0], declared_order=False)
    if column.kind != NUMBERS:
        raise TypeError(f"ranks must be integers, as mnds.rank returns, not {column.kind}")
    if len(column.values) < rows:
        row = source.row_name(int(np.asarray(column.present).argmin()))
        raise ValueError(f"{source.name} has no value at {row}; fill it in, or remove the row")
    return by_row(column.true_values(), source, table)


def dense_ranks(ranks: TableLike, table: Source, rows: int) -> Indices:
    """Return a private array of numbers below `rows`. Without ranks, all rows are one front."""
    if ranks is None:
        return np.zeros(rows, np.intp)
    labels = front_numbers(ranks, table, rows).astype(np.int64)
    if rows and labels.view(np.uint64).max() >= rows:
        labels = np.unique(labels, return_inverse=True)[1]
    return labels.astype(np.intp, copy=False)


def chosen_rows(chosen: TableLike, table: Source, rows: int) -> Mask:
    """Return a mask of the rows that are given by their positions, a mask or a `Selection`."""
    given = np.atleast_1d(chosen.indices if isinstance(chosen, Selection) else chosen)
    if given.dtype == bool and given.shape == (rows,):
        return by_row(given, recognise(chosen, "chosen"), table)
    are_positions = given.ndim == 1 and given.dtype.kind in "iu"
    if given.size and not (are_positions and given.min() >= 0 and given.max() < rows):
        raise ValueError(
            f"chosen must hold positions from 0 to {rows - 1}, as pick and select return, "
            f"or be a mask of {rows} bools"
        )
    return np.isin(np.arange(rows), given)


def reference_directions(directions: TableLike, table: Source, objectives: int) -> Floats:
    """Return a private, packed copy of the directions."""
    source = recognise(directions, "directions")
    given = quantities(source, "a direction")
    if not len(given):
        raise ValueError("directions has no rows; pass at least one, or leave it out")
    if objectives not in (0, given.shape[1]):
        raise ValueError(
            f"directions has shape {given.shape} but F has {objectives} objectives; "
            f"pass shape (R, {objectives})"
        )
    weights = np.array(by_column(given, source, table.names()), order="C")
    in_range = (weights >= 0) & (weights < np.inf)
    is_sound = in_range.all(axis=1) & weights.any(axis=1)
    if not is_sound.all():
        row = int(is_sound.argmin())
        raise ValueError(
            f"{source.row_name(row)} of directions is {weights[row].tolist()}; pass weights "
            "that are finite, at least 0 and not all 0, for maximised objectives too"
        )
    return weights
