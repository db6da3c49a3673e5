"""DEAP's archive of the non-dominated individuals."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

import numpy as np
from deap import tools

import mnds
from mnds.integrations._guard import steps
from mnds.integrations.deap._fitness import are_few, evaluated, overrides

_WEIGHTED = attrgetter("wvalues")
#: For fewer pairs of a newcomer and a rival, DEAP's own loop is quicker than making arrays.
_FEW_PAIRS = 64


class ParetoFront(tools.ParetoFront):
    """It holds what DEAP's would, in the same order, but copies only those that stay."""

    def update(self, population: Iterable[Any]) -> None:
        population = list(population)
        pairs = len(population) * (len(self.items) + len(population))
        is_tiny = pairs < _FEW_PAIRS and are_few(population, _FEW_PAIRS)
        if is_tiny or not population or not self._compares_as_usual(population):
            super().update(population)
            return
        members, losses, *_ = evaluated(population + self.items)
        is_best = mnds.is_nondominated(losses)
        arrivals = len(members) - len(self.items)
        for place in np.flatnonzero(~is_best[arrivals:])[::-1].tolist():
            self.remove(place)
        for row in np.flatnonzero(is_best[:arrivals]).tolist():
            if not self._has_equal(members[row]):
                self.insert(members[row])

    def _compares_as_usual(self, population: list[Any]) -> bool:
        everyone = self.items[-1:] + population
        # DEAP keeps a violator that comes first, as a copy that has lost its violation.
        if not everyone[0].fitness.wvalues or overrides(everyone, "dominates", "__eq__", "__lt__"):
            return False
        return steps.DEAP_FRONT.holds(self)

    def _has_equal(self, individual: Any) -> bool:
        values = individual.fitness.wvalues
        start = bisect_left(self.keys, values, key=_WEIGHTED)
        end = bisect_right(self.keys, values, start, key=_WEIGHTED)
        equals = self.items[len(self.items) - end : len(self.items) - start]
        return any(self.similar(individual, other) for other in equals)
