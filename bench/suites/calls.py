"""Suites that time a call against a simpler one, such as a plain `rank`."""

from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product

import numpy as np

import mnds
from bench.workloads.kinds import SPREAD
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import Variants, inputs_for, jobs_for, variant_jobs


def calls(session: Session) -> list[Job]:
    """What a loop passes, against a plain rank of an array."""

    def measure(case: Case) -> None:
        inputs = inputs_for(session, case)
        violation = np.random.default_rng(session.seed).random((case.rows, 2)) - 0.8
        halve = partial(mnds.select, k=case.rows // 2, diversity="crowding")  # the quickest rule
        turns = {
            "rank": turns_of(mnds.rank, inputs),
            "select": turns_of(halve, inputs),
            "violation": turns_of(lambda F: mnds.rank(F, violation=violation), inputs),
            "both": turns_of(partial(halve, violation=violation), inputs),
            "lists": turns_of(mnds.rank, [F.tolist() for F in inputs]),
            "tuples": turns_of(mnds.rank, [list(map(tuple, F.tolist())) for F in inputs]),
        }
        for name in filter(find_spec, ("pandas", "polars")):
            turns[name] = turns_of(mnds.rank, list(map(import_module(name).DataFrame, inputs)))
        session.compare(case, dict(turns), 3)

    return jobs_for(session, "calls", [("uniform", 200, 3), ("uniform", 2000, 5)], measure)


def options(session: Session) -> list[Job]:
    """What cuts save and what selection adds, against a full rank."""
    variants: Variants = {
        "rank": mnds.rank,
        "is_nondominated": mnds.is_nondominated,
        "max_fronts=2": partial(mnds.rank, max_fronts=2),
        "min_ranked=N/10": lambda F: mnds.rank(F, min_ranked=len(F) // 10),
        "select N/2": lambda F: mnds.select(F, len(F) // 2),
        "by crowding": lambda F: mnds.select(F, len(F) // 2, diversity="crowding"),
        "all infeasible": lambda F: mnds.rank(F, violation=F[:, 0]),
        "np.sort": lambda F: np.sort(F.T),
    }
    shapes = [(200, 5), (1000, 10), *SPREAD]
    cases = [(kind, n, m) for kind in ("uniform", "one front") for n, m in shapes]
    return variant_jobs(session, "options", cases, variants)


def best_few(session: Session) -> list[Job]:
    """A few fronts or rows of a large population, against its first front alone."""

    def measure(case: Case) -> None:
        inputs = inputs_for(session, case)
        first_front = turns_of(mnds.is_nondominated, inputs)
        for name, call in (
            ("max_fronts=2", partial(mnds.rank, max_fronts=2)),
            ("min_ranked=150", partial(mnds.rank, min_ranked=150)),
            ("select 150", partial(mnds.select, k=150)),
        ):
            turns = {"first front": first_front, "this call": turns_of(call, inputs)}
            session.compare(case._replace(population=name), turns)

    return jobs_for(session, "best few", product(["uniform"], [800_000], [2, 3, 5]), measure)


SUITES = {
    "best-few": best_few,
    "calls": calls,
    "options": options,
}
