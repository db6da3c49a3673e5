"""From a table's numbers to its ranks, and to the rows that are to be written."""

import argparse
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import mnds
from mnds._input import UNLABELLED, group_codes
from mnds._ranking import first_front
from mnds._tables import UserError
from mnds._tables.choice import Choice
from mnds._tables.columns.matrices import Numbers
from mnds._tables.table import Table
from mnds._types import Diversity, Floats, Indices, Mask


class Contest(NamedTuple):
    """All that decides the ranks."""

    objectives: Numbers
    maximized: list[bool]
    violation: Floats  # a column for each constraint
    group_names: list[str] | None  # by row
    groups: Indices | None  # likewise, as numbers
    passes: Mask  # by row: it meets the conditions

    def rules(self, rows: Indices | slice) -> dict[str, Any]:
        """Return the options of `rank`, `select` and `pick` for those rows, less their groups."""
        rules: dict[str, Any] = {"maximize": self.maximized, "nan_policy": "worst"}
        if self.violation.shape[1]:
            rules["violation"] = self.violation[rows]
        return rules

    def is_infeasible(self) -> Mask:
        return np.asarray((self.violation > 0).any(axis=1))

    def is_missing(self) -> Mask:
        """Return, for each row, which objectives and then which constraints have no value."""
        return np.hstack([np.isnan(self.objectives.nearest), np.isnan(self.violation)])


def contest_of(
    table: Table, choice: Choice, objectives: Numbers, violation: Floats, passes: Mask
) -> Contest:
    if not choice.groups:
        return Contest(objectives, choice.maximized, violation, None, None, passes)
    columns = [map(str.strip, table.columns[column].texts()) for column in choice.groups]
    labels = list(zip(*columns, strict=True))
    groups = group_codes(labels, UNLABELLED, len(labels))
    names = list(map(", ".join, labels))
    return Contest(objectives, choice.maximized, violation, names, groups, passes)


def ranks_of(contest: Contest, flags: argparse.Namespace) -> Indices:
    """Return each row's rank. Those that fail a condition share the one after all others."""
    rows = slice(None) if contest.passes.all() else np.flatnonzero(contest.passes)
    rules = contest.rules(rows)
    if contest.groups is not None:
        rules["groups"] = contest.groups[rows]
    max_fronts = flags.max_fronts
    if flags.epsilon or ((flags.front or flags.pick) and not flags.plot):
        max_fronts = 1
    if flags.epsilon:
        found = _best_boxes(contest.objectives, rows, flags.epsilon, rules)
    else:
        found = mnds.rank(contest.objectives.ordered[rows], max_fronts=max_fronts, **rules)
    if isinstance(rows, slice):
        return found
    last = int(found.max()) + 1
    ranks = np.full(len(contest.passes), min(last, max_fronts or last))
    ranks[rows] = found
    return ranks


def _one_for_each(numbers: list[float], option: str, objectives: Numbers) -> float | list[float]:
    names = objectives.names
    noun = "size" if option == "--epsilon" else "weight"
    if len(numbers) not in (1, len(names)):
        raise UserError(f"{option} needs one {noun}, or one for each of {', '.join(names)}")
    return numbers if len(numbers) > 1 else numbers[0]


def _best_boxes(
    objectives: Numbers, rows: Indices | slice, sizes: list[float], rules: dict[str, Any]
) -> Indices:
    """Return 0 for the row that each best box keeps, and 1 for every other."""
    epsilon = _one_for_each(sizes, "--epsilon", objectives)
    try:
        is_kept, _ = first_front(objectives.nearest[rows], epsilon=epsilon, **rules)
    except ValueError as error:
        raise UserError(f"--epsilon: {error}") from None
    return (~is_kept).astype(np.intp)


def rows_to_write(contest: Contest, flags: argparse.Namespace, ranks: Indices) -> Indices | None:
    """Return the rows in the order in which to write them, or None for all as they are."""
    if flags.pick:
        return _picked(contest, ranks == 0, flags.weights)
    if flags.keep:
        candidates = ranks == 0 if flags.front or flags.epsilon else contest.passes
        rows = _kept(contest, candidates, flags.keep)
        return rows[ranks[rows].argsort(kind="stable")] if flags.sort else rows
    if flags.front:
        return np.flatnonzero(ranks == 0)
    if flags.sort:
        return ranks.argsort(kind="stable")
    return None


def _picked(contest: Contest, is_best: Mask, weights: list[float] | None) -> Indices:
    """Return the compromise of each group that has a feasible, complete row."""
    factors = _one_for_each(weights or [1], "--weights", contest.objectives)
    is_sound = is_best & ~contest.is_infeasible() & ~contest.is_missing().any(axis=1)
    if not is_sound.any():
        raise UserError("--pick: no row is both feasible and complete; loosen --violation")
    picked = []
    for rows in _by_group(contest, is_sound):
        values = contest.objectives.nearest[rows]
        picked.append(rows[mnds.pick(values, maximize=contest.maximized, weights=factors)])
    return np.sort(picked)


def _kept(contest: Contest, candidates: Mask, count: int) -> Indices:
    """Return up to that many rows of each group, by the rule that spaces them most evenly."""
    diversity: Diversity = "pruned" if len(contest.maximized) <= 2 else "nearest"
    kept = [np.empty(0, np.intp)]
    for rows in _by_group(contest, candidates):
        values = contest.objectives.nearest[rows]
        best = mnds.select(
            values, min(count, len(rows)), diversity=diversity, **contest.rules(rows)
        )
        kept.append(rows[best.indices])
    return np.sort(np.concatenate(kept))


def _by_group(contest: Contest, is_wanted: Mask) -> Iterator[Indices]:
    """Yield the wanted rows of each group that has any, ascending."""
    rows = np.flatnonzero(is_wanted)
    if contest.groups is None or not len(rows):
        yield rows
        return
    rows = rows[contest.groups[rows].argsort(kind="stable")]
    yield from np.split(rows, np.flatnonzero(np.diff(contest.groups[rows])) + 1)
