import operator
import pickle
import random

import numpy as np
import pytest
from numpy.testing import assert_equal
from populations import lattice, repeated, sphere, ties, uniform

pytest.importorskip("deap")

from deap import base, tools

from mnds.integrations import deap as ours

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


class Weighted(base.Fitness):
    weights = (-1.0, 2.0, -0.3)


class Backwards(Weighted):
    def dominates(self, other):
        return base.Fitness.dominates(other, self)


class Constrained(base.ConstrainedFitness):
    weights = Weighted.weights


class HashableConstrained(Constrained):
    """What DEAP's own sort needs before it will run."""

    __hash__ = base.Fitness.__hash__


class Individual(list):
    def __init__(self, name=None, fitness=None):
        super().__init__([name % 2] if name is not None else [])
        self.name, self.fitness = name, fitness


def flat(rng, n, m):
    return ties(rng, n, m) * [1, 1, 0]


def infinite(rng, n, m):
    return np.where(rng.random((n, m)) < 0.05, np.inf, ties(rng, n, m))


FINITE = [uniform, ties, repeated, sphere, lattice, flat]


def population(maker=repeated, kind=Weighted, size=60, seed=0):
    rows = (maker(np.random.default_rng(seed), size, 3) * [1, -1, 1]).tolist()
    if issubclass(kind, Constrained):
        return [
            Individual(i, kind(row if i % 4 else (), [i % 4 == 0])) for i, row in enumerate(rows)
        ]
    return [Individual(i, kind(row)) for i, row in enumerate(rows)]


def names(individuals):
    return [individual.name for individual in individuals]


def crowding(individuals):
    return [getattr(individual.fitness, "crowding_dist", None) for individual in individuals]


@pytest.mark.parametrize("kind", [Weighted, Backwards])
@pytest.mark.parametrize("size", [0, 60])
@pytest.mark.parametrize("k", [-1, 0, 0.5, 1, 20.5, 200, np.inf])
@pytest.mark.parametrize("first_only", [False, True])
def test_fronts_are_deaps_in_the_populations_order(kind, size, k, first_only):
    individuals = population(kind=kind, size=size)
    expected = list(map(names, tools.sortNondominated(individuals, k, first_only)))
    for given in (individuals, filter(None, individuals), dict(enumerate(individuals)).values()):
        fronts = list(map(names, ours.sortNondominated(given, k, first_only)))
        assert fronts == (expected if kind is Backwards else list(map(sorted, expected)))


@pytest.mark.parametrize("maker", FINITE)
@pytest.mark.parametrize("kind", [Weighted, Backwards])
@pytest.mark.parametrize("nd", ["standard", "log"])
def test_nsga2_gives_deaps_list_and_crowding(kernel, maker, kind, nd):
    for k in (-1, 0, 1, 12, 30, 60, 200):
        theirs, mine = population(maker, kind, seed=k + 1), population(maker, kind, seed=k + 1)
        select = pickle.loads(pickle.dumps(ours.selNSGA2))
        assert names(select(iter(mine), k, nd)) == names(tools.selNSGA2(theirs, k, nd))
        assert crowding(mine) == crowding(theirs)


def test_nsga2_on_float32_fitnesses():
    rows = uniform(np.random.default_rng(0), 40, 3).astype(np.float32)
    theirs, mine = ([Individual(i, Weighted(row)) for i, row in enumerate(rows)] for _ in "ab")
    assert names(ours.selNSGA2(mine, 20)) == names(tools.selNSGA2(theirs, 20))
    assert crowding(mine) == crowding(theirs)


def test_nsga2_keeps_the_best_row_of_each_objective_rather_than_a_copy():
    rows = [(1, -3, 0), (1, -3, 0), (3, 0, 0), (0, -2, 3)]
    individuals = [Individual(i, Weighted(row)) for i, row in enumerate(rows)]
    assert 3 in names(ours.selNSGA2(individuals, 3))


def test_nsga2_gives_no_nan_for_infinities_and_takes_any_k():
    chosen = ours.selNSGA2(population(infinite), np.inf)
    assert len(chosen) == 60
    assert not np.isnan(crowding(chosen)).any()
    assert ours.selNSGA2([], 3) == ours.selSPEA2([], 3) == ours.selNSGA3([], 3, np.eye(3)) == []


@pytest.mark.parametrize("k", [1, 45, 50])
def test_constrained_fitness_follows_deaps_rule(k):
    mine, theirs = population(kind=Constrained), population(kind=HashableConstrained)
    assert names(ours.selNSGA2(mine, k)) == names(tools.selNSGA2(theirs, k))
    expected = [sorted(names(front)) for front in tools.sortNondominated(theirs, k)]
    assert list(map(names, ours.sortNondominated(mine, k))) == expected
    for chosen in (ours.selSPEA2(mine, k), ours.selNSGA3(mine, k, np.eye(3))):
        assert [each.fitness.valid for each in chosen] == [place < 45 for place in range(k)]


@pytest.mark.parametrize("maker", [*FINITE, infinite])
@pytest.mark.parametrize("nd", ["standard", "log"])
def test_nsga3_gives_deaps_list_memory_and_random_state(kernel, maker, nd):
    directions, results = tools.uniform_reference_points(3, 4), []
    for module in (tools, ours):
        np.random.seed(0)  # noqa: NPY002
        memory, results = (None, None, None), [*results, []]
        for k in (1, 12, 30, 60):
            individuals = population(maker, seed=k)
            chosen, memory = module.selNSGA3(individuals, k, directions, nd, *memory, True)
            memory = memory[0][None], memory[1][None], memory[2]
            results[-1] += [names(chosen), *memory, np.random.random()]  # noqa: NPY002
    assert_equal(*results)


@pytest.mark.parametrize("maker", [*FINITE, infinite])
@pytest.mark.parametrize("size", [1, 2, 5, 50])
def test_spea2_gives_deaps_list(kernel, maker, size):
    for k in (1, 2, 7, 25, 49, 70):
        individuals = population(maker, size=size, seed=k)
        random.seed(0)
        expected = names(tools.selSPEA2(individuals, k))
        random.seed(0)
        assert names(ours.selSPEA2(iter(individuals), k)) == expected


@pytest.mark.parametrize("maker", [*FINITE, infinite])
@pytest.mark.parametrize("kind", [Weighted, Backwards, Constrained])
@pytest.mark.parametrize("similar", [operator.eq, operator.is_, operator.le])
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.slow
def test_the_front_holds_what_deaps_does(maker, kind, similar, seed):
    theirs, mine = tools.ParetoFront(similar), ours.ParetoFront(similar)
    individuals = population(maker, kind, 200, seed)[seed:]
    for start, end in ((0, 0), (0, 1), (1, 3), (3, 100), (50, 200)):
        theirs.update(individuals[start:end])
        mine.update(iter(individuals[start:end]))
        assert names(mine) == names(theirs)
        assert mine.keys == theirs.keys
        mine = pickle.loads(pickle.dumps(mine))
    assert not {*map(id, mine)} & {*map(id, individuals)}


@pytest.mark.parametrize(
    "call",
    [
        ours.sortNondominated,
        ours.selNSGA2,
        ours.selSPEA2,
        lambda individuals, k: ours.selNSGA3(individuals, k, np.eye(3)),
        lambda individuals, _: ours.ParetoFront().update(individuals),
    ],
)
def test_mistakes_are_reported_in_deaps_terms(call):
    individuals = population()
    individuals[7].fitness.values = 0, np.nan, 0
    with pytest.raises(ValueError, match=r"objective 1 of individual 7 is NaN; have a failed"):
        call(individuals, 5)
    del individuals[7].fitness.values
    with pytest.raises(ValueError, match="individual 7 has no fitness"):
        call(individuals, 5)


def test_an_unknown_sort_is_deaps_error():
    with pytest.raises(Exception, match="invalid"):
        ours.selNSGA2(population(), 5, nd="fast")


@pytest.mark.parametrize("maker", FINITE)
@pytest.mark.parametrize("batch", [1, 3, 10, 80])
def test_the_front_in_batches_of_any_size(maker, batch):
    individuals, theirs, mine = population(maker, size=240), tools.ParetoFront(), ours.ParetoFront()
    for start in range(0, len(individuals), batch):
        theirs.update(individuals[start : start + batch])
        mine.update(individuals[start : start + batch])
        assert names(mine) == names(theirs)


@pytest.mark.parametrize("size", [5, 40])
def test_values_that_are_one_element_arrays(size):
    plain = population(uniform, size=size)
    wrapped = [Individual(each.name, Weighted(np.c_[list(each.fitness.values)])) for each in plain]
    directions = tools.uniform_reference_points(3, 3)
    for select in (ours.selNSGA2, ours.selSPEA2, ours.selNSGA3WithMemory(directions)):
        assert len(select(wrapped, 4)) == 4
    assert names(ours.selNSGA2(wrapped, 4)) == names(tools.selNSGA2(plain, 4))
    theirs, mine = tools.ParetoFront(), ours.ParetoFront()
    theirs.update(plain)
    mine.update(wrapped)
    assert names(mine) == names(theirs)


class Pair(base.Fitness):
    weights = (-1.0, -1.0)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_nsga3_with_memory(dtype):
    directions = tools.uniform_reference_points(2, 7)
    results = []
    for module in (tools, ours):
        select = pickle.loads(pickle.dumps(module.selNSGA3WithMemory(directions)))
        np.random.seed(0)  # noqa: NPY002
        for seed in range(30):
            rows = (lattice(np.random.default_rng(seed), 40, 2) / (seed + 3)).astype(dtype)
            individuals = [Individual(i, Pair(row)) for i, row in enumerate(rows)]
            results.append(names(select(individuals, 12)))
    assert results[:30] == results[30:]
