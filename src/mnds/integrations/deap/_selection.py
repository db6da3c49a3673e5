"""NSGA-II, NSGA-III and SPEA2 selection."""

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
from mnds.integrations import _steps
from mnds.integrations._checks import are_doubles, floats, whole_limit
from mnds.integrations.deap._fitness import evaluated, fronts_in_order, overrides

_Individual = TypeVar("_Individual")
_SORTS = ("standard", "log")


def _listed_fronts(individuals: list[Any], k: float, nd: str | None) -> list[list[Any]]:
    members, losses, violators, _ = evaluated(individuals)
    wanted = whole_limit(k, len(individuals))
    rows = fronts_in_order(losses, wanted, nd)
    fronts = [[members[row] for row in front.tolist()] for front in rows]
    return [*fronts, violators] if len(members) < wanted else fronts


def sortNondominated(
    individuals: Iterable[_Individual], k: float, first_front_only: bool = False
) -> list[list[_Individual]]:
    """The fewest whole fronts that hold `k` individuals, each in the population's order."""
    individuals = list(individuals)
    if k == 0 or overrides(individuals, "dominates"):
        return list(tools.sortNondominated(individuals, k, first_front_only))
    return _listed_fronts(individuals, 1 if first_front_only else k, None)


@np.errstate(invalid="ignore", over="ignore")
def _crowding(values: Floats) -> Floats:
    """By DEAP's rule: each objective's sort starts from the order that the last one left."""
    order, distances = np.arange(len(values)), np.zeros(len(values))
    for column in values.T:
        order = order[column[order].argsort(kind="stable")]
        line = column[order]
        distances[order[0]] = distances[order[-1]] = np.inf
        if line[0] != line[-1]:
            distances[order[1:-1]] += (line[2:] - line[:-2]) / (
                len(values.T) * (line[-1] - line[0])
            )
    if math.isnan(distances.sum()):  # some values are infinite
        return mnds.crowding_distance(values) / len(values.T)
    return distances


def _assign_crowding(front: list[Any]) -> None:
    fitnesses = [individual.fitness for individual in front]
    rows = [fitness.wvalues for fitness in fitnesses]
    weighted = kernel.plain_rows(rows) if are_doubles(rows) else None
    if weighted is None:  # such as float32, in which DEAP then computes
        emo.assignCrowdingDist(front)
        if not math.isnan(sum(fitness.crowding_dist for fitness in fitnesses)):
            return
        weighted = floats([fitness.wvalues for fitness in fitnesses])
    distances = _crowding(weighted / floats(fitnesses[0].weights))
    for fitness, distance in zip(fitnesses, distances.tolist(), strict=True):
        fitness.crowding_dist = distance


def selNSGA2(
    individuals: Iterable[_Individual], k: float, nd: str = "standard"
) -> list[_Individual]:
    """Select `k` individuals, and set `fitness.crowding_dist` in every front that is used."""
    individuals = list(individuals)
    if nd not in _SORTS or k == 0 or overrides(individuals, "dominates"):
        return list(tools.selNSGA2(individuals, k, nd))
    *whole, last = fronts = _listed_fronts(individuals, k, nd)
    for front in fronts:
        _assign_crowding(front)
    last.sort(key=attrgetter("fitness.crowding_dist"), reverse=True)
    chosen = [individual for front in (*whole, last) for individual in front]
    return chosen[: whole_limit(k, len(chosen))] if k > 0 else []


def selNSGA3(
    individuals: Iterable[_Individual],
    k: float,
    ref_points: Any,
    nd: str = "log",
    best_point: Any = None,
    worst_point: Any = None,
    extreme_points: Any = None,
    return_memory: bool = False,
) -> Any:
    """Select `k` individuals by niching; with `return_memory`, also DEAP's `NSGA3Memory`."""
    individuals = list(individuals)
    memory = emo.NSGA3Memory(best_point, worst_point, extreme_points)
    if nd not in _SORTS or overrides(individuals, "dominates"):
        return tools.selNSGA3(individuals, k, ref_points, nd, *memory, return_memory)
    members, losses, violators, values = evaluated(individuals)
    wanted, chosen = whole_limit(k, len(individuals)) if k > 0 else 0, []
    if members and wanted:
        fronts = fronts_in_order(losses, wanted, nd)
        rows = np.concatenate(fronts)
        memory, niches, distances = _associate(values[rows], np.asarray(ref_points), memory)
        settled, count = len(rows) - len(fronts[-1]), min(wanted, len(rows))
        places = _steps.niching(niches, distances, settled, count, np.random.shuffle)
        chosen = [members[row] for row in rows[places].tolist()]
    chosen += violators[: wanted - len(chosen)]
    return (chosen, memory) if return_memory else chosen


def _associate(values: Floats, directions: Floats, memory: Any) -> tuple[Any, Any, Any]:
    """The normalisation is DEAP's own. Returns the new memory, the niches and the distances."""
    best, worst = values.min(axis=0), (worst_now := values.max(axis=0))
    if memory.best_point is not None and memory.worst_point is not None:
        best = np.vstack([best, memory.best_point]).min(axis=0)
        worst = np.vstack([worst, memory.worst_point]).max(axis=0)
    extremes = emo.find_extreme_points(values, best, memory.extreme_points)
    intercepts = emo.find_intercepts(extremes, best, worst, worst_now)
    points = (values - best) / (intercepts - best + np.finfo(float).eps)
    found = _steps.associate(points, directions, np.linalg.norm(directions, axis=1), False)
    niches, distances, *_ = found or emo.associate_to_niche(values, directions, best, intercepts)
    return emo.NSGA3Memory(best, worst, extremes), niches, distances


def selSPEA2(individuals: Iterable[_Individual], k: float) -> list[_Individual]:
    """Select `k` individuals by strength, and by SPEA2's truncation if too many are best."""
    individuals = list(individuals)
    if overrides(individuals, "dominates"):
        return list(tools.selSPEA2(individuals, k))
    members, losses, violators, _ = evaluated(individuals)
    wanted = whole_limit(k, len(individuals)) if k > 0 else 0
    if not members:
        return violators[:wanted]
    points = floats([individual.fitness.values for individual in members])
    if not _steps.measurable(points):
        return list(tools.selSPEA2(members, wanted) + violators)[:wanted]
    best = mnds.is_nondominated(losses)
    rows, others = np.flatnonzero(best), np.flatnonzero(~best)
    if len(rows) >= wanted:
        rows = rows[_steps.truncation(points[rows], wanted, roots=False)]
    else:
        fitness = _steps.raw_fitness(losses) + _density(points)
        rows = np.concatenate([rows, others[fitness[others].argsort(kind="stable")]])
    return ([members[row] for row in rows.tolist()] + violators)[:wanted]


def _density(points: Floats) -> Floats:
    """DEAP counts a row's distances to itself and to earlier rows as 0, so few rows have any."""
    k = min(math.isqrt(len(points)), len(points) - 1)
    squares = np.zeros((k, len(points)))
    for column in points.T:
        squares += (column[:k, None] - column) ** 2
    kth = np.zeros(len(points))
    kth[:k] = np.partition(np.triu(squares, 1), k, axis=1)[:, k]
    return 1 / (kth + 2)
