"""The options `groups` and `epsilon`."""

import numpy as np
import oracle
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal
from populations import correlated, lattice, near_front, repeated, ties, uniform

import mnds


@pytest.mark.parametrize("labels", [1, 7, 90])
@pytest.mark.parametrize("cut", [{}, {"max_fronts": 2}, {"min_ranked": 3}])
def test_rows_compete_within_their_group(path, labels, cut):
    rng = np.random.default_rng(labels)
    F, groups, violation = (
        ties(rng, 300, 3),
        rng.integers(labels, size=300),
        rng.integers(-9, 3, 300),
    )
    F[::50, 1] = nan
    rules = {"maximize": [True, False, False], "violation": violation}
    ranks = mnds.rank(F, groups=groups, nan_policy="worst", **rules, **cut)
    assert_array_equal(ranks, oracle.by_group(oracle.rank, F, groups, **rules, **cut))
    is_best = (ranks == 0) & (violation <= 0) & ~np.isnan(F[:, 1])
    assert_array_equal(mnds.is_nondominated(F, groups=groups, nan_policy="worst", **rules), is_best)


@pytest.mark.parametrize(
    "groups",
    [
        ["a", "b", "a", "b"],
        np.array(["a", "b", "a", "b"]),
        [1, "1", 1, "1"],
        [(0, 1), (0, 2), (0, 1), (0, 2)],
        np.array([2**64 - 1, 2**64 - 2] * 2, np.uint64),
        np.array([-(2**63), 2**63 - 1] * 2),
        [0.0, 0.5, -0.0, 0.5],
    ],
)
def test_any_labels_will_do(groups):
    assert mnds.rank([[1], [2], [3], [0]], groups=groups).tolist() == [0, 1, 1, 0]


def test_a_series_of_categories_follows_its_index():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"cost": [1, 2, 3], "kind": pd.Categorical(["x", "x", "y"])})
    assert mnds.rank(frame[["cost"]], groups=frame.kind[::-1]).tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("groups", "message"), [([0], "shape"), ([0, None], "row 1"), (np.array([nan, 0]), "row 0")]
)
def test_bad_groups(groups, message):
    with pytest.raises(ValueError, match=f"groups.*{message}"):
        mnds.rank([[0], [1]], groups=groups)


@pytest.mark.parametrize("maker", [uniform, ties, repeated, correlated, near_front, lattice])
@pytest.mark.parametrize("m", [1, 2, 4])
@pytest.mark.slow
def test_one_row_for_each_best_box(path, maker, m):
    rng = np.random.default_rng(m)
    F, groups = maker(rng, 250, m), rng.integers(3, size=250)
    F[rng.random(F.shape) < 0.01] = inf
    for epsilon in (0.07, rng.uniform(0.01, 3, m)):
        rules = {"maximize": rng.random(m) < 0.3, "epsilon": epsilon}
        assert_array_equal(mnds.is_nondominated(F, **rules), oracle.best(F, **rules))
        rules["violation"] = rng.integers(-2, 3, 250)
        expected = oracle.by_group(oracle.best, F, groups, **rules)
        assert_array_equal(mnds.is_nondominated(F, groups=groups, **rules), expected)


@pytest.mark.parametrize("size", [1e-300, 1, 1e300])
def test_the_nearest_to_the_corner_stays_and_on_a_tie_the_first(size):
    F = size * np.array([[0.5, 0.5], [0.125, 0.25], [0.25, 0.125]])
    assert mnds.is_nondominated(F, epsilon=size).tolist() == [False, True, False]


def test_boxes_agree_with_the_pareto_package():
    pareto = pytest.importorskip("pareto")
    F, epsilon = near_front(np.random.default_rng(0), 2000, 3), [0.05, 0.1, 0.02]
    expected = pareto.eps_sort([F.tolist()], [0, 1, 2], epsilon, maximize=[1])
    mask = mnds.is_nondominated(F, epsilon=epsilon, maximize=[False, True, False])
    assert sorted(F[mask].tolist()) == sorted(expected)


@pytest.mark.parametrize("epsilon", [0, -1, nan, inf, [1], [1, 0], "1", True, 1e-320])
def test_bad_epsilon(epsilon):
    with pytest.raises((ValueError, TypeError), match="epsilon"):
        mnds.is_nondominated([[1, 2]], epsilon=epsilon)
