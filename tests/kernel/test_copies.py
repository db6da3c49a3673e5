"""`select` with keep_duplicates=False."""

from collections import Counter
from functools import partial
from typing import get_args

import numpy as np
import pytest
import survival_oracle
from numpy import nan
from numpy.testing import assert_array_equal

import mnds
from mnds._types import Diversity

RULES = get_args(Diversity)
copies_last = partial(mnds.select, keep_duplicates=False)


@pytest.mark.parametrize("diversity", RULES)
def test_a_dominated_row_comes_before_a_copy(diversity):
    best = copies_last([[0, 1]] * 3 + [[1, 0], [1, 1]], 4, diversity=diversity)
    assert best.indices.tolist() == [0, 3, 4, 1]
    assert best.rank.tolist() == [0, 0, 1, 0]
    assert best.crowding[3] == 0


@pytest.mark.parametrize("diversity", RULES)
def test_by_default_copies_compete_only_under_the_published_rules(diversity):
    ranks = mnds.select([[0, 1]] * 3 + [[1, 0], [1, 1]], 4, diversity=diversity).rank
    assert ranks.sum() == (diversity == "hypervolume")


def test_copies_go_by_rank_and_then_take_turns():
    F = [[2, 2]] * 2 + [[0, 1]] * 3 + [[1, 0]] * 3
    assert copies_last(F, 8).indices.tolist() == [2, 5, 0, 3, 6, 4, 7, 1]


def test_tiers_come_first_and_only_equal_violations_are_copies():
    F = [[nan, 0], [nan, 0]] + [[1, 1]] * 6
    best = copies_last(F, 8, violation=[0, 0, 1, 1, 2, 0, -5, nan], nan_policy="worst")
    assert best.indices.tolist() == [5, 6, 2, 4, 3, 0, 1, 7]
    assert best.rank.tolist() == [0, 0, 1, 2, 1, 3, 3, 3]


def test_rows_are_compared_exactly():
    assert copies_last([[0.0], [-0.0], [1]], 2).indices.tolist() == [0, 2]
    assert copies_last([[2**60], [2**60], [2**60 + 1], [2**61]], 2).indices.tolist() == [0, 2]


@pytest.mark.parametrize("diversity", RULES)
@pytest.mark.parametrize("has_tiers", [False, True])
@pytest.mark.parametrize(("n", "values"), [(20, 2), (300, 4), (600, 20)])
@pytest.mark.slow
def test_it_is_select_on_the_distinct_rows_and_then_the_copies(
    kernel, diversity, has_tiers, n, values
):
    rng = np.random.default_rng(n)
    F = rng.integers(values, size=(n, 3)).astype(float)
    rules = {"maximize": [True, False, False]}
    if has_tiers:
        rules["violation"] = rng.integers(-3, 2, (n, 2))
        F[:4, 1] = nan
    select = partial(mnds.select, diversity=diversity, nan_policy="worst")
    for k in (0, 1, 4, *rng.integers(n, size=6), n - 2, n):
        expected = survival_oracle.copies_last(F, k, select, **rules)
        assert_array_equal(select(F, k, keep_duplicates=False, **rules), expected)


@pytest.mark.parametrize("diversity", RULES)
def test_without_copies_a_seeded_call_is_the_plain_one(diversity):
    F = np.random.default_rng(0).random((200, 3))
    options = {"diversity": diversity, "rng": 1}
    assert_array_equal(copies_last(F, 20, **options), mnds.select(F, 20, **options))


def test_with_rng_each_row_of_a_set_is_as_likely_in_each_place():
    F = [[0, 0], [5, 5], [0, 0], [0, 0], [0, 0]]
    rng = np.random.default_rng(0)
    lists = [copies_last(F, 4, rng=rng).indices.tolist() for _ in range(2000)]
    assert all(len(set(rows)) == 4 and rows[1] == 1 for rows in lists)
    for place in (0, 2, 3):
        counts = Counter(rows[place] for rows in lists)
        assert all(420 < counts[row] < 580 for row in (0, 2, 3, 4))


def test_bad_input_is_named():
    with pytest.raises(TypeError, match="keep_duplicates must be True or False"):
        mnds.select([[1]], 1, keep_duplicates="no")
    with pytest.raises(ValueError, match="row 2, column 1"):
        copies_last([[1, 1], [1, 1], [1, nan], [1, nan]], 1)
