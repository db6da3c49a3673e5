"""Values out of, and into, pymoo's individuals, without its slow `get` and `set`."""

from typing import Any, NamedTuple

import numpy as np
from pymoo.core.individual import Individual, default_config
from pymoo.core.population import Population

from mnds._types import Floats, Mask
from mnds.integrations._checks import floats, objectives


def losses_of(F: Any) -> Floats:
    return objectives(floats(F), "individual")


def objectives_of(pop: Any) -> Floats:
    return losses_of([individual.F for individual in pop.tolist()])


def store(pop: Any, **columns: Any) -> None:
    members = pop.tolist()
    for key, column in columns.items():
        for individual, value in zip(members, column, strict=True):
            individual.data[key] = value


def are_plain(members: list[Any]) -> bool:
    """Whether all are pymoo's own individuals, whose private attributes are known."""
    return set(map(type, members)) == {Individual}


def new_population(X: list[Any]) -> Any:
    """Return fresh individuals with those variables, each as `Individual()` would make it."""
    blank = vars(Individual())
    members = np.empty(len(X), object)
    for place, variables in enumerate(X):
        state = blank.copy()
        state["_X"] = variables
        state["evaluated"] = set()
        state["data"] = {}
        state["config"] = Individual.default_config()
        members[place] = individual = Individual.__new__(Individual)
        individual.__dict__ = state
    return members.view(Population)


def violations_of(members: list[Any]) -> list[Any]:
    """Return each individual's `CV`. Those that pymoo would now work out are done together."""
    if are_plain(members):
        _cache_violations([each for each in members if each._CV is None])
    return [individual.CV for individual in members]


class Feasibility(NamedTuple):
    violations: Floats
    is_feasible: Mask


def feasibility_of(members: list[Any]) -> Feasibility | None:
    """Return each individual's `cv` and `feas`, or None unless all are plain, with one `CV`."""
    if not are_plain(members):
        return None
    violations = floats(violations_of(members))
    if violations.shape != (len(members), 1):
        return None
    tolerances = [individual.config.get("cv_eps", 0.0) for individual in members]
    return Feasibility(violations[:, 0], violations[:, 0] <= tolerances)


def _cache_violations(members: list[Any]) -> None:
    if not any(map(_has_constraints, members)):  # whatever the settings
        _store_violations(members, np.zeros(len(members)))
        return
    default = default_config()
    try:
        if any(individual.config != default for individual in members):
            return
        G = np.array([individual._G for individual in members])
        H = np.array([individual._H for individual in members])
    except ValueError:  # a setting is an array, or they differ in length
        return
    if not (G.ndim == H.ndim == 2 and G.dtype == H.dtype == np.float64):
        return
    tolerance = default["cv_eq"]["eps"]
    totals = np.maximum(0.0, G).sum(axis=1) + np.maximum(0.0, np.abs(H) - tolerance).sum(axis=1)
    _store_violations(members, totals)


def _has_constraints(individual: Any) -> bool:
    shapes = getattr(individual._G, "shape", None), getattr(individual._H, "shape", None)
    return shapes != ((0,), (0,))


def _store_violations(members: list[Any], totals: Floats) -> None:
    for individual, total in zip(members, totals[:, None], strict=True):
        individual._CV = total
