"""NSGA-III selection."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from deap import tools
from deap.tools import emo

from mnds._types import Floats
from mnds.integrations import _on_arrays
from mnds.integrations._checks import whole_limit
from mnds.integrations.deap._fitness import SORTS, evaluated, fronts_in_order, overrides

_Individual = TypeVar("_Individual")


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
    """Select `k` individuals by NSGA-III's niching, with DEAP's own random draws.

    Parameters
    ----------
    individuals, k, ref_points, nd, best_point, worst_point, extreme_points, return_memory
        As for `deap.tools.selNSGA3`.

    Returns
    -------
    list, or a list and a memory
        What DEAP would return.

    See Also
    --------
    mnds.select : With ``diversity="reference"``, the same rule for an array.
    """
    individuals = list(individuals)
    memory = emo.NSGA3Memory(best_point, worst_point, extreme_points)
    if nd not in SORTS or overrides(individuals, "dominates"):
        return tools.selNSGA3(individuals, k, ref_points, nd, *memory, return_memory)
    members, losses, violators, values = evaluated(individuals)
    wanted = whole_limit(k, len(individuals)) if k > 0 else 0
    chosen = []
    if members and wanted:
        fronts = fronts_in_order(losses, wanted, nd)
        rows = np.concatenate(fronts)
        values = values[rows].astype(_precision(members), copy=False)
        memory, niches, distances = _associate(values, np.asarray(ref_points), memory)
        settled = len(rows) - len(fronts[-1])
        count = min(wanted, len(rows))
        places = _on_arrays.niching(niches, distances, settled, count, np.random.shuffle)
        chosen = [members[row] for row in rows[places].tolist()]
    chosen += violators[: wanted - len(chosen)]
    return (chosen, memory) if return_memory else chosen


def _precision(members: list[Any]) -> Any:
    """Return the dtype in which DEAP would normalise their values."""
    dtype = np.asarray(members[0].fitness.wvalues[0]).dtype
    if dtype.kind != "f" or dtype == np.float64:
        return np.float64
    values = chain.from_iterable(member.fitness.wvalues for member in members)
    return np.result_type(*{np.asarray(value).dtype for value in values})


def _associate(values: Floats, directions: Floats, memory: Any) -> tuple[Any, Any, Any]:
    """Return the new memory, the niches and the distances. The normalisation is DEAP's own."""
    best = values.min(axis=0)
    worst = worst_now = values.max(axis=0)
    if memory.best_point is not None and memory.worst_point is not None:
        best = np.vstack([best, memory.best_point]).min(axis=0)
        worst = np.vstack([worst, memory.worst_point]).max(axis=0)
    extremes = emo.find_extreme_points(values, best, memory.extreme_points)
    intercepts = emo.find_intercepts(extremes, best, worst, worst_now)
    points = (values - best) / (intercepts - best + np.finfo(float).eps)
    found = None
    if values.dtype == np.float64:
        found = _on_arrays.associate(points, directions, np.linalg.norm(directions, axis=1), False)
    niches, distances, *_ = found or emo.associate_to_niche(values, directions, best, intercepts)
    return emo.NSGA3Memory(best, worst, extremes), niches, distances


class selNSGA3WithMemory(emo.selNSGA3WithMemory):
    """`selNSGA3` that carries its best, worst and extreme points from one call to the next."""

    best_point: Any
    worst_point: Any
    extreme_points: Any

    def __call__(self, individuals: Iterable[_Individual], k: float) -> list[_Individual]:
        known = (self.best_point, self.worst_point, self.extreme_points)
        chosen, memory = selNSGA3(individuals, k, self.ref_points, self.nd, *known, True)
        self.best_point = memory.best_point.reshape(1, -1)
        self.worst_point = memory.worst_point.reshape(1, -1)
        self.extreme_points = memory.extreme_points
        return list(chosen)
