"""The suites, one module for each subject.

A module lists its own in a dict `SUITES`, from a name to a function that returns steps. Nothing
else needs to know of it. Modules that use the same name each add their steps to that suite.
"""

import pkgutil
from collections.abc import Callable
from importlib import import_module

from mnds.bench._harness.session import Session, Step

Suite = Callable[[Session], list[Step]]


def find_suites() -> dict[str, list[Suite]]:
    """Return the parts of each suite, by its name."""
    suites: dict[str, list[Suite]] = {}
    for module in pkgutil.iter_modules(__path__):
        for name, part in import_module(f"{__name__}.{module.name}").SUITES.items():
            suites.setdefault(name, []).append(part)
    return dict(sorted(suites.items()))
