"""Whole runs of pymoo and DEAP, stock or with mnds, for the suites that time and judge them."""

import random
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from mnds._types import Floats


def pymoo_directions(objectives: int, most: int) -> Any:
    """Return the largest Das-Dennis set that has no more than `most`."""
    from pymoo.util.reference_direction import UniformReferenceDirectionFactory as Directions
    from pymoo.util.reference_direction import get_partition_closest_to_points

    divisions = get_partition_closest_to_points(most, objectives)
    return Directions(objectives, n_partitions=divisions).do()


def pymoo_search(
    name: str, ours: bool, problem: Any, size: int, generations: int, seed: int
) -> Any:
    """Return the last population. That of NSGA3 may be smaller than `size`."""
    from pymoo.optimize import minimize

    from mnds.integrations.pymoo import accelerate

    make = getattr(import_module(f"pymoo.algorithms.moo.{name.lower()}"), name)
    algorithm = make(pymoo_directions(problem.n_obj, size) if name == "NSGA3" else size)
    algorithm = accelerate(algorithm) if ours else algorithm
    return minimize(problem, algorithm, ("n_gen", generations), seed=seed).pop


def deap_tools(ours: bool) -> Any:
    return import_module("mnds.integrations.deap" if ours else "deap.tools")


def deap_selection(name: str, ours: bool, objectives: int) -> Callable[..., Any]:
    select: Callable[..., Any] = getattr(deap_tools(ours), name)
    if name == "selNSGA3":
        directions = deap_tools(False).uniform_reference_points(objectives, 12)
        return partial(select, ref_points=directions)
    return select


def deap_run(
    select: Callable[..., Any],
    evaluate: Callable[[list[float]], Any],
    objectives: int,
    size: int,
    generations: int,
    seed: int,
    front: Any = None,
) -> Floats:
    """Minimise over objectives + 9 variables in [0, 1]. Returns the last objectives."""
    from deap import algorithms, base, tools

    fitness = type("Fitness", (base.Fitness,), {"weights": (-1.0,) * objectives})
    individual = type("Individual", (list,), {})
    toolbox = base.Toolbox()
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxSimulatedBinaryBounded, eta=15, low=0, up=1)
    toolbox.register("mutate", tools.mutPolynomialBounded, eta=20, low=0, up=1, indpb=0.05)
    toolbox.register("select", select)
    random.seed(seed)  # DEAP draws from both of the global generators
    np.random.seed(seed)  # noqa: NPY002
    population = [individual(random.random() for _ in range(objectives + 9)) for _ in range(size)]
    for each in population:
        each.fitness = fitness()
    algorithms.eaMuPlusLambda(
        population, toolbox, size, size, 0.9, 0.1, generations - 1, halloffame=front, verbose=False
    )
    return np.array([each.fitness.values for each in population])
