"""Suites for what follows the sort: survival rules, the archive, epsilon boxes and groups."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from typing import Any, get_args

import numpy as np

import mnds
from mnds._extras import needing
from mnds._types import Diversity, Floats
from mnds.bench._isolation import Failure
from mnds.bench._populations import pymoo_problem, samples
from mnds.bench._runs import pymoo_directions
from mnds.bench._session import Case, Session, Step
from mnds.bench._suites import inputs_for, steps_for
from mnds.bench._timing import turns_of

RULES: tuple[Diversity, ...] = get_args(Diversity)


def _halve(rule: Diversity, F: Floats) -> object:
    return mnds.select(F, len(F) // 2, diversity=rule)


def _pymoo_survival(rule: str, k: int) -> Any:
    from pymoo.algorithms.moo.nsga3 import ReferenceDirectionSurvival
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

    if rule == "reference":
        return ReferenceDirectionSurvival(pymoo_directions(3, k))
    return RankAndCrowding(crowding_func={"crowding": "cd", "pruned": "pcd"}.get(rule, "mnn"))


def survival(session: Session) -> list[Step]:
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
        (F, *_), halve = samples("one front", case.rows, 3, session.seed), partial(_halve, rule)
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

    few, many = (400, 10_000) if session.quick else (2000, 100_000)
    return [
        *((Case("survival", rule, few, 3), partial(against_pymoo, rule)) for rule in RULES),
        *((Case("survival growth", rule, many, 3), partial(growth, rule)) for rule in RULES),
        *(
            (Case("survival on degenerate fronts", kind, rows, 3), degenerate)
            for kind in ("one front", "all equal", "lattice")
            for rows in (400, many // 5)
        ),
        *((Case("survival gaps", "one front", 1200, m), gaps) for m in (2, 3)),
    ]


def _feed(make_add: Callable[[], Callable[[Any], object]], points: list[list[float]]) -> None:
    add = make_add()
    for point in points:
        add(point)


def archive(session: Session) -> list[Step]:
    """One `add` at a time, against py-paretoarchive 0.21 if it is installed."""
    peer = find_spec("paretoarchive") and getattr(
        import_module("paretoarchive"), "PyBspTreeArchive", None
    )

    def measure(case: Case) -> None:
        F = inputs_for(session, case)[0]
        points = [F.tolist()]
        turns = {
            "add": turns_of(partial(_feed, lambda: mnds.Archive().add), points),
            "update": turns_of(lambda F: mnds.Archive().update(F), [F]),
        }
        if peer and "sorted" not in case.population:  # its tree would degenerate
            theirs = partial(_feed, lambda: peer(case.objectives).process)
            turns["py-paretoarchive"] = turns_of(theirs, points)
        session.compare(case, dict(turns), 1)

    kinds = ["converging", "one front", "sorted front"]
    return steps_for(session, "archive", product(kinds, [100_000], [2, 3, 5]), measure)


def _against(
    session: Session, case: Case, peer: str, ours: Callable[[Any], Any], theirs: Callable[..., Any]
) -> None:
    """Both return a mask. `theirs` is given the peer's module first."""
    inputs = inputs_for(session, case)
    turns, agrees = {"mnds": turns_of(ours, inputs)}, True
    if find_spec(peer):
        theirs = partial(theirs, import_module(peer))
        if agrees := np.array_equal(ours(inputs[0]), theirs(inputs[0])):
            turns[peer] = turns_of(theirs, inputs)
    session.compare(case, dict(turns), 1)
    if not agrees:
        session.record_failure(case, peer, Failure("disagrees", "it keeps other rows than mnds"))


def boxes(session: Session) -> list[Step]:
    """`epsilon` against the pareto package, if it is installed."""

    def measure(case: Case) -> None:
        sizes = [0.01 if case.population == "uniform" else 0.1] * case.objectives

        def theirs(pareto: Any, F: Floats) -> Any:
            kept = np.array(pareto.eps_sort([F.tolist()], list(range(len(sizes))), sizes))
            return np.isin(F[:, 0], kept[:, 0])

        _against(session, case, "pareto", partial(mnds.is_nondominated, epsilon=sizes), theirs)

    return steps_for(session, "boxes", product(["uniform", "one front"], [100_000], [3]), measure)


def groups(session: Session) -> list[Step]:
    """`groups` of ten rows against moocore, if it is installed."""

    def measure(case: Case) -> None:
        labels = np.arange(case.rows) // 10

        def theirs(moocore: Any, F: Floats) -> Any:
            return moocore.is_nondominated_within_sets(F, labels, keep_weakly=True)

        _against(session, case, "moocore", partial(mnds.is_nondominated, groups=labels), theirs)

    return steps_for(session, "groups", product(["uniform"], [100_000], [2, 3, 5]), measure)
