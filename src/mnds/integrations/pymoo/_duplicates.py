"""Duplicate elimination, without the distance between every two individuals."""

from typing import Any

import numpy as np
from pymoo.core.duplicate import DefaultDuplicateElimination, default_attr
from pymoo.core.mixed import MixedVariableDuplicateElimination
from pymoo.util.misc import cdist

import mnds
from mnds._types import Floats, Mask
from mnds.integrations._checks import floats
from mnds.integrations._steps import measurable


def _may_be_near(X: Floats, epsilon: float) -> Mask:
    """True at least for each row within `epsilon` of another. Their shadows on a line are too."""
    line = np.sin(np.arange(1, X.shape[1] + 1) ** 1.5)
    shadows = X @ (line / np.linalg.norm(line))
    rounding = 1e-15 * X.shape[1] ** 1.5 * max(np.abs(X).max(), epsilon) + 1e-150
    order = shadows.argsort()
    close = np.diff(shadows[order]) <= epsilon + rounding
    suspects = np.zeros(len(X), bool)
    suspects[order[1:][close]] = suspects[order[:-1][close]] = True
    return suspects


def repeats(X: Floats, others: Floats | None, epsilon: float) -> Mask:
    """The rows of X within `epsilon` of a row of `others`, or if None of an earlier row."""
    start = 0 if others is None else len(others)
    pool = X if others is None else np.concatenate([others, X])
    first = mnds.duplicates(pool)
    distinct = np.flatnonzero(first == np.arange(len(pool)))
    found = first < (np.arange(len(pool)) if others is None else start)
    rows = distinct[_may_be_near(pool[distinct], epsilon)]
    if len(rows) and rows[-1] >= start:
        rivals, rows = rows if others is None else rows[rows < start], rows[rows >= start]
        near = (cdist(pool[rows], pool[rivals]) <= epsilon) & (rivals < rows[:, None])
        found[rows[near.any(axis=1)]] = True
    return (found | found[first])[start:]


class Duplicates(DefaultDuplicateElimination):
    def _variables(self, pop: Any) -> Floats:
        plain = self.func is default_attr
        return floats([individual.X for individual in pop.tolist()] if plain else self.func(pop))

    def _do(self, pop: Any, other: Any, is_duplicate: Mask) -> Any:
        X, others = self._variables(pop), None if other is None else self._variables(other)
        plain = X.ndim == 2 and X.size and measurable(X) and 0 <= self.epsilon < 1e150
        if not plain or not (others is None or measurable(others)):
            return super()._do(pop, other, is_duplicate)
        return is_duplicate | repeats(X, others, self.epsilon)


class MixedDuplicates(MixedVariableDuplicateElimination):
    """Of equal individuals, pymoo keeps the last here."""

    def _do(self, pop: Any, other: Any, is_duplicate: Mask) -> Any:
        members, others = pop.tolist(), [] if other is None else other.tolist()
        try:
            keys = [frozenset(individual.X.items()) for individual in members + others]
        except TypeError:  # a choice among lists
            keys = []
        if len(set(map(len, keys))) != 1:
            return super()._do(pop, other, is_duplicate)
        seen = dict(zip(keys[len(members) :], others, strict=True))
        for row in reversed(range(len(members))):
            is_duplicate[row] |= keys[row] in seen and self.is_equal(members[row], seen[keys[row]])
            if other is None:
                seen[keys[row]] = members[row]
        return is_duplicate
