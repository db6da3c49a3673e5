"""Degenerate populations, which must be no cliff in time."""

import mnds
from mnds.bench._harness.session import Case, Session, Step
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.populations import samples
from mnds.bench._workloads.shapes import SPREAD, steps_for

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


def cliffs(session: Session) -> list[Step]:
    """Degenerate populations, against uniform ones of the same shape."""

    def measure(case: Case) -> None:
        inputs = {
            k: samples(k, case.rows, case.objectives, session.seed) for k in ["uniform", *_CLIFFS]
        }
        session.compare(case, {k: turns_of(mnds.rank, each) for k, each in inputs.items()}, 1)

    return steps_for(session, "cliffs", [("", n, m) for n, m in SPREAD], measure)


SUITES = {"cliffs": cliffs}
