"""NSGA-II's survival."""

from functools import cache
from typing import Any

import numpy as np
from pymoo.operators.survival import rank_and_crowding as stock
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function
from pymoo.util.randomized_argsort import randomized_argsort

import mnds
from mnds._types import Floats
from mnds.integrations import _on_arrays
from mnds.integrations._guard import steps
from mnds.integrations.pymoo._duplicates import repeats
from mnds.integrations.pymoo._feasibility import FeasibleFirst
from mnds.integrations.pymoo._populations import objectives_of, store
from mnds.integrations.pymoo._sorting import NonDominatedSorting, has_own_dominance
from mnds.integrations.pymoo._stock import is_customised


@cache
def _stock_metric(name: str) -> Any:
    """Return None if pymoo cannot load it, as in a frozen app that lacks its compiled modules."""
    try:
        return get_crowding_function(name)
    except ImportError:
        return None


def _name_of(metric: Any) -> str | None:
    for name in ("cd", "pcd"):
        known = _stock_metric(name)
        if type(metric) is type(known) and vars(metric) == vars(known):
            return name
    return None


def _pruned(F: Floats, surplus: int) -> Floats:
    """Return pymoo's pruned distances: copies get 0, and the last to go is only ranked lowest."""
    if len(F) <= 2:
        return np.full(len(F), np.inf)
    if not _on_arrays.measurable(F):  # pymoo's distances would be NaN
        F = np.clip(F, -1e149, 1e149)
    distances = np.zeros(len(F))
    distinct = ~repeats(F, None, 1e-32)
    drops = min(surplus, distinct.sum() - F.shape[1]) - 1
    distances[distinct] = _on_arrays.pruned_distances(F[distinct], drops)
    return distances


class RankAndCrowding(FeasibleFirst, stock.RankAndCrowding):
    """pymoo's survival, with the crowding distance "cd" or "pcd" from the kernel as well.

    With another `crowding_func` or `nds`, pymoo's own survival runs.
    """

    def __init__(self, nds: Any = None, crowding_func: Any = "cd") -> None:
        sorting = NonDominatedSorting() if nds is None else nds
        stock.RankAndCrowding.__init__(self, sorting, crowding_func)

    @steps.CROWDING.guards
    def _do(
        self, problem: Any, pop: Any, *args: Any, n_survive: int | None = None, **kwargs: Any
    ) -> Any:
        metric = _name_of(self.crowding_func)
        has_our_sort = type(self.nds) is NonDominatedSorting and not has_own_dominance(self.nds)
        if not (has_our_sort and metric and n_survive) or is_customised(self.nds):
            return super()._do(problem, pop, *args, n_survive=n_survive, **kwargs)

        F = objectives_of(pop)
        fronts = mnds.fronts(F, min_ranked=n_survive)
        ranked = pop[np.concatenate(fronts)]
        surplus = len(ranked) - n_survive
        split = len(ranked) - len(fronts[-1])
        if metric == "cd":
            crowding = _on_arrays.gap_shares(F, fronts).sum(axis=1) / F.shape[1]
        else:
            whole = [_pruned(F[front], 0) for front in fronts[:-1]]
            crowding = np.concatenate([*whole, _pruned(F[fronts[-1]], surplus)])
        store(ranked, rank=_on_arrays.ranks_of(fronts).tolist(), crowding=crowding)
        if surplus <= 0:
            return ranked

        state = {"random_state": kwargs["random_state"]} if "random_state" in kwargs else {}
        last = randomized_argsort(crowding[split:], order="descending", method="numpy", **state)
        return ranked[np.concatenate([np.arange(split), split + last[:-surplus]])]
