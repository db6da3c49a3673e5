"""SPEA2 selection."""

import math
from collections.abc import Iterable
from typing import TypeVar

import numpy as np
from deap import tools

import mnds
from mnds._types import Floats
from mnds.integrations import _on_arrays
from mnds.integrations._checks import floats, whole_limit
from mnds.integrations.deap._fitness import as_numbers, evaluated, overrides

_Individual = TypeVar("_Individual")


def selSPEA2(individuals: Iterable[_Individual], k: float) -> list[_Individual]:
    """Select `k` individuals by strength, and by SPEA2's truncation if too many are best.

    Parameters
    ----------
    individuals, k
        As for `deap.tools.selSPEA2`.

    Returns
    -------
    list
        The individuals that DEAP would select. Unlike DEAP, it draws no random numbers.

    See Also
    --------
    mnds.select : With ``diversity="nearest"``, the same truncation for an array.
    """
    individuals = list(individuals)
    if overrides(individuals, "dominates"):
        return list(tools.selSPEA2(individuals, k))
    members, losses, violators, _ = evaluated(individuals)
    wanted = whole_limit(k, len(individuals)) if k > 0 else 0
    if not members:
        return violators[:wanted]
    points = floats(as_numbers([individual.fitness.values for individual in members]))
    if not _on_arrays.measurable(points):
        return list(tools.selSPEA2(members, wanted) + violators)[:wanted]
    best = mnds.is_nondominated(losses)
    rows = np.flatnonzero(best)
    others = np.flatnonzero(~best)
    if len(rows) >= wanted:
        rows = rows[_on_arrays.truncation(points[rows], wanted, roots=False)]
    else:
        fitness = _on_arrays.raw_fitness(losses) + _density(points)
        rows = np.concatenate([rows, others[fitness[others].argsort(kind="stable")]])
    return ([members[row] for row in rows.tolist()] + violators)[:wanted]


def _density(points: Floats) -> Floats:
    """Return DEAP's densities. It counts distances to earlier rows as 0, so few rows have any."""
    k = min(math.isqrt(len(points)), len(points) - 1)
    squares = np.zeros((k, len(points)))
    for column in points.T:
        squares += (column[:k, None] - column) ** 2
    kth = np.zeros(len(points))
    kth[:k] = np.partition(np.triu(squares, 1), k, axis=1)[:, k]
    return 1 / (kth + 2)
