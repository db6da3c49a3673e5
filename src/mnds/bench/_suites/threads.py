"""What more threads gain, beside what the machine can give, and what they lose on one core."""

import os
import threading
from functools import partial
from itertools import product

import mnds
from mnds._dispatch import kernel
from mnds._types import Floats
from mnds.bench._harness.session import Case, Session, Step, Target
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import Variants, inputs_for, steps_for, variant_steps

_LARGE = [
    *product(["uniform"], [100_000], [4, 5, 10]),
    ("one front", 100_000, 6),
    ("20 values", 100_000, 5),
    ("uniform", 1_000_000, 5),
]
_with_two_workers = partial(mnds.rank, workers=2)


def _rank_twice_at_once(F: Floats) -> None:
    other = threading.Thread(target=mnds.rank, args=[F])
    other.start()
    mnds.rank(F)
    other.join()


def _rank_twice_with_two_workers(F: Floats) -> None:
    _with_two_workers(F)
    _with_two_workers(F)


def _against_independent_calls(session: Session, case: Case) -> None:
    """Two independent calls gain all that two cores can. The ratio is our share of that."""
    inputs = inputs_for(session, case)
    turns = {
        "workers=2, twice": turns_of(_rank_twice_with_two_workers, inputs),
        "two calls at once": turns_of(_rank_twice_at_once, inputs),
    }
    session.compare(case, turns, 3)
    session.hold_to(Target("at least", 0.88))


def _on_one_core(session: Session, case: Case) -> None:
    inputs = inputs_for(session, case)
    turns = {
        "workers=1": turns_of(mnds.rank, inputs),
        "workers=2": turns_of(_with_two_workers, inputs),
    }
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        session.compare(case, turns, 2)
    finally:
        os.sched_setaffinity(0, cores)
    session.hold_to(Target("at most", 1.11))


def threads(session: Session) -> list[Step]:
    counts = sorted({1, 2, kernel.usable_cores()})
    variants: Variants = {f"workers={n}": partial(mnds.rank, workers=n) for n in counts}
    shapes = [*product(["uniform"], [200, 2000, 10_000], [10]), ("uniform", 400_000, 3), *_LARGE]
    steps = variant_steps(session, "threads", shapes, variants)
    control = partial(_against_independent_calls, session)
    steps += steps_for(session, "threads against independent calls", _LARGE, control)
    if hasattr(os, "sched_setaffinity"):
        steps += steps_for(session, "threads on one core", _LARGE, partial(_on_one_core, session))
    return steps


SUITES = {"threads": threads}
