"""What the recipes in docs/searches.md gain and lose, in the loop of the NumPy example."""

from functools import partial
from importlib import import_module

import numpy as np

import mnds
from bench.workloads.constrained import any_problem
from bench.workloads.indicators import hypervolume_of_many
from bench.workloads.problems import SearchProblem
from mnds._extras import needing
from mnds._types import Floats
from mnds.bench._harness.session import Case, Job, Session

_SIZE = 100
_SMOOTH = [("dtlz2", 3), ("inverted", 3), ("polygon", 4), ("dtlz2", 5), ("wfg9", 5), ("dtlz4", 8)]
_WITH_LOCAL_FRONTS = [("wfg4", 5), ("dtlz1", 3), ("dtlz3", 5)]
_BOX = 0.05  # of each objective's range on the front
_PATIENCE = 20  # generations without a new box


def _seeds(session: Session) -> range:
    return range(session.seed, session.seed + (2 if session.quick else 10))


def _evaluated(problem: SearchProblem, size: int, generations: int, seed: int) -> list[Floats]:
    """Return the scaled objectives of each generation's children."""
    batches = []

    def evaluate(X: Floats) -> Floats:
        batches.append(problem.evaluate(X))
        return batches[-1]

    nsga2 = import_module("examples.nsga2").nsga2
    nsga2(evaluate, problem.variables, size, generations, seed)
    return [np.asarray(F / problem.reach) for F in batches]


def _sizes(session: Session, case: Case) -> None:
    """A case's rows are its budget of evaluations."""
    problem = any_problem(case.population, case.objectives)
    for size in (20, _SIZE):
        runs = [_evaluated(problem, size, case.rows // size, seed) for seed in _seeds(session)]
        scores = [hypervolume_of_many(np.vstack(batches)) for batches in runs]
        session.record(case, f"{size} rows", scores, "hypervolume")


def _generations_until_stop(batches: list[Floats]) -> int:
    archive = mnds.Archive(epsilon=_BOX)
    seen: set[tuple[float, ...]] = set()
    last_gain = 0
    for generation, F in enumerate(batches):
        went_in = archive.update(F)
        boxes = set(map(tuple, np.floor(F[went_in] / _BOX)))
        if not boxes <= seen:
            seen |= boxes
            last_gain = generation
        if generation - last_gain == _PATIENCE:
            return generation + 1
    return len(batches)


def _stopping(session: Session, case: Case) -> None:
    problem = any_problem(case.population, case.objectives)
    runs = [_evaluated(problem, _SIZE, case.rows // _SIZE, seed) for seed in _seeds(session)]
    stopped = [batches[: _generations_until_stop(batches)] for batches in runs]
    for name, searches in (("whole budget", runs), ("stopped", stopped)):
        scores = [hypervolume_of_many(np.vstack(batches)) for batches in searches]
        session.record(case, name, scores, "hypervolume")
    savings = [len(whole) / len(part) for whole, part in zip(runs, stopped, strict=True)]
    session.record(case, "times fewer evaluations", savings, "times")


def recipes(session: Session) -> list[Job]:
    with needing("bench"):
        import_module("moocore")
        import_module("pymoo")
    unconstrained = _SMOOTH + _WITH_LOCAL_FRONTS
    tables = [
        ("costly evaluations", _sizes, unconstrained, [1000, 3000, 10_000]),
        ("when to stop", _stopping, unconstrained, [50_000]),
    ]
    return [
        (Case(table, name, budget, objectives), partial(measure, session))
        for table, measure, problems, budgets in tables
        for name, objectives in problems
        for budget in ([1000] if session.quick else budgets)
    ]


SUITES = {"recipes": recipes}
