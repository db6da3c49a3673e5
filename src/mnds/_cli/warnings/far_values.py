"""A far value on the front, such as a failed run's penalty, that decides --pick or --keep.

Both scale each objective to its range on the front, so one far value squeezes all the others.
"""

from collections.abc import Callable

import numpy as np

from mnds._cli.decision import by_group
from mnds._cli.ranking import Contest
from mnds._tables.advice import requiring
from mnds._tables.choice import Choice
from mnds._tables.names import plain_text
from mnds._tables.notes import Note
from mnds._tables.table import Table
from mnds._types import Floats, Indices, Mask

_FAR = 100  # times the size of all better values


def far_values(
    table: Table,
    choice: Choice,
    contest: Contest,
    ranks: Indices,
    written_without: Callable[[Mask], Indices],
    written: Indices,
) -> list[Note]:
    """Return a warning if leaving out the far rows would change which rows are written."""
    losses = contest.objectives.nearest * np.where(contest.maximized, -1, 1)
    is_on_front = (ranks == 0) & contest.is_sound()
    is_far = np.zeros(losses.shape, bool)
    for rows in by_group(contest, is_on_front):
        is_far[rows] = losses[rows] >= [_first_far(column) for column in losses[rows].T]
    if not is_far.any():
        return []

    is_left_out = np.zeros(len(losses), bool)
    is_near = is_on_front & ~is_far.any(axis=1)
    conditions = []
    for place in np.flatnonzero(is_far.any(axis=0)).tolist():
        far_rows = np.flatnonzero(is_far[:, place])
        row = int(far_rows[losses[far_rows, place].argmin()])
        is_left_out |= losses[:, place] >= losses[row, place]
        column = choice.objectives[place]
        sign = ">" if contest.maximized[place] else "<"
        conditions.append(requiring(table, column, sign, _cell(table, row, column)))
    mend = f"pass {' '.join(conditions)}"
    if (is_left_out & is_near).any():  # in another group, such values are usual
        is_left_out[:] = is_far.any(axis=1)
        mend = "take it out of the file"
    if np.array_equal(written_without(is_left_out), written):
        return []

    row, place = np.argwhere(is_far)[0].tolist()
    column = choice.objectives[place]
    text = (
        f"{table.row_name(row)} changes what is chosen, as its {table.name(column)} of "
        f"{_cell(table, row, column)[:40]} is far beyond the others; if that is a penalty, {mend}"
    )
    return [Note("far value", text)]


def _first_far(losses: Floats) -> float:
    """Return the best loss that is far, or NaN if none is."""
    ordered = np.sort(losses)
    sizes = np.where(ordered == -np.inf, 0, np.abs(ordered))
    before = np.maximum.accumulate(sizes)[:-1]
    is_in_worse_half = np.arange(1, len(ordered)) >= len(ordered) // 2
    is_far = is_in_worse_half & (sizes[1:] / _FAR > before) & (before > 0)  # 0 gives no scale
    return float(ordered[1:][is_far][0]) if is_far.any() else np.nan


def _cell(table: Table, row: int, column: int) -> str:
    return plain_text(table.columns[column].texts(row, row + 1)[0])
