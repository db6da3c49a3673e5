"""`selDiverse`, which changes DEAP's search on purpose."""

import random
from types import SimpleNamespace

import numpy as np
import pytest
from populations import sphere

pytest.importorskip("deap")

from deap import base, tools

import mnds
from mnds.integrations.deap import selDiverse


class Mixed(base.Fitness):
    weights = (-1.0, 2.0, -0.3, 1.0)


class Backwards(Mixed):
    def dominates(self, other):
        return base.Fitness.dominates(other, self)


class Constrained(base.ConstrainedFitness):
    weights = Mixed.weights


MAXIMIZE = [False, True, False, True]


def population(F, kind=Mixed):
    return [SimpleNamespace(row=row, fitness=kind(tuple(values))) for row, values in enumerate(F)]


def rows(chosen):
    return [individual.row for individual in chosen]


@pytest.mark.parametrize("diversity", ["nearest", "pruned"])
def test_it_keeps_what_select_does_and_feeds_the_tournament(diversity):
    F = np.random.default_rng(0).random((80, 4))
    expected = mnds.select(F, 40, maximize=MAXIMIZE, diversity=diversity)
    chosen = selDiverse(population(F), 40, diversity)
    distances = {each.row: each.fitness.crowding_dist for each in chosen}
    assert distances == pytest.approx(dict(zip(expected.indices, expected.crowding, strict=True)))
    assert len(tools.selTournamentDCD(chosen, 40)) == 40


def test_by_default_the_tournament_prefers_the_row_that_select_lists_first():
    F = np.random.default_rng(0).random((80, 4))
    chosen = selDiverse(population(F), 40)
    assert set(rows(chosen)) == set(mnds.select(F, 40, maximize=MAXIMIZE).indices)
    assert (np.diff([each.fitness.crowding_dist for each in chosen]) < 0).all()


def test_pythons_seed_settles_ties():
    def chosen(seed):
        random.seed(seed)
        return rows(selDiverse(population(np.ones((30, 4))), 5))

    assert chosen(1) == chosen(1) != chosen(2)


def test_it_passes_on_directions_and_keep_duplicates():
    F = np.array([[0, 0, 1, 0], [0, 0, 1, 0], [1, 0, 0, 0], [0.5, 0, 0.5, 0], [2, 0, 2, 0]])
    assert 4 in rows(selDiverse(population(F), 4))
    assert 4 not in rows(selDiverse(population(F), 4, keep_duplicates=True))
    assert rows(selDiverse(population(F), 1, "reference", [[1, 0, 1, 0]])) == [3]


@pytest.mark.parametrize(("k", "count"), [(0, 0), (-1, 0), (2.5, 3), (9, 9), (50, 9)])
def test_k_is_taken_as_deap_takes_it(k, count):
    assert len(selDiverse(iter(population(np.eye(9, 4))), k)) == count
    assert selDiverse([], k) == []


def test_a_fitness_with_its_own_dominance_is_followed():
    F = np.random.default_rng(0).random((60, 4))
    ranks = mnds.rank(F, maximize=np.logical_not(MAXIMIZE))
    assert ranks[rows(selDiverse(population(F, Backwards), 30))].tolist() == sorted(ranks)[:30]


@pytest.mark.parametrize("feasible", [0, 3])
def test_those_that_broke_a_constraint_come_last(feasible):
    violators = [SimpleNamespace(row=9, fitness=Constrained((), [True])) for _ in range(4)]
    chosen = selDiverse(violators + population(np.eye(feasible, 4), Constrained), 4)
    assert sorted(rows(chosen[:feasible])) + rows(chosen[feasible:]) == [
        *range(feasible),
        *[9] * (4 - feasible),
    ]
    assert chosen[-1].fitness.crowding_dist == 0


def test_errors_name_their_cause_and_nan_ranks_last():
    with pytest.raises(ValueError, match="diversity"):
        selDiverse([], 0, "hv")
    F = sphere(np.random.default_rng(0), 9, 4)
    F[2] = [np.inf, -np.inf, np.inf, -np.inf]
    assert 2 not in rows(selDiverse(population(F), 8))
    F[2, 1] = np.nan
    F[0] = [np.inf, -np.inf, np.inf, -np.inf]
    assert rows(selDiverse(population(F), 9))[-2:] == [0, 2]
    assert rows(selDiverse(population(F[2:3]), 1)) == [0]
    with pytest.raises(ValueError, match="individual 0 has no fitness"):
        selDiverse(population([()]), 1)
