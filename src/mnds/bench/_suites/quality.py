"""How good the final front is: under each survival rule, and where a swap changes a seeded run.

A score is the hypervolume, as a share of the box between the origin and the reference point.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from mnds._extras import needing
from mnds._types import Floats
from mnds.bench._harness.session import Case, Session, Step
from mnds.bench._suites.survival import RULES
from mnds.bench._workloads.populations import pymoo_problem
from mnds.bench._workloads.searches import deap_run, deap_selection, pymoo_search

_EXACT_OBJECTIVES = 5  # beyond this, the hypervolume is estimated
_PENALTY = 10


class _Problem(NamedTuple):
    """Variables are in [0, 1], and the front is within 0 and `reach` in each objective."""

    evaluate: Callable[[Floats], Floats]
    variables: int
    reach: float


def _hypervolume(F: Floats, reach: float) -> float:
    moocore, inside = import_module("moocore"), F[(1.1 * reach > F).all(axis=1)] / (1.1 * reach)
    if not len(inside):
        return 0
    measure = moocore.hypervolume if F.shape[1] <= _EXACT_OBJECTIVES else moocore.hv_approx
    return float(measure(inside, ref=np.ones(F.shape[1])))


def _sphere(X: Floats) -> Floats:
    """DTLZ2 with three objectives."""
    (cos_a, cos_b), (sin_a, sin_b) = np.cos(X.T[:2] * np.pi / 2), np.sin(X.T[:2] * np.pi / 2)
    radius = 1 + ((X[:, 2:] - 0.5) ** 2).sum(axis=1, keepdims=True)
    return np.asarray(radius * np.column_stack([cos_a * cos_b, cos_a * sin_b, sin_a]))


def _stepped(X: Floats) -> Floats:
    """Eleven values a variable and 20 steps to a unit of each objective, so ties abound."""
    return np.asarray(np.round(_sphere(np.round(X * 10) / 10) * 20) / 20)


def _broken_bounds(X: Floats) -> Floats:
    """A count, so that violations tie."""
    return np.asarray((np.abs(X[:, 2:] - 0.5) > 0.15).sum(axis=1), float)


def _problem(name: str, objectives: int) -> _Problem:
    if name == "discrete":
        return _Problem(_stepped, 12, 1)
    if name.startswith("zdt"):
        problem = import_module("pymoo.problems").get_problem(name)
        return _Problem(problem.evaluate, problem.n_var, 1)
    problem = pymoo_problem(name, objectives)
    return _Problem(problem.evaluate, problem.n_var, 0.5 if name == "dtlz1" else 1)


def _rules(session: Session, case: Case) -> None:
    nsga2 = import_module("mnds.bench._example").nsga2
    evaluate, variables, reach = _problem(case.population, case.objectives)
    seeds, generations = (2, 20) if session.quick else (10, 400)
    for rule in RULES:
        run = partial(nsga2, evaluate, variables, case.rows, generations, diversity=rule)
        scores = [_hypervolume(run(session.seed + seed), reach) for seed in range(seeds)]
        session.record(case, rule, scores, "hypervolume")


def _spea2_in_deap(kind: str, ours: bool, size: int, generations: int, seed: int) -> Floats:
    def evaluate(individual: list[float]) -> Any:
        X = np.array([individual])
        penalty = _PENALTY * _broken_bounds(X) if kind == "constrained" else 0
        return ((_stepped if kind == "discrete" else _sphere)(X)[0] + penalty).tolist()

    return deap_run(deap_selection("selSPEA2", ours, 3), evaluate, 3, size, generations, seed)


def _nsga3_in_pymoo(kind: str, ours: bool, size: int, generations: int, seed: int) -> Floats:
    def evaluate(X: Floats, out: dict[str, Floats], **_: Any) -> None:
        out["F"] = (_stepped if kind == "discrete" else _sphere)(X)
        if kind == "constrained":
            out["G"] = _broken_bounds(X)

    base = import_module("pymoo.core.problem").Problem
    problem = type("Problem", (base,), {"_evaluate": staticmethod(evaluate)})(
        n_var=12, n_obj=3, n_ieq_constr=int(kind == "constrained"), xl=0, xu=1
    )
    last = pymoo_search("NSGA3", ours, problem, size, generations, seed)
    return np.asarray(last.get("F")[last.get("FEAS")[:, 0]])


def _swap(session: Session, run: Callable[..., Floats], case: Case) -> None:
    seeds, generations = (2, 3) if session.quick else (40, 60)
    for side, ours in (("mnds", True), ("stock", False)):
        search = partial(run, case.population, ours, case.rows, generations)
        scores = [_hypervolume(search(session.seed + seed), 1) for seed in range(seeds)]
        session.record(case, side, scores, "hypervolume")


def quality(session: Session) -> list[Step]:
    with needing("bench"):
        import_module("moocore")
        import_module("pymoo")
    problems = [("zdt1", 2), ("zdt2", 2), ("dtlz1", 3), *(("dtlz2", m) for m in (3, 5, 10))]
    problems += [("dtlz1", 8), ("dtlz5", 3), ("discrete", 3)]
    steps: list[Step] = [
        (Case("quality of the rules", name, 100, objectives), partial(_rules, session))
        for name, objectives in problems
    ]
    runs = {"pymoo's NSGA3": _nsga3_in_pymoo}
    if find_spec("deap"):
        runs["DEAP's selSPEA2"] = _spea2_in_deap
    return steps + [
        (Case(f"quality of {name}", kind, 36, 3), partial(_swap, session, run))
        for name, run in runs.items()
        for kind in ("continuous", "discrete", "constrained")
    ]


SUITES = {"quality": quality}
