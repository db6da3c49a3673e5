"""Swap an algorithm's stock operators for ours.

pymoo's default operators are shared by every algorithm in the process, so none is changed:
each is replaced by a copy, as is whatever holds it.
"""

import copy
import warnings
from typing import Any, TypeVar

from pymoo.algorithms.moo import nsga2, nsga3, spea2
from pymoo.core.algorithm import Algorithm
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.core.mixed import MixedVariableDuplicateElimination
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.operators.survival import rank_and_crowding
from pymoo.util.nds import non_dominated_sorting

from mnds.integrations.pymoo._crowding import RankAndCrowding
from mnds.integrations.pymoo._duplicates import Duplicates, MixedDuplicates
from mnds.integrations.pymoo._optimum import NSGA2
from mnds.integrations.pymoo._sorting import RECENT, NonDominatedSorting
from mnds.integrations.pymoo._survivals import ReferenceDirectionSurvival, SPEA2Survival
from mnds.integrations.pymoo._tournaments import REPLACEMENTS

_Algorithm = TypeVar("_Algorithm")

_SUBCLASSES = {
    DefaultDuplicateElimination: Duplicates,
    MixedVariableDuplicateElimination: MixedDuplicates,
    non_dominated_sorting.NonDominatedSorting: NonDominatedSorting,
    rank_and_crowding.RankAndCrowding: RankAndCrowding,
    nsga2.RankAndCrowdingSurvival: RankAndCrowding,
    nsga3.ReferenceDirectionSurvival: ReferenceDirectionSurvival,
    spea2.SPEA2Survival: SPEA2Survival,
}
#: The attributes through which an algorithm reaches its operators.
_PARTS = ("survival", "nds", "mating", "selection", "initialization", "eliminate_duplicates")


def _is_customised(operator: Any) -> bool:
    """Whether a method of its class has been replaced on it alone."""
    if any(callable(getattr(type(operator), name, None)) for name in vars(operator)):
        return True
    if isinstance(operator, MixedVariableDuplicateElimination):
        own = getattr(operator.cmp_func, "__func__", None) is not type(operator).is_equal
        return own or not 0 < operator.epsilon <= 1
    return False


def _swapped_parts(holder: Any) -> dict[str, Any]:
    parts = {name: part for name, part in vars(holder).items() if name in _PARTS}
    swapped = {name: _swapped(part) for name, part in parts.items()}
    return {name: part for name, part in swapped.items() if part is not parts[name]}


def _swapped(operator: Any) -> Any:
    """A faster copy, or the operator itself. One of a user's own classes is left whole."""
    kind = type(operator)
    if not kind.__module__.startswith("pymoo.") or _is_customised(operator):
        return operator
    changes = _swapped_parts(operator)
    if kind in _SUBCLASSES:
        changes["__class__"] = _SUBCLASSES[kind]
        if hasattr(operator, "norm"):
            changes["norm"] = copy.copy(operator.norm)
    for stock, ours in REPLACEMENTS.items():
        if kind is TournamentSelection and operator.func_comp is stock:
            changes["func_comp"] = ours
    faster = copy.copy(operator) if changes else operator
    for name, value in changes.items():
        setattr(faster, name, value)
    return faster


def accelerate(algorithm: _Algorithm) -> _Algorithm:
    """Swap in our duplicate elimination, tournament and survival, and return the algorithm.

    Only pymoo's own operators are replaced, and a seeded run stays the same. If there is
    nothing to swap, a warning says so.
    """
    if not isinstance(algorithm, Algorithm):
        raise TypeError(f"pass a pymoo algorithm, such as NSGA2(), not {algorithm!r}")
    if not RECENT:
        raise ImportError("accelerate needs pymoo 0.6.2 or later; run: pip install --upgrade pymoo")
    changes = _swapped_parts(algorithm)
    if not changes and not getattr(algorithm, "_accelerated", False):
        warnings.warn(
            f"this {type(algorithm).__name__} has no stock duplicate elimination, tournament or "
            "survival that mnds replaces, so it is unchanged; if it sorts fronts, try patch()",
            stacklevel=2,
        )
    vars(algorithm).update(changes, _accelerated=True)
    if type(algorithm) is nsga2.NSGA2 and type(vars(algorithm)["survival"]) is RankAndCrowding:
        algorithm.__class__ = NSGA2
    return algorithm
