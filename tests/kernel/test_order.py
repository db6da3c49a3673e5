"""The order in which the default rule lists the survivors of each front."""

import numpy as np
import pytest
import ray_oracle
from numpy.testing import assert_array_equal
from populations import sphere
from survival_oracle import with_capped_gaps

import mnds


def expected_order(F):
    points = with_capped_gaps(F)
    if F.shape[1] > 3:
        adds = ray_oracle.estimates(points)
    else:
        adds = pytest.importorskip("moocore").hv_contributions(points, ref=[1.1] * F.shape[1])
    is_worst = np.isin(np.arange(len(F)), F.argmax(axis=0))
    return np.lexsort([-adds, ~is_worst])


@pytest.mark.parametrize("m", [2, 3, 4, 9])
@pytest.mark.parametrize("k", [25, 70, 120])
def test_the_worst_rows_come_first_and_then_those_that_add_most(kernel, m, k):
    rng = np.random.default_rng(m)
    F = sphere(rng, 120, m) + 2 * rng.integers(3, size=(120, 1))  # three fronts
    signs = np.where(np.arange(m) == 1, -1, 1)
    best = mnds.select(F * signs, k, maximize=signs < 0)
    assert_array_equal(best.rank, np.sort(mnds.rank(F))[:k])
    for rank in set(best.rank):
        rows = best.indices[best.rank == rank]
        assert_array_equal(expected_order(F[rows]), np.arange(len(rows)))
        distances = mnds.crowding_distance(F[rows] * signs)
        assert_array_equal(best.crowding[best.rank == rank], distances)


def test_a_flat_objective_has_no_worst_row():
    F = [[1, 2.9, 7], [0, 4, 7], [4, 0, 7], [1.1, 1, 7]]
    assert mnds.select(F, 4).indices.tolist()[2:] == [3, 0]


def test_in_a_large_front_a_near_copy_comes_late():
    F = sphere(np.random.default_rng(0), 2000, 5)
    F[:20] = F[20:40] + 1e-6 * np.array([1, -1, 1, -1, 1])
    places = mnds.select(F, 2000).indices.argsort()
    assert np.median(places[:40]) > 1950
