"""One step that an adapter takes over, and whether it may."""

import functools
from collections.abc import Callable, Sequence
from enum import Enum, auto
from itertools import repeat
from typing import Any, NamedTuple, TypeVar, cast

from mnds._warnings import warn_caller
from mnds.integrations._guard.functions import defined_as, digest_of, packages_of, place_of
from mnds.integrations._guard.imports import globals_of, is_as_imported
from mnds.integrations._guard.records import DISTRIBUTIONS, record_file, record_of, release_of

_Method = TypeVar("_Method", bound=Callable[..., Any])


class State(Enum):
    READ = auto()
    PATCHED = auto()  # by the user, who needs no warning
    CHANGED = auto()  # by a release


def _state_of(name: str, package: str) -> State:
    """Return the state of the function that is now found under that name."""
    owner, attribute = place_of(name)
    if callable(owner) and packages_of(owner) != {package}:  # its whole class has been replaced
        return State.PATCHED
    value = getattr(owner, attribute, None)
    if value is None:
        return State.CHANGED
    owners = packages_of(value)
    if owners == {"mnds"}:  # `patch` puts it there, and only over a function that was read
        return State.READ
    if owners != {package}:
        return State.PATCHED
    versions = record_of(package).get(name, {})
    digest = digest_of(value)
    if digest in versions:
        return State.READ
    for version in versions.values():
        if release_of(package) in version["releases"].split():
            if version["code"] != defined_as(value):  # another of its functions was put there
                return State.PATCHED
            if digest is None:  # with no source, only the version number is left
                return State.READ
    return State.CHANGED


class _Verdict(NamedTuple):
    #: The places of a step's functions, of their classes, and of the globals that they use.
    owners: Sequence[Any]
    attributes: Sequence[str]
    found: list[Any] | None  # in those places, when it was reached
    is_as_read: bool


def _look_up(owners: Sequence[Any], attributes: Sequence[str]) -> list[Any]:
    values = list(map(getattr, owners, attributes, repeat(None)))
    return [*values, *map(type, values)]  # a proxy equals what it wraps, but for its type


class Step:
    """It is known by the functions that it passes over or relies on, as "module:Class.method"."""

    def __init__(self, name: str, *functions: str) -> None:
        self.name = name
        self.functions = list(dict.fromkeys(functions))
        self.package = functions[0].partition(":")[0].partition(".")[0]
        methods = [name.rsplit(".", 1) for name in functions if "." in name.partition(":")[2]]
        self._classes = {owner for owner, _ in methods}
        self._methods = {method for _, method in methods}
        self._verdict = _Verdict([], [], None, False)
        self._has_warned = False

    def changed_functions(self) -> list[str]:
        """Return those that the framework's release has changed since they were read."""
        return [name for name in self.functions if _state_of(name, self.package) is State.CHANGED]

    def holds(self, *instances: Any) -> bool:
        """Whether every function is as it was read, and none is replaced on these instances.

        The globals that they use must be unpatched too. All are judged only when another object is
        found in the place of one. If a release has changed a function, a warning says so once.
        """
        verdict = self._verdict
        if _look_up(verdict.owners, verdict.attributes) != verdict.found:
            verdict = self._judge()
        for instance in instances:
            if not self._methods.isdisjoint(vars(instance)):
                return False
        return verdict.is_as_read

    def _judge(self) -> _Verdict:
        used = {name for function in self.functions for name in globals_of(function, self.package)}
        watched = [*self.functions, *self._classes, *used]
        owners, attributes = zip(*map(place_of, watched), strict=True)
        found = _look_up(owners, attributes)
        states = {_state_of(name, self.package) for name in self.functions}
        if not all(is_as_imported(name, self.package) for name in used):
            states.add(State.PATCHED)
        verdict = self._verdict = _Verdict(owners, attributes, found, states == {State.READ})
        if State.CHANGED in states and not self._has_warned:
            self._has_warned = True
            warn_caller(self.reason_withheld())
        return verdict

    def reason_withheld(self) -> str:
        distribution = DISTRIBUTIONS[self.package]
        if not record_of(self.package):
            return (
                f"mnds leaves {self.name} to {distribution}, because {record_file(self.package)} "
                "is missing; the run is right but slower, so include the data files of mnds"
            )
        changed = ", ".join(name.partition(":")[2] for name in self.changed_functions()[:3])
        return (
            f"mnds leaves {self.name} to {distribution} {release_of(self.package)}, because its "
            f"code differs from the code that mnds was tested with ({changed}); the run is right "
            "but slower, so upgrade mnds"
        )

    def guards(self, method: _Method) -> _Method:
        """Decorate a method so that the one that it overrides runs unless the step holds."""

        @functools.wraps(method)
        def guarded(instance: Any, *args: Any, **kwargs: Any) -> Any:
            if self.holds(instance):
                return method(instance, *args, **kwargs)
            owner, name = place_of(f"{method.__module__}:{method.__qualname__}")
            return getattr(super(owner, instance), name)(*args, **kwargs)

        return cast(_Method, guarded)
