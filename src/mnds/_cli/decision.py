"""From the ranks to the rows that are to be written."""

import argparse
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mnds._cli.ranking import Contest
from mnds._compromise import least_regrets
from mnds._dispatch import kernel
from mnds._tables import UserError
from mnds._types import Indices, Mask


class Tie(NamedTuple):
    """Two rows that were equally good compromises, and an objective in which they differ."""

    picked: int
    other: int
    objective: int


class Decision(NamedTuple):
    rows: Indices | None  # in the order in which to write them, or None for all as they are
    tie: Tie | None = None


def decide(
    contest: Contest, flags: argparse.Namespace, ranks: Indices, weights: list[float]
) -> Decision:
    if flags.pick:
        return _picked(contest, ranks == 0, weights)
    if flags.keep:
        candidates = ranks == 0 if flags.front or flags.epsilon else contest.passes
        rows = _kept(contest, candidates, flags.keep)
        return Decision(rows[ranks[rows].argsort(kind="stable")] if flags.sort else rows)
    if flags.front:
        return Decision(np.flatnonzero(ranks == 0))
    if flags.sort:
        return Decision(ranks.argsort(kind="stable"))
    return Decision(None)


def _picked(contest: Contest, is_best: Mask, weights: list[float]) -> Decision:
    """Return the compromise of each group that has a feasible, complete row."""
    is_sound = is_best & contest.is_sound()
    if not is_sound.any():
        raise UserError("--pick: no row is both feasible and complete; loosen --violation")
    picked = []
    tie = None
    for rows in by_group(contest, is_sound):
        values = contest.objectives.nearest[rows]
        tied = least_regrets(values * np.where(contest.maximized, -1, 1), np.array(weights))
        picked.append(rows[tied[0]])
        differences = np.argwhere(values[tied] != values[tied[0]])
        if tie is None and len(differences):
            other, objective = differences[0].tolist()
            tie = Tie(int(picked[-1]), int(rows[tied[other]]), objective)
    return Decision(np.sort(picked), tie)


def _kept(contest: Contest, candidates: Mask, count: int) -> Indices:
    """Return up to that many rows of each group, by the rule that spreads them best.

    It calls the kernel, since `select` cannot be given exact and rounded values side by side.
    """
    objectives = contest.objectives
    kept = [np.empty(0, np.intp)]
    for rows in by_group(contest, candidates):
        best, _, _ = kernel.select(
            matrix=objectives.ordered[rows],
            values=objectives.nearest[rows],
            k=min(count, len(rows)),
            maximize=bytes(contest.maximized),
            violation=contest.violation[rows],
            diversity="pruned" if len(contest.maximized) <= 2 else "nearest",
            directions=None,
            keep_duplicates=True,
            nan_policy="worst",
            seed=None,
            workers=1,
        )
        kept.append(rows[best])
    return np.sort(np.concatenate(kept))


def by_group(contest: Contest, is_wanted: Mask) -> Iterator[Indices]:
    """Yield the wanted rows of each group that has any, ascending."""
    rows = np.flatnonzero(is_wanted)
    if contest.groups is None or not len(rows):
        yield rows
        return
    rows = rows[contest.groups[rows].argsort(kind="stable")]
    yield from np.split(rows, np.flatnonzero(np.diff(contest.groups[rows])) + 1)
