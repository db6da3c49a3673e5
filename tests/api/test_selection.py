"""Constraints, crowding distance and survival."""

import pickle
from pathlib import Path

import numpy as np
import oracle
import pytest
from numpy import inf, nan
from numpy.testing import assert_allclose, assert_array_equal
from populations import HUGE, MAKERS, PAPER, TINY

import mnds


@pytest.mark.parametrize("shape", [(300,), (300, 3)])
@pytest.mark.parametrize("cut", [{}, {"max_fronts": 1}, {"max_fronts": 12}, {"min_ranked": 220}])
def test_constrained_ranks(kernel, shape, cut):
    rng = np.random.default_rng(0)
    F = rng.integers(0, 5, (300, 3)).astype(float)
    violation = rng.integers(-6, 4, shape).astype(float)
    F[5, 1] = violation[9] = nan
    expected = oracle.rank(F, True, violation, **cut)
    ranks = mnds.rank(F, maximize=True, violation=violation, nan_policy="worst", **cut)
    assert_array_equal(ranks, expected)


def test_without_feasible_rows_the_least_violation_is_first():
    F, violation = [[0, 0], [1, 1], [2, 2], [3, 3]], [[2, -9], [1, 0], [0.5, 0.5], [inf, 0]]
    assert mnds.rank(F, violation=violation).tolist() == [1, 0, 0, 2]
    assert mnds.is_nondominated(F, violation=violation).tolist() == [False] * 4
    assert [f.tolist() for f in mnds.fronts(F, violation=violation)] == [[1, 2], [0], [3]]


def test_violations_are_compared_exactly():
    F = np.zeros((4, 2))
    assert mnds.rank(F, violation=[2**53 + 1, 2**53, -(2**63), 0]).tolist() == [2, 1, 0, 0]
    assert mnds.rank(F, violation=[TINY, -0.0, -inf, 2 * TINY]).tolist() == [1, 0, 0, 2]
    huge = [[10**400, inf], [10**400, 1], [10**400, 0], [None, 0]]
    assert mnds.rank(F, violation=huge, nan_policy="worst").tolist() == [2, 1, 0, 3]


def test_the_layout_of_violations_does_not_change_their_sums():
    parts = np.random.default_rng(0).permuted(np.tile(0.1 * np.arange(20), (200, 1)), axis=1)
    before, F = parts.copy(), np.zeros((200, 1))
    expected = np.unique([sum(row) for row in parts], return_inverse=True)[1]
    assert expected.max() > 0  # rounding alone tells these sums apart
    for violation in (parts, np.asfortranarray(parts), parts.tolist()):
        assert_array_equal(mnds.rank(F, violation=violation), expected)
    assert_array_equal(parts, before)


@pytest.mark.parametrize("shape", [(14,), (14, 2), (14, 0)])
def test_feasible_rows_rank_as_without_constraints(shape):
    assert_array_equal(mnds.rank(PAPER, violation=-np.ones(shape)), oracle.rank(PAPER))


@pytest.mark.parametrize("violation", [[0, nan], np.array([0, nan])])
def test_a_missing_violation_is_named(violation):
    with pytest.raises(ValueError, match=r"violation.*row 1, column 0.*worst"):
        mnds.rank([[0], [1]], violation=violation)


@pytest.mark.parametrize(
    ("F", "expected"),
    [
        ([[0, 4, 7], [1, 3, 7], [2, 1, 7], [4, 0, 7]], [inf, 1.25, 1.5, inf]),
        ([[1, 1]], [inf]),
        ([[1, 1], [1, 1]], [inf, inf]),
        ([[1, 1]] * 3, [0, 0, 0]),
        ([[0], [0], [1], [1]], [inf, 1, 1, inf]),
        ([[-HUGE], [0], [HUGE]], [inf, 1, inf]),
        ([[0], [TINY], [2 * TINY]], [inf, 1, inf]),
        ([[0], [1], [2], [inf], [inf]], [inf, 1, 0.5, 0, inf]),
        ([[-inf], [-inf], [inf]], [inf, 0, inf]),
    ],
)
def test_known_crowding_distances(kernel, F, expected):
    assert mnds.crowding_distance(F).tolist() == expected


@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.parametrize(("n", "m"), [(90, 1), (200, 2), (600, 3), (150, 12)])
def test_crowding_and_survival(kernel, maker, n, m):
    F = maker(np.random.default_rng(n), n, m)
    maximize = np.arange(m) == 1
    ranks = oracle.rank(F, maximize)
    distances = mnds.crowding_distance(F, ranks)
    assert_allclose(distances, oracle.crowding(F, ranks), rtol=1e-12, atol=1e-300)
    for k in (0, 1, n // 2, n):
        best = np.lexsort([-distances, ranks])[:k]
        survivors = mnds.select(F, k, maximize=maximize, diversity="crowding")
        assert_array_equal(survivors.indices, best)
        assert_array_equal(survivors.rank, ranks[best])
        assert_array_equal(survivors.crowding, distances[best])


def test_ranks_may_be_any_labels():
    F = [[0], [1], [5], [9], [3]]
    assert mnds.crowding_distance(F, [10**9, 10**9, 3, 3, 10**9]).tolist() == [
        inf,
        1,
        inf,
        inf,
        inf,
    ]


@pytest.mark.parametrize(
    ("ranks", "error"), [([0], ValueError), ([0, -1], ValueError), ([0.5, 1], TypeError)]
)
def test_bad_ranks(ranks, error):
    with pytest.raises(error, match="ranks"):
        mnds.crowding_distance([[0], [1]], ranks)


@pytest.mark.parametrize(("k", "error"), [(-1, ValueError), (15, ValueError), (2.0, TypeError)])
def test_bad_k(k, error):
    with pytest.raises(error, match=r"\bk\b"):
        mnds.select(PAPER, k)


def test_infeasible_and_missing_rows_survive_last():
    F = [[nan, 0], [0, 0], [5, 5], [9, 9], [1, 1]]
    survivors = mnds.select(F, 5, violation=[0, 2, 0, 0, 1], nan_policy="worst")
    assert survivors.indices.tolist() == [2, 3, 4, 1, 0]
    assert survivors.rank.tolist() == [0, 1, 2, 3, 4]
    assert survivors.crowding.tolist() == [inf, inf, inf, inf, 0]


def test_rng_breaks_only_ties_fairly_and_repeatably():
    F = [[0, 4], [1, 3], [2, 2], [3, 1], [4, 0], [9, 9]]
    rng = np.random.default_rng(0)
    chosen = np.array(
        [mnds.select(F, 3, diversity="crowding", rng=rng).indices for _ in range(900)]
    )
    assert set(chosen[:, :2].flat) == {0, 4}
    assert_allclose(np.bincount(chosen[:, 2]), [0, 300, 300, 300], atol=50)
    assert_array_equal(mnds.select(F, 6, rng=7).indices, mnds.select(F, 6, rng=7).indices)


@pytest.mark.parametrize("F", [PAPER, [[0, 1], [1, 0]], [[0, 1], [1, 0], [1, 2], [2, 1]]])
def test_fronts_in_place_of_ranks_are_told_to_use_rank(F):
    for fronts in (mnds.fronts(F), [front.tolist() for front in mnds.fronts(F)]):
        with pytest.raises(ValueError, match=r"list of fronts.*mnds\.rank\(F\)"):
            mnds.crowding_distance(F, fronts)


@pytest.mark.parametrize("version", [3, 4])
def test_a_selection_pickles_under_its_public_name_and_older_pickles_open(version):
    best = mnds.select([[0, 4], [1, 3], [2, 1], [4, 0], [5, 5]], 3, diversity="crowding")
    assert b"_selection" not in pickle.dumps(best)
    assert_array_equal(pickle.loads(pickle.dumps(best)), best)
    pytest.importorskip("numpy", minversion="2")  # which stored the sample's arrays
    stored = (
        Path(__file__).parents[1] / f"samples/checkpoints_{version}/selection.pickle"
    ).read_bytes()
    assert type(pickle.loads(stored)) is mnds.Selection
    assert_array_equal(pickle.loads(stored), best)
