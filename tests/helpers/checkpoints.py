"""Searches that were stored partway by a release, and how to finish them.

Each function makes its search with our adapter or with the framework's own class. A sample is the
pickle of what one returned with our adapter, in a release that stored the format of its folder.

| Folder in samples | The format adds | Made by the commit |
| --- | --- | --- |
| checkpoints_1 | Accelerated pymoo algorithms | c20a188 |
| checkpoints_2 | Their mating and evaluator; Platypus, PyGAD and DEAP | 1cdb888 |
| checkpoints_3 | The guard, and `Selection` | ed18af9 |
| checkpoints_4 | Quick snapshots and termination; `mnds.Selection`; Optuna's strategy | 4c2aa08 |
| checkpoints_5 | `RankAndDiversity`; Optuna's strategy with a rule | 31c9ee6 |
"""

import copy
import random
from importlib import import_module

import numpy as np


def adapter(framework):
    return import_module(f"mnds.integrations.{framework}")


def start_pymoo(ours):
    directions = np.column_stack([np.linspace(0, 1, 6), np.linspace(1, 0, 6)])
    problem = import_module("pymoo.problems").get_problem("bnh")
    searches = []
    for name, size in (("NSGA2", 6), ("NSGA3", directions), ("SPEA2", 6)):
        search = getattr(import_module(f"pymoo.algorithms.moo.{name.lower()}"), name)(size)
        search = adapter("pymoo").accelerate(search) if ours else copy.deepcopy(search)
        search.setup(problem, termination=("n_gen", 7), seed=1)
        for _ in range(3):
            search.next()
        searches.append(search)
    return searches


def start_pymoo_with_history(ours):
    """It has the default termination."""
    search = import_module("pymoo.algorithms.moo.nsga2").NSGA2(6)
    search = adapter("pymoo").accelerate(search) if ours else copy.deepcopy(search)
    search.setup(import_module("pymoo.problems").get_problem("bnh"), seed=1, save_history=True)
    for _ in range(3):
        search.next()
    return search


def take_over_pymoo(stock, stored):
    """Give a stock search of the same age what the stored one has found, and its generator.

    Its own first generations depend on the CPU, by which NumPy's sort orders ties.
    """
    assert (stock.n_gen, stock.evaluator.n_eval) == (stored.n_gen, stored.evaluator.n_eval)
    stored = copy.deepcopy(stored)
    stock.pop, stock.opt, stock.random_state = stored.pop, stored.opt, stored.random_state
    if hasattr(stock.survival, "norm"):
        stock.survival.norm = stored.survival.norm


def finish_pymoo(searches):
    return [search.run().pop.get("F") for search in searches]


def start_platypus(ours):
    platypus = import_module("platypus")
    problem = platypus.DTLZ2(2, 3)
    searches = [
        platypus.NSGAII(problem, 8),
        platypus.NSGAIII(problem, 7),
        platypus.SPEA2(problem, 8),
        platypus.EpsNSGAII(problem, 0.05, 8),
        platypus.EpsMOEA(problem, 0.05, 8),
    ]
    for search in searches:
        random.seed(1)
        (adapter("platypus").accelerate(search) if ours else search).run(32)
    return searches


def finish_platypus(searches):
    for search in searches:
        random.seed(2)
        search.run(64)
    return [[solution.objectives[:] for solution in search.result] for search in searches]


def pygad_fitness(search, genes, index):
    return [-(genes[0] ** 2), -((genes[0] - 1) ** 2) - genes[1] ** 2]


def start_pygad(ours):
    search = (adapter("pygad") if ours else import_module("pygad")).GA(
        num_generations=3,
        num_parents_mating=4,
        sol_per_pop=8,
        num_genes=2,
        fitness_func=pygad_fitness,
        parent_selection_type="nsga2",
        random_seed=1,
        suppress_warnings=True,
    )
    search.run()
    return search


def finish_pygad(search):
    random.seed(2)
    np.random.seed(2)  # noqa: NPY002
    search.run()
    return [search.population]


def deap_population(seed):
    creator = import_module("deap.creator")
    if not hasattr(creator, "Stored"):
        creator.create("StoredFitness", import_module("deap.base").Fitness, weights=(-1.0, 1.0))
        creator.create("Stored", list, fitness=creator.StoredFitness)
    population = list(map(creator.Stored, np.random.default_rng(seed).random((12, 2)).tolist()))
    for individual in population:
        individual.fitness.values = individual
    return population


def start_deap(ours):
    tools = adapter("deap") if ours else import_module("deap.tools")
    front = tools.ParetoFront()
    selection = tools.selNSGA3WithMemory(np.array([[0, 1], [0.5, 0.5], [1, 0]]))
    np.random.seed(1)  # noqa: NPY002
    front.update(deap_population(1))
    return front, selection, selection(deap_population(1), 6), tools.selNSGA2


def finish_deap(stored):
    front, selection, survivors, select = stored
    np.random.seed(2)  # noqa: NPY002
    front.update(deap_population(2))
    population = survivors + deap_population(2)
    return [list(front), selection(population, 6), select(population, 6)]


STARTED = {
    "pymoo": start_pymoo,
    "platypus": start_platypus,
    "pygad": start_pygad,
    "deap": start_deap,
}
FINISHED = {
    "pymoo": finish_pymoo,
    "platypus": finish_platypus,
    "pygad": finish_pygad,
    "deap": finish_deap,
}
