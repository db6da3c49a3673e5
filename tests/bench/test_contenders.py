"""The algorithms that the paper compares."""

from importlib import import_module

import numpy as np
import oracle
import pytest
from kernels import TESTED
from numpy.testing import assert_array_equal
from populations import MAKERS, PAPER, PAPER_RANKS

from mnds.bench._harness.rivals import CONTENDERS, PUBLISHED, contenders


@pytest.mark.parametrize("simd", TESTED)
@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.slow
def test_all_are_exact_counted_or_not(simd, maker):
    module = import_module(f"mnds.bench._contenders_{simd}")
    rng = np.random.default_rng(0)
    for n in (1, 2, 7, 63, 64, 65, 128, 129, 400):
        for m in (1, 2, 3, 5, 11):
            F = maker(rng, n, m)
            expected = oracle.rank(F)
            for name in CONTENDERS:
                assert_array_equal(module.rank(name, F)[0], expected, name)
                assert_array_equal(module.rank(name, F, True)[0], expected, name)


@pytest.mark.parametrize("name", CONTENDERS)
def test_the_papers_example(name):
    ranks, comparisons = contenders.rank(name, PAPER)
    assert (ranks.tolist(), comparisons) == (PAPER_RANKS, 0)


def test_counts_where_they_are_known():
    line = np.column_stack([np.arange(64), -np.arange(64)])
    pairs, first_sort = 64 * 63 // 2, 32 * 6 + 63  # merges of ordered halves; duplicate checks
    counts = {name: contenders.rank(name, line, True)[1] for name in CONTENDERS}
    assert counts["Deb"] == 2 * pairs
    assert counts["ENS-SS"] == counts["ENS-BS"] == counts["HNDS"] == first_sort + pairs
    assert counts[PUBLISHED] == first_sort + 32 * 6
