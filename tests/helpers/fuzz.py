"""A differential fuzzer over shape, dtype, layout, options, route and instruction set.

    python tests/helpers/fuzz.py FIRST_SEED COUNT

Each case comes from its own seed, so a failure can be replayed and kept as a test.
"""

import sys
import warnings
from functools import partial
from typing import get_args

import kernels
import numpy as np
import oracle
import survival_oracle
from kernels import TESTED
from populations import MAKERS, lattice, sphere

import mnds
from mnds._types import Diversity

DTYPES = ["f8", "f8", "f8", ">f8", "f4", "f2", "g", "i1", ">i2", "u4", "i8", "u8", "?", "O"]
LAYOUTS = [np.ascontiguousarray, np.asfortranarray, lambda F: F[::-1, ::-1]]
BLOCK = 50  # seeds that share an instruction set, since switching takes longer than a case


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def population(rng):
    most = 1700 if (size := rng.random()) < 0.004 else 200 if size < 0.1 else 40
    rows, objectives = rng.integers(1, most), pick(rng, [1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 9, 13, 21])
    F = pick(rng, [*MAKERS, sphere, lattice])(rng, rows, objectives)
    dtype = np.dtype(pick(rng, DTYPES if rows < 200 else DTYPES[:-1]))
    if dtype.kind in "iu":  # crowd both ends of the type's range
        limits, codes = np.iinfo(dtype), np.unique(F, return_inverse=True)[1].reshape(F.shape) % 100
        F = np.where(
            codes < 50, limits.min + codes.astype(object), limits.max - codes.astype(object)
        )
    with np.errstate(all="ignore"):
        F = (F > 0.5 if dtype.kind == "b" else F).astype(dtype)
    return pick(rng, LAYOUTS)(F)


def ranks(rng, F, rules, common):
    cut = {
        "max_fronts": pick(rng, [None, None, 1, rng.integers(1, 9)]),
        "min_ranked": pick(rng, [None, None, rng.integers(1, len(F) + 2)]),
    }
    options = {"method": pick(rng, ["auto", "auto", "mnds"]), **rules, **common, **cut}
    if rng.random() < 0.8:
        return mnds.rank(F, **options), oracle.rank(F, **rules, **cut)
    groups = rng.integers(rng.integers(1, 6), size=len(F))
    expected = oracle.by_group(oracle.rank, F, groups, **rules, **cut)
    return mnds.rank(F, groups=groups, **options), expected


def fronts(rng, F, rules, common):
    expected = np.argsort(oracle.rank(F, **rules), kind="stable")
    return np.concatenate(mnds.fronts(F, **rules, **common)), expected


def first_front(rng, F, rules, common):
    return mnds.is_nondominated(F, **rules, **common), oracle.best(F, **rules)


def sets_and_duplicates(rng, F, rules, common):
    F = np.where(F != F, np.zeros_like(F), F)
    assert mnds.duplicates(F).tolist() == oracle.duplicates(F)
    found = oracle.unpack(mnds.dominance_sets(F, maximize=rules["maximize"]))
    return found, oracle.dominance(F, rules["maximize"])


def survival(rng, F, rules, common):
    k = rng.integers(len(F) + 1)
    diversity = pick(rng, get_args(Diversity))
    by_rays = diversity == "hypervolume" and F.shape[1] > 3
    has_oracle = by_rays or diversity in ("pruned", "nearest")
    exact = F.dtype == np.float64 and len(F) < 40 and has_oracle
    options = {"diversity": diversity, "rng": None if exact else rng, **rules, **common}
    rows, found, crowding = mnds.select(F, k, keep_duplicates=True, **options)
    assert len(set(rows)) == k
    assert (crowding >= 0).all()
    if exact:
        assert sorted(rows) == survival_oracle.survivors(F, k, diversity, **rules)
    full = oracle.rank(F, **rules)
    return [found, full[rows]], [np.sort(full)[:k]] * 2


def survival_of_distinct_rows(rng, F, rules, common):
    k = rng.integers(len(F) + 1)
    diversity = pick(rng, get_args(Diversity))
    select = partial(mnds.select, diversity=diversity, **common)
    expected = survival_oracle.copies_last(F, k, select, **rules)
    return select(F, k, keep_duplicates=False, **rules), expected


def quantities(rng, F):
    """Values that an archive takes, and box sizes that suit them."""
    with np.errstate(all="ignore"):
        F = np.nan_to_num(F.astype(float), posinf=np.inf, neginf=-np.inf)
    largest = np.abs(F[np.isfinite(F)]).max(initial=1)
    return F, None if largest > 1e100 else largest * rng.uniform(0.01, 0.5, F.shape[1])


def boxes(rng, F, rules, common):
    F, epsilon = quantities(rng, F)
    rules |= {"epsilon": epsilon, "keep_duplicates": False}
    groups = rng.integers(2, size=len(F))
    expected = oracle.by_group(oracle.best, F, groups, **rules)
    return mnds.is_nondominated(F, groups=groups, **rules, **common), expected


def archive(rng, F, rules, common):
    F, epsilon = quantities(rng, F)
    options = {"epsilon": pick(rng, [None, epsilon]), "keep_duplicates": rng.random() < 0.5}
    held = mnds.Archive(rules["maximize"], **options)
    for rows in np.split(np.arange(len(F)), np.sort(rng.integers(len(F), size=3))):
        if rng.random() < 0.5:
            held.update(F[rows], rows)
        else:
            for row in rows:
                held.add(F[row], row)
    return held.items, np.flatnonzero(oracle.best(F, rules["maximize"], **options))


CHECKS = [
    *[ranks] * 5,
    *[survival] * 2,
    survival_of_distinct_rows,
    fronts,
    first_front,
    sets_and_duplicates,
    boxes,
    archive,
]


def check(seed, kernel):
    rng = np.random.default_rng(seed)
    F = population(rng)
    rows, objectives = F.shape
    rules = {"maximize": pick(rng, [False, True, rng.random(objectives) < 0.5])}
    if rng.random() < 0.15:
        rules["violation"] = rng.integers(-6, 3, pick(rng, [rows, (rows, 2)]))
    if missing := F.dtype.kind == "f" and rng.random() < 0.1:
        F[rng.random(F.shape) < 0.03] = np.nan
    common = {"nan_policy": "worst" if missing else "raise", "workers": pick(rng, [1, 3])}
    before = F.tobytes()
    with kernels.forcing(kernel, pick(rng, list(kernels.PATHS))):
        found, expected = pick(rng, CHECKS)(rng, F, rules, common)
    assert np.array_equal(found, expected)
    assert F.tobytes() == before
    assert kernel.chunks_held() == 0


def run(first, count):
    seed = first
    while seed < first + count:
        end = min((seed // BLOCK + 1) * BLOCK, first + count)
        with kernels.using(TESTED[seed // BLOCK % len(TESTED)]) as kernel:
            for case in range(seed, end):
                try:
                    check(case, kernel)
                except Exception as error:
                    error.add_note(
                        f"replay: python tests/helpers/fuzz.py {case} 1 ({kernel.__name__})"
                    )
                    raise
        seed = end


if __name__ == "__main__":
    warnings.simplefilter("ignore", mnds.MndsWarning)
    run(int(sys.argv[1]), int(sys.argv[2]))
    print(f"{sys.argv[2]} cases agree with the oracle on {', '.join(TESTED)}")
