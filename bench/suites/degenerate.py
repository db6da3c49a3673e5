"""Degenerate populations, which must be no cliff in time."""

import numpy as np

import mnds
from bench.workloads.kinds import SPREAD
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.populations import samples
from mnds.bench._workloads.shapes import jobs_for

_CLIFFS = [
    "chain",
    "near chain",
    "one front",
    "last two opposed",
    "all equal",
    "sorted",
    "reversed",
    "constant columns",
    "20 values",
    "2 values",
    "stray zeros",
    "cluster",
]


def cliffs(session: Session) -> list[Job]:
    """Degenerate populations, against uniform ones of the same shape."""

    def measure(case: Case) -> None:
        inputs = {
            k: samples(k, case.rows, case.objectives, session.seed) for k in ["uniform", *_CLIFFS]
        }
        session.compare(case, {k: turns_of(mnds.rank, each) for k, each in inputs.items()}, 1)

    return jobs_for(session, "cliffs", [("", n, m) for n, m in SPREAD], measure)


def chains(session: Session) -> list[Job]:
    """Three objectives that differ only by noise, and so have up to as many fronts as rows."""

    def measure(case: Case) -> None:
        uniform = samples("uniform", case.rows, case.objectives, session.seed)
        rng = np.random.default_rng(session.seed)
        turns = {"uniform": turns_of(mnds.rank, uniform)}
        for noise in (1e-5, 1e-4, 1e-3, 1e-2, 0.1):
            inputs = [rng.random((case.rows, 1)) + noise * F for F in uniform]
            turns[f"noise {noise:g}"] = turns_of(mnds.rank, inputs)
        session.compare(case, turns, 1)

    shapes = [("", rows, 3) for rows in (2000, 5000, 20_000, 200_000)]
    return jobs_for(session, "chains", shapes, measure)


SUITES = {"cliffs": lambda session: cliffs(session) + chains(session)}
