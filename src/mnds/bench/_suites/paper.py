"""The paper's three experiments, and a measurement of its best case."""

from functools import partial
from importlib import import_module
from itertools import product

import numpy as np

import mnds
from mnds._extras import needing
from mnds.bench._harness.rivals import CONTENDERS, PEERS, PUBLISHED, contenders, installed
from mnds.bench._harness.session import Case, Job, Session
from mnds.bench._workloads.populations import evolved, samples, shuffles

BY_OBJECTIVES = "experiment 1"
BY_ROWS = "experiment 2"
EVOLVED = "experiment 3"
COMPARISONS = "experiment 3, comparisons"
BEST_CASE = "best case"
_PROBLEMS = ("dtlz1", "dtlz2", "wfg1", "wfg2")
#: Counting runs in this process, outside the time budget.
_MAX_COUNTED_ROWS = 20_000


def _cloud_shapes(quick: bool) -> dict[str, list[tuple[int, int]]]:
    if quick:
        return {
            BY_OBJECTIVES: list(product([500], [3, 5, 10, 20])),
            BY_ROWS: list(product([250, 500, 1000], [10])),
        }
    sizes = [500, *range(1000, 10_001, 1000)]
    return {
        BY_OBJECTIVES: list(product([500, 1000, 5000, 10_000], range(3, 21))),
        BY_ROWS: [(n, m) for m in (5, 10, 15, 20) for n in sizes],
    }


def paper(session: Session) -> list[Job]:
    """With --data, experiments 1 and 2 use its first rows and columns, and 3 the whole."""
    quick = session.quick
    seed = session.seed
    data = session.data
    if data is None:
        with needing("bench"):
            import_module("pymoo")
    cloud = np.random.default_rng(seed).random((10_000, 20)) if data is None else data
    label = "uniform" if data is None else "your data"
    rivals = installed(*CONTENDERS, *PEERS)
    race = partial(session.race, budget=0.25 if quick else 1.5, seconds=0.15)

    def measure_cloud(case: Case) -> None:
        race(case, shuffles(cloud[: case.rows, : case.objectives], seed), rivals)

    def measure_evolved(case: Case) -> None:
        generations = 15 if quick else 200
        F = data
        if F is None:
            F = evolved(case.population, case.objectives, case.rows, generations, seed)
        compiled = [] if quick else installed("pymoo BOS", "pymoo ENS-SS", "pymoo ENS-BS")
        race(case, shuffles(F, seed), rivals + compiled)
        for name in CONTENDERS if len(F) <= _MAX_COUNTED_ROWS else ():
            count = contenders.rank(name, F, True)[1]
            session.record(case._replace(table=COMPARISONS), name, [count], "comparisons")

    def measure_best_case(case: Case) -> None:
        inputs = samples(case.population, case.rows, case.objectives, seed)
        race(case, inputs, [PUBLISHED], ours=partial(mnds.rank, method="mnds"))

    rows, objectives = cloud.shape
    clouds = dict.fromkeys(
        Case(table, label, min(n, rows), min(m, objectives))
        for table, shapes in _cloud_shapes(quick).items()
        for n, m in shapes
    )
    jobs: list[Job] = [(case, measure_cloud) for case in clouds]
    if data is not None:
        return [*jobs, (Case(EVOLVED, label, rows, objectives), measure_evolved)]
    for problem, m in product(_PROBLEMS, (5, 10) if quick else (5, 10, 15, 20)):
        jobs.append((Case(EVOLVED, problem, 200 if quick else 800, m), measure_evolved))
    sizes = (1000, 4000) if quick else (1000, 4000, 16_000, 64_000)
    for kind, n in product(("first two opposed", "one front"), sizes):
        jobs.append((Case(BEST_CASE, kind, n, 10), measure_best_case))
    return jobs


SUITES = {"paper": paper}
