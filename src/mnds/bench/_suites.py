"""Suites that time mnds on synthetic populations."""

import subprocess
import sys
from collections.abc import Callable, Iterable
from itertools import product

import mnds
from mnds._types import Floats
from mnds.bench._isolation import Failure
from mnds.bench._populations import samples, shuffles
from mnds.bench._rivals import PEERS, PUBLISHED, installed
from mnds.bench._session import Case, Session, Step
from mnds.bench._timing import turns_of

Shapes = Iterable[tuple[str, int, int]]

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
]
SPREAD = [(1000, 2), (100_000, 2), (1000, 3), (100_000, 3), (1000, 20), (10_000, 5), (100_000, 5)]
_PEAK_MEMORY = """
import sys, numpy, mnds
def kilobytes(name):
    return next(int(l.split()[1]) for l in open("/proc/self/status") if l.startswith(name))
F = numpy.random.default_rng(int(sys.argv[1])).random((int(sys.argv[2]), int(sys.argv[3])))
before = kilobytes("VmRSS")
mnds.rank(F)
print(1024 * (kilobytes("VmHWM") - before))
"""


def steps_for(
    session: Session, table: str, shapes: Shapes, measure: Callable[[Case], None]
) -> list[Step]:
    """A quick run keeps the shapes, with at most 20,000 rows."""
    cases = [Case(table, kind, min(n, 20_000) if session.quick else n, m) for kind, n, m in shapes]
    return [(case, measure) for case in dict.fromkeys(cases)]


def inputs_for(session: Session, case: Case) -> list[Floats]:
    if case.population == "your data" and session.data is not None:
        return shuffles(session.data, session.seed)
    return samples(case.population, case.rows, case.objectives, session.seed)


def overview(session: Session) -> list[Step]:
    """A spread of shapes, against every installed peer."""
    rivals = installed(PUBLISHED, *PEERS)

    def measure(case: Case) -> None:
        session.race(
            case, inputs_for(session, case), rivals, 0.5 if session.data is None else 10, 0.85
        )

    if session.data is not None:
        return [(Case("overview", "your data", *session.data.shape), measure)]
    return steps_for(session, "overview", _OVERVIEW, measure)


def group(name: str, session: Session) -> list[Step]:
    rivals = installed("moocore") or [PUBLISHED]

    def measure(case: Case) -> None:
        session.race(case, inputs_for(session, case), rivals, 60)

    return steps_for(session, name, GROUPS[name], measure)


def first_front(session: Session) -> list[Step]:
    """is_nondominated on all the groups."""
    rivals = installed("moocore first front")

    def measure(case: Case) -> None:
        session.race(case, inputs_for(session, case), rivals, 60, ours=mnds.is_nondominated)

    return steps_for(session, "first-front", [s for g in GROUPS.values() for s in g], measure)


def cliffs(session: Session) -> list[Step]:
    """Degenerate populations, against uniform ones of the same shape."""

    def measure(case: Case) -> None:
        inputs = {
            k: samples(k, case.rows, case.objectives, session.seed) for k in ["uniform", *_CLIFFS]
        }
        session.compare(case, {k: turns_of(mnds.rank, each) for k, each in inputs.items()}, 1)

    return steps_for(session, "cliffs", [("", n, m) for n, m in SPREAD], measure)


def scale(session: Session) -> list[Step]:
    """Time and peak extra memory of very large populations."""

    def measure_growth(case: Case) -> None:
        inputs = inputs_for(session, case)
        tenth = [F[: case.rows // 10] for F in inputs]
        session.compare(
            case, {"N/10": turns_of(mnds.rank, tenth), "N": turns_of(mnds.rank, inputs)}
        )

    def measure_memory(case: Case) -> None:
        session.record(case, "input", [8 * case.rows * case.objectives], "bytes")
        arguments = map(str, (session.seed, case.rows, case.objectives))
        child = subprocess.run(
            [sys.executable, "-c", _PEAK_MEMORY, *arguments], capture_output=True
        )
        if child.returncode == 0:
            session.record(case, "peak extra", [int(child.stdout)], "bytes")
        else:
            session.record_failure(
                case, "peak extra", Failure("skipped", "needs Linux and the RAM")
            )

    shapes = [("uniform", 10**6, 5), ("uniform", 10**7, 3)]
    return steps_for(session, "scale", shapes, measure_growth) + steps_for(
        session, "memory", shapes, measure_memory
    )
