"""mnds for jMetalPy."""

from typing import Any, Generic, TypeVar

import mnds
from mnds._extras import needing
from mnds._types import Floats, Indices
from mnds.integrations._checks import objectives, whole_limit
from mnds.integrations._guard import steps
from mnds.integrations._on_arrays import as_peeled

with needing("jmetalpy"):
    from jmetal.algorithm.multiobjective import nsgaii
    from jmetal.util.comparator import DominanceComparator
    from jmetal.util.ranking import FastNonDominatedRanking

__all__ = ["NSGAII", "MergeNonDominatedRanking"]

_Solution = TypeVar("_Solution")
_Result = TypeVar("_Result")
# These have moved or been renamed between releases, but NSGA-II's own module always has them.
_Replacement = nsgaii.RankingAndDensityEstimatorReplacement
_Crowding = getattr(nsgaii, "CrowdingDistanceDensityEstimator", None) or nsgaii.CrowdingDistance


class MergeNonDominatedRanking(FastNonDominatedRanking):
    """A `Ranking` by mnds. With any comparator but the default, jMetalPy's code runs."""

    @steps.JMETAL_RANKING.guards
    def compute_ranking(self, solutions: list[Any], k: float | None = None) -> Any:
        if type(self.comparator) is not DominanceComparator:
            return super().compute_ranking(solutions, k)
        losses = objectives([solution.objectives for solution in solutions], "solution")
        fronts = self._fronts(losses, whole_limit(k or None, len(solutions)))
        self.ranked_sublists = [[solutions[row] for row in front.tolist()] for front in fronts]
        for rank, front in enumerate(self.ranked_sublists):
            for solution in front:
                solution.attributes["dominance_ranking"] = rank
        return self.ranked_sublists

    def _fronts(self, losses: Floats, wanted: int) -> list[Indices]:
        return mnds.fronts(losses, min_ranked=wanted)


class _PeeledRanking(MergeNonDominatedRanking):
    """Each front is in jMetalPy's order, by which its crowding breaks ties."""

    def _fronts(self, losses: Floats, wanted: int) -> list[Indices]:
        return as_peeled(losses, super()._fronts(losses, wanted))


class NSGAII(nsgaii.NSGAII, Generic[_Solution, _Result]):
    """jMetalPy's NSGA-II, which takes no ranking argument, ranked by mnds."""

    @steps.JMETAL_REPLACEMENT.guards
    def replacement(self, population: list[Any], offspring_population: list[Any]) -> Any:
        ranking = _PeeledRanking(self.dominance_comparator)
        step = _Replacement(ranking, _Crowding(), nsgaii.RemovalPolicyType.ONE_SHOT)
        return step.replace(population, offspring_population)
