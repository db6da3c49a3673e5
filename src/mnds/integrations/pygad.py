"""mnds for PyGAD."""

from typing import Any

import numpy as np

import mnds
from mnds._extras import needing
from mnds.integrations._guard import steps

with needing("pygad"):
    import pygad

__all__ = ["GA"]


class GA(pygad.GA):
    """PyGAD's genetic algorithm, with its fronts found by mnds. A seeded run stays the same."""

    @steps.PYGAD_SORTING.guards
    def non_dominated_sorting(self, fitness: Any) -> Any:
        """Return the fronts, each an array of (index, fitness) pairs, and each solution's front."""
        if not _is_matrix(fitness) or self._has_own_dominance():
            return super().non_dominated_sorting(fitness)
        ranks = mnds.rank(fitness, maximize=True)
        pairs = np.empty((len(fitness), 2), object)
        pairs[:, 0] = range(len(fitness))
        pairs[:, 1] = np.fromiter(fitness.copy(), object, len(fitness))
        ends = np.cumsum(np.bincount(ranks))
        return np.split(pairs[ranks.argsort(kind="stable")], ends[:-1]), ranks

    def _has_own_dominance(self) -> bool:
        """Whether a subclass has overridden it."""
        method = getattr(self.get_non_dominated_set, "__func__", None)
        return method is not pygad.GA.get_non_dominated_set


def _is_matrix(fitness: Any) -> bool:
    """Whether it is real numbers for each solution. To PyGAD, NaN is neither better nor worse."""
    if type(fitness) is not np.ndarray or fitness.ndim != 2 or not fitness.size:
        return False
    return fitness.dtype.kind in "biuf" and not np.isnan(fitness).any()
