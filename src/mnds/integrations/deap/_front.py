"""DEAP's archive of the non-dominated individuals."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

import numpy as np
from deap import tools

import mnds
from mnds.integrations.deap._fitness import evaluated, overrides

_WEIGHTED = attrgetter("wvalues")


class ParetoFront(tools.ParetoFront):
    """It holds what DEAP's would, in the same order, but copies only those that stay."""

    def update(self, population: Iterable[Any]) -> None:
        population = list(population)
        # DEAP keeps a violator that comes first, as a copy that has lost its violation.
        first = self.keys[:1] or [individual.fitness for individual in population[:1]]
        valued = first and first[0].wvalues
        if not valued or overrides(population + self.items[:1], "dominates", "__eq__", "__lt__"):
            super().update(population)
            return
        members, losses, *_ = evaluated(population + self.items)
        best, arrivals = mnds.is_nondominated(losses), len(members) - len(self.items)
        for place in np.flatnonzero(~best[arrivals:])[::-1].tolist():
            self.remove(place)
        for row in np.flatnonzero(best[:arrivals]).tolist():
            if not self._has_twin(members[row]):
                self.insert(members[row])

    def _has_twin(self, individual: Any) -> bool:
        """`keys` ascend, and `items` are in the opposite order."""
        values, size = individual.fitness.wvalues, len(self.items)
        start = bisect_left(self.keys, values, key=_WEIGHTED)
        end = bisect_right(self.keys, values, start, key=_WEIGHTED)
        return any(self.similar(individual, twin) for twin in self.items[size - end : size - start])
