"""The sort and the first front, against other libraries."""

from functools import partial
from itertools import product

import mnds
from mnds.bench._harness.rivals import PEERS, PUBLISHED, installed
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._workloads.shapes import inputs_for, jobs_for

GROUPS: dict[str, list[tuple[str, int, int]]] = {
    "small": list(product(["uniform"], [100, 200], [2, 3, 5, 10])),
    "few": list(product(["uniform", "one front"], [1000, 10_000, 100_000], [2, 3])),
    "many": list(product(["uniform", "one front"], [800, 5000], [5, 10, 20])),
    "awkward": list(
        product(["20 values", "duplicates", "wide range", "penalties", "correlated"], [4000], [6])
    ),
    "large": [
        *product(["uniform"], [100_000], [4, 5, 10]),
        ("one front", 100_000, 6),
        ("uniform", 500_000, 5),
    ],
}
_OVERVIEW = [
    *product(["uniform"], [200, 1000], [2, 3, 5, 10, 20]),
    *product(["one front", "20 values", "duplicates", "penalties"], [1600], [10]),
    *product(["uniform"], [10_000], [2, 3, 5, 10, 20]),
]


def overview(session: Session) -> list[Job]:
    """A spread of shapes, against every installed peer."""
    rivals = installed(PUBLISHED, *PEERS)
    budget = 0.5 if session.data is None else 10

    def measure(case: Case) -> None:
        session.race(case, inputs_for(session, case), rivals, budget, seconds=0.85)

    if session.data is not None:
        return [(Case("overview", "your data", *session.data.shape), measure)]
    return jobs_for(session, "overview", _OVERVIEW, measure)


def group(name: str, session: Session) -> list[Job]:
    rivals = installed("moocore") or [PUBLISHED]

    def measure(case: Case) -> None:
        session.race(case, inputs_for(session, case), rivals, 60)

    return jobs_for(session, name, GROUPS[name], measure)


def first_front(session: Session) -> list[Job]:
    """is_nondominated on all the groups."""
    rivals = installed("moocore first front")

    def measure(case: Case) -> None:
        session.race(case, inputs_for(session, case), rivals, 60, ours=mnds.is_nondominated)

    return jobs_for(session, "first-front", [s for g in GROUPS.values() for s in g], measure)


SUITES = {
    "overview": overview,
    **{name: partial(group, name) for name in GROUPS},
    "first-front": first_front,
}
