"""A selection by any rule of `mnds.select`. It changes the search on purpose."""

import random
from collections.abc import Iterable
from typing import Any, TypeVar

from deap import tools

import mnds
from mnds._types import Diversity, TableLike
from mnds.integrations._checks import whole_limit
from mnds.integrations._rules import checked_directions, tournament_scores
from mnds.integrations.deap._fitness import as_numbers, evaluated, overrides

_Individual = TypeVar("_Individual")


def _has_failed(individual: Any) -> bool:
    """Whether its fitness has a NaN."""
    return any(value != value for value in individual.fitness.wvalues)


def _own_fronts(members: list[Any]) -> list[int] | None:
    """Return each one's front from 1, if its fitness has a `dominates` of its own."""
    if not overrides(members, "dominates"):
        return None
    fronts = tools.sortNondominated(members, len(members))
    numbers = {id(each): number for number, front in enumerate(fronts, 1) for each in front}
    return [numbers[id(each)] for each in members]


def selDiverse(
    individuals: Iterable[_Individual],
    k: float,
    diversity: Diversity = "hypervolume",
    directions: TableLike | None = None,
    keep_duplicates: bool | None = None,
) -> list[_Individual]:
    """Select `k` individuals: whole fronts while they fit, and part of the next by a rule.

    Parameters
    ----------
    individuals, k
        As for `deap.tools.selNSGA2`.
    diversity, directions, keep_duplicates
        As for `mnds.select`.

    Returns
    -------
    list
        The best first, and any with NaN last. Each has a `fitness.crowding_dist`, which
        `selTournamentDCD` reads. Under "hypervolume" that is no distance, but a score that falls
        with the place in the list. Ties are drawn from the module `random`, so `random.seed`
        repeats a run.

    See Also
    --------
    mnds.select : The same, for an array.
    """
    directions = checked_directions(diversity, directions, keep_duplicates)
    individuals = list(individuals)
    if not individuals or k <= 0:
        return []
    wanted = whole_limit(k, len(individuals))
    failed = [each for each in individuals if _has_failed(each)]
    members, _, violators, _ = evaluated([each for each in individuals if not _has_failed(each)])
    best = mnds.select(
        as_numbers([each.fitness.wvalues for each in members]),
        min(wanted, len(members)),
        maximize=True,
        violation=_own_fronts(members),  # rows that break a limit by as much share a front
        diversity=diversity,
        directions=directions if members else None,
        keep_duplicates=keep_duplicates,
        rng=random.getrandbits(64),
    )
    chosen = [members[row] for row in best.indices.tolist()]
    for individual, score in zip(chosen, tournament_scores(best, diversity), strict=True):
        individual.fitness.crowding_dist = score
    fillers = (violators + failed)[: wanted - len(chosen)]
    for individual in fillers:
        individual.fitness.crowding_dist = 0.0
    return chosen + fillers
