import pickle
import threading
from unittest import mock

import numpy as np
import pytest

pytest.importorskip("jmetal")

from jmetal.core.solution import FloatSolution
from jmetal.operator.crossover import SBXCrossover
from jmetal.operator.mutation import PolynomialMutation
from jmetal.problem import ZDT1
from jmetal.util.comparator import DominanceComparator, DominanceWithConstraintsComparator
from jmetal.util.ranking import FastNonDominatedRanking, Ranking
from jmetal.util.termination_criterion import StoppingByEvaluations

import mnds
from mnds.integrations.jmetalpy import NSGAII, MergeNonDominatedRanking


def ranked(kind, comparator, size, k):
    solutions = [FloatSolution([0], [1], 3, 1) for _ in range(size)]
    rows = np.random.default_rng(0).integers(-2, 5, (size, 4)).astype(float).tolist()
    for name, (solution, row) in enumerate(zip(solutions, rows, strict=True)):
        solution.objectives, solution.constraints = row[:3], row[3:]
        solution.attributes["name"] = name
    ranking = pickle.loads(pickle.dumps(kind(comparator())))
    assert isinstance(ranking, Ranking)
    fronts = ranking.compute_ranking(solutions, k)
    assert ranking.get_number_of_subfronts() == len(fronts)
    return [sorted(sorted(s.attributes.items()) for s in front) for front in fronts]


@pytest.mark.parametrize("comparator", [DominanceComparator, DominanceWithConstraintsComparator])
@pytest.mark.parametrize(
    ("size", "k"), [(0, None), (60, None), (60, 0), (60, 25), (60, 2.0), (60, 25.5), (60, np.inf)]
)
def test_fronts_and_attributes_are_jmetalpys(comparator, size, k):
    expected = ranked(FastNonDominatedRanking, comparator, size, k)
    assert ranked(MergeNonDominatedRanking, comparator, size, k) == expected


def test_nsga2_ranks_each_generation_with_mnds():
    stop = StoppingByEvaluations(100)
    variation = PolynomialMutation(0.1), SBXCrossover(1.0)
    algorithm = NSGAII(ZDT1(), 20, 20, *variation, termination_criterion=stop)
    if not isinstance(algorithm, threading.Thread):  # as in 1.7, where stock does not pickle
        algorithm = pickle.loads(pickle.dumps(algorithm))
    with mock.patch("mnds.fronts", wraps=mnds.fronts) as fronts:
        algorithm.run()
    assert fronts.call_count == 4
    assert len(algorithm.result()) == 20


@pytest.mark.parametrize("seed", range(8))
def test_nsga2_keeps_jmetalpys_survivors_in_its_order(seed):
    rows = np.random.default_rng(seed).integers(0, 3 + seed, (80, 3)).astype(float).tolist()
    results = []
    for kind in (NSGAII.__base__, NSGAII):
        solutions = [FloatSolution([0], [1], 3, 0) for _ in rows]
        for name, solution in enumerate(solutions):
            solution.objectives, solution.attributes["name"] = rows[name], name
        algorithm = kind(ZDT1(), 40, 40, PolynomialMutation(0.1), SBXCrossover(1.0))
        results.append(
            [s.attributes for s in algorithm.replacement(solutions[:40], solutions[40:])]
        )
    assert results[0] == results[1]


def test_nan_is_reported_in_jmetalpys_terms():
    solution = FloatSolution([0], [1], 2, 0)
    solution.objectives = [0, np.nan]
    with pytest.raises(ValueError, match="objective 1 of solution 0 is NaN; have a failed"):
        MergeNonDominatedRanking().compute_ranking([solution])


def test_nsga2_is_generic_as_jmetalpys_is():
    class Mine(NSGAII[FloatSolution, list]):
        pass

    assert Mine(ZDT1(), 4, 4, PolynomialMutation(0.1), SBXCrossover(1.0)).population_size == 4
