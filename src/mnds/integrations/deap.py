"""mnds for DEAP: `sortNondominated` and `selNSGA2` with DEAP's signatures.

A fitness class with its own `dominates`, such as `ConstrainedFitness`, is handed to DEAP.
"""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

import mnds
from mnds._extras import needing

with needing("deap"):
    from deap import base, tools

__all__ = ["selNSGA2", "sortNondominated"]

_Individual = TypeVar("_Individual")


def _needs_deap(individuals: Sequence[Any], k: int) -> bool:
    kinds = {type(individual.fitness) for individual in individuals}
    return k < 1 or not kinds or any(kind.dominates is not base.Fitness.dominates for kind in kinds)


def _weighted_values(individuals: Sequence[Any]) -> list[tuple[float, ...]]:
    """DEAP maximises these."""
    values = [individual.fitness.wvalues for individual in individuals]
    if not all(values):
        raise ValueError(f"individual {values.index(())} has no fitness; evaluate it first")
    return values


def sortNondominated(
    individuals: Sequence[_Individual], k: int, first_front_only: bool = False
) -> list[list[_Individual]]:
    """The fewest whole fronts that hold `k` individuals, each in the population's order."""
    if _needs_deap(individuals, k):
        return list(tools.sortNondominated(individuals, k, first_front_only))
    wanted = 1 if first_front_only else k
    fronts = mnds.fronts(_weighted_values(individuals), maximize=True, min_ranked=wanted)
    return [[individuals[row] for row in front.tolist()] for front in fronts]


def selNSGA2(individuals: Sequence[_Individual], k: int, nd: str = "standard") -> list[_Individual]:
    """Select `k` individuals, and set `fitness.crowding_dist` in every front that is used.

    `nd` names one of DEAP's two sorts, which give the same fronts, as this does.
    """
    if nd not in ("standard", "log") or _needs_deap(individuals, k):
        return list(tools.selNSGA2(individuals, k, nd))
    weighted = _weighted_values(individuals)
    fronts = mnds.fronts(weighted, maximize=True, min_ranked=k)
    rows = np.concatenate(fronts).tolist()
    ranked: list[Any] = [individuals[row] for row in rows]
    weights = np.array(ranked[0].fitness.weights, dtype=float)
    # Undoing the weights' signs orders ties as DEAP does, from the lowest value.
    values = np.array([weighted[row] for row in rows], dtype=float) * np.sign(weights)
    ranks = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    crowding = mnds.crowding_distance(values, ranks) / len(weights)
    for individual, distance in zip(ranked, crowding.tolist(), strict=True):
        individual.fitness.crowding_dist = distance

    split = len(rows) - len(fronts[-1])
    last = split + np.argsort(-crowding[split:], kind="stable")[: k - split]
    return ranked[:split] + [ranked[place] for place in last.tolist()]
