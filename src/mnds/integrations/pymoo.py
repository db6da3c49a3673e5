"""mnds for pymoo. Importing this changes nothing in pymoo."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

import mnds
from mnds._extras import needing

with needing("pymoo"):
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding as _StockSurvival
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting as _StockSorting
    from pymoo.util.randomized_argsort import randomized_argsort

__all__ = ["NonDominatedSorting", "RankAndCrowding", "patch"]

_stock_do = _StockSorting.do


def _has_own_dominance(sorting: Any) -> bool:
    return sorting.epsilon is not None or getattr(sorting, "dominator", None) is not None


class NonDominatedSorting(_StockSorting):
    """pymoo's sorter with the same results. With `epsilon` or a `dominator`, pymoo's code runs."""

    def do(
        self,
        F: Any,
        return_rank: bool = False,
        only_non_dominated_front: bool = False,
        n_stop_if_ranked: float | None = None,
        n_fronts: int | None = None,
        **kwargs: Any,
    ) -> Any:
        if _has_own_dominance(self) or len(F) == 0 or (n_fronts is not None and n_fronts < 1):
            return _stock_do(
                self,
                F,
                return_rank=return_rank,
                only_non_dominated_front=only_non_dominated_front,
                n_stop_if_ranked=n_stop_if_ranked,
                n_fronts=n_fronts,
                **kwargs,
            )
        F = np.asarray(F, dtype=float)
        if only_non_dominated_front:
            return np.flatnonzero(mnds.is_nondominated(F))
        wanted = len(F) if n_stop_if_ranked is None else min(n_stop_if_ranked, len(F))
        fronts = mnds.fronts(F, max_fronts=n_fronts, min_ranked=max(int(wanted), 1))
        if not return_rank:
            return fronts
        ranks = np.full(len(F), sys.maxsize, dtype=int)
        for rank, front in enumerate(fronts):
            ranks[front] = rank
        return fronts, ranks


class RankAndCrowding(_StockSurvival):
    """pymoo's survival, with the crowding distance from the kernel as well.

    Distances equal pymoo's up to rounding. With another `crowding_func` or `nds`, pymoo's
    own survival runs.
    """

    def __init__(self, nds: Any = None, crowding_func: Any = "cd") -> None:
        super().__init__(NonDominatedSorting() if nds is None else nds, crowding_func)
        self._kernel_crowding = self.crowding_func if crowding_func == "cd" else None

    def _do(
        self, problem: Any, pop: Any, *args: Any, n_survive: int | None = None, **kwargs: Any
    ) -> Any:
        plain = type(self.nds) is NonDominatedSorting and not _has_own_dominance(self.nds)
        if not (plain and n_survive and self.crowding_func is self._kernel_crowding):
            return super()._do(problem, pop, *args, n_survive=n_survive, **kwargs)

        F = np.array([individual.F for individual in pop], dtype=float)
        fronts = mnds.fronts(F, min_ranked=n_survive)
        rows = np.concatenate(fronts)
        ranks = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
        crowding = mnds.crowding_distance(F[rows], ranks) / F.shape[1]
        ranked = pop[rows]
        for individual, rank, distance in zip(ranked, ranks.tolist(), crowding, strict=True):
            individual.data["rank"] = rank
            individual.data["crowding"] = distance
        if len(rows) <= n_survive:
            return ranked

        split = len(rows) - len(fronts[-1])
        state = {"random_state": kwargs["random_state"]} if "random_state" in kwargs else {}
        last = randomized_argsort(crowding[split:], order="descending", method="numpy", **state)
        return ranked[np.concatenate([np.arange(split), split + last[: n_survive - split]])]


@contextmanager
def patch() -> Iterator[None]:
    """Within the block, every pymoo sorter in this process uses mnds.

    This is for NSGA-III, SMS-EMOA and the other algorithms that build their own sorter.
    """
    previous = _StockSorting.do
    _StockSorting.do = NonDominatedSorting.do
    try:
        yield
    finally:
        _StockSorting.do = previous
