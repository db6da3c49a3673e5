"""How good the final front is: under each survival rule, and where a swap changes a seeded run.

Objectives are scaled so that the front runs from 0 to 1. The hypervolume is a share of the box
from 0 to 1.1. IGD+ is measured to the joint front, in that box, of all the runs on a problem.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

import mnds
from bench.suites.survival import RULES
from bench.workloads.constrained import any_problem
from bench.workloads.indicators import hypervolume, in_box
from bench.workloads.problems import (
    broken_bounds,
    search_problem,
    sphere,
    stepped,
    with_crashes,
)
from bench.workloads.searches import deap_run, deap_selection, pymoo_search
from mnds._extras import needing
from mnds._types import Floats
from mnds.bench._harness.session import Case, Job, Session

_PENALTY = 10
_MANY = [4, 5, 8, 10, 15]
#: Each problem, and the numbers of objectives with which the rules are tried on it.
_PROBLEMS = {
    "zdt1": [2],
    "zdt2": [2],
    "convex": [2, 3],
    "dtlz5": [3],
    "discrete": [3],
    "dtlz1": [3, *_MANY],
    "dtlz2": [3, *_MANY],
    "dtlz3": _MANY,
    "dtlz4": _MANY,
    "disconnected": [3, *_MANY],
    "inverted": [3, *_MANY],
    "wfg4": _MANY,
    "wfg9": _MANY,
    "polygon": _MANY,
    "knapsack": [3, *_MANY],
    "failing": _MANY,
    "steep": [2, 4, 8],
}
#: The problems on which a tenth of the runs crash, with their objectives and the crash's penalty.
_CRASHING = [
    ("wfg4", 2, np.inf),
    ("dtlz2", 3, 1e6),
    ("car", 4, 1e6),
    ("dtlz2", 5, 1e6),
    ("polygon", 5, 1e6),
    ("wfg4", 8, 1e3),
    ("dtlz2", 15, np.inf),
]
#: The problems in which rows often have equal objectives.
_DISCRETE_PROBLEMS = {"regression": [2], "discrete": [3], "knapsack": [3, 5]}


def _rules(session: Session, case: Case) -> None:
    nsga2 = import_module("examples.nsga2").nsga2
    igd_plus = import_module("moocore").igd_plus
    evaluate, variables, reach, _ = search_problem(case.population, case.objectives)
    seeds, generations = (2, 20) if session.quick else (10, 400)
    finals = {}
    for rule in RULES:
        run = partial(nsga2, evaluate, variables, case.rows, generations, diversity=rule)
        finals[rule] = [run(session.seed + seed) / reach for seed in range(seeds)]
    found = np.vstack([F for runs in finals.values() for F in runs])
    if len(in_box(found)):  # a search that went astray leaves far rows that nothing dominates
        found = in_box(found)
    joint_front = found[mnds.is_nondominated(found)]
    by_distance = case._replace(table=f"{case.table}, IGD+")
    for rule, runs in finals.items():
        session.record(case, rule, [hypervolume(F) for F in runs], "hypervolume")
        session.record(by_distance, rule, [igd_plus(F, ref=joint_front) for F in runs], "IGD+")


def _crashes(session: Session, penalty: float, case: Case) -> None:
    """Run the default rule with and without crashes, and "crowding" with them."""
    nsga2 = import_module("examples.nsga2").nsga2
    problem = any_problem(case.population, case.objectives)
    crashing = with_crashes(problem, penalty)
    seeds, generations = (2, 5) if session.quick else (10, 100)
    for name, evaluate, rule in (
        ("no crashes", problem.evaluate, "hypervolume"),
        ("hypervolume", crashing.evaluate, "hypervolume"),
        ("crowding", crashing.evaluate, "crowding"),
    ):
        run = partial(nsga2, evaluate, problem.variables, case.rows, generations, diversity=rule)
        scores = [hypervolume(run(session.seed + seed) / problem.reach) for seed in range(seeds)]
        session.record(case, name, scores, "hypervolume")


def _copies(session: Session, case: Case) -> None:
    """Run each rule with and without the copies competing."""
    nsga2 = import_module("examples.nsga2").nsga2
    evaluate, variables, reach, _ = search_problem(case.population, case.objectives)
    seeds, generations = (2, 5) if session.quick else (20, 200)
    for rule in RULES:
        line = case._replace(population=f"{case.population}, {rule}")
        for keep in (True, False):
            run = partial(nsga2, evaluate, variables, case.rows, generations)
            options = {"diversity": rule, "keep_duplicates": keep}
            finals = [run(session.seed + seed, **options) for seed in range(seeds)]
            scores = [hypervolume(F / reach) for F in finals]
            session.record(line, f"keep_duplicates={keep}", scores, "hypervolume")


def _spea2_in_deap(kind: str, ours: bool, size: int, generations: int, seed: int) -> Floats:
    def evaluate(individual: list[float]) -> Any:
        X = np.array([individual])
        penalty = _PENALTY * broken_bounds(X) if kind == "constrained" else 0
        return ((stepped if kind == "discrete" else sphere)(X)[0] + penalty).tolist()

    return deap_run(deap_selection("selSPEA2", ours, 3), evaluate, 3, size, generations, seed)


def _nsga3_in_pymoo(kind: str, ours: bool, size: int, generations: int, seed: int) -> Floats:
    def evaluate(X: Floats, out: dict[str, Floats], **_: Any) -> None:
        out["F"] = (stepped if kind == "discrete" else sphere)(X)
        if kind == "constrained":
            out["G"] = broken_bounds(X)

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
        scores = [hypervolume(search(session.seed + seed)) for seed in range(seeds)]
        session.record(case, side, scores, "hypervolume")


def quality(session: Session) -> list[Job]:
    with needing("bench"):
        import_module("moocore")
        import_module("pymoo")
    jobs: list[Job] = [
        (Case("quality of the rules", name, 100, objectives), partial(_rules, session))
        for name, counts in _PROBLEMS.items()
        for objectives in (counts[:1] if session.quick else counts)
    ]
    jobs += [
        (Case("quality with crashes", name, 100, objectives), partial(_crashes, session, penalty))
        for name, objectives, penalty in _CRASHING
    ]
    jobs += [
        (Case("quality with copies", name, 100, objectives), partial(_copies, session))
        for name, counts in _DISCRETE_PROBLEMS.items()
        for objectives in counts
    ]
    runs = {"pymoo's NSGA3": _nsga3_in_pymoo}
    if find_spec("deap"):
        runs["DEAP's selSPEA2"] = _spea2_in_deap
    return jobs + [
        (Case(f"quality of {name}", kind, 36, 3), partial(_swap, session, run))
        for name, run in runs.items()
        for kind in ("continuous", "discrete", "constrained")
    ]


SUITES = {"quality": quality}
