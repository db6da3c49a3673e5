"""Which operators are pymoo's own, and which of those every algorithm in the process shares."""

from functools import lru_cache
from typing import Any

from pymoo.core.algorithm import Algorithm
from pymoo.core.infill import InfillCriterion


@lru_cache(maxsize=256)
def _method_names(kind: type) -> frozenset[str]:
    return frozenset(name for name in dir(kind) if callable(getattr(kind, name, None)))


def is_customised(operator: Any) -> bool:
    """Whether a method of its class has been replaced on it alone."""
    return not _method_names(type(operator)).isdisjoint(vars(operator))  # type: ignore[arg-type]


def is_stock(operator: Any) -> bool:
    return type(operator).__module__.startswith("pymoo.") and not is_customised(operator)


def default_arguments() -> set[int]:
    """Return the ids of the default arguments of every algorithm and mating that is defined."""
    found: set[int] = set()
    kinds: list[Any] = [Algorithm, InfillCriterion]
    while kinds:
        kind = kinds.pop()
        kinds += kind.__subclasses__()
        positional = getattr(kind.__init__, "__defaults__", None) or ()
        by_keyword = getattr(kind.__init__, "__kwdefaults__", None) or {}
        found.update(map(id, [*positional, *by_keyword.values()]))
    return found
