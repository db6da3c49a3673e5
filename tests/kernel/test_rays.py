"""The hypervolume rule from 4 objectives, which estimates along rays."""

import kernels
import numpy as np
import pytest
import ray_oracle
import survival_oracle
from numpy import inf
from numpy.testing import assert_allclose, assert_array_equal
from populations import MAKERS, lattice, sphere

import mnds

RULE = "hypervolume"


def kept(F, k, **options):
    return sorted(mnds.select(F, k, keep_duplicates=True, **options).indices.tolist())


def one_front(F):
    """Equal violations put all rows in one front, dominated or not."""
    return {"violation": np.ones(len(F))}


@pytest.mark.parametrize(
    ("maker", "n", "m"),
    [
        *((maker, n, m) for maker in (*MAKERS, sphere, lattice) for n, m in [(40, 4), (33, 9)]),
        # With more objectives than rays, the oracle takes seconds.
        (sphere, 17, 100),
        (lattice, 17, 35),
    ],
)
def test_it_keeps_the_oracles_rows(kernel, maker, n, m):
    F, maximize = maker(np.random.default_rng(n + m), n, m), np.arange(m) == 1
    F = np.where(maximize, -F, F)
    for k, rules in [(1, {}), (2, {}), (n // 2, {}), (n // 2, one_front(F)), (n - 1, {})]:
        expected = survival_oracle.survivors(F, k, RULE, maximize, **rules)
        assert kept(F, k, maximize=maximize, **rules) == expected


def test_a_full_leaf_misses_no_row(kernel):
    F = sphere(np.random.default_rng(0), 256, 4)
    assert kept(F, 240) == survival_oracle.survivors(F, 240, RULE)


def test_a_round_drops_the_least_scores_of_all_its_leaves(kernel):
    F = sphere(np.random.default_rng(0), 300, 4)
    points, noted = survival_oracle.with_capped_gaps(F), {}
    for leaf in np.split(points[:, 0].argsort(), 2):  # every objective is as wide as the first
        left = leaf.tolist()
        for _ in range(12):
            scores = ray_oracle.scores(points[left], left)
            noted[left.pop(scores.argmin())] = scores.min()
    assert kept(F, 288) == sorted(set(range(300)) - set(sorted(noted, key=noted.get)[:12]))


def test_a_crowded_region_loses_more_rows_than_a_sparse_one():
    rng = np.random.default_rng(0)
    sparse, crowded = sphere(rng, 500, 4), sphere(rng, 5000, 4) / 100 + 0.5
    crowded /= np.linalg.norm(crowded, axis=1, keepdims=True)
    assert np.sum(np.array(kept(np.vstack([sparse, crowded]), 600)) < 500) > 400


def test_rounds_keep_nearly_the_volume_that_the_exact_rule_does():
    moocore = pytest.importorskip("moocore")
    F = sphere(np.random.default_rng(0), 3000, 3)
    by_rounds = F[kept(np.c_[F, np.zeros(3000)], 300)]
    volumes = [moocore.hypervolume(rows, ref=[1.1] * 3) for rows in (by_rounds, F[kept(F, 300)])]
    assert volumes[0] > 0.99 * volumes[1]


@pytest.mark.parametrize("m", [4, 10])
def test_the_oracle_is_close_to_real_arithmetic(m):
    points = survival_oracle.scaled(sphere(np.random.default_rng(0), 50, m))
    rays = ray_oracle.directions(m).astype(float)
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    expected = []
    for row, point in enumerate(points):
        to_others = ((np.delete(points, row, axis=0) - point)[:, None] / rays).max(axis=2)
        to_end = ((1.5 - point) / rays).min(axis=1)
        expected.append(np.minimum(to_end, to_others.min(axis=0)) ** 3 @ ray_oracle.weights(m))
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


@pytest.mark.parametrize("workers", [1, 2])
def test_a_large_front_is_the_same_on_every_instruction_set(workers):
    F = sphere(np.random.default_rng(0), 3000, 7)
    expected = mnds.select(F, 700)
    for name in kernels.TESTED:
        with kernels.using(name):
            assert_array_equal(mnds.select(F, 700, workers=workers), expected)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [2, 3, 0, 1], [2, 0, 3, 2, 3, 1]])
def test_a_steep_front_keeps_its_whole_length(order):
    size = np.geomspace(1, 1000, 200)
    rows = kept(np.c_[size, 1 / size, 0 * size, 0 * size][:, order], 8)
    assert np.diff([0, *rows, 199]).max() < 60  # an even spread has gaps of 28


def test_equal_estimates_keep_no_block_of_neighbours():
    along = np.linspace(0, 1e-30, 200)  # beside the far rows, the rays cannot tell these apart
    F = np.c_[along, along[::-1], along, along[::-1]]
    F = np.vstack([F, np.ones((9, 4)).cumsum(axis=0)])
    rows = [row for row in kept(F, 10, **one_front(F)) if row < 200]
    assert np.diff([0, *rows, 199]).max() < 50
