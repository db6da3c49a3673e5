"""The survival rules of `select`: their time, and the gaps that they leave."""

from functools import partial
from importlib import import_module
from itertools import product
from typing import Any, get_args

import numpy as np

import mnds
from bench.workloads.searches import pymoo_directions
from mnds._extras import needing
from mnds._types import Diversity, Floats
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import Turn, turns_of
from mnds.bench._workloads.populations import pymoo_problem, samples
from mnds.bench._workloads.shapes import Variants, inputs_for, jobs_for, variant_jobs

RULES: tuple[Diversity, ...] = get_args(Diversity)
_LEAST_ROWS_TO_SHARE = 2000
_SHAPES_OF_FRONT = ("one front", "simplex")


def _halve(rule: Diversity, F: Floats) -> object:
    return mnds.select(F, len(F) // 2, diversity=rule)


def _pymoo_survival(rule: str, k: int) -> Any:
    from pymoo.algorithms.moo.nsga3 import ReferenceDirectionSurvival
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

    if rule == "reference":
        return ReferenceDirectionSurvival(pymoo_directions(3, k))
    return RankAndCrowding(crowding_func={"crowding": "cd", "pruned": "pcd"}.get(rule, "mnn"))


def _halve_with_moocore(F: Floats) -> Floats:
    """Return what the hypervolume rule keeps, by measuring every row again after each drop."""
    contributions = import_module("moocore").hv_contributions
    points = (F - F.min(axis=0)) / np.ptp(F, axis=0)
    reference = np.full(F.shape[1], 1.1)
    while len(points) > len(F) // 2:
        least = contributions(points, ref=reference).argmin()
        points = np.delete(points, least, axis=0)
    return np.asarray(points)


def _against_moocore(session: Session, case: Case) -> None:
    inputs = inputs_for(session, case)
    ours = turns_of(partial(_halve, "hypervolume"), inputs)
    session.compare(case, {"mnds": ours, "moocore": turns_of(_halve_with_moocore, inputs[:1])}, 2)


def _default_against_pymoo(session: Session, case: Case) -> None:
    """Halve one front with no option, here and in pymoo."""
    from pymoo.core.population import Population

    inputs, k = inputs_for(session, case), case.rows // 2
    problem = pymoo_problem("dtlz2", case.objectives)
    theirs = partial(_pymoo_survival("crowding", k).do, problem, n_survive=k)
    turns: dict[str, Turn] = {
        "mnds": turns_of(partial(mnds.select, k=k), inputs),
        "pymoo": turns_of(theirs, [Population.new(F=F) for F in inputs[:3]]),
    }
    if case.rows >= _LEAST_ROWS_TO_SHARE and case.objectives > 3:
        turns["workers=2"] = turns_of(partial(mnds.select, k=k, workers=2), inputs)
    session.compare(case, turns, 2)


def _default_growth(session: Session, k: int | None, case: Case) -> None:
    """Keep k rows of one front and of a tenth of it, or half of each if k is None."""

    def keep(F: Floats) -> object:
        return mnds.select(F, len(F) // 2 if k is None else k)

    turns = {
        name: turns_of(keep, inputs_for(session, case._replace(rows=rows)))
        for name, rows in (("N/10", case.rows // 10), ("N", case.rows))
    }
    session.compare(case, turns, 1, least_turns=3)


def _default_rule(session: Session) -> list[Job]:
    halved = product(_SHAPES_OF_FRONT, [200, 2000, 20_000], [2, 3, 5, 10])
    grown = list(product(["one front"], [20_000, 200_000], [2, 3, 5, 10, 50]))
    exact = product(_SHAPES_OF_FRONT, [200], [4, 5])
    if session.quick:
        halved = product(_SHAPES_OF_FRONT, [200], [2, 10])
        grown = [("one front", 2000, 5)]
        exact = product(_SHAPES_OF_FRONT, [40], [4])
    return [
        *jobs_for(session, "select and pymoo", halved, partial(_default_against_pymoo, session)),
        *jobs_for(session, "growth, keeping half", grown, partial(_default_growth, session, None)),
        *jobs_for(session, "growth, keeping 100", grown, partial(_default_growth, session, 100)),
        *jobs_for(session, "rays and exact volumes", exact, partial(_against_moocore, session)),
    ]


def _drop_one_with_moocore(F: Floats) -> object:
    moocore = import_module("moocore")
    ranks = moocore.pareto_rank(F)
    return moocore.hv_contributions(F[ranks == ranks.max()], ref=F.max(axis=0) + 1).argmin()


def _steady_state(session: Session, case: Case) -> None:
    """Drop one row, as SMS-EMOA does in each step."""
    inputs = inputs_for(session, case)
    drop_one = partial(mnds.select, k=case.rows - 1)
    turns = {
        "mnds": turns_of(drop_one, inputs),
        "moocore": turns_of(_drop_one_with_moocore, inputs),
    }
    session.compare(case, turns)


def _two_segments(session: Session, case: Case) -> None:
    """On this front, a careless search for one row's contribution meets half of the others."""
    sphere = samples("one front", case.rows, case.objectives, session.seed)
    halve = partial(_halve, "hypervolume")
    turns = {"sphere": turns_of(halve, sphere), "this": turns_of(halve, inputs_for(session, case))}
    session.compare(case, turns)


def _copies_last(session: Session) -> list[Job]:
    variants: Variants = {
        "keep_duplicates=True": lambda F: mnds.select(F, len(F) // 2, keep_duplicates=True),
        "keep_duplicates=False": lambda F: mnds.select(F, len(F) // 2, keep_duplicates=False),
    }
    shapes = product(["uniform", "duplicates", "20 values"], [200, 10_000], [2, 5])
    return variant_jobs(session, "survival with copies last", shapes, variants)


def survival(session: Session) -> list[Job]:
    """Each rule on one front: its time against pymoo's, its growth, and the gaps it leaves."""
    with needing("bench"):
        from pymoo.core.population import Population

    def against_pymoo(rule: Diversity, case: Case) -> None:
        inputs = samples("one front", case.rows, 3, session.seed)
        k = case.rows // 2
        theirs = partial(_pymoo_survival(rule, k).do, pymoo_problem("dtlz2", 3), n_survive=k)
        turns = {
            "mnds": turns_of(partial(_halve, rule), inputs),
            "pymoo": turns_of(theirs, [Population.new(F=F) for F in inputs[:3]]),
        }
        session.compare(case, dict(turns), 2)

    def growth(rule: Diversity, case: Case) -> None:
        F = samples("one front", case.rows, case.objectives, session.seed)[0]
        halve = partial(_halve, rule)
        session.compare(case, {"N/10": turns_of(halve, [F[::10]]), "N": turns_of(halve, [F])}, 1)

    def degenerate(case: Case) -> None:
        inputs = inputs_for(session, case)
        session.compare(case, {rule: turns_of(partial(_halve, rule), inputs) for rule in RULES})

    def gaps(case: Case) -> None:
        """The mean distance from a row to its nearest survivor, when a quarter survive."""
        fronts = inputs_for(session, case)
        for rule in RULES:
            kept = [F[mnds.select(F, len(F) // 4, diversity=rule).indices] for F in fronts]
            apart = [F[:, None] - best for F, best in zip(fronts, kept, strict=True)]
            means = [np.linalg.norm(each, axis=2).min(axis=1).mean() for each in apart]
            session.record(case, rule, means, "distance")

    few, many = (400, 4000) if session.quick else (2000, 100_000)
    jobs: list[Job] = []
    for rule in RULES:
        if rule != "hypervolume":  # pymoo has no survival that follows the same rule
            jobs.append((Case("survival", rule, few, 3), partial(against_pymoo, rule)))
        jobs.append((Case("survival growth", rule, many, 3), partial(growth, rule)))
    for objectives in (2, 3):
        case = Case("survival by hypervolume", "one front", few, objectives)
        jobs.append((case, partial(_against_moocore, session)))
        jobs.append((Case("survival gaps", "one front", 1200, objectives), gaps))
    for kind in ("one front", "all equal", "lattice"):
        for rows in (400, many // 5):
            jobs.append((Case("survival on degenerate fronts", kind, rows, 3), degenerate))
    fronts = product(["one front"], [100, 300, 1000], [3])
    jobs += jobs_for(session, "dropping one row", fronts, partial(_steady_state, session))
    fronts = product(["two segments"], [few, many // 5], [3])
    jobs += jobs_for(session, "hard for hypervolume", fronts, partial(_two_segments, session))
    return _default_rule(session) + jobs + _copies_last(session)


SUITES = {"survival": survival}
