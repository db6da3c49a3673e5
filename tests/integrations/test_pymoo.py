import itertools
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal, assert_equal

pytest.importorskip("pymoo", minversion="0.6.2")

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.population import Population
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.ref_dirs import get_reference_directions

from mnds.integrations import pymoo as ours

F = np.random.default_rng(0).integers(0, 9, (90, 3))


def run(problem, algorithm):
    return minimize(get_problem(problem), algorithm, ("n_gen", 8), seed=3).pop.get("X")


@pytest.mark.parametrize("matrix", [F, F[:0]])
def test_do_returns_what_pymoo_does(matrix):
    for options in itertools.product([0, 1], [0, 1], [None, 0, 30, 1e8], [None, 0, 2]):
        expected = NonDominatedSorting().do(matrix, *options)
        result = ours.NonDominatedSorting().do(matrix, *options)
        assert type(result) is type(expected)
        assert_equal(result, expected)


@pytest.mark.parametrize("problem", ["zdt1", "dtlz2", "osy"])
def test_seeded_runs_are_bit_identical(problem):
    survival = pickle.loads(pickle.dumps(RankAndCrowding(nds=ours.NonDominatedSorting())))
    assert_array_equal(run(problem, NSGA2(40, survival=survival)), run(problem, NSGA2(40)))


@pytest.mark.parametrize("crowding", ["cd", "mnn"])
@pytest.mark.parametrize("n_survive", [1, 50, 120])
@pytest.mark.parametrize("problem", ["zdt1", "osy"])
def test_the_survival_matches_pymoos(problem, n_survive, crowding):
    results = []
    for kind in (RankAndCrowding, ours.RankAndCrowding):
        rng = np.random.default_rng(0)
        pop = Population.new(F=rng.random((120, 3)), G=rng.random((120, 1)) - 0.8, X=np.arange(120))
        survival = pickle.loads(pickle.dumps(kind(crowding_func=crowding)))
        kept = survival.do(get_problem(problem), pop, n_survive=n_survive, random_state=rng)
        assert isinstance(kept, Population)
        results.append([kept.get("X"), *(v.astype(float) for v in pop.get("rank", "crowding"))])
    for expected, result in zip(*results, strict=True):
        assert_allclose(result, expected)


def test_a_custom_dominator_is_honoured():
    class Reversed:
        def calc_domination_matrix(self, F, **_):
            return np.sign(F[:, :1] - F[:, 0])

    fronts = ours.NonDominatedSorting(dominator=Reversed()).do(np.array([[0.0], [1.0]]))
    assert [front.tolist() for front in fronts] == [[1], [0]]


@pytest.mark.parametrize(
    "make",
    [lambda: SMSEMOA(20), lambda: NSGA3(get_reference_directions("uniform", 3, n_partitions=4))],
)
def test_patch_is_used_identical_and_reversible(make, monkeypatch):
    stock, expected = NonDominatedSorting.do, run("dtlz2", make())
    assert stock.__module__.startswith("pymoo")
    monkeypatch.setattr("pymoo.util.nds.non_dominated_sorting.pareto_rank", None)
    with pytest.raises(KeyError), ours.patch():
        with ours.patch():
            pass
        assert_array_equal(run("dtlz2", make()), expected)
        raise KeyError
    assert NonDominatedSorting.do is stock
