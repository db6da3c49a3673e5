"""From shapes of populations to a suite's jobs and their inputs."""

from collections.abc import Callable, Iterable
from typing import Any

from mnds._types import Floats
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._harness.timing import turns_of
from mnds.bench._workloads.populations import samples, shuffles

#: A kind of population, its rows and its objectives.
Shapes = Iterable[tuple[str, int, int]]
#: Functions of a population, by the name of their column in the report.
Variants = dict[str, Callable[[Floats], Any]]

_MOST_QUICK_ROWS = 20_000


def jobs_for(
    session: Session, table: str, shapes: Shapes, measure: Callable[[Case], None]
) -> list[Job]:
    """Return a job for each shape. A quick run keeps the shapes, with fewer rows."""
    cases = []
    for kind, rows, objectives in shapes:
        if session.quick:
            rows = min(rows, _MOST_QUICK_ROWS)
        cases.append(Case(table, kind, rows, objectives))
    return [(case, measure) for case in dict.fromkeys(cases)]


def inputs_for(session: Session, case: Case) -> list[Floats]:
    """Return the populations that a case is timed on."""
    if case.population == "your data" and session.data is not None:
        return shuffles(session.data, session.seed)
    return samples(case.population, case.rows, case.objectives, session.seed)


def variant_jobs(session: Session, table: str, shapes: Shapes, variants: Variants) -> list[Job]:
    """Return jobs that time each variant against the first."""

    def measure(case: Case) -> None:
        inputs = inputs_for(session, case)
        turns = {name: turns_of(variant, inputs) for name, variant in variants.items()}
        session.compare(case, turns, 1.5)

    return jobs_for(session, table, shapes, measure)
