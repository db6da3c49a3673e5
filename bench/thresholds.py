"""Measure each of the kernel's thresholds: python bench/thresholds.py [NAME ...]

For each threshold in include/runtime/thresholds.pxi, this times some shapes that it governs at the
current value and at others. A ratio under 1 means that the other value is faster.
"""

import statistics
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import mnds
from mnds._dispatch import SIMD, kernel
from mnds.bench._harness.timing import take_turns, turns_of
from mnds.bench._workloads.populations import samples

NEVER = 2**30
#: name: (the function, values to try, shapes on both sides of the current value)
TRIALS: dict[str, tuple[Callable[..., Any], list[int], list[tuple[int, int]]]] = {
    "most_rows_for_pairs": (mnds.rank, [0, 48], [(n, m) for n in (12, 20, 32) for m in (2, 5)]),
    "most_rows_to_merge": (
        mnds.rank,
        [2048, 65536],
        [(5000, 2), (15_000, 2), (30_000, 2), (60_000, 2)],
    ),
    "least_rows_for_grid": (mnds.rank, [0, NEVER], [(n, 3) for n in (1000, 3000, 30_000, 300_000)]),
    "least_rows_for_cells": (
        mnds.rank,
        [0, NEVER // 4],
        [(n, m) for n in (10_000, 20_000, 40_000) for m in (4, 10)],
    ),
    "rows_per_cell": (mnds.rank, [256, 384], [(100_000, 4), (100_000, 10)]),
    "tied_percent": (mnds.rank, [-1], [(100_000, 4), (100_000, 10)]),
    "least_rows_for_skim": (
        mnds.is_nondominated,
        [0, NEVER],
        [(n, m) for n in (60, 200) for m in (2, 4)],
    ),
    "least_rows_for_sieve": (
        mnds.is_nondominated,
        [200, NEVER],
        [(n, m) for n in (1000, 4000) for m in (7, 9)],
    ),
    "least_rows_for_screen": (
        mnds.is_nondominated,
        [0, NEVER],
        [(n, m) for n in (4000, 16_000) for m in (2, 5)],
    ),
    "values_per_worker": (
        partial(mnds.rank, workers=2),
        [1, NEVER],
        [(n, 8) for n in (1500, 3000, 6000)],
    ),
}


def turn_with(changes: dict[str, int], turn: Callable[[], float]) -> float:
    before = kernel.swap_thresholds(changes)
    try:
        return turn()
    finally:
        kernel.swap_thresholds(before)


def measure(name: str) -> None:
    function, values, shapes = TRIALS[name]
    current = kernel.swap_thresholds({})[name]
    print(f"\n{name} = {current} ({SIMD})".ljust(34), *(f"{value:>10}" for value in values))
    for kind in (
        "uniform",
        "one front",
        *(["correlated"] if name == "least_rows_for_grid" else []),
    ):
        for rows, objectives in shapes:
            turn = turns_of(function, samples(kind, rows, objectives, 0))
            turns = {str(v): partial(turn_with, {name: v}, turn) for v in [current, *values]}
            base, *others = map(statistics.median, take_turns(dict(turns), 0.6).values())
            ratios = (f"{other / base:10.2f}" for other in others)
            print(f"  {kind} {rows} x {objectives}".ljust(33), *ratios)


if __name__ == "__main__":
    for threshold in sys.argv[1:] or TRIALS:
        measure(threshold)
