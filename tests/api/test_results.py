"""fronts, is_nondominated, duplicates and dominance_sets."""

import doctest

import numpy as np
import oracle
import pytest
from numpy.testing import assert_array_equal
from populations import MAKERS, PAPER

import mnds


@pytest.mark.parametrize(
    ("cut", "count"),
    [
        ({}, 4),
        ({"max_fronts": 2}, 2),
        ({"max_fronts": 10**30}, 4),
        ({"min_ranked": 5}, 1),
        ({"min_ranked": 6}, 2),
        ({"min_ranked": 99}, 4),
        ({"min_ranked": 12, "max_fronts": 2}, 2),
        ({"min_ranked": 2, "max_fronts": 3}, 1),
    ],
)
def test_fronts_ascend_and_stop_at_the_cut(kernel, cut, count):
    fronts = mnds.fronts(PAPER, **cut)
    expected = [[0, 1, 2, 3, 13], [4, 6, 9, 11], [5, 7], [8, 10, 12]]
    assert [front.tolist() for front in fronts] == expected[:count]
    assert {front.dtype for front in fronts} == {np.dtype(np.intp)}


def test_is_nondominated_keeps_duplicates_unless_told(kernel):
    assert np.flatnonzero(mnds.is_nondominated(PAPER)).tolist() == [0, 1, 2, 3, 13]
    assert mnds.is_nondominated(PAPER, keep_duplicates=False).tolist() == [True] * 4 + [False] * 10


@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.parametrize("n", [1, 63, 64, 65, 700])
@pytest.mark.slow
def test_duplicates_and_dominance_sets(kernel, maker, n):
    for m in (1, 2, 5):
        F = maker(np.random.default_rng(n), n, m)
        maximize = np.arange(m) % 2 == 1
        sets = mnds.dominance_sets(F, maximize=maximize)
        assert (sets.dtype, sets.shape) == (np.uint64, (n, -(-n // 64)))
        assert_array_equal(oracle.unpack(sets), oracle.dominance(F, maximize))
        assert np.unpackbits(sets.view(np.uint8)).sum() == oracle.unpack(sets).sum()
        assert mnds.duplicates(F).tolist() == oracle.duplicates(F)


def test_the_dominators_that_the_papers_table_omits():
    dominated = oracle.unpack(mnds.dominance_sets(PAPER))
    assert dominated[9 - 1, 10 - 1]
    assert dominated[10 - 1, 4 - 1]


@pytest.mark.parametrize("module", [mnds._ranking, mnds._selection])
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed
