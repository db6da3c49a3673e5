"""What the selections by `diversity` pass to `mnds.select`, and take from it."""

import numpy as np

import mnds
from mnds._input.companions import reference_directions
from mnds._input.recognise import UNLABELLED
from mnds._types import Diversity, Selection, TableLike

#: As tuples, they can be compared and hashed, and no caller can change them later.
Directions = tuple[tuple[float, ...], ...]


def checked_directions(
    diversity: Diversity, directions: TableLike | None, keep_duplicates: bool | None
) -> Directions | None:
    """Raise what `select` would for these options, so that no evaluation is spent first."""
    no_rows = np.empty((0, 0))
    mnds.select(
        no_rows, 0, diversity=diversity, directions=directions, keep_duplicates=keep_duplicates
    )
    if directions is None:
        return None
    weights = reference_directions(directions, UNLABELLED, 0)
    return tuple(map(tuple, weights.tolist()))


def tournament_scores(survivors: Selection, diversity: Diversity) -> list[float]:
    """Return what a framework's tournament is to take for crowding distances: the higher wins.

    Under the hypervolume rule they fall with the place in the list. True distances would favour
    the rows that are far from the front.
    """
    if diversity == "hypervolume":
        return list(np.linspace(1, 0, len(survivors.indices), endpoint=False).tolist())
    return list(survivors.crowding.tolist())
