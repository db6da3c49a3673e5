"""Check that resident memory is flat over a million calls (Linux): python tests/soak.py"""

from pathlib import Path

import numpy as np

import mnds


def resident_pages():
    return int(Path("/proc/self/statm").read_text().split()[1])


def call_many_times(count):
    F = np.random.default_rng(0).random((40, 5))
    spoilt = np.where(F < 0.02, np.nan, F)
    for _ in range(count // 8):
        mnds.rank(F)
        mnds.rank(spoilt, nan_policy="worst", maximize=True)
        mnds.fronts(F[:, :2], min_ranked=5)
        mnds.is_nondominated(F[:, :3])
        mnds.select(F, 20)
        mnds.crowding_distance(F)
        mnds.duplicates(F)
        mnds.dominance_sets(F)


if __name__ == "__main__":
    call_many_times(20_000)
    before = resident_pages()
    call_many_times(1_000_000)
    print(f"resident pages: {before} before, {resident_pages()} after a million calls")
    assert resident_pages() - before < 64
