import itertools
import pickle
import platform
import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal
from populations import lattice, near_front, repeated, sphere, ties, uniform

pytest.importorskip("pymoo", minversion="0.6.2")

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3, ReferenceDirectionSurvival
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2Survival
from pymoo.core.population import Population
from pymoo.functions import FunctionLoader, is_compiled
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.ref_dirs import get_reference_directions

from mnds.integrations import pymoo as ours
from mnds.integrations.pymoo._survivals import _rounds_as_the_kernel

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
F = np.random.default_rng(0).integers(0, 9, (90, 3))


def run(problem, algorithm):
    return minimize(get_problem(problem), algorithm, ("n_gen", 8), seed=3).pop.get("X")


@pytest.mark.parametrize("matrix", [F, F[:0]])
def test_do_returns_what_pymoo_does(matrix):
    for options in itertools.product(
        [0, 1], [0, 1], [None, 0, 2.5, 30, 1e8], [None, 0, 0.5, 2, 1e8]
    ):
        expected = NonDominatedSorting().do(matrix, *options)
        result = ours.NonDominatedSorting().do(matrix, *options)
        if isinstance(expected, tuple):  # pymoo's filler overflows where int has 32 bits
            expected = (
                expected[0],
                np.where(expected[1] < 0, np.intp(sys.maxsize), expected[1].astype(np.intp)),
            )
        assert type(result) is type(expected)
        assert_equal(result, expected)


@pytest.mark.parametrize("problem", ["zdt1", "dtlz2", "osy"])
def test_seeded_runs_are_bit_identical(problem):
    survival = pickle.loads(pickle.dumps(RankAndCrowding(nds=ours.NonDominatedSorting())))
    assert_array_equal(run(problem, NSGA2(40, survival=survival)), run(problem, NSGA2(40)))


def infinite(rng, n, m):
    """Only in the first objective, since moocore, pymoo's sorter, misranks others."""
    F = sphere(rng, n, m)
    F[:2, 0] = -np.inf
    return F


def flat(rng, n, m):
    return ties(rng, n, m) * (np.arange(m) > 0)


SIZES = ((70, 35), (70, 1), (70, 70), (70, 60), (1, 1), (2, 1), (3, 2), (0, 0))


def assert_same_survival(make, maker, m, problem, keys, sizes=SIZES):
    """Over several calls, as the normalisation has a memory."""
    results = []
    for survival in (make(), ours.accelerate(NSGA2(survival=make())).survival):
        survival, rng, seen = pickle.loads(pickle.dumps(survival)), np.random.default_rng(m), []
        for size, k in sizes:
            values = {"F": maker(rng, size, m), "G": rng.random((size, 1)) - 0.8}
            pop = Population.new(X=np.arange(size), **values)
            kept = survival.do(get_problem(problem), pop, n_survive=k, random_state=rng)
            assert isinstance(kept, Population)
            best = getattr(survival, "opt", None)
            seen += [kept.get("X"), *(pop.get(key).astype(float) for key in keys), rng.random()]
            seen.append(None if best is None else best.get("X"))
        results.append(seen)
    assert type(survival).__module__.startswith("mnds")
    assert_equal(*results)


SURVIVALS = {
    "cd": (lambda m: RankAndCrowding(), ["rank", "crowding"]),
    "niching": (
        lambda m: ReferenceDirectionSurvival(
            get_reference_directions("uniform", m, n_partitions=3)
        ),
        ["rank", "niche", "dist_to_niche"],
    ),
    "strength": (lambda m: SPEA2Survival(), ["SPEA_F", "SPEA_R", "SPEA_D"]),
    "scaled strength": (lambda m: SPEA2Survival(normalize=True), ["SPEA_F", "SPEA_R", "SPEA_D"]),
}


@pytest.mark.parametrize("name", SURVIVALS)
@pytest.mark.parametrize("maker", [uniform, ties, repeated, sphere, lattice, flat, infinite])
@pytest.mark.parametrize(("m", "problem"), [(2, "zdt1"), (3, "osy"), (5, "zdt1")])
@pytest.mark.slow
def test_survivals_are_pymoos_to_the_last_bit(kernel, name, maker, m, problem):
    make, keys = SURVIVALS[name]
    assert_same_survival(lambda: make(m), maker, m, problem, keys)


@pytest.mark.parametrize("maker", [uniform, ties, lattice])
def test_niching_follows_a_build_of_pymoo_that_rounds_otherwise(monkeypatch, request, maker):
    """pymoo's uncompiled function stands in for its build on ARM."""
    monkeypatch.setattr(FunctionLoader.get_instance(), "is_compiled", False)
    _rounds_as_the_kernel.cache_clear()
    request.addfinalizer(_rounds_as_the_kernel.cache_clear)
    make, keys = SURVIVALS["niching"]
    assert_same_survival(lambda: make(3), maker, 3, "zdt1", keys)


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64") or not is_compiled(),
    reason="other builds of pymoo may round otherwise",
)
def test_the_kernel_measures_the_distances_where_it_can():
    assert _rounds_as_the_kernel()


@pytest.mark.parametrize("metric", ["cd", "mnn"])
@pytest.mark.parametrize("maker", [uniform, repeated, sphere])
@pytest.mark.parametrize("m", [2, 3, 10])
def test_each_crowding_metric_is_pymoos(kernel, metric, maker, m):
    make = lambda: RankAndCrowding(crowding_func=metric)  # noqa: E731
    assert_same_survival(make, maker, m, "zdt1", ["rank", "crowding"])


@pytest.mark.parametrize("copies", [0, 10])
@pytest.mark.parametrize("m", [2, 3, 10])
def test_pcd_is_pymoos_while_its_extremes_survive(kernel, copies, m):
    """Once an extreme row must go, pymoo 0.6.2 reads outside its arrays, and may crash."""

    def maker(rng, n, m):
        return sphere(rng, n, m)[np.arange(n) % (70 - copies)]

    make = lambda: RankAndCrowding(crowding_func="pcd")  # noqa: E731
    sizes = ((70, 35), (70, 69), (70, 70), (2, 1))
    assert_same_survival(make, maker, m, "zdt1", ["rank", "crowding"], sizes)


@pytest.mark.parametrize("maker", [lattice, flat, near_front])
def test_pcd_on_ties_where_pymoo_reads_past_its_arrays(maker):
    pop = Population.new(F=maker(np.random.default_rng(0), 80, 3))
    kept = ours.RankAndCrowding(crowding_func="pcd").do(get_problem("zdt1"), pop, n_survive=30)
    assert len(kept) == 30
    assert (kept.get("crowding") >= 0).all()
    assert_array_equal(kept.get("F").min(axis=0), pop.get("F").min(axis=0))
    pop = Population.new(F=maker(np.random.default_rng(0), 80, 10))
    assert (
        len(ours.RankAndCrowding(crowding_func="pcd").do(get_problem("zdt1"), pop, n_survive=1))
        == 1
    )


@pytest.mark.parametrize("epsilon", [None, 0.1])
def test_infinities_are_ranked_and_nan_is_reported_in_pymoos_terms(epsilon):
    sorting = ours.NonDominatedSorting(epsilon)
    assert len(sorting.do(np.array([[np.inf, 1, 2], [1, 0, 3], [2, 3, 1]]))) == 1
    with pytest.raises(ValueError, match="objective 0 of individual 1 is NaN; have a failed"):
        sorting.do(np.array([[0, 0], [np.nan, 0]]))


def test_overlapping_patches():
    stock, first, second = NonDominatedSorting.do, ours.patch(), ours.patch()
    first.__enter__()
    with second:
        first.__exit__(None, None, None)
        assert NonDominatedSorting.do is ours.NonDominatedSorting.do
    assert NonDominatedSorting.do is stock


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
