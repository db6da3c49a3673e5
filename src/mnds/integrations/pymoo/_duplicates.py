"""Duplicate elimination, without the distance between every two individuals."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.duplicate import DefaultDuplicateElimination, default_attr
from pymoo.core.mixed import MixedVariableDuplicateElimination
from pymoo.util.misc import cdist

import mnds
from mnds._types import Floats, Mask
from mnds.integrations._checks import floats
from mnds.integrations._guard import steps
from mnds.integrations._on_arrays import LARGEST_MEASURABLE

#: Up to so many rows, or products of coordinates, measuring every pair is the quickest.
_FEW_ROWS = 6
_FEW_PRODUCTS = 40_000


@lru_cache(maxsize=8)
def _line(variables: int) -> Floats:
    """Return a direction of unit length that favours no pattern of variables."""
    line = np.sin(np.arange(1, variables + 1) ** 1.5)
    return np.asarray(line / np.linalg.norm(line))


def _may_be_near(X: Floats, epsilon: float, largest: float) -> Mask:
    """Mark at least each row within `epsilon` of another: so are their shadows on a line."""
    shadows = X @ _line(X.shape[1])
    rounding = 1e-15 * X.shape[1] ** 1.5 * max(largest, epsilon) + 1e-150
    order = shadows.argsort()
    in_order = shadows[order]
    is_close = in_order[1:] - in_order[:-1] <= epsilon + rounding
    suspects = np.zeros(len(X), bool)
    suspects[order[1:][is_close]] = True
    suspects[order[:-1][is_close]] = True
    return suspects


def _repeats_by_distance(X: Floats, others: Floats | None, epsilon: float) -> Mask:
    is_near = cdist(X, X if others is None else others) <= epsilon
    if others is None:
        is_near &= np.tri(len(X), k=-1, dtype=bool)
    return np.asarray(is_near.any(axis=1))


def repeats(X: Floats, others: Floats | None, epsilon: float) -> Mask:
    """Mark the rows of X within `epsilon` of a row of `others`, or if None of an earlier row."""
    start = 0 if others is None else len(others)
    if len(X) <= _FEW_ROWS or X.size * (start or len(X)) <= _FEW_PRODUCTS:
        return _repeats_by_distance(X, others, epsilon)
    pool = X if others is None else np.concatenate([others, X])
    largest = max(pool.max(), -pool.min())
    if not (largest < LARGEST_MEASURABLE and 0 <= epsilon < LARGEST_MEASURABLE):
        return _repeats_by_distance(X, others, epsilon)

    found = np.zeros(len(pool), bool)
    suspects = np.flatnonzero(_may_be_near(pool, epsilon, largest))
    if not len(suspects) or suspects[-1] < start:
        return found[start:]
    # Copies are settled by their first, which keeps the distances few.
    firsts = suspects[mnds.duplicates(pool[suspects])]
    distinct = suspects[firsts == suspects]
    rows = distinct[distinct >= start]
    rivals = None if others is None else pool[distinct[distinct < start]]
    if len(rows):
        found[rows] = _repeats_by_distance(pool[rows], rivals, epsilon)
    is_copy = firsts < (suspects if others is None else start)
    found[suspects] = is_copy | found[firsts]
    return found[start:]


class Duplicates(DefaultDuplicateElimination):
    def compares_variables(self) -> bool:
        return bool(self.func is default_attr and self.epsilon < np.inf)

    def new_rows(self, X: NDArray[Any], *others: NDArray[Any]) -> NDArray[Any]:
        """Return the rows of X that repeat no earlier row, nor any row of the others."""
        pool = floats(np.concatenate([*filter(len, others), X]))
        start = len(pool) - len(X)
        if X.size * len(pool) > _FEW_PRODUCTS:
            return X[~repeats(pool, None, self.epsilon)[start:]]
        is_near = cdist(pool[start:], pool) <= self.epsilon
        is_near &= np.tri(len(X), len(pool), start - 1, dtype=bool)
        return X[~is_near.any(axis=1)]  # type: ignore[no-any-return]

    def _variables(self, pop: Any) -> Floats:
        if self.compares_variables():
            return np.array([individual.X for individual in pop.tolist()], float)
        return floats(self.func(pop))

    @steps.DUPLICATES.guards
    def _do(self, pop: Any, other: Any, is_duplicate: Mask) -> Any:
        X = self._variables(pop)
        if X.ndim != 2 or not X.size or not self.epsilon < np.inf:
            return super()._do(pop, other, is_duplicate)
        others = None if other is None else self._variables(other)
        return is_duplicate | repeats(X, others, self.epsilon)


class MixedDuplicates(MixedVariableDuplicateElimination):
    """Of equal individuals, pymoo keeps the last here."""

    @steps.MIXED_DUPLICATES.guards
    def _do(self, pop: Any, other: Any, is_duplicate: Mask) -> Any:
        members = pop.tolist()
        others = [] if other is None else other.tolist()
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
