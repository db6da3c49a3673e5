"""The hypervolume rule from 4 objectives, which estimates along rays."""

import numpy as np
import pytest
import ray_oracle
import survival_oracle
from numpy import inf
from numpy.testing import assert_allclose
from populations import MAKERS, lattice, sphere

import mnds

RULE = "hypervolume"


def kept(F, k, **options):
    return sorted(mnds.select(F, k, diversity=RULE, **options).indices.tolist())


def one_front(F):
    """Equal violations put all rows in one front, dominated or not."""
    return {"violation": np.ones(len(F))}


@pytest.mark.parametrize("maker", [*MAKERS, sphere, lattice])
@pytest.mark.parametrize(("n", "m"), [(40, 4), (33, 9), (17, 100)])
def test_it_keeps_the_twins_rows(kernel, maker, n, m):
    F, maximize = maker(np.random.default_rng(n + m), n, m), np.arange(m) == 1
    F = np.where(maximize, -F, F)
    for k, rules in [(1, {}), (n // 2, {}), (n // 2, one_front(F)), (n - 1, {})]:
        expected = survival_oracle.survivors(F, k, RULE, maximize, **rules)
        assert kept(F, k, maximize=maximize, **rules) == expected


def test_a_tree_of_three_storeys_misses_no_row(kernel):
    F = sphere(np.random.default_rng(0), 270, 4)
    assert kept(F, 245) == survival_oracle.survivors(F, 245, RULE)


@pytest.mark.parametrize("m", [4, 10])
def test_the_twin_is_close_to_real_arithmetic(m):
    points = survival_oracle.scaled(sphere(np.random.default_rng(0), 50, m))
    rays = ray_oracle.directions(m).astype(float)
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    expected = []
    for row, point in enumerate(points):
        to_others = ((np.delete(points, row, axis=0) - point)[:, None] / rays).max(axis=2)
        to_end = ((1.5 - point) / rays).min(axis=1)
        expected.append((np.minimum(to_end, to_others.min(axis=0)) ** 3).sum())
    shares = ray_oracle.estimates(points) / expected
    assert_allclose(shares, shares.mean(), rtol=0.15)


@pytest.mark.parametrize("seed", range(5))
def test_it_keeps_nearly_the_volume_that_the_exact_rule_does(seed):
    moocore = pytest.importorskip("moocore")
    F = sphere(np.random.default_rng(seed), 100, 4)
    points = best = survival_oracle.scaled(F)
    corner = [1.5] * 4
    while len(best) > 40:
        best = np.delete(best, moocore.hv_contributions(best, ref=corner).argmin(), axis=0)
    enough = 0.993 * moocore.hypervolume(best, ref=corner)
    assert moocore.hypervolume(points[kept(F, 40)], ref=corner) >= enough
    by_distance = mnds.select(F, 40, diversity="nearest").indices
    assert moocore.hypervolume(points[by_distance], ref=corner) < enough


@pytest.mark.parametrize(("n", "m", "k"), [(200, 5, 100), (200, 15, 3), (5000, 4, 500)])
def test_the_order_of_rows_and_the_workers_change_nothing(kernel, n, m, k):
    rng = np.random.default_rng(0)
    F, order = sphere(rng, n, m), rng.permutation(n)
    assert sorted(order[kept(F[order], k, workers=2, rng=rng)]) == kept(F, k)


def test_the_size_of_an_objective_changes_nothing(kernel):
    F = sphere(np.random.default_rng(0), 60, 5)
    F -= 0.5
    assert kept(F * [2.0**-990, 1, 2.0**1023, 2.0**-40, 1] * [1, 1, 3.9, 1, 1], 20) == kept(F, 20)


def test_constant_objectives_leave_a_spread_along_the_others(kernel):
    along = np.linspace(0, 1, 101)
    F = np.c_[along, np.zeros(101), 1 - along, np.full(101, inf)]
    assert np.diff([0, *kept(F, 11), 100]).max() <= 16


def test_a_row_is_not_kept_merely_for_being_the_best():
    F = sphere(np.random.default_rng(0), 50, 4)
    F[0] = [F[:, 0].min() - 1e-6, 1, 1, 1]
    assert 0 in mnds.select(F, 49, diversity="nearest").indices
    assert 0 not in kept(F, 49)


def test_copies_go_first():
    F = sphere(np.random.default_rng(0), 30, 6)
    tripled = np.tile(F, (3, 1))
    assert kept(tripled, 10) == kept(F, 10)
    assert set(range(30)) <= set(kept(tripled, 45))


@pytest.mark.parametrize("penalty", [1e6, np.finfo(float).max])
def test_a_shared_penalty_counts_as_an_infinity(kernel, penalty):
    F = sphere(np.random.default_rng(0), 60, 6)
    failed, infinite = F.copy(), F.copy()
    failed[:2, 3], infinite[:2, 3] = penalty, inf
    assert kept(failed, 20) == kept(infinite, 20) == survival_oracle.survivors(failed, 20, RULE)


def test_a_lone_far_row_sets_the_range(kernel):
    F = sphere(np.random.default_rng(0), 60, 6)
    far, infinite = F.copy(), F.copy()
    far[0, 3], infinite[0, 3] = 1e6, inf
    expected = survival_oracle.survivors(far, 20, RULE, **one_front(F))
    assert kept(far, 20, **one_front(F)) == expected != kept(infinite, 20, **one_front(F))
