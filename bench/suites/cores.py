"""What two threads gain beside what the machine can give, and what they lose on one core."""

import os
import threading
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

import mnds
from mnds._types import Floats
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of, turns_of_call
from mnds.bench._suites.threads import LARGE
from mnds.bench._workloads.populations import samples
from mnds.bench._workloads.shapes import inputs_for, jobs_for

_with_two_workers = partial(mnds.rank, workers=2)
#: From a population to a call that takes `workers`.
Work = Callable[[Floats], Callable[..., object]]


def _whole(F: Floats) -> Callable[..., object]:
    return partial(mnds.rank, F)


def _batch(F: Floats) -> Callable[..., object]:
    return partial(mnds.rank, F.reshape(-1, 250, F.shape[1]))


def _groups(F: Floats) -> Callable[..., object]:
    return partial(mnds.rank, F, groups=np.random.default_rng(0).permutation(len(F)) // 1000)


def _first_front(F: Floats) -> Callable[..., object]:
    return partial(mnds.is_nondominated, F)


#: Each work of many parts, and its shape.
_PARTS = [
    (_batch, ("batch", 750_000, 4)),
    (_groups, ("groups", 700_000, 4)),
    (_first_front, ("first front", 3_000_000, 5)),
]


def _twice_at_once(call: Callable[..., object]) -> None:
    other = threading.Thread(target=call)
    other.start()
    call()
    other.join()


def _twice_with_two_workers(call: Callable[..., object]) -> None:
    call(workers=2)
    call(workers=2)


def _against_independent_calls(session: Session, work: Work, case: Case) -> None:
    """Two independent calls gain all that two cores can. The ratio is our share of that."""
    kind = case.population if work is _whole else "uniform"
    call = work(samples(kind, case.rows, case.objectives, session.seed)[0])
    turns = {
        "workers=2, twice": turns_of_call(partial(_twice_with_two_workers, call)),
        "two calls at once": turns_of_call(partial(_twice_at_once, call)),
    }
    session.compare(case, turns, 3)


def _on_one_core(session: Session, case: Case) -> None:
    inputs = inputs_for(session, case)
    turns = {
        "workers=1": turns_of(mnds.rank, inputs),
        "workers=2": turns_of(_with_two_workers, inputs),
    }
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        session.compare(case, turns, 2)
    finally:
        os.sched_setaffinity(0, allowed)


def cores(session: Session) -> list[Job]:
    jobs = []
    for work, shape in [*product([_whole], LARGE), *_PARTS]:
        control = partial(_against_independent_calls, session, work)
        jobs += jobs_for(session, "threads against independent calls", [shape], control)
    if hasattr(os, "sched_setaffinity"):
        jobs += jobs_for(session, "threads on one core", LARGE, partial(_on_one_core, session))
    return jobs


SUITES = {"cores": cores}
