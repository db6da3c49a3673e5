"""Platypus's solutions as arrays."""

from typing import Any, NamedTuple

import numpy as np
from platypus import Direction

from mnds._dispatch import kernel
from mnds._types import Floats
from mnds.integrations._checks import doubles
from mnds.integrations._on_arrays import LARGEST_MEASURABLE


class Scores(NamedTuple):
    """By Platypus's rule the lower violation wins, and between equal ones the objectives do."""

    values: Floats  # as the problem gave them
    losses: Floats  # with the maximised ones negated
    violations: Floats | None  # None if they are all the same

    def comparable(self) -> Floats:
        """Return a matrix whose rows dominate each other just as the solutions do."""
        if self.violations is None:
            return self.losses
        places = [np.unique(column, return_inverse=True)[1] for column in self.losses.T]
        levels = np.unique(self.violations, return_inverse=True)[1]
        return np.add(np.transpose(places), levels[:, None] * len(levels), dtype=float)


def is_stock(dominance: Any, kind: type) -> bool:
    """Whether a rule of dominance is of that very class, with no method of its own."""
    return type(dominance) is kind and not any(map(callable, vars(dominance).values()))


def scores_of(solutions: list[Any]) -> Scores | None:
    """Return their scores, or None if there is anything for which Platypus has its own answer.

    That is so of infinities, NaN, numbers other than float64, and solutions of several problems.
    """
    if not solutions:
        return None
    problem = solutions[0].problem
    others = [solution.problem for solution in solutions if solution.problem is not problem]
    if not all(_are_alike(other, problem) for other in others):
        return None
    values = doubles([solution.objectives[:] for solution in solutions])
    if values is None or values.shape[1] != problem.nobjs:
        return None
    if not np.abs(values).max() < LARGEST_MEASURABLE:
        return None
    signs = [
        -1.0 if problem.directions[j] == Direction.MAXIMIZE else 1.0 for j in range(problem.nobjs)
    ]
    losses = values * signs
    if not problem.nconstrs:
        return Scores(values, losses, None)
    violations = kernel.plain_rows([[solution.constraint_violation for solution in solutions]])
    if violations is None or not violations.min() >= 0:
        return None
    are_all_equal = violations.min() == violations.max()
    return Scores(values, losses, None if are_all_equal else violations[0])


def _are_alike(problem: Any, other: Any) -> bool:
    """Whether two problems compare solutions alike, as copies from other processes do."""
    if (problem.nobjs, problem.nconstrs) != (other.nobjs, other.nconstrs):
        return False
    return bool(problem.directions[:] == other.directions[:])
