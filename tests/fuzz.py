"""A differential fuzzer over shape, dtype, layout, options, route and instruction set.

    python tests/fuzz.py FIRST_SEED COUNT

Each case comes from its own seed, so a failure can be replayed and kept as a test.
"""

import sys

import kernels
import numpy as np
import oracle
from populations import MAKERS

import mnds
from mnds._dispatch import USABLE

DTYPES = ["f8", "f8", "f8", ">f8", "f4", "f2", "g", "i1", ">i2", "u4", "i8", "u8", "?", "O"]
LAYOUTS = [np.ascontiguousarray, np.asfortranarray, lambda F: F[::-1, ::-1]]
BLOCK = 50  # seeds that share an instruction set, since switching takes longer than a case


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def population(rng):
    most = 1700 if (size := rng.random()) < 0.004 else 200 if size < 0.1 else 40
    rows, objectives = rng.integers(1, most), pick(rng, [1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 9, 13, 21])
    F = pick(rng, MAKERS)(rng, rows, objectives)
    dtype = np.dtype(pick(rng, DTYPES if rows < 200 else DTYPES[:-1]))
    if dtype.kind in "iu":  # crowd both ends of the type's range
        limits, codes = np.iinfo(dtype), np.unique(F, return_inverse=True)[1].reshape(F.shape) % 100
        F = np.where(
            codes < 50, limits.min + codes.astype(object), limits.max - codes.astype(object)
        )
    with np.errstate(all="ignore"):
        F = (F > 0.5 if dtype.kind == "b" else F).astype(dtype)
    return pick(rng, LAYOUTS)(F)


def check(seed, kernel):
    rng = np.random.default_rng(seed)
    F = population(rng)
    rows, objectives = F.shape
    rules = {"maximize": pick(rng, [False, True, rng.random(objectives) < 0.5])}
    if rng.random() < 0.15:
        rules["violation"] = rng.integers(-6, 3, pick(rng, [rows, (rows, 2)]))
    if missing := F.dtype.kind == "f" and rng.random() < 0.1:
        F[rng.random(F.shape) < 0.03] = np.nan
    common = {**rules, "nan_policy": "worst" if missing else "raise", "workers": pick(rng, [1, 3])}
    cut = {
        "max_fronts": pick(rng, [None, None, 1, rng.integers(1, 9)]),
        "min_ranked": pick(rng, [None, None, rng.integers(1, rows + 2)]),
    }
    before, function = F.tobytes(), rng.integers(10)
    with kernels.forcing(kernel, pick(rng, list(kernels.PATHS))):
        if function == 0:
            found, expected = mnds.is_nondominated(F, **common), oracle.rank(F, **rules) == 0
        elif function == 1:
            k = rng.integers(rows + 1)
            rows_kept, ranks, _ = mnds.select(F, k, rng=seed, **common)
            full = oracle.rank(F, **rules)
            found, expected = [ranks, full[rows_kept]], [np.sort(full)[:k]] * 2
            assert len(set(rows_kept)) == k
        elif function == 2:
            found = np.concatenate(mnds.fronts(F, **common))
            expected = np.argsort(oracle.rank(F, **rules), kind="stable")
        elif function == 3 and not missing:
            found = oracle.unpack(mnds.dominance_sets(F, maximize=rules["maximize"]))
            expected = oracle.dominance(F, rules["maximize"])
            assert mnds.duplicates(F).tolist() == oracle.duplicates(F)
        else:
            found = mnds.rank(F, method=pick(rng, ["auto", "auto", "mnds"]), **common, **cut)
            expected = oracle.rank(F, **rules, **cut)
    assert np.array_equal(found, expected)
    assert F.tobytes() == before
    assert kernel.chunks_held() == 0


def run(first, count):
    seed = first
    while seed < first + count:
        end = min((seed // BLOCK + 1) * BLOCK, first + count)
        with kernels.using(USABLE[seed // BLOCK % len(USABLE)]) as kernel:
            for case in range(seed, end):
                try:
                    check(case, kernel)
                except Exception as error:
                    error.add_note(f"replay: python tests/fuzz.py {case} 1 ({kernel.__name__})")
                    raise
        seed = end


if __name__ == "__main__":
    run(int(sys.argv[1]), int(sys.argv[2]))
    print(f"{sys.argv[2]} cases agree with the oracle on {', '.join(USABLE)}")
