"""The binary tournaments of NSGA-II, NSGA-III and SPEA2, all held at once.

A tie draws the number that pymoo's would, so the random stream stays the same.
"""

from typing import Any

import numpy as np
from pymoo.algorithms.moo import nsga2, nsga3, spea2

from mnds._types import Floats, Indices
from mnds.integrations._checks import floats
from mnds.integrations.pymoo._populations import violations_of


class _Pairs:
    """A verdict is, for each pair, 1 if the first wins, -1 if the second does, or 0."""

    def __init__(self, pop: Any, pairs: Indices) -> None:
        rows, places = np.unique(pairs, return_inverse=True)
        self.pairs = pairs
        self.places = places.reshape(-1, 2).T
        self.members = pop[rows].tolist()
        violations = self.read([violation[0] for violation in violations_of(self.members)])
        self.feasible = ~(violations > 0).any(axis=0)
        self.by_violation = _less(violations)

    def read(self, values: list[Any]) -> Floats:
        return floats(values)[self.places]

    def stored(self, key: str) -> Floats:
        values = [individual.data.get(key) for individual in self.members]
        return self.read(values).reshape(2, len(self.pairs))

    def winners(self, verdict: Any, generator: Any, drawing: Any = True) -> Any:
        verdict = np.where(self.feasible, verdict, self.by_violation)
        sides = (verdict < 0).astype(int)
        tied = (verdict == 0) & drawing
        sides[tied] = np.random.default_rng(generator).integers(2, size=tied.sum())
        return self.pairs[np.arange(len(sides)), sides][:, None]


def _less(sides: Floats) -> Any:
    return (sides[0] < sides[1]).astype(int) - (sides[1] < sides[0])


def by_dominance_and_crowding(pop: Any, P: Indices, algorithm: Any, **kwargs: Any) -> Any:
    kind = algorithm.tournament_type
    if P.shape[1] != 2 or kind not in ("comp_by_dom_and_crowding", "comp_by_rank_and_crowding"):
        return nsga2.binary_tournament(pop, P, algorithm, **kwargs)
    pairs = _Pairs(pop, P)
    if kind == "comp_by_dom_and_crowding":
        better = _less(pairs.read([individual.F for individual in pairs.members]))
        verdict = (better > 0).any(axis=1).astype(int) - (better < 0).any(axis=1)
    else:
        verdict = _less(pairs.stored("rank"))
    verdict = np.where(verdict, verdict, -_less(pairs.stored("crowding")))
    return pairs.winners(verdict, algorithm.random_state)


def by_violation(pop: Any, P: Indices, random_state: Any = None, **kwargs: Any) -> Any:
    """For equal violations pymoo draws from an unseeded generator; here the first wins."""
    if P.shape[1] != 2:
        return nsga3.comp_by_cv_then_random(pop, P, random_state=random_state, **kwargs)
    pairs = _Pairs(pop, P)
    return pairs.winners(0, random_state, drawing=pairs.feasible)


def by_strength(
    pop: Any, P: Indices, algorithm: Any, random_state: Any = None, **kwargs: Any
) -> Any:
    if P.shape[1] != 2:
        return spea2.spea_binary_tournament(pop, P, algorithm, random_state, **kwargs)
    pairs = _Pairs(pop, P)
    return pairs.winners(_less(pairs.stored("SPEA_F")), random_state)


REPLACEMENTS = {
    nsga2.binary_tournament: by_dominance_and_crowding,
    nsga3.comp_by_cv_then_random: by_violation,
    spea2.spea_binary_tournament: by_strength,
}
