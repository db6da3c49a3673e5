"""Give an algorithm's stock operators our faster subclasses.

An operator changes its class in place, so whoever shares or holds it still does. The exceptions are
pymoo's default arguments, which every algorithm in the process shares: those are copied first.
"""

import copy
from collections.abc import Mapping
from typing import Any, TypeVar

from pymoo.algorithms.moo import nsga2, nsga3, spea2
from pymoo.core import evaluator, mating
from pymoo.core.algorithm import Algorithm
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.core.mixed import MixedVariableDuplicateElimination
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.operators.survival import rank_and_crowding
from pymoo.util.nds import non_dominated_sorting

from mnds._warnings import warn_caller
from mnds.integrations._guard import steps
from mnds.integrations._guard.judging import Step
from mnds.integrations.pymoo._algorithms import NSGA2, NSGA3, SPEA2
from mnds.integrations.pymoo._crowding import RankAndCrowding
from mnds.integrations.pymoo._duplicates import Duplicates, MixedDuplicates
from mnds.integrations.pymoo._evaluator import Evaluator
from mnds.integrations.pymoo._mating import Mating
from mnds.integrations.pymoo._sorting import RECENT, NonDominatedSorting
from mnds.integrations.pymoo._stock import default_arguments, is_stock
from mnds.integrations.pymoo._survivals import ReferenceDirectionSurvival, SPEA2Survival
from mnds.integrations.pymoo._termination import swap_criteria
from mnds.integrations.pymoo._tournaments import REPLACEMENTS

_Algorithm = TypeVar("_Algorithm")

#: For each stock class, its faster class and the step that this takes over.
_Subclasses = Mapping[Any, tuple[type, Step]]
_OPERATORS: _Subclasses = {
    DefaultDuplicateElimination: (Duplicates, steps.DUPLICATES),
    MixedVariableDuplicateElimination: (MixedDuplicates, steps.MIXED_DUPLICATES),
    non_dominated_sorting.NonDominatedSorting: (NonDominatedSorting, steps.SORTING),
    rank_and_crowding.RankAndCrowding: (RankAndCrowding, steps.CROWDING),
    nsga2.RankAndCrowdingSurvival: (RankAndCrowding, steps.CROWDING),
    nsga3.ReferenceDirectionSurvival: (ReferenceDirectionSurvival, steps.NICHING),
    spea2.SPEA2Survival: (SPEA2Survival, steps.STRENGTH),
}
#: These are swapped only in an algorithm that has one of those.
_BOOKKEEPING: _Subclasses = {
    mating.Mating: (Mating, steps.MATING),
    evaluator.Evaluator: (Evaluator, steps.EVALUATION),
}
#: Each method of these checks its own step.
_ALGORITHMS = {nsga2.NSGA2: NSGA2, nsga3.NSGA3: NSGA3, spea2.SPEA2: SPEA2}
#: The attributes through which an algorithm reaches its operators.
_PARTS = (
    "survival",
    "nds",
    "mating",
    "selection",
    "initialization",
    "eliminate_duplicates",
    "evaluator",
)


class _Swapper:
    """One pass over an algorithm's operators. Each is met once, however many hold it."""

    def __init__(self, subclasses: _Subclasses) -> None:
        self.has_found = False  # a stock operator that has a faster equivalent
        self._subclasses = subclasses
        self._defaults = default_arguments()
        self._replacements: dict[int, tuple[Any, Any]] = {}  # by id, with the operator kept alive

    def swap_parts(self, holder: Any, is_default: bool) -> None:
        for name in _PARTS:
            if name in vars(holder):
                vars(holder)[name] = self._swapped(vars(holder)[name], is_default)

    def _swapped(self, operator: Any, is_in_default: bool) -> Any:
        """Return the operator or its copy, made faster. One of a user's own is left whole."""
        if id(operator) in self._replacements:
            return self._replacements[id(operator)][1]
        is_ours = type(operator) is Mating  # whose parts may have been replaced since
        if not is_ours and (not is_stock(operator) or _has_own_equality(operator)):
            return operator
        is_default = is_in_default or id(operator) in self._defaults
        faster = operator
        if is_default:
            faster = copy.copy(operator)
            if hasattr(operator, "norm"):  # which a run changes
                faster.norm = copy.copy(operator.norm)
        self._replacements[id(operator)] = (operator, faster)
        self.swap_parts(faster, is_default)
        if type(faster) in self._subclasses:
            self.has_found = True
            subclass, step = self._subclasses[type(faster)]
            if step.holds():
                faster.__class__ = subclass
        for stock, (ours, step) in REPLACEMENTS.items():
            if type(faster) is TournamentSelection and faster.func_comp is stock:
                self.has_found = True
                faster.func_comp = ours if step.holds() else stock
        return faster


def _has_own_equality(operator: Any) -> bool:
    if not isinstance(operator, MixedVariableDuplicateElimination):
        return False
    has_own_function = getattr(operator.cmp_func, "__func__", None) is not type(operator).is_equal
    return has_own_function or not 0 < operator.epsilon <= 1


def accelerate(algorithm: _Algorithm) -> _Algorithm:
    """Give an algorithm faster versions of pymoo's own steps. A seeded run stays the same.

    Parameters
    ----------
    algorithm : pymoo.core.algorithm.Algorithm
        Its survival, tournament and elimination of duplicates are replaced if they are pymoo's own,
        and then its mating, evaluator and termination too. If none of the first three is, a
        warning says so.

    Returns
    -------
    pymoo.core.algorithm.Algorithm
        The same object, changed in place.

    See Also
    --------
    patch : For the sorts that pymoo makes outside those steps.
    """
    if not isinstance(algorithm, Algorithm):
        raise TypeError(f"pass a pymoo algorithm, such as NSGA2(), not {algorithm!r}")
    if not RECENT:
        raise ImportError("accelerate needs pymoo 0.6.2 or later; run: pip install --upgrade pymoo")
    state = vars(algorithm)
    operators = _Swapper(_OPERATORS)
    operators.swap_parts(algorithm, is_default=False)
    if operators.has_found:
        _Swapper(_BOOKKEEPING).swap_parts(algorithm, is_default=False)
        swap_criteria(state.get("termination"))
        if type(algorithm) in _ALGORITHMS:
            algorithm.__class__ = _ALGORITHMS[type(algorithm)]
    elif "_accelerated" not in state:
        warn_caller(
            f"this {type(algorithm).__name__} has no stock duplicate elimination, tournament or "
            "survival that mnds replaces, so it is unchanged; you can leave out accelerate"
        )
    state["_accelerated"] = True
    return algorithm
