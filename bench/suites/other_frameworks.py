"""Whole runs of Platypus and PyGAD on 3-objective DTLZ2, with mnds and stock."""

import random
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import Turn, turns_of, turns_of_call

_GENERATIONS = 15
_EPSILON = 0.05


def _platypus_run(session: Session, case: Case, ours: bool) -> Turn:
    import platypus

    from mnds.integrations.platypus import accelerate

    special: dict[str, list[object]] = {
        "NSGAIII": [12],  # divisions, which make a population of 92
        "EpsNSGAII": [_EPSILON, case.rows],
        "EpsMOEA": [_EPSILON, case.rows],
    }
    arguments = special.get(case.population, [case.rows])

    def run() -> None:
        random.seed(session.seed)
        algorithm = getattr(platypus, case.population)(platypus.DTLZ2(3), *arguments)
        if ours:
            accelerate(algorithm)
        algorithm.run(case.rows * (2 if session.quick else _GENERATIONS))

    return turns_of_call(run)


def _platypus_front(session: Session, case: Case, ours: bool) -> Turn:
    import platypus

    random.seed(session.seed)
    problem = platypus.DTLZ2(3)
    solutions = [platypus.RandomGenerator().generate(problem) for _ in range(case.rows)]
    for solution in solutions:
        solution.evaluate()
    module = import_module("mnds.integrations.platypus" if ours else "platypus")
    return turns_of(module.nondominated, [solutions])


def _dtlz2_fitness(_: Any, x: Any, __: Any) -> list[float]:
    radius = -1 - float(((x[2:] - 0.5) ** 2).sum())  # negated, since PyGAD maximises
    cosines = np.cos(x[:2] * np.pi / 2)
    sines = np.sin(x[:2] * np.pi / 2)
    return [radius * cosines[0] * cosines[1], radius * cosines[0] * sines[1], radius * sines[0]]


def _pygad_run(session: Session, case: Case, ours: bool) -> Turn:
    kind = import_module("mnds.integrations.pygad" if ours else "pygad").GA

    def run() -> None:
        search = kind(
            num_generations=1 if session.quick else _GENERATIONS,
            sol_per_pop=case.rows,
            num_parents_mating=case.rows // 2,
            num_genes=12,
            init_range_low=0,
            init_range_high=1,
            fitness_func=_dtlz2_fitness,
            parent_selection_type=case.population,
            random_seed=session.seed,
            suppress_warnings=True,
        )
        search.run()

    return turns_of_call(run)


_Side = Callable[[Session, Case, bool], Turn]
#: The framework's module, the table, the case, its rows, and what runs one side.
_CASES: list[tuple[str, str, str, int, _Side]] = [
    ("platypus", "Platypus run", "NSGAII", 100, _platypus_run),
    ("platypus", "Platypus run", "NSGAII", 500, _platypus_run),
    ("platypus", "Platypus run", "NSGAIII", 92, _platypus_run),
    ("platypus", "Platypus run", "SPEA2", 100, _platypus_run),
    ("platypus", "Platypus run", "EpsNSGAII", 100, _platypus_run),
    ("platypus", "Platypus run", "EpsMOEA", 100, _platypus_run),
    ("platypus", "Platypus step", "nondominated", 10_000, _platypus_front),
    ("pygad", "PyGAD run", "nsga2", 100, _pygad_run),
]


def _measure(session: Session, side: _Side, case: Case) -> None:
    turns = {"mnds": side(session, case, True), "stock": side(session, case, False)}
    session.compare(case, turns, 3, least_turns=5)


def other_frameworks(session: Session) -> list[Job]:
    jobs: dict[Case, Job] = {}
    for module, table, name, rows, side in _CASES:
        case = Case(table, name, min(rows, 30) if session.quick else rows, 3)
        if find_spec(module):
            jobs[case] = (case, partial(_measure, session, side))
    return list(jobs.values())


SUITES = {"frameworks": other_frameworks}
