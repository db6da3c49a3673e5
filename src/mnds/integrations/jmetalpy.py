"""mnds for jMetalPy."""

from typing import Any

import mnds
from mnds._extras import needing

with needing("jmetalpy"):
    from jmetal.algorithm.multiobjective import nsgaii
    from jmetal.operator.replacement import RankingAndDensityEstimatorReplacement, RemovalPolicyType
    from jmetal.util.comparator import DominanceComparator
    from jmetal.util.density_estimator import CrowdingDistanceDensityEstimator
    from jmetal.util.ranking import FastNonDominatedRanking

__all__ = ["NSGAII", "MergeNonDominatedRanking"]


class MergeNonDominatedRanking(FastNonDominatedRanking):
    """A `Ranking` by mnds. With any comparator but the default, jMetalPy's code runs."""

    def compute_ranking(self, solutions: list[Any], k: int | None = None) -> Any:
        if type(self.comparator) is not DominanceComparator:
            return super().compute_ranking(solutions, k)
        fronts = mnds.fronts([solution.objectives for solution in solutions], min_ranked=k or None)
        self.ranked_sublists = [[solutions[row] for row in front.tolist()] for front in fronts]
        for rank, front in enumerate(self.ranked_sublists):
            for solution in front:
                solution.attributes["dominance_ranking"] = rank
        return self.ranked_sublists


class NSGAII(nsgaii.NSGAII):
    """jMetalPy's NSGA-II, which takes no ranking argument, with `MergeNonDominatedRanking`."""

    def replacement(self, population: list[Any], offspring_population: list[Any]) -> Any:
        ranking = MergeNonDominatedRanking(self.dominance_comparator)
        crowding = CrowdingDistanceDensityEstimator()
        step = RankingAndDensityEstimatorReplacement(ranking, crowding, RemovalPolicyType.ONE_SHOT)
        return step.replace(population, offspring_population)
