"""Every evaluation of a search: deep, full of copies, and crowded near its first front."""

from functools import partial
from importlib import import_module
from itertools import product

import numpy as np

import mnds
from mnds._extras import needing
from mnds._types import Floats
from mnds.bench._harness.rivals import installed
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.populations import pymoo_problem, samples
from mnds.bench._workloads.shapes import jobs_for

_EVALUATIONS = 150_000
_POPULATION = 200
_SHAPES = [
    ("zdt1", _EVALUATIONS, 2),
    ("wfg1", _EVALUATIONS, 3),
    *product(["dtlz1", "dtlz2", "dtlz5", "dtlz7"], [_EVALUATIONS], [3, 5, 8]),
]


def _history(case: Case, seed: int) -> Floats:
    """Return the objectives of all that the NumPy example's NSGA-II evaluates, in order."""
    if case.population == "zdt1":
        problem = import_module("pymoo.problems").get_problem("zdt1")
    else:
        problem = pymoo_problem(case.population, case.objectives)
    evaluated: list[Floats] = []

    def evaluate(X: Floats) -> Floats:
        evaluated.append(problem.evaluate(X * problem.xu))  # no lower bound is other than 0
        return evaluated[-1]

    nsga2 = import_module("examples.nsga2").nsga2
    generations = case.rows // _POPULATION
    nsga2(evaluate, problem.n_var, _POPULATION, generations, seed, diversity="crowding")
    return np.vstack(evaluated)


def _measure(session: Session, case: Case) -> None:
    history = [_history(case, session.seed)]
    uniform = samples("uniform", case.rows, case.objectives, session.seed)
    turns = {"uniform": turns_of(mnds.rank, uniform), "history": turns_of(mnds.rank, history)}
    session.compare(case, turns, 1)
    first_front = case._replace(table="first front of a history")
    session.race(
        first_front, history, installed("moocore first front"), 60, 1, mnds.is_nondominated
    )


def histories(session: Session) -> list[Job]:
    with needing("bench"):
        import_module("pymoo")
    return jobs_for(session, "histories", _SHAPES, partial(_measure, session))


SUITES = {"histories": histories}
