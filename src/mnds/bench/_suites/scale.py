"""Time and memory of very large populations."""

from functools import partial

import mnds
from mnds.bench._harness.isolation import Failure
from mnds.bench._harness.memory import peak_bytes
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import inputs_for, jobs_for

_SHAPES = [("uniform", 10**6, 5), ("uniform", 10**7, 3)]


def _growth(session: Session, case: Case) -> None:
    inputs = inputs_for(session, case)
    tenths = [F[: case.rows // 10] for F in inputs]
    turns = {"N/10": turns_of(mnds.rank, tenths), "N": turns_of(mnds.rank, inputs)}
    session.compare(case, turns, 5)


def _memory(session: Session, case: Case) -> None:
    shape = (case.rows, case.objectives)
    session.record(case, "input", [8 * case.rows * case.objectives], "bytes")
    setup = f"import numpy, mnds; F = numpy.random.default_rng({session.seed}).random({shape})"
    try:
        peak = peak_bytes(setup, "mnds.rank(F)")
    except Failure as failure:
        session.record_failure(case, "peak extra", failure)
        return
    session.record(case, "peak extra", [peak.beyond_setup], "bytes")


def scale(session: Session) -> list[Job]:
    return [
        *jobs_for(session, "scale", _SHAPES, partial(_growth, session)),
        *jobs_for(session, "memory", _SHAPES, partial(_memory, session)),
    ]


SUITES = {"scale": scale}
