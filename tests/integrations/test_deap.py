import pickle
from types import SimpleNamespace

import numpy as np
import pytest

pytest.importorskip("deap")

from deap import base, tools

from mnds.integrations import deap as ours


class Weighted(base.Fitness):
    weights = (-1.0, 2.0, -0.5)


class Backwards(Weighted):
    def dominates(self, other):
        return base.Fitness.dominates(other, self)


def population(kind=Weighted, size=80):
    values = np.random.default_rng(0).random((size, 3)).tolist()
    values += values[:5]
    return [SimpleNamespace(name=i, fitness=kind(row)) for i, row in enumerate(values)]


def names(fronts):
    return [sorted(individual.name for individual in front) for front in fronts]


@pytest.mark.parametrize("kind", [Weighted, Backwards])
@pytest.mark.parametrize("size", [0, 80])
@pytest.mark.parametrize("k", [0, 1, 40, 200])
@pytest.mark.parametrize("first_only", [False, True])
def test_fronts_are_deaps(kind, size, k, first_only):
    individuals = population(kind, size)
    expected = tools.sortNondominated(individuals, k, first_only)
    assert names(ours.sortNondominated(individuals, k, first_only)) == names(expected)


@pytest.mark.parametrize("kind", [Weighted, Backwards])
@pytest.mark.parametrize("k", [0, 12, 40, 85, 200])
def test_selection_and_crowding_are_deaps(kind, k):
    theirs, mine = population(kind), population(kind)
    select = pickle.loads(pickle.dumps(ours.selNSGA2))
    assert names([select(mine, k)]) == names([tools.selNSGA2(theirs, k)])
    expected = [getattr(individual.fitness, "crowding_dist", -1) for individual in theirs]
    assert [getattr(i.fitness, "crowding_dist", -1) for i in mine] == pytest.approx(expected)


def test_mistakes_are_reported():
    individuals = population()
    with pytest.raises(Exception, match="invalid"):
        ours.selNSGA2(individuals, 5, nd="fast")
    del individuals[7].fitness.values
    with pytest.raises(ValueError, match="individual 7 has no fitness"):
        ours.selNSGA2(individuals, 5)
