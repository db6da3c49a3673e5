"""What a framework's function finds by name in its module: functions, classes, modules, constants.

A patch of such a name changes what the function does, and leaves the function as it was. The names
are read from its code, so no list need hold them.
"""

import math
import sys
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

from mnds.integrations._guard.functions import layers_of, packages_of, value_of

#: Besides its own code, a framework imports from these.
_LIBRARIES = frozenset(["numpy", "scipy", "moocore", "mnds", *sys.stdlib_module_names])
#: Nothing about a number tells whose it is, so those that the functions use are listed.
_CONSTANTS = {"EPSILON": sys.float_info.epsilon, "POSITIVE_INFINITY": math.inf}
#: By the name of a guarded function. They are remembered for the time when `patch` hides it.
_KNOWN: dict[str, list[str]] = {}


def names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):  # a lambda or a comprehension
            yield from names_in(constant)


def globals_of(function: str, package: str) -> list[str]:
    """Return those that the framework's own function of that name may use, as "module:name"."""
    value = value_of(function)
    if packages_of(value) == {package}:
        _KNOWN[function] = [
            f"{layer.__globals__['__name__']}:{name}"
            for layer in layers_of(value)
            for name in names_in(layer.__code__)
            if name in layer.__globals__ and _can_be_judged(name, layer.__globals__[name])
        ]
    return _KNOWN.get(function, [])


def _can_be_judged(name: str, value: Any) -> bool:
    return name in _CONSTANTS or callable(value) or isinstance(value, ModuleType)


def is_as_imported(full_name: str, package: str) -> bool:
    """Whether it is a module of the framework or of a library, or their code of that name."""
    name = full_name.partition(":")[2]
    value = value_of(full_name)
    if name in _CONSTANTS:
        return type(value) is float and value == _CONSTANTS[name]
    sources = _LIBRARIES | {package}
    if type(value) is ModuleType:
        return value.__name__.partition(".")[0] in sources
    owners = packages_of(value)
    if hasattr(value, "__wrapped__") and owners <= sys.stdlib_module_names:
        return False  # a cache or a partial, which has borrowed the name
    names = [getattr(value, "__name__", None), *(each.__name__ for each in layers_of(value))]
    return name in names and owners <= sources
