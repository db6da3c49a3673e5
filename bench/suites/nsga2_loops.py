"""The survival step and a whole NSGA-II run on DTLZ2, with mnds and with the stock code."""

import logging
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

from bench.workloads.searches import deap_run, deap_selection
from mnds._extras import needing
from mnds._types import Floats
from mnds.bench._harness.rivals import deap_population
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import Turn, turns_of, turns_of_call
from mnds.bench._workloads.populations import evolved, pymoo_problem, shuffles

OBJECTIVES = 10
#: Of a whole run. All but pymoo take seconds for each.
GENERATIONS = {"pymoo": 30, "deap": 3, "jmetalpy": 3}


class Loop(NamedTuple):
    """One framework's NSGA-II, with or without mnds."""

    population_of: Callable[[Floats], Any]
    survive: Callable[[Any], object]
    run: Callable[[], object]


def _pymoo(ours: bool, size: int, generations: int, seed: int) -> Loop:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.population import Population
    from pymoo.optimize import minimize

    module = "mnds.integrations.pymoo" if ours else "pymoo.operators.survival.rank_and_crowding"
    survival = import_module(module).RankAndCrowding()
    problem = pymoo_problem("dtlz2", OBJECTIVES)
    return Loop(
        lambda F: Population.new(F=F),
        lambda pop: survival.do(problem, pop, n_survive=size),
        lambda: minimize(
            problem, NSGA2(size, survival=survival), ("n_gen", generations), seed=seed
        ),
    )


def _deap(ours: bool, size: int, generations: int, seed: int) -> Loop:
    select = deap_selection("selNSGA2", ours, OBJECTIVES)
    dtlz2 = partial(import_module("deap.benchmarks").dtlz2, obj=OBJECTIVES)
    run = partial(deap_run, select, dtlz2, OBJECTIVES, size, generations, seed)
    return Loop(deap_population, lambda population: select(population, size), run)


def _jmetalpy(ours: bool, size: int, generations: int, seed: int) -> Loop:
    from jmetal.operator.crossover import SBXCrossover
    from jmetal.operator.mutation import PolynomialMutation
    from jmetal.problem import DTLZ2
    from jmetal.util.termination_criterion import StoppingByEvaluations

    module = "mnds.integrations.jmetalpy" if ours else "jmetal.algorithm.multiobjective.nsgaii"
    logging.getLogger("jmetal").setLevel(logging.WARNING)
    problem = DTLZ2(OBJECTIVES + 9, OBJECTIVES)

    def new_algorithm() -> Any:
        operators = PolynomialMutation(0.05), SBXCrossover(0.9)
        stop = StoppingByEvaluations(size * generations)
        return import_module(module).NSGAII(problem, size, size, *operators, None, stop)

    def solutions(F: Floats) -> list[Any]:
        made = [problem.create_solution() for _ in F]
        for solution, row in zip(made, F.tolist(), strict=True):
            solution.objectives = row
        return made

    algorithm = new_algorithm()
    return Loop(
        solutions, lambda merged: algorithm.replacement(merged, []), lambda: new_algorithm().run()
    )


_FRAMEWORKS = {"pymoo": _pymoo, "deap": _deap, "jmetalpy": _jmetalpy}


def nsga2_loops(session: Session) -> list[Job]:
    """The survival step chooses N from an evolved population of 2 N."""
    with needing("bench"):
        import_module("pymoo")

    def measure(case: Case) -> None:
        name = case.population
        size = case.rows
        generations = 2 if session.quick else GENERATIONS[name]
        turns: dict[str, Turn] = {}
        for side, ours in (("mnds", True), ("stock", False)):
            convert, survive, run = _FRAMEWORKS[name](ours, size, generations, session.seed)
            if case.table == "survival step":
                F = evolved("dtlz2", OBJECTIVES, 2 * size, 20, session.seed)
                turns[side] = turns_of(
                    survive, [convert(each) for each in shuffles(F, session.seed)[:4]]
                )
            else:
                turns[side] = turns_of_call(run)
        session.compare(case, turns, 1, least_turns=3)

    def measure_example(case: Case) -> None:
        generations = 2 if session.quick else GENERATIONS["pymoo"]
        problem = pymoo_problem("dtlz2", OBJECTIVES)
        nsga2 = import_module("examples.nsga2").nsga2
        search = partial(nsga2, problem.evaluate, problem.n_var, case.rows, generations)
        runs: dict[str, Callable[[], object]] = {
            "mnds": partial(search, session.seed, diversity="crowding"),
            "stock": _pymoo(False, case.rows, generations, session.seed).run,
        }
        session.compare(case, {side: turns_of_call(run) for side, run in runs.items()})

    names = [name for name in _FRAMEWORKS if find_spec(name.replace("jmetalpy", "jmetal"))]
    sizes = [100] if session.quick else [100, 800]
    jobs: list[Job] = [
        (Case(table, name, size, OBJECTIVES), measure)
        for table in ("survival step", "whole run")
        for name in names
        for size in sizes
    ]
    for size in sizes:
        jobs.append((Case("whole run", "example / pymoo", size, OBJECTIVES), measure_example))
    return jobs


SUITES = {"frameworks": nsga2_loops}
