"""The archive, on streams of points."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from typing import Any

import mnds
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.shapes import inputs_for, jobs_for


def _feed(make_add: Callable[[], Callable[[Any], object]], points: list[list[float]]) -> None:
    add = make_add()
    for point in points:
        add(point)


def archive(session: Session) -> list[Job]:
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
    return jobs_for(session, "archive", product(kinds, [100_000], [2, 3, 5]), measure)


SUITES = {"archive": archive}
