"""What more threads gain."""

from functools import partial
from itertools import product

import mnds
from mnds._dispatch import kernel
from mnds.bench._harness.session import Session, Step
from mnds.bench._workloads.shapes import Variants, variant_steps


def threads(session: Session) -> list[Step]:
    counts = sorted({1, 2, kernel.usable_cores()})
    variants: Variants = {f"workers={n}": partial(mnds.rank, workers=n) for n in counts}
    shapes = [
        *product(["uniform"], [200, 2000, 10_000], [10]),
        ("uniform", 400_000, 3),
        *product(["uniform", "one front"], [100_000], [6, 10]),
        ("uniform", 300_000, 10),
    ]
    return variant_steps(session, "threads", shapes, variants)


SUITES = {"threads": threads}
