"""DEAP's archive of the non-dominated individuals."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter, ge
from typing import Any

import numpy as np
from deap import tools

import mnds
from mnds.integrations._guard import steps
from mnds.integrations.deap._fitness import are_few, evaluated, has_own, overrides

_WEIGHTED = attrgetter("wvalues")
_COMPARISONS = ("dominates", "__eq__", "__lt__")
#: Setting up the arrays costs about as much as this many comparisons of two individuals, and one
#: more for each individual in them.
_SETUP_COMPARISONS = 100
#: For fewer pairs of a newcomer and a rival, DEAP's own loop is quicker than our checks.
_FEW_PAIRS = 16


class ParetoFront(tools.ParetoFront):
    """It holds what DEAP's would, in the same order, but copies only those that stay."""

    def update(self, population: Iterable[Any]) -> None:
        population = list(population)
        pairs = len(population) * (len(self.items) + len(population))
        is_tiny = pairs < _FEW_PAIRS and are_few(population, _FEW_PAIRS)
        if is_tiny or not population or not steps.DEAP_FRONT.holds(self):
            super().update(population)
            return
        # DEAP keeps a violator that comes first, as a copy that has lost its violation.
        first = self.keys[0] if self.keys else population[0].fitness
        kind: Any = type(first)
        if not first.wvalues or has_own(kind, _COMPARISONS):
            super().update(population)
        elif not self._update_in_turn(population, first):
            self._update_at_once(population)

    def _update_in_turn(self, population: list[Any], first: Any) -> bool:
        """Return False, with nothing changed, unless comparing one by one is the quicker way.

        Most newcomers are dominated by one of the first members that they meet. Those are dropped
        here for as long as it costs less than arrays would.
        """
        budget = _SETUP_COMPARISONS + len(self.keys) + len(population)
        arrivals = []
        for individual in population:
            fitness = individual.fitness
            values = fitness.wvalues
            total = sum(values)
            is_usual = type(fitness) is type(first) and len(values) == len(first.wvalues)
            if budget < 0 or not is_usual or not isinstance(total, float) or total != total:
                return False
            is_dominated, comparisons = self._search_dominator(values)
            budget -= comparisons
            if not is_dominated:
                arrivals.append(individual)
                budget -= len(self.keys) + len(arrivals)
        for individual in arrivals:
            if len(arrivals) == 1 or not self._search_dominator(individual.fitness.wvalues)[0]:
                self._admit(individual)
        return True

    def _search_dominator(self, values: tuple[float, ...]) -> tuple[bool, int]:
        """Return whether a member dominates them, and how many comparisons that took."""
        comparisons = 0
        for key in reversed(self.keys):  # only a lexicographically greater one can
            comparisons += 1
            if key.wvalues <= values:
                break
            if all(map(ge, key.wvalues, values)):
                return True, comparisons
        return False, comparisons

    def _admit(self, individual: Any) -> None:
        """Take in an individual that no member dominates, unless it has an equal."""
        if self._has_equal(individual):
            return
        values = individual.fitness.wvalues
        lesser = self.keys[: bisect_left(self.keys, values, key=_WEIGHTED)]
        beaten = [place for place, key in enumerate(lesser) if all(map(ge, values, key.wvalues))]
        last = len(self.items) - 1
        for place in beaten:  # `keys` ascend, and `items` are in the opposite order
            self.remove(last - place)
        self.insert(individual)

    def _update_at_once(self, population: list[Any]) -> None:
        if overrides(population, *_COMPARISONS):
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

    def _has_equal(self, individual: Any) -> bool:
        values = individual.fitness.wvalues
        start = bisect_left(self.keys, values, key=_WEIGHTED)
        end = bisect_right(self.keys, values, start, key=_WEIGHTED)
        equals = self.items[len(self.items) - end : len(self.items) - start]
        return any(self.similar(individual, other) for other in equals)
