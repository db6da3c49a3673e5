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


class _StandIn:
    """`deepcopy` builds from this whatever the recipe says, as it would from the algorithm."""

    def __init__(self, *recipe: Any) -> None:
        self.recipe = recipe

    def __reduce_ex__(self, protocol: Any) -> Any:
        return self.recipe


class QuickSnapshots:
    """It comes before one of pymoo's algorithms among the bases of a class."""

    def __deepcopy__(self, memo: Memo) -> Any:
        if hasattr(super(), "__deepcopy__"):
            return super().__deepcopy__(memo)  # type: ignore[misc]
        recipe = _recipe_of(self)
        if isinstance(recipe, str):  # the name of a global, which is never copied
            return self
        make, arguments, *rest = recipe
        state = rest[0] if rest else None
        # A memo that is in use may hold the caller's own replacements for any value.
        is_plain = type(state) is dict and type(memo) is dict and not memo

        def start(*copied_arguments: Any) -> Any:
            clone = memo[id(self)] = make(*copied_arguments)
            if is_plain:
                _copy_individuals(rest[0], memo)
            return clone

        return copy.deepcopy(_StandIn(start, arguments, *rest), memo)


def _recipe_of(algorithm: Any) -> Any:
    """Return how to rebuild it. An entry in `copyreg` for the class that it once had counts too."""
    own = type(algorithm)
    for kind in (own, own.__bases__[-1]):
        if kind in copyreg.dispatch_table:
            return copyreg.dispatch_table[kind](algorithm)
    return algorithm.__reduce_ex__(4)
