"""The options `epsilon` and `groups`, against other libraries."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from typing import Any

import numpy as np

import mnds
from mnds._types import Floats
from mnds.bench._harness.isolation import Failure
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import inputs_for, jobs_for


def _against(
    session: Session, case: Case, peer: str, ours: Callable[[Any], Any], theirs: Callable[..., Any]
) -> None:
    """Both return a mask. `theirs` is given the peer's module first."""
    inputs = inputs_for(session, case)
    turns = {"mnds": turns_of(ours, inputs)}
    agrees = True
    if find_spec(peer):
        theirs = partial(theirs, import_module(peer))
        if agrees := np.array_equal(ours(inputs[0]), theirs(inputs[0])):
            turns[peer] = turns_of(theirs, inputs)
    session.compare(case, dict(turns), 1)
    if not agrees:
        session.record_failure(case, peer, Failure("disagrees", "it keeps other rows than mnds"))


def boxes(session: Session) -> list[Job]:
    """`epsilon` against the pareto package, if it is installed."""

    def measure(case: Case) -> None:
        sizes = [0.01 if case.population == "uniform" else 0.1] * case.objectives

        def theirs(pareto: Any, F: Floats) -> Any:
            kept = np.array(pareto.eps_sort([F.tolist()], list(range(len(sizes))), sizes))
            return np.isin(F[:, 0], kept[:, 0])

        _against(session, case, "pareto", partial(mnds.is_nondominated, epsilon=sizes), theirs)

    return jobs_for(session, "boxes", product(["uniform", "one front"], [100_000], [3]), measure)


def groups(session: Session) -> list[Job]:
    """`groups` of ten rows against moocore, if it is installed."""

    def measure(case: Case) -> None:
        labels = np.arange(case.rows) // 10

        def theirs(moocore: Any, F: Floats) -> Any:
            return moocore.is_nondominated_within_sets(F, labels, keep_weakly=True)

        _against(session, case, "moocore", partial(mnds.is_nondominated, groups=labels), theirs)

    return jobs_for(session, "groups", product(["uniform"], [100_000], [2, 3, 5]), measure)


SUITES = {"boxes": boxes, "groups": groups}
