"""What more threads gain."""

from functools import partial
from itertools import product

import mnds
from mnds._dispatch import kernel
from mnds.bench._harness.session import Job, Session
from mnds.bench._workloads.shapes import Variants, variant_jobs

LARGE = [
    *product(["uniform"], [100_000], [4, 5, 10]),
    ("one front", 100_000, 6),
    ("20 values", 100_000, 5),
    ("uniform", 1_000_000, 5),
]


def threads(session: Session) -> list[Job]:
    counts = sorted({1, 2, kernel.usable_cores()})
    variants: Variants = {f"workers={n}": partial(mnds.rank, workers=n) for n in counts}
    shapes = [*product(["uniform"], [200, 2000, 10_000], [10]), ("uniform", 400_000, 3), *LARGE]
    return variant_jobs(session, "threads", shapes, variants)


SUITES = {"threads": threads}
