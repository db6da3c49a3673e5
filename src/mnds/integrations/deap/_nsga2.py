"""The non-dominated sort, and NSGA-II selection."""

import math
from collections.abc import Iterable
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np
from deap import tools
from deap.tools import emo

import mnds
from mnds._dispatch import kernel
from mnds._types import Floats
from mnds.integrations._checks import are_doubles, floats, whole_limit
from mnds.integrations.deap._fitness import (
    SORTS,
    are_few,
    as_numbers,
    evaluated,
    fronts_in_order,
    overrides,
)

_Individual = TypeVar("_Individual")
#: For fewer individuals than this, DEAP's own loops are quicker than making arrays.
_FEW = 10


def _listed_fronts(individuals: list[Any], k: float, nd: str | None) -> list[list[Any]]:
    members, losses, violators, _ = evaluated(individuals)
    wanted = whole_limit(k, len(individuals))
    rows = fronts_in_order(losses, wanted, nd)
    fronts = [[members[row] for row in front.tolist()] for front in rows]
    return [*fronts, violators] if len(members) < wanted else fronts


def sortNondominated(
    individuals: Iterable[_Individual], k: float, first_front_only: bool = False
) -> list[list[_Individual]]:
    """Return the first fronts, until they hold `k` individuals.

    Parameters
    ----------
    individuals, k, first_front_only
        As for `deap.tools.sortNondominated`.

    Returns
    -------
    list of lists
        Each front is in the population's order, which differs from DEAP's.

    See Also
    --------
    mnds.fronts : The same, for an array.
    """
    individuals = list(individuals)
    if k == 0 or overrides(individuals, "dominates"):
        return list(tools.sortNondominated(individuals, k, first_front_only))
    return _listed_fronts(individuals, 1 if first_front_only else k, None)


@np.errstate(invalid="ignore", over="ignore")
def _crowding(values: Floats) -> Floats:
    """Return DEAP's distances: each objective's sort starts from the order that the last left."""
    order = np.arange(len(values))
    distances = np.zeros(len(values))
    for column in values.T:
        order = order[column[order].argsort(kind="stable")]
        line = column[order]
        distances[order[0]] = distances[order[-1]] = np.inf
        if line[0] != line[-1]:
            scale = len(values.T) * (line[-1] - line[0])
            distances[order[1:-1]] += (line[2:] - line[:-2]) / scale
    if math.isnan(distances.sum()):  # some values are infinite
        return mnds.crowding_distance(values) / len(values.T)
    return distances


def _deap_measures(front: list[Any]) -> bool:
    """Return whether DEAP's own code has given everyone a distance that is a number."""
    try:
        emo.assignCrowdingDist(front)
    except TypeError:  # it calls float() on values, which NumPy refuses for one-element arrays
        return False
    return not any(math.isnan(individual.fitness.crowding_dist) for individual in front)


def _assign_crowding(front: list[Any]) -> None:
    fitnesses = [individual.fitness for individual in front]
    rows = [fitness.wvalues for fitness in fitnesses]
    weighted = kernel.plain_rows(rows) if len(front) >= _FEW and are_doubles(rows) else None
    if weighted is None:  # a few, or such as float32, in which DEAP then computes
        if _deap_measures(front):
            return
        weighted = floats(as_numbers(rows))
    distances = _crowding(weighted / floats(fitnesses[0].weights))
    for fitness, distance in zip(fitnesses, distances.tolist(), strict=True):
        fitness.crowding_dist = distance


def selNSGA2(
    individuals: Iterable[_Individual], k: float, nd: str = "standard"
) -> list[_Individual]:
    """Select `k` individuals, and set `fitness.crowding_dist` in every front that is used.

    Parameters
    ----------
    individuals, k, nd
        As for `deap.tools.selNSGA2`.

    Returns
    -------
    list
        The individuals that DEAP would select, in its order.

    See Also
    --------
    mnds.select : The same rule, for an array.
    """
    individuals = list(individuals)
    is_quicker_in_deap = type(k) is int and k > 0 and are_few(individuals, _FEW)
    if is_quicker_in_deap or nd not in SORTS or k == 0 or overrides(individuals, "dominates"):
        return list(tools.selNSGA2(individuals, k, nd))
    fronts = _listed_fronts(individuals, k, nd)
    for front in fronts:
        _assign_crowding(front)
    fronts[-1].sort(key=attrgetter("fitness.crowding_dist"), reverse=True)
    chosen = [individual for front in fronts for individual in front]
    return chosen[: whole_limit(k, len(chosen))] if k > 0 else []
