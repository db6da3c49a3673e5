"""The options that the selections by `diversity` pass on to `mnds.select`."""

import numpy as np

import mnds
from mnds._input import recognise, reference_directions
from mnds._types import Diversity, TableLike

#: As tuples, they can be compared and hashed, and no caller can change them later.
Directions = tuple[tuple[float, ...], ...]


def checked_directions(
    diversity: Diversity, directions: TableLike | None, keep_duplicates: bool
) -> Directions | None:
    """Raise what `select` would for these options, so that no evaluation is spent first."""
    no_rows = np.empty((0, 1 if directions is None else _width_of(directions)))
    mnds.select(
        no_rows, 0, diversity=diversity, directions=directions, keep_duplicates=keep_duplicates
    )
    if directions is None:
        return None
    weights = reference_directions(directions, recognise(no_rows, "F"), no_rows.shape[1])
    return tuple(map(tuple, weights.tolist()))


def _width_of(directions: TableLike) -> int:
    shape = np.shape(np.asarray(directions, object))
    if len(shape) != 2 or not shape[1]:
        raise ValueError(
            f"directions has shape {shape}; pass a row for each direction, "
            "with a weight for each objective"
        )
    return int(shape[1])
