"""Each step that mnds takes over from a framework, and the whole run, on 3-objective DTLZ2."""

import operator
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from bench.workloads.searches import deap_run, deap_selection, deap_tools, pymoo_search
from mnds.bench._harness.rivals import deap_population
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import Turn, turns_of, turns_of_call
from mnds.bench._workloads.populations import evolved, pymoo_problem, samples, shuffles

GENERATIONS = 30
_SELECTIONS = ("selNSGA2", "selNSGA3", "selSPEA2")


def _pymoo_run(session: Session, case: Case, ours: bool) -> Turn:
    generations = 2 if session.quick else GENERATIONS
    name, _, constrained = case.population.partition(", ")
    problem = pymoo_problem("c2dtlz2" if constrained else "dtlz2", 3)
    run = partial(pymoo_search, name, ours, problem, case.rows, generations)
    return turns_of(run, [session.seed])


def _deap_run(session: Session, case: Case, ours: bool) -> Turn:
    dtlz2 = partial(import_module("deap.benchmarks").dtlz2, obj=3)
    name, _, front = case.population.partition(" and ")
    select = deap_selection(name, ours, 3)
    generations = 2 if session.quick else GENERATIONS

    def run() -> None:
        archive = deap_tools(ours).ParetoFront() if front else None
        deap_run(select, dtlz2, 3, case.rows, generations, session.seed, archive)

    return turns_of_call(run)


def _deap_selection(session: Session, case: Case, ours: bool) -> Turn:
    name, _, copies = case.population.partition(" on ")
    select = partial(deap_selection(name, ours, 3), k=case.rows // 2)
    F = evolved("dtlz2", 3, case.rows, 20, session.seed)
    F = (2 * F).round() if copies else F
    populations = [deap_population(rows) for rows in shuffles(F, session.seed)[:4]]
    return turns_of(select, populations)


def _deap_front(kind: str, batch: int, session: Session, case: Case, ours: bool) -> Turn:
    def update_in_batches(population: list[Any]) -> None:
        front = deap_tools(ours).ParetoFront()
        for start in range(0, len(population), batch):
            front.update(population[start : start + batch])

    F = samples(kind, case.rows, case.objectives, session.seed)[0]
    return turns_of(update_in_batches, [deap_population(F)])


def _best_trials(session: Session, case: Case, ours: bool) -> Turn:
    import optuna

    from mnds.integrations.optuna import best_trials

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(
        directions=["minimize"] * 3, sampler=optuna.samplers.RandomSampler(0)
    )
    for values in samples("converging", case.rows, 3, session.seed)[0].tolist():
        trial = study.ask()
        for name in "abcdef":
            trial.suggest_float(name, 0, 1)
        study.tell(trial, values)
    return turns_of(best_trials if ours else operator.attrgetter("best_trials"), [study])


def swaps(session: Session) -> list[Job]:
    def step(table: str, name: str, rows: int, side: Callable[[Session, Case, bool], Turn]) -> Job:
        def measure(case: Case) -> None:
            turns = {"mnds": side(session, case, True), "stock": side(session, case, False)}
            session.compare(case, turns, 3, least_turns=5)

        return Case(table, name, min(rows, 100) if session.quick else rows, 3), measure

    sizes: dict[str, tuple[int, ...]] = {
        "NSGA2": (10, 100, 800),
        "NSGA3": (10, 105, 820),
        "SPEA2": (10, 100, 200),
        "NSGA2, constrained": (100,),
    }
    jobs = [step("accelerate", name, n, _pymoo_run) for name in sizes for n in sizes[name]]
    if find_spec("deap"):
        runs = [*_SELECTIONS, "selNSGA2 and ParetoFront"]
        jobs += [step("DEAP run", name, 200, _deap_run) for name in runs]
        jobs += [step("one step", name, 400, _deap_selection) for name in _SELECTIONS]
        jobs.append(step("one step", "selSPEA2 on copies", 400, _deap_selection))
        jobs.append(step("one step", "selNSGA2", 8, _deap_selection))
        for batch in (1, 10, 100):
            side = partial(_deap_front, "converging", batch)
            jobs.append(step("one step", f"ParetoFront, {batch} at a time", 2000, side))
        side = partial(_deap_front, "correlated", 1)
        jobs.append(step("one step", "a tiny ParetoFront, 1 at a time", 2000, side))
    if find_spec("optuna"):
        jobs.append(step("one step", "best_trials", 5000, _best_trials))
    return list(dict(jobs).items())  # a quick run has made some cases the same


SUITES = {"frameworks": swaps}
