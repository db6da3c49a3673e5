"""DEAP's fitnesses as a matrix, and their fronts in DEAP's orders."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from deap import base

import mnds
from mnds._input import recognise, values_and_order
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
    values: Floats  # the losses as float64, where those are only in the right order


def overrides(individuals: Sequence[Any], *methods: str) -> bool:
    kinds = set(map(type, map(attrgetter("fitness"), individuals)))
    return any(
        all(getattr(kind, method) is not getattr(known, method) for known in _KNOWN)
        for kind in kinds
        for method in methods
    )


def evaluated(individuals: list[Any]) -> Evaluated:
    values = [individual.fitness.wvalues for individual in individuals]
    if all(values):
        return _evaluated(individuals, values, None, [])
    rows, violators = [row for row, each in enumerate(values) if each], []
    for row, individual in enumerate(individuals):
        if not values[row]:
            violation = getattr(individual.fitness, "constraint_violation", None)
            if violation is None or not sum(violation) > 0:
                raise ValueError(f"individual {row} has no fitness; evaluate it first")
            violators.append(individual)
    members = [individuals[row] for row in rows]
    return _evaluated(members, [values[row] for row in rows], rows, violators)


def _evaluated(
    members: list[Any], weighted: list[Any], rows: list[int] | None, violators: list[Any]
) -> Evaluated:
    values, ordered = values_and_order(recognise(weighted, "F"))
    return Evaluated(members, -objectives(ordered, "individual", rows), violators, -values)


def fronts_in_order(losses: Floats, wanted: int, nd: str | None) -> list[Indices]:
    """As the sort named `nd` lists them, or for None in the population's order."""
    fronts = mnds.fronts(losses, min_ranked=wanted)
    if nd == "log":
        return [front[np.lexsort(losses[front].T[::-1])] for front in fronts]
    if nd == "standard":  # equal fitnesses stay together, at the place of the first
        first = mnds.duplicates(losses)
        return as_peeled(losses, [front[first[front].argsort(kind="stable")] for front in fronts])
    return fronts
