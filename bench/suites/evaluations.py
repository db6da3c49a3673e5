"""The hypervolume rule inside each framework, beside its own algorithms, on equal budgets.

A case's rows are its budget of evaluations. Where several population sizes are tried, each
algorithm is judged at the one that gives it the higher median.
"""

import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from bench.workloads.budgets import Search, in_deap, in_optuna, in_pymoo, prepare
from bench.workloads.constrained import any_problem
from bench.workloads.indicators import hypervolume, hypervolume_of_many
from mnds._extras import needing
from mnds.bench._harness.session import Case, Job, Session

#: The table that the manual draws. A case's rows are the evaluations so far.
CURVES = "pymoo: hypervolume of the population, by evaluations"
_DRAWN = [("zdt1", 2), ("car", 3), ("dtlz2", 5), ("wfg4", 8)]
#: A search is judged when it has spent its budget divided by each of these.
_SAVINGS = [40, 25, 20, 15, 10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1.25, 1]
_MOST_OBJECTIVES = {"SMSEMOA": 3}  # with more, its exact volumes take too long
_LAST, _ALL = "the last population", "all evaluated points"

_PROBLEMS = [
    ("zdt1", 2),
    ("dtlz1", 3),
    ("c2dtlz2", 3),
    ("car", 3),
    ("inverted", 4),
    ("dtlz2", 5),
    ("wfg9", 5),
    ("c3dtlz4", 5),
    ("wfg4", 8),
    ("dtlz2", 10),
]
_FOR_OPTUNA = [("dtlz2", 2), ("car", 3), ("dtlz2", 5)]
_FOR_DEAP = [("dtlz2", 2), ("dtlz2", 3), ("wfg9", 5), ("dtlz2", 10)]


class _Contest(NamedTuple):
    framework: str
    run: Callable[[str, Search], None]
    rivals: list[str]
    problems: list[tuple[str, int]]
    budget: int
    sizes: list[int]


_IN_PYMOO = ["NSGA2", "NSGA3", "RVEA", "SMSEMOA"]
_CONTESTS = [
    _Contest("pymoo", in_pymoo, _IN_PYMOO, _PROBLEMS, 20_000, [100]),
    _Contest("pymoo", in_pymoo, _IN_PYMOO, _PROBLEMS, 3000, [20, 100]),
    _Contest("DEAP", in_deap, ["selNSGA2", "selNSGA3"], _FOR_DEAP, 10_000, [100]),
    _Contest("DEAP", in_deap, ["selNSGA2", "selNSGA3"], _FOR_DEAP, 3000, [20, 100]),
    _Contest("Optuna", in_optuna, ["NSGAII", "NSGAIII"], _FOR_OPTUNA, 2000, [20, 50]),
    _Contest("Optuna", in_optuna, ["NSGAII", "NSGAIII", "TPE"], _FOR_OPTUNA, 300, [20, 50]),
]


def _score(search: Search, judged: str, saving: float = 1) -> float:
    evaluations = round(search.budget / saving)
    if judged == _LAST:
        return hypervolume(search.population_after(evaluations))
    return hypervolume_of_many(search.evaluated_after(evaluations))


def _savings(search: Search, judged: str, goals: list[float]) -> list[float]:
    """Return how many times fewer evaluations first reached each goal, or 0 if none did."""
    savings = [0.0] * len(goals)
    for saving in _SAVINGS:
        if all(savings):
            break
        score = _score(search, judged, saving)
        for place, goal in enumerate(goals):
            if score >= goal and score > 0 and not savings[place]:
                savings[place] = saving
    return savings


def _searches(session: Session, contest: _Contest, case: Case) -> dict[str, list[list[Search]]]:
    """Return, by algorithm and then by size, a search for each seed. Record their times."""
    problem = any_problem(case.population, case.objectives)
    names = ["mnds", *contest.rivals]
    names = [name for name in names if case.objectives <= _MOST_OBJECTIVES.get(name, np.inf)]
    found: dict[str, list[list[Search]]] = {name: [] for name in names}
    for size in contest.sizes:
        times: dict[str, list[float]] = {name: [] for name in names}
        searches: dict[str, list[Search]] = {name: [] for name in names}
        for seed in range(2 if session.quick else 10):
            for name in names:
                if name == "TPE" and found[name]:  # it has no population, so one size is all
                    continue
                search = Search(problem, size, case.rows, session.seed + seed)
                prepare(search)
                start = time.perf_counter()
                contest.run(name, search)
                times[name].append(time.perf_counter() - start)
                searches[name].append(search)
        timed = case._replace(table=f"{contest.framework}: wall time, with {size} rows")
        for name in names:
            if searches[name]:
                session.record(timed, name, times[name])
                found[name].append(searches[name])
    return found


def _judge(session: Session, case: Case, found: dict[str, list[list[Search]]], judged: str) -> None:
    best: dict[str, list[Search]] = {}
    medians: dict[str, float] = {}
    for name, by_size in found.items():
        if judged == _LAST and not by_size[0][0].has_populations:
            continue
        scores = [[_score(search, judged) for search in searches] for searches in by_size]
        better = int(np.median(scores, axis=1).argmax())
        best[name], medians[name] = by_size[better], float(np.median(scores[better]))
        line = case._replace(table=f"{case.table}: hypervolume of {judged}")
        session.record(line, name, scores[better], "hypervolume")
    rivals = [name for name in best if name != "mnds"]
    goals = [medians[name] for name in rivals]
    savings = np.array([_savings(search, judged, goals) for search in best["mnds"]])
    line = case._replace(table=f"{case.table}: times fewer evaluations to match {judged}")
    for name, by_seed in zip(rivals, savings.T.tolist(), strict=True):
        session.record(line, name, by_seed, "times")


def _measure(session: Session, contest: _Contest, case: Case) -> None:
    found = _searches(session, contest, case)
    for judged in (_LAST, _ALL):
        _judge(session, case, found, judged)
    if contest is _CONTESTS[0] and (case.population, case.objectives) in _DRAWN:
        for saving in _SAVINGS:
            point = case._replace(table=CURVES, rows=round(case.rows / saving))
            for name, (searches,) in found.items():
                scores = [_score(search, _LAST, saving) for search in searches]
                session.record(point, name, scores, "hypervolume")


def evaluations(session: Session) -> list[Job]:
    with needing("bench"):
        import_module("moocore")
        import_module("pymoo")
    jobs: list[Job] = []
    for contest in _CONTESTS:
        if find_spec(contest.framework.lower()) is None:
            continue
        budget = 2 * max(contest.sizes) + contest.budget // 100 if session.quick else contest.budget
        for name, objectives in contest.problems[: 2 if session.quick else None]:
            case = Case(contest.framework, name, budget, objectives)
            jobs.append((case, partial(_measure, session, contest)))
    return jobs


SUITES = {"evaluations": evaluations}
