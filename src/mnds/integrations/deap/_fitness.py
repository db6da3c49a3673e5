"""DEAP's fitnesses as a matrix, and their fronts in DEAP's orders."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from deap import base

import mnds
from mnds._dispatch import kernel
from mnds._input.matrices import values_and_order
from mnds._input.recognise import recognise
from mnds._types import Floats, Indices
from mnds.integrations._checks import objectives
from mnds.integrations._on_arrays import as_peeled

_KNOWN = (base.Fitness, getattr(base, "ConstrainedFitness", base.Fitness))
#: The values of `nd` whose orders are known.
SORTS = ("standard", "log")


class Evaluated(NamedTuple):
    """By DEAP's rule, a violator has a positive `constraint_violation` and no values.

    Violators equal each other, and every other individual dominates them.
    """

    members: list[Any]
    losses: Floats  # of the members, to be minimised
    violators: list[Any]
    values: Floats  # the losses as float64, where those are only in the right order


@lru_cache(maxsize=64)
def _has_own(kind: type, methods: tuple[str, ...]) -> bool:
    """Whether a class of fitness has replaced any of those methods."""
    for method in methods:
        if all(getattr(kind, method) is not getattr(known, method) for known in _KNOWN):
            return True
    return False


def overrides(individuals: Sequence[Any], *methods: str) -> bool:
    """Whether the fitness of any individual has replaced any of those methods."""
    kinds = {type(individual.fitness) for individual in individuals}
    return any(_has_own(kind, methods) for kind in kinds)  # type: ignore[arg-type]


def are_few(individuals: list[Any], limit: int) -> bool:
    """Whether they are fewer than that, and have finite floats that DEAP's own code can hash."""
    if not 0 < len(individuals) < limit:
        return False
    total = 0.0
    for individual in individuals:
        fitness = individual.fitness
        if not fitness.wvalues or fitness.__hash__ is None:
            return False
        total = sum(fitness.wvalues, total)
    return isinstance(total, float) and math.isfinite(total)


def as_numbers(rows: list[Any]) -> Any:
    """Return rows of values with each one-element array, as many models return, made a number."""
    plain = kernel.plain_rows(rows)
    if plain is not None:
        return plain
    return [[_as_number(value) for value in row] for row in rows]


def _as_number(value: Any) -> Any:
    return value.flat[0] if isinstance(value, np.ndarray) and value.size == 1 else value


def evaluated(individuals: list[Any]) -> Evaluated:
    members = individuals
    weighted = [individual.fitness.wvalues for individual in individuals]
    rows = None
    violators = []
    if not all(weighted):
        rows = [row for row, values in enumerate(weighted) if values]
        violators = _violators(individuals)
        members = [individuals[row] for row in rows]
        weighted = [weighted[row] for row in rows]
    values, ordered = values_and_order(recognise(as_numbers(weighted), "F"))
    return Evaluated(members, -objectives(ordered, "individual", rows), violators, -values)


def _violators(individuals: list[Any]) -> list[Any]:
    """Return those that have no values, each of which must have broken a constraint."""
    violators = []
    for row, individual in enumerate(individuals):
        if individual.fitness.wvalues:
            continue
        violation = getattr(individual.fitness, "constraint_violation", None)
        if violation is None or not sum(violation) > 0:
            raise ValueError(f"individual {row} has no fitness; evaluate it first")
        violators.append(individual)
    return violators


def fronts_in_order(losses: Floats, wanted: int, nd: str | None) -> list[Indices]:
    """Return the fronts as the sort `nd` lists them, or for None in the population's order."""
    fronts = mnds.fronts(losses, min_ranked=wanted)
    if nd == "log":
        return [front[np.lexsort(losses[front].T[::-1])] for front in fronts]
    if nd == "standard":  # equal fitnesses stay together, at the place of the first
        first = mnds.duplicates(losses)
        return as_peeled(losses, [front[first[front].argsort(kind="stable")] for front in fronts])
    return fronts
