"""The binary tournaments of NSGA-II, NSGA-III and SPEA2, all held at once.

A tie draws the number that pymoo's would, so the random stream stays the same.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.algorithms.moo import nsga2, nsga3, spea2

from mnds._types import Floats, Indices
from mnds.integrations._checks import floats
from mnds.integrations._guard import steps
from mnds.integrations._guard.judging import Step
from mnds.integrations.pymoo._populations import violations_of

# An algorithm holds these as its default arguments, whatever their modules are given later.
_STOCK_NSGA2 = nsga2.binary_tournament
_STOCK_NSGA3 = nsga3.comp_by_cv_then_random
_STOCK_SPEA2 = spea2.spea_binary_tournament


class Standings:
    """What tournaments compare. Each value is read from the individuals once, when first needed."""

    def __init__(self, members: list[Any]) -> None:
        self._members = members
        self._columns: dict[str, Floats] = {}
        self.are_all_feasible = not (self.column("CV") > 0).any()

    def column(self, key: str) -> Floats:
        if key not in self._columns:
            self._columns[key] = self._read(key)
        return self._columns[key]

    def _read(self, key: str) -> Floats:
        if key == "F":
            return floats([individual.F for individual in self._members])
        if key == "CV":
            values = [violation[0] for violation in violations_of(self._members)]
        else:
            values = [individual.data.get(key) for individual in self._members]
        return floats(values).reshape(len(values))


class _Pairs:
    """A verdict is, for each pair, 1 if the first wins, -1 if the second does, or 0."""

    def __init__(self, pop: Any, pairs: Indices, standings: Standings | None) -> None:
        """Without the standings of the whole population, only those who compete are read."""
        self.pairs = places = pairs
        if standings is None:
            rows, places = np.unique(pairs, return_inverse=True)
            standings = Standings(pop[rows].tolist())
        self.standings = standings
        self.places = places.reshape(-1, 2).T

    def read(self, key: str) -> Floats:
        """Return that value of the first of each pair, and of the second."""
        return self.standings.column(key)[self.places]

    def winners(self, verdict: Any, generator: Any, draws_for_infeasible: bool = True) -> Any:
        """Return the winners. The verdicts count only where both are feasible."""
        is_tied = verdict == 0
        if not self.standings.are_all_feasible:
            violations = self.read("CV")
            are_feasible = ~(violations > 0).any(axis=0)
            verdict = np.where(are_feasible, verdict, _less(violations))
            is_tied = (verdict == 0) & (are_feasible | draws_for_infeasible)
        second_wins = verdict < 0
        ties = np.count_nonzero(is_tied)
        if ties:
            second_wins[is_tied] = np.random.default_rng(generator).integers(2, size=ties)
        return np.where(second_wins, self.pairs[:, 1], self.pairs[:, 0])[:, None]


def _less(sides: Floats) -> Any:
    return np.subtract(sides[0] < sides[1], sides[1] < sides[0], dtype=np.int8)


def by_dominance_and_crowding(
    pop: Any, P: Indices, algorithm: Any, standings: Standings | None = None, **kwargs: Any
) -> Any:
    kind = getattr(algorithm, "tournament_type", None)
    is_known = kind in ("comp_by_dom_and_crowding", "comp_by_rank_and_crowding")
    if P.shape[1] != 2 or not is_known or not steps.NSGA2_TOURNAMENT.holds():
        return _STOCK_NSGA2(pop, P, algorithm, **kwargs)
    pairs = _Pairs(pop, P, standings)
    if kind == "comp_by_dom_and_crowding":
        better = _less(pairs.read("F"))
        verdict = np.sign(better.max(axis=1) + better.min(axis=1))
    else:
        verdict = _less(pairs.read("rank"))
    verdict = np.where(verdict, verdict, -_less(pairs.read("crowding")))
    return pairs.winners(verdict, algorithm.random_state)


def by_violation(
    pop: Any,
    P: Indices,
    random_state: Any = None,
    standings: Standings | None = None,
    **kwargs: Any,
) -> Any:
    """For equal violations pymoo draws from an unseeded generator; here the first wins."""
    if P.shape[1] != 2 or not steps.NSGA3_TOURNAMENT.holds():
        return _STOCK_NSGA3(pop, P, random_state=random_state, **kwargs)
    pairs = _Pairs(pop, P, standings)
    return pairs.winners(np.zeros(len(P)), random_state, draws_for_infeasible=False)


def by_strength(
    pop: Any,
    P: Indices,
    algorithm: Any,
    random_state: Any = None,
    standings: Standings | None = None,
    **kwargs: Any,
) -> Any:
    if P.shape[1] != 2 or not steps.SPEA2_TOURNAMENT.holds():
        return _STOCK_SPEA2(pop, P, algorithm, random_state=random_state, **kwargs)
    pairs = _Pairs(pop, P, standings)
    return pairs.winners(_less(pairs.read("SPEA_F")), random_state)


#: For each stock tournament, ours and its step.
REPLACEMENTS: dict[Any, tuple[Callable[..., Any], Step]] = {
    _STOCK_NSGA2: (by_dominance_and_crowding, steps.NSGA2_TOURNAMENT),
    _STOCK_NSGA3: (by_violation, steps.NSGA3_TOURNAMENT),
    _STOCK_SPEA2: (by_strength, steps.SPEA2_TOURNAMENT),
}


def is_ours(selection: Any) -> bool:
    """Whether its tournament is one of these, which take `standings`."""
    function = getattr(selection, "func_comp", None)
    return any(function is ours for ours, _ in REPLACEMENTS.values())
