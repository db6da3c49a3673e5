"""Seeded PyGAD runs, against stock, in every generation."""

import numpy as np
import pytest
from numpy.testing import assert_equal

pygad = pytest.importorskip("pygad")

from mnds.integrations.pygad import GA  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore")


def fitness_of(_, x, __):
    return [x[0] + x[1], -x[0] * x[2], x[2] % 3 - x[1]]


def search(kind, selection, genes, on_generation=None):
    return kind(
        num_generations=5,
        num_parents_mating=8,
        sol_per_pop=20,
        num_genes=3,
        gene_type=genes,
        fitness_func=fitness_of,
        parent_selection_type=selection,
        on_generation=on_generation,
        random_seed=1,
        suppress_warnings=True,
    )


def listed(fronts):
    return [[(type(index), index, row.tolist()) for index, row in front] for front in fronts]


@pytest.mark.parametrize("selection", ["nsga2", "tournament_nsga2", "sss"])
@pytest.mark.parametrize("genes", [float, int])
def test_seeded_runs_are_identical(selection, genes):
    def history(kind):
        states = []

        def record(ga):
            states.append((ga.population.copy(), listed(ga.pareto_fronts or [])))

        ga = search(kind, selection, genes, record)
        ga.run()
        return states, ga.best_solution()

    assert_equal(history(GA), history(pygad.GA))


@pytest.mark.parametrize("odd", [1, np.nan, -np.inf])
@pytest.mark.parametrize("shape", [(1, 2), (2, 2), (40, 1), (40, 3)])
def test_the_fronts_have_pygads_form(odd, shape):
    fitness = np.random.default_rng(0).integers(0, 4, shape).astype(float)
    fitness[0, 0] = odd
    ours, stock = (search(k, "nsga2", float).non_dominated_sorting(fitness) for k in (GA, pygad.GA))
    assert_equal((listed(ours[0]), ours[1]), (listed(stock[0]), stock[1]))


def test_it_is_saved_and_loaded(tmp_path):
    search(GA, "nsga2", float).save(str(tmp_path / "ga"))
    assert type(pygad.load(str(tmp_path / "ga"))) is GA
