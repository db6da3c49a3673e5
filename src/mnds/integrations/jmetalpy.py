"""mnds for jMetalPy."""

from typing import Any

import mnds
from mnds._extras import needing
from mnds._types import Floats, Indices
from mnds.integrations._checks import objectives, whole_limit
from mnds.integrations._steps import as_peeled

with needing("jmetalpy"):
    from jmetal.algorithm.multiobjective import nsgaii
    from jmetal.operator.replacement import RankingAndDensityEstimatorReplacement, RemovalPolicyType
    from jmetal.util.comparator import DominanceComparator
    from jmetal.util.density_estimator import CrowdingDistanceDensityEstimator
    from jmetal.util.ranking import FastNonDominatedRanking

__all__ = ["NSGAII", "MergeNonDominatedRanking"]


class MergeNonDominatedRanking(FastNonDominatedRanking):
    """A `Ranking` by mnds. With any comparator but the default, jMetalPy's code runs."""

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


class NSGAII(nsgaii.NSGAII):
    """jMetalPy's NSGA-II, which takes no ranking argument, ranked by mnds."""

    def replacement(self, population: list[Any], offspring_population: list[Any]) -> Any:
        ranking = _PeeledRanking(self.dominance_comparator)
        crowding = CrowdingDistanceDensityEstimator()
        step = RankingAndDensityEstimatorReplacement(ranking, crowding, RemovalPolicyType.ONE_SHOT)
        return step.replace(population, offspring_population)
