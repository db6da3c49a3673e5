"""DEAP's fitnesses as a matrix, and their fronts in DEAP's orders."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from deap import base

import mnds
from mnds._types import Floats, Indices
from mnds.integrations._checks import objectives
from mnds.integrations._steps import as_peeled

_KNOWN = (base.Fitness, getattr(base, "ConstrainedFitness", base.Fitness))


class Evaluated(NamedTuple):
    """By DEAP's rule, a violator has a positive `constraint_violation` and no values.

    Violators equal each other, and every other individual dominates them.
    """

    members: list[Any]
    losses: Floats  # of the members, to be minimised
    violators: list[Any]


def overrides(individuals: Sequence[Any], *methods: str) -> bool:
    kinds = {type(individual.fitness) for individual in individuals}
    return any(
        all(getattr(kind, method) is not getattr(known, method) for known in _KNOWN)
        for kind in kinds
        for method in methods
    )


def evaluated(individuals: list[Any]) -> Evaluated:
    values = [individual.fitness.wvalues for individual in individuals]
    if all(values):
        return Evaluated(individuals, -objectives(values, "individual"), [])
    rows, violators = [row for row, each in enumerate(values) if each], []
    for row, individual in enumerate(individuals):
        if not values[row]:
            violation = getattr(individual.fitness, "constraint_violation", None)
            if violation is None or not sum(violation) > 0:
                raise ValueError(f"individual {row} has no fitness; evaluate it first")
            violators.append(individual)
    losses = -objectives([values[row] for row in rows], "individual", rows)
    return Evaluated([individuals[row] for row in rows], losses, violators)


def fronts_in_order(losses: Floats, wanted: int, nd: str | None) -> list[Indices]:
    """As the sort named `nd` lists them, or for None in the population's order."""
    fronts = mnds.fronts(losses, min_ranked=wanted)
    if nd == "log":
        return [front[np.lexsort(losses[front].T[::-1])] for front in fronts]
    if nd == "standard":  # equal fitnesses stay together, at the place of the first
        first = mnds.duplicates(losses)
        return as_peeled(losses, [front[first[front].argsort(kind="stable")] for front in fronts])
    return fronts
