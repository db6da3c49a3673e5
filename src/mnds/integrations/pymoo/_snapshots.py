"""The deep copy of an algorithm, which `save_history` makes in every generation.

Most of its time goes to the individuals. The plain ones are copied here first, and entered in the
memo of `copy.deepcopy`, which then does all the rest and finds them done.
"""

import copy
import copyreg
from typing import Any

from pymoo.core.individual import Individual
from pymoo.core.population import Population

from mnds.integrations.pymoo._copying import copied_state

#: By the id of each object that has been copied, its copy.
Memo = dict[int, Any]
_COPY_HOOKS = frozenset(
    [
        "__deepcopy__",
        "__reduce_ex__",
        "__reduce__",
        "__getnewargs_ex__",
        "__getnewargs__",
        "__new__",
        "__getstate__",
        "__setstate__",
        "__getattr__",
        "__getattribute__",
    ]
)


def _has_own_copying(kind: type) -> bool:
    """Whether a release or a user has given that class a way of its own to be copied."""
    if kind in copyreg.dispatch_table:
        return True
    return any(getattr(kind, hook, None) is not getattr(object, hook, None) for hook in _COPY_HOOKS)


def _is_plain(individual: Any) -> bool:
    if type(individual) is not Individual:
        return False
    return type(vars(individual)) is dict and _COPY_HOOKS.isdisjoint(vars(individual))


def _copy_individuals(state: dict[str, Any], memo: Memo) -> None:
    """Enter in the memo a copy of each plain individual in an algorithm's state."""
    if _has_own_copying(Individual) or set in copyreg.dispatch_table:
        return
    if "__deepcopy__" in vars(Population):
        return
    originals = memo.setdefault(id(memo), [])  # as in `deepcopy`, so that no id is used again
    for part in ("pop", "off", "opt"):
        population: Any = state.get(part)
        members = population.tolist() if type(population) is Population else []
        for individual in members:
            if _is_plain(individual) and id(individual) not in memo:
                originals.append(individual)
                clone = memo[id(individual)] = object.__new__(Individual)
                clone.__dict__ = copied_state(vars(individual), memo, originals)


class QuickSnapshots:
    """It comes before one of pymoo's algorithms among the bases of a class."""

    @property
    def __deepcopy__(self) -> Any:
        """The method that `deepcopy` calls. Given None, it goes on as if there were none."""
        if type(self) in copyreg.dispatch_table or _has_own_copying(type(self).__bases__[-1]):
            return getattr(super(), "__deepcopy__", None)
        return self._snapshot

    def __reduce_ex__(self, protocol: Any) -> Any:
        """An entry in `copyreg` for the class that it once had still counts."""
        reducer = copyreg.dispatch_table.get(type(self).__bases__[-1])
        return super().__reduce_ex__(protocol) if reducer is None else reducer(self)

    def _snapshot(self, memo: Memo) -> Any:
        # A memo that is in use may hold the caller's own replacements for any value.
        is_fresh = type(memo) is dict and not memo
        clone = memo[id(self)] = object.__new__(type(self))
        if is_fresh:
            _copy_individuals(vars(self), memo)
        vars(clone).update(copy.deepcopy(vars(self), memo))
        return clone
