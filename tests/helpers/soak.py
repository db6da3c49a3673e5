"""Check that resident memory is flat over a million calls (Linux): python tests/helpers/soak.py"""

import itertools
from pathlib import Path

import numpy as np
from calls import CALLS

import mnds

ARCHIVE, STEPS = mnds.Archive(), itertools.count()  # each point evicts an earlier one


def resident_pages():
    return int(Path("/proc/self/statm").read_text().split()[1])


def call_many_times(count):
    F = np.random.default_rng(0).random((40, 5))
    spoilt = np.where(F < 0.02, np.nan, F)
    line = np.linspace(0, 1, 300)
    points = np.column_stack([line, 1 - line]).tolist()
    for i in range(count // (len(CALLS) + 3)):
        for call in CALLS:
            call(F)
        mnds.rank(spoilt, nan_policy="worst", maximize=True)
        mnds.fronts(F[:, :2], min_ranked=5)
        ARCHIVE.add([value - next(STEPS) * 1e-6 for value in points[i % 300]], [i])


if __name__ == "__main__":
    call_many_times(20_000)
    before = resident_pages()
    call_many_times(1_000_000)
    print(f"resident pages: {before} before, {resident_pages()} after a million calls")
    assert resident_pages() - before < 64
