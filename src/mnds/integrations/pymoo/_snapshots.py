"""The deep copy of an algorithm, which `save_history` makes in every generation.

Most of its time goes to the individuals. They are copied here first, and entered in the memo of
`copy.deepcopy`, which then does the rest and finds them done.
"""

import copy
import copyreg
from typing import Any

from pymoo.core.individual import Individual
from pymoo.core.population import Population

from mnds._dispatch import kernel

#: By the id of each object that has been copied, its copy.
Memo = dict[int, Any]
_COPY_HOOKS = ("__deepcopy__", "__reduce_ex__", "__reduce__", "__getstate__", "__setstate__")


def _has_own_copying(kind: type) -> bool:
    """Whether a release or a user has given that class a way of its own to be copied."""
    if kind in copyreg.dispatch_table:
        return True
    return any(getattr(kind, hook, None) is not getattr(object, hook, None) for hook in _COPY_HOOKS)


def _copy_individuals(algorithm: Any, memo: Memo) -> None:
    """Enter in the memo a copy of each plain individual that the algorithm holds."""
    for population in (algorithm.pop, algorithm.off, algorithm.opt):
        members = population.tolist() if isinstance(population, Population) else []
        for individual in members:
            if type(individual) is Individual and id(individual) not in memo:
                twin = memo[id(individual)] = object.__new__(Individual)
                twin.__dict__ = kernel.copied_state(vars(individual), memo)


class QuickSnapshots:
    """It comes before one of pymoo's algorithms among the bases of a class."""

    def __deepcopy__(self, memo: Memo) -> Any:
        if hasattr(super(), "__deepcopy__"):
            return super().__deepcopy__(memo)  # type: ignore[misc]
        make: Any
        make, arguments, state = self.__reduce_ex__(4)[:3]  # type: ignore[str-unpack]
        twin = memo[id(self)] = make(*arguments)
        if not _has_own_copying(Individual):
            _copy_individuals(self, memo)
        state = copy.deepcopy(state, memo)
        if hasattr(twin, "__setstate__"):
            twin.__setstate__(state)
        else:
            vars(twin).update(state)
        return twin
