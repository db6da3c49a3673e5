"""The rules for the front that does not fit."""

from itertools import product
from typing import get_args

import numpy as np
import oracle
import pytest
import survival_oracle
from numpy import inf, nan
from numpy.testing import assert_allclose, assert_array_equal
from populations import MAKERS, lattice, sphere
from survival_oracle import simplex

import mnds
from mnds._types import Diversity

THINNING = [rule for rule in get_args(Diversity) if rule != "crowding"]
BY_DISTANCE = ["pruned", "nearest"]


def chosen(F, k, diversity, **options):
    return sorted(mnds.select(F, k, diversity=diversity, **options).indices)


@pytest.mark.parametrize("diversity", BY_DISTANCE)
@pytest.mark.parametrize("maker", [*MAKERS, sphere, lattice])
@pytest.mark.parametrize(("n", "m"), [(20, 1), (70, 2), (70, 3), (40, 9)])
def test_truncation_is_the_oracles(kernel, diversity, maker, n, m):
    F, maximize = maker(np.random.default_rng(n + m), n, m), np.arange(m) == 1
    F = np.where(maximize, -F, F)
    for k in (0, 1, m, n // 2, n - 1, n):
        expected = survival_oracle.survivors(F, k, diversity, maximize)
        assert chosen(F, k, diversity, maximize=maximize) == expected


@pytest.mark.parametrize("diversity", BY_DISTANCE)
@pytest.mark.parametrize("evenly", [False, True])
@pytest.mark.slow
def test_a_front_larger_than_two_levels_of_the_tree(diversity, evenly):
    line = np.arange(257.0)
    F = np.column_stack([line, -line]) if evenly else sphere(np.random.default_rng(0), 300, 3)
    assert chosen(F, 30, diversity) == survival_oracle.survivors(F, 30, diversity)


@pytest.mark.parametrize(
    ("m", "k", "layers"),
    [
        (2, 40, [39]),
        (3, 91, [12]),
        (3, 104, [12]),
        (3, 300, [23]),
        (8, 156, [3, 2]),
        (9, 54, [2, 1]),
    ],
)
@pytest.mark.parametrize("depth", [0, 0.3])
def test_niching_is_the_oracles(kernel, m, k, layers, depth):
    rng = np.random.default_rng(m)
    F = sphere(rng, 400, m) * (1 + depth * rng.random((400, 1))) * 10.0 ** np.arange(m) - 5
    directions = [simplex(m, layers[0]), *(simplex(m, h) / 2 + 0.5 / m for h in layers[1:])]
    for given in (None, rng.random((7, m))):
        used = np.vstack(directions) if given is None else given
        expected = survival_oracle.survivors(F, k, "reference", directions=used)
        assert chosen(F, k, "reference", directions=given) == expected
        assert chosen(-F, k, "reference", directions=given, maximize=True) == expected


@pytest.mark.parametrize(("diversity", "m"), [*product(THINNING, [1, 3, 12]), ("hypervolume", 2)])
@pytest.mark.parametrize("maker", [*MAKERS, lattice])
@pytest.mark.slow
def test_any_population_gives_a_selection_best_first(kernel, diversity, maker, m):
    rng = np.random.default_rng(m)
    F, violation = maker(rng, 120, m), rng.integers(-6, 3, 120)
    F[:9, 0] = nan
    ranks = oracle.rank(F, True, violation)
    for k in (1, 2, 50, 100, 115):
        options = {"maximize": True, "violation": violation, "nan_policy": "worst", "rng": k}
        options |= {"diversity": diversity, "keep_duplicates": True}
        rows, rank, crowding = mnds.select(F, k, **options)
        assert len(set(rows)) == k
        assert_array_equal([rank, ranks[rows]], [np.sort(ranks)[:k]] * 2)
        if diversity != "hypervolume":  # which lists them by what they add
            assert_array_equal(np.lexsort([-crowding, rank]), np.arange(k))
        known = np.sort(rows[rows >= 9])
        expected = np.zeros(120)
        expected[known] = oracle.crowding(F[known], ranks[known])
        assert_allclose(crowding, expected[rows], rtol=1e-12, atol=1e-300)


@pytest.mark.parametrize("diversity", BY_DISTANCE)
@pytest.mark.parametrize("rng", [None, 1])
def test_copies_go_first_and_best_rows_stay(diversity, rng):
    F = np.tile(sphere(np.random.default_rng(0), 30, 4), (3, 1))
    for k in range(4, 90):
        kept = F[chosen(F, k, diversity, rng=rng)]
        copies = np.unique(kept, axis=0, return_counts=True)[1]
        assert len(copies) == min(k, 30)
        assert np.ptp(copies) <= 1
        assert_array_equal(kept.min(axis=0), F.min(axis=0))


@pytest.mark.parametrize("diversity", [*BY_DISTANCE, "hypervolume"])
def test_rows_that_float64_would_merge_are_not_copies(diversity):
    big = 2**60
    F = [[big, big + 1], [big, big + 1], [big + 1, big]]
    assert chosen(F, 2, diversity) == [0, 2]


@pytest.mark.parametrize("diversity", THINNING)
def test_ties_go_by_row_or_fairly_by_rng(diversity):
    F, rng = np.ones((4, 3)), np.random.default_rng(0)
    assert chosen(F, 2, diversity) == [0, 1]
    counts = np.bincount(np.ravel([chosen(F, 2, diversity, rng=rng) for _ in range(600)]))
    assert_allclose(counts, 300, atol=50)


@pytest.mark.parametrize(
    ("diversity", "m", "most"), [("pruned", 2, 0.53), ("nearest", 3, 0.86), ("reference", 3, 0.87)]
)
@pytest.mark.slow
def test_survivors_cover_the_front_better_than_crowdings(diversity, m, most):
    def gap(F, rule):
        return np.linalg.norm(F[:, None] - F[chosen(F, 300, rule)], axis=2).min(axis=1).mean()

    fronts = [sphere(np.random.default_rng(seed), 1200, m) for seed in range(8)]
    assert np.mean([gap(F, diversity) / gap(F, "crowding") for F in fronts]) < most


def test_directions_follow_the_names_of_columns():
    F = np.rec.fromrecords([(0, 4), (1, 1), (4, 0)], names="a,b")
    assert chosen(F, 1, "reference", directions=[[1, 0]]) == [2]
    assert chosen(F, 1, "reference", directions=np.rec.fromrecords([(1, 0)], names="b,a")) == [0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"diversity": "best"}, '"hypervolume", "crowding", "pruned", "nearest" or "reference"'),
        ({"diversity": "pruned", "directions": [[1, 1]]}, 'pass diversity="reference"'),
        ({"directions": [[1, 1, 1]]}, r"pass shape \(R, 2\)"),
        ({"directions": np.zeros((0, 2))}, "has no rows; pass at least one"),
        ({"directions": [1, 1]}, "directions must be 2-D"),
        *[
            ({"directions": [[1, 1], row]}, "row 1 of directions")
            for row in ([0, 0], [-1, 2], [nan, 1], [inf, 1])
        ],
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        mnds.select([[0, 1], [1, 0]], 1, **{"diversity": "reference"} | options)
