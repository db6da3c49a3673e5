"""The suites that users run, one module for each subject."""

import pkgutil
from collections.abc import Callable
from importlib import import_module

from mnds.bench._harness.session import Job, Session

Suite = Callable[[Session], list[Job]]


def find_suites(package: str) -> dict[str, list[Suite]]:
    """Return the parts of each suite in that package, by its name.

    A module lists its own in a dict `SUITES`, from a name to a function that returns jobs. Modules
    that use the same name each add their jobs to that suite.
    """
    suites: dict[str, list[Suite]] = {}
    for module in pkgutil.iter_modules(import_module(package).__path__):
        for name, part in import_module(f"{package}.{module.name}").SUITES.items():
            suites.setdefault(name, []).append(part)
    return dict(sorted(suites.items()))
