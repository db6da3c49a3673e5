"""From a table's numbers to its ranks."""

from typing import Any, NamedTuple

import numpy as np

import mnds
from mnds._input import UNLABELLED, group_codes
from mnds._tables import UserError
from mnds._tables.choice import Choice
from mnds._tables.names import plain_text
from mnds._tables.table import Table
from mnds._tables.values.matrices import Numbers
from mnds._types import Floats, Indices, Mask


class Contest(NamedTuple):
    """All that decides the ranks."""

    objectives: Numbers
    maximized: list[bool]
    violation: Floats  # a column for each constraint
    group_names: list[str] | None  # by row
    groups: Indices | None  # likewise, as numbers
    passes: Mask  # by row: it meets the conditions

    def rules(self, rows: Indices | slice) -> dict[str, Any]:
        """Return the options of `rank` for those rows."""
        rules: dict[str, Any] = {"maximize": self.maximized, "nan_policy": "worst"}
        if self.violation.shape[1]:
            rules["violation"] = self.violation[rows]
        if self.groups is not None:
            rules["groups"] = self.groups[rows]
        return rules

    def is_infeasible(self) -> Mask:
        return np.asarray((self.violation > 0).any(axis=1))

    def is_missing(self) -> Mask:
        """Return, for each row, which objectives and then which constraints have no value."""
        return np.hstack([np.isnan(self.objectives.nearest), np.isnan(self.violation)])

    def is_sound(self) -> Mask:
        """Return which rows are feasible and complete."""
        return np.asarray(~self.is_infeasible() & ~self.is_missing().any(axis=1))


def contest_of(
    table: Table, choice: Choice, objectives: Numbers, violation: Floats, passes: Mask
) -> Contest:
    if not choice.groups:
        return Contest(objectives, choice.maximized, violation, None, None, passes)
    columns = [_labels(table.columns[column].texts()) for column in choice.groups]
    labels = list(zip(*columns, strict=True))
    groups = group_codes(labels, UNLABELLED, len(labels))
    names = list(map(", ".join, labels))
    return Contest(objectives, choice.maximized, violation, names, groups, passes)


def _labels(cells: list[str]) -> list[str]:
    label_of = {cell: plain_text(cell) for cell in set(cells)}
    return [label_of[cell] for cell in cells]


def ranks_of(contest: Contest, max_fronts: int | None, epsilon: list[float] | None) -> Indices:
    """Return each row's rank. Those that fail a condition share the one after all others."""
    rows = slice(None) if contest.passes.all() else np.flatnonzero(contest.passes)
    ranks = np.zeros(len(contest.passes), np.intp)
    ranks[rows] = mnds.rank(
        contest.objectives.ordered[rows],
        max_fronts=1 if epsilon else max_fronts,
        **contest.rules(rows),
    )
    if epsilon:  # boxes are of rounded values, so only rows of the exact front may stand for them
        front = np.flatnonzero(contest.passes & (ranks == 0))
        ranks[front] = ~_stand_for_boxes(contest, front, epsilon)
    ranks[~contest.passes] = ranks.max(initial=0) + 1
    return ranks


def _stand_for_boxes(contest: Contest, rows: Indices, epsilon: list[float]) -> Mask:
    """Return which of the rows a best box keeps."""
    try:
        values = contest.objectives.nearest[rows]
        return mnds.is_nondominated(values, epsilon=epsilon, **contest.rules(rows))
    except ValueError as error:
        raise UserError(f"--epsilon: {error}") from None
