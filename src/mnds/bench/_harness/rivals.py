"""What mnds is timed against: our own contenders, and whichever peers are installed."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from mnds._dispatch import SIMD
from mnds._types import Floats

Sorter = Callable[[Floats], Any]

contenders = import_module(f"mnds.bench._contenders_{SIMD}")
CONTENDERS: tuple[str, ...] = contenders.NAMES
PUBLISHED = CONTENDERS[0]


def _from_fronts(fronts: Any, rows: int) -> Any:
    ranks = np.full(rows, -1)
    for rank, front in enumerate(fronts):
        ranks[front] = rank
    return ranks


def _pymoo(function: str, **options: str) -> Sorter:
    sort = import_module("pymoo.functions").load_function(function)
    return lambda F: _from_fronts(sort(F, **options), len(F))


def _pymoo_default() -> Sorter:
    sorting = import_module("pymoo.util.nds.non_dominated_sorting").NonDominatedSorting()
    return lambda F: sorting.do(F, return_rank=True)[1]


def _pygmo() -> Sorter:
    sort = import_module("pygmo").fast_non_dominated_sorting
    return lambda F: sort(F)[3]


def deap_population(F: Floats) -> list[Any]:
    """Individuals that are their own row numbers."""
    base = import_module("deap.base")
    fitness = type("Fitness", (base.Fitness,), {"weights": (-1.0,) * F.shape[1]})
    individuals = list(map(type("Individual", (int,), {}), range(len(F))))
    for individual, row in zip(individuals, F.tolist(), strict=True):
        individual.fitness = fitness(row)
    return individuals


def _deap() -> Sorter:
    sort = import_module("deap.tools").sortLogNondominated
    return lambda F: _from_fronts(sort(deap_population(F), len(F)), len(F))


def _paretoset() -> Sorter:
    sort = import_module("paretoset").paretorank
    return lambda F: sort(F, distinct=False) - 1


def _by_name(module: str, function: str, **options: Any) -> Sorter:
    return partial(getattr(import_module(module), function), **options)


#: How to get each one's sort. The first word of its name is the module that must be installed.
_PEERS: dict[str, Callable[[], Sorter]] = {
    "moocore": partial(_by_name, "moocore", "pareto_rank"),
    "pymoo": _pymoo_default,
    "pygmo": _pygmo,
    "DEAP": _deap,
    "Optuna": partial(_by_name, "optuna.study._multi_objective", "_fast_non_domination_rank"),
    "paretoset": _paretoset,
}
#: Rivals that one suite each asks for.
_SPECIAL: dict[str, Callable[[], Sorter]] = {
    "moocore first front": partial(_by_name, "moocore", "is_nondominated", keep_weakly=True),
    "pymoo BOS": partial(_pymoo, "fast_best_order_sort"),
    "pymoo ENS-SS": partial(_pymoo, "efficient_non_dominated_sort", strategy="sequential"),
    "pymoo ENS-BS": partial(_pymoo, "efficient_non_dominated_sort", strategy="binary"),
}
PEERS = tuple(_PEERS)


def installed(*names: str) -> list[str]:
    return [name for name in names if name in CONTENDERS or find_spec(name.split()[0].lower())]


def load(name: str) -> Sorter:
    if name in CONTENDERS:
        return lambda F: contenders.rank(name, F)[0]
    return (_PEERS | _SPECIAL)[name]()
