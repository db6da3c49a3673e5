"""pymoo's non-dominated sorting."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from pymoo.util.nds import non_dominated_sorting as stock

import mnds
from mnds.integrations._checks import whole_limit
from mnds.integrations._guard import steps
from mnds.integrations.pymoo._populations import losses_of

#: Whether pymoo is 0.6.2 or later, whose steps these classes follow draw for draw.
RECENT = hasattr(stock, "pareto_rank")
_UNRANKED = np.iinfo(np.intp).max
_patching = threading.Lock()
_replaced: list[Any] = []  # what each open block of `patch` found; the first is pymoo's


def has_own_dominance(sorting: Any) -> bool:
    return sorting.epsilon is not None or getattr(sorting, "dominator", None) is not None


def _stock_do() -> Any:
    """Return the method that pymoo's sorter has, apart from `patch`."""
    with _patching:
        methods = [stock.NonDominatedSorting.do, *reversed(_replaced)]
    return next(method for method in methods if method is not NonDominatedSorting.do)


class NonDominatedSorting(stock.NonDominatedSorting):
    """pymoo's sorter with the same results. With a `dominator`, pymoo's code runs."""

    def do(self, F: Any, *args: Any, **kwargs: Any) -> Any:
        # `patch` lends this method to pymoo's own class, so it cannot use `super`.
        result = _sorted(self, F, *args, **kwargs) if steps.SORTING.holds() else None
        if result is not None:
            return result
        result = _stock_do()(self, F, *args, **kwargs)
        if isinstance(result, tuple):  # pymoo's filler overflows where int has 32 bits
            return result[0], np.where(result[1] < 0, _UNRANKED, result[1].astype(np.intp))
        return result


def _sorted(
    sorting: Any,
    F: Any,
    return_rank: bool = False,
    only_non_dominated_front: bool = False,
    n_stop_if_ranked: float | None = None,
    n_fronts: float | None = None,
    **_: Any,
) -> Any:
    """Return what pymoo's method would, or None to leave the case to it."""
    if getattr(sorting, "dominator", None) is not None or not len(F):
        return None
    F = losses_of(F)
    if (n_fronts is not None and n_fronts <= 0) or (sorting.epsilon is not None and not RECENT):
        return None
    if sorting.epsilon is not None:  # all that pymoo does with it
        F = losses_of(F - sorting.epsilon)
    if only_non_dominated_front:
        return np.flatnonzero(mnds.is_nondominated(F))
    most = whole_limit(n_fronts, len(F))
    wanted = whole_limit(n_stop_if_ranked, len(F))
    fronts = mnds.fronts(F, max_fronts=most, min_ranked=wanted)
    if not return_rank:
        return fronts
    ranks = np.full(len(F), _UNRANKED, np.intp)
    for rank, front in enumerate(fronts):
        ranks[front] = rank
    return fronts, ranks


@contextmanager
def patch() -> Iterator[None]:
    """Make every pymoo sorter in this process use mnds, while any such block is open.

    It is worth having where pymoo sorts thousands of rows at once.

    Returns
    -------
    context manager

    See Also
    --------
    accelerate : Which gains far more in a run of the usual size.
    """
    is_as_read = steps.SORTING.holds()
    with _patching:
        _replaced.append(stock.NonDominatedSorting.do)
        if is_as_read:
            stock.NonDominatedSorting.do = NonDominatedSorting.do
    try:
        yield
    finally:
        with _patching:
            stock.NonDominatedSorting.do = _replaced.pop()
