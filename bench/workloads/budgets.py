"""Searches in pymoo, Optuna and DEAP that spend a given number of evaluations.

Each takes the name of an algorithm. "mnds" is the framework's NSGA-II with the hypervolume rule.
"""

import random
import warnings
from functools import cache, partial
from importlib import import_module
from typing import Any

import numpy as np

from bench.workloads.problems import SearchProblem
from mnds._types import Floats

_PYMOO_MODULES = {"NSGA2": "nsga2", "NSGA3": "nsga3", "RVEA": "rvea", "SMSEMOA": "sms"}


class Search:
    """One search's settings, and what it has found. Infeasible rows are left out of that."""

    def __init__(self, problem: SearchProblem, size: int, budget: int, seed: int) -> None:
        self.problem, self.size, self.seed = problem, size, seed
        self.generations = budget // size
        self.budget = budget
        self.evaluations = 0
        F, G = self._values(np.zeros((1, problem.variables)))
        self.objectives, self.constraints = F.shape[1], G.shape[1]
        #: Each with the evaluations that had been spent by then.
        self._batches: list[tuple[int, Floats]] = []
        self._populations: list[tuple[int, Floats]] = []

    def _values(self, X: Floats) -> tuple[Floats, Floats]:
        constraints = self.problem.constraints
        return self.problem.evaluate(X), X[:, :0] if constraints is None else constraints(X)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        """Return the objectives and the constraints."""
        F, G = self._values(X)
        self.evaluations += len(X)
        self._batches.append((self.evaluations, F[(G <= 0).all(axis=1)]))
        return F, G

    def note_population(self, evaluations: int, F: Any) -> None:
        self._populations.append((evaluations, np.reshape(F, (-1, self.objectives))))

    @property
    def has_populations(self) -> bool:
        return bool(self._populations)

    def population_after(self, evaluations: int) -> Floats:
        earlier = [F for spent, F in self._populations if spent <= evaluations]
        return self._scaled(earlier[-1:])

    def evaluated_after(self, evaluations: int) -> Floats:
        return self._scaled([F for spent, F in self._batches if spent <= evaluations])

    def _scaled(self, parts: list[Floats]) -> Floats:
        F = np.vstack([np.empty((0, self.objectives)), *parts])
        return np.asarray(F / self.problem.reach)


@cache
def _directions(objectives: int, count: int) -> Any:
    """Return exactly that many, evenly spread, so that no rival has fewer than it has rows."""
    return import_module("pymoo.util.ref_dirs").get_reference_directions(
        "energy", objectives, count, seed=1
    )


def prepare(search: Search) -> None:
    """Do what would otherwise count in the time of the first search."""
    _directions(search.objectives, search.size)


def in_pymoo(name: str, search: Search) -> None:
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    from mnds.integrations.pymoo import RankAndDiversity, accelerate

    def evaluate(X: Floats, out: dict[str, Floats], **_: Any) -> None:
        out["F"], G = search.evaluate(X)
        if search.constraints:
            out["G"] = G

    def note(algorithm: Any) -> None:
        feasible = [each.F for each in algorithm.pop.tolist() if not (each.G > 0).any()]
        search.note_population(search.evaluations, feasible)

    problem = type("Problem", (Problem,), {"_evaluate": staticmethod(evaluate)})(
        search.problem.variables, search.objectives, search.constraints, xl=0, xu=1
    )
    stock = "NSGA2" if name == "mnds" else name
    make = getattr(import_module(f"pymoo.algorithms.moo.{_PYMOO_MODULES[stock]}"), stock)
    if name == "mnds":
        algorithm = accelerate(make(search.size, survival=RankAndDiversity()))
    elif name in ("NSGA3", "RVEA"):
        algorithm = make(_directions(search.objectives, search.size))
    else:
        algorithm = make(search.size)
    minimize(problem, algorithm, ("n_gen", search.generations), seed=search.seed, callback=note)


def _sampler(name: str, search: Search) -> Any:
    from optuna import samplers

    from mnds.integrations.optuna import ElitePopulationSelectionStrategy

    options: dict[str, Any] = {"seed": search.seed}
    if search.constraints:
        options["constraints_func"] = lambda trial: trial.user_attrs["constraints"]
    if name == "TPE":
        return samplers.TPESampler(**options)
    options["population_size"] = search.size
    if name == "NSGAIII":
        directions = _directions(search.objectives, search.size)
        return samplers.NSGAIIISampler(reference_points=directions, **options)
    if name == "mnds":
        strategy = ElitePopulationSelectionStrategy(search.size)
        options["elite_population_selection_strategy"] = strategy
    return samplers.NSGAIISampler(**options)


def in_optuna(name: str, search: Search) -> None:
    import optuna

    def objective(trial: Any) -> list[float]:
        x = [trial.suggest_float(f"x{i}", 0, 1) for i in range(search.problem.variables)]
        F, G = search.evaluate(np.array([x]))
        trial.set_user_attr("constraints", G[0].tolist())
        return list(F[0].tolist())

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    with warnings.catch_warnings(action="ignore"):  # of experimental and deprecated options
        sampler = _sampler(name, search)
        study = optuna.create_study(directions=["minimize"] * search.objectives, sampler=sampler)
        study.optimize(objective, n_trials=search.budget)
    if name == "TPE":  # which has no population
        return
    for generation in range(1, search.generations + 1):
        parents = sampler.get_parent_population(study, generation)
        feasible = [t.values for t in parents if max(t.user_attrs["constraints"], default=0) <= 0]
        search.note_population(generation * search.size, feasible)


def in_deap(name: str, search: Search) -> None:
    """Every selection gets the same loop, which mates the survivors at random."""
    from deap import algorithms, base, tools

    from mnds.integrations.deap import selDiverse

    directions = _directions(search.objectives, search.size)
    select: Any = {
        "mnds": selDiverse,
        "selNSGA2": tools.selNSGA2,
        "selNSGA3": partial(tools.selNSGA3, ref_points=directions),
    }[name]
    variables = search.problem.variables
    fitness = type("Fitness", (base.Fitness,), {"weights": (-1.0,) * search.objectives})
    individual = type("Individual", (list,), {})

    def cloned(genes: Any) -> Any:
        clone = individual(genes)
        clone.fitness = fitness()
        return clone

    toolbox = base.Toolbox()
    toolbox.register("clone", cloned)
    bounded = {"eta": 20, "low": 0, "up": 1}
    toolbox.register("mate", tools.cxSimulatedBinaryBounded, **bounded)
    toolbox.register("mutate", tools.mutPolynomialBounded, indpb=1 / variables, **bounded)
    random.seed(search.seed)  # DEAP draws from both of the global generators
    np.random.seed(search.seed)  # noqa: NPY002
    population: list[Any] = []
    children = [cloned(random.random() for _ in range(variables)) for _ in range(search.size)]
    for _ in range(search.generations):
        F, _ = search.evaluate(np.array(children))
        for child, values in zip(children, F.tolist(), strict=True):
            child.fitness.values = values
        population = select(population + children, search.size)
        search.note_population(search.evaluations, [each.fitness.values for each in population])
        children = algorithms.varAnd(random.sample(population, search.size), toolbox, 1, 1)
