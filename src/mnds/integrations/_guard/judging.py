"""One step that an adapter takes over, and whether it may."""

import functools
from collections.abc import Callable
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


def state_of(name: str, value: Any) -> State:
    """Return the state of the function that is now found under that name."""
    package = name.partition(":")[0].partition(".")[0]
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
    #: Each global that the step's functions use: the dict of its module, and its name.
    namespaces: list[dict[str, Any]]
    names: list[str]
    #: What was found in the places of the functions and of those globals.
    found: list[Any] | None
    is_as_read: bool


def _with_globals(
    functions: list[Any], namespaces: list[dict[str, Any]], names: list[str]
) -> list[Any]:
    values = [*functions, *map(dict.get, namespaces, names)]
    return [*values, *map(type, values)]  # a proxy equals what it wraps, but for its type


class Step:
    """It is known by the functions that it passes over or relies on, as "module:Class.method"."""

    def __init__(self, name: str, *functions: str) -> None:
        self.name = name
        self.functions = list(dict.fromkeys(functions))
        self.package = functions[0].partition(":")[0].partition(".")[0]
        paths = [function.partition(":")[2] for function in functions]
        self._methods = {path.rpartition(".")[2] for path in paths if "." in path}
        self.forget()

    def forget(self) -> None:
        """Judge the functions afresh, as if in a new process."""
        self._verdict = _Verdict([], [], None, False)
        self._has_warned = False

    @functools.cached_property
    def _places(self) -> tuple[tuple[Any, ...], ...]:
        """The owners of the functions, and their attributes."""
        return tuple(zip(*map(place_of, self.functions), strict=True))

    def _values(self) -> list[Any]:
        owners, attributes = self._places
        return list(map(getattr, owners, attributes, repeat(None)))

    def changed_functions(self) -> list[str]:
        """Return those that the framework's release has changed since they were read."""
        pairs = zip(self.functions, self._values(), strict=True)
        return [name for name, value in pairs if state_of(name, value) is State.CHANGED]

    def holds(self, *instances: Any) -> bool:
        """Whether every function is as it was read, and none is replaced on these instances.

        The globals that they use must be unpatched too. All are judged only when another object is
        found in the place of one. If a release has changed a function, a warning says so once.
        """
        values = self._values()
        verdict = self._verdict
        if _with_globals(values, verdict.namespaces, verdict.names) != verdict.found:
            verdict = self._judge(values)
        for instance in instances:
            if not self._methods.isdisjoint(vars(instance)):
                return False
        return verdict.is_as_read

    def _judge(self, values: list[Any]) -> _Verdict:
        states = set(map(state_of, self.functions, values))
        used = {
            (id(namespace), name): namespace
            for function, value in zip(self.functions, values, strict=True)
            for namespace, name in globals_of(function, value, self.package)
        }
        namespaces, names = list(used.values()), [name for _, name in used]
        for namespace, name in zip(namespaces, names, strict=True):
            if not is_as_imported(name, namespace.get(name), self.package):
                states.add(State.PATCHED)
        found = _with_globals(values, namespaces, names)
        verdict = self._verdict = _Verdict(namespaces, names, found, states == {State.READ})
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
        return cast(_Method, _Guarded(self, method))


class _Guarded:
    """It becomes a plain method once it knows its class."""

    def __init__(self, step: Step, method: Callable[..., Any]) -> None:
        self.step = step
        self.method = method

    def __set_name__(self, owner: type, name: str) -> None:
        step = self.step
        method = self.method

        @functools.wraps(method)
        def guarded(instance: Any, *args: Any, **kwargs: Any) -> Any:
            if step.holds(instance):
                return method(instance, *args, **kwargs)
            return getattr(super(owner, instance), name)(*args, **kwargs)

        setattr(owner, name, guarded)
