"""The exact hypervolume rule, against an oracle in exact fractions and against moocore."""

from fractions import Fraction
from itertools import combinations, pairwise, product
from math import prod

import numpy as np
import pytest
from numpy import inf
from populations import lattice, sphere
from survival_oracle import spared, with_capped_gaps

import mnds


def kept(F, k, **options):
    return sorted(mnds.select(F, k, keep_duplicates=True, **options).indices.tolist())


def drops_in_turn(F):
    """Yield the rows that are left, and the one that goes next. All rows share a front."""
    left = list(range(len(F)))
    while len(left) > 3 * F.shape[1]:  # with fewer places, no row is spared
        fewer = kept(F, len(left) - 1, violation=np.ones(len(F)))
        (dropped,) = set(left) - set(fewer)
        yield left, dropped
        left = fewer


def exact_contributions(points):
    """Cut space at every value, and credit each cell that just one point dominates."""
    sides = [pairwise([*np.unique(column), 1.1]) for column in points.T]
    volumes = [Fraction(0)] * len(points)
    for cell in product(*sides):
        (owners,) = np.nonzero((points <= [low for low, _ in cell]).all(axis=1))
        if len(owners) == 1:
            volumes[owners[0]] += prod(Fraction(high) - Fraction(low) for low, high in cell)
    return volumes


def kept_by_moocore(F, k):
    moocore = pytest.importorskip("moocore")
    points, left = with_capped_gaps(F), list(range(len(F)))
    while len(left) > k:
        volumes = moocore.hv_contributions(points[left], ref=[1.1] * F.shape[1])
        del left[np.where(np.isin(left, spared(F, k)), inf, volumes).argmin()]
    return left


def cloud(rng, n, m):
    return rng.random((n, m))


def grid(rng, n, m):
    return rng.integers(0, 5, (n, m)).astype(float)


def flat(rng, n, m):
    return sphere(rng, n, m) * (np.arange(m) > 0)


@pytest.mark.parametrize("maker", [sphere, lattice, cloud, grid, flat])
@pytest.mark.parametrize(("n", "m"), [(8, 1), (25, 2), (15, 3)])
def test_each_drop_adds_least(kernel, maker, n, m):
    rng = np.random.default_rng(m)
    F = rng.permutation(np.unique(maker(rng, n, m), axis=0))
    points = with_capped_gaps(F)
    for left, dropped in drops_in_turn(F):
        volumes = dict(zip(left, exact_contributions(points[left]), strict=True))
        for row in spared(F, len(F)):
            del volumes[row]
        assert volumes[dropped] <= min(volumes.values()) * (1 + 1e-12)
        if volumes[dropped] == 0:
            assert dropped == max(row for row in volumes if volumes[row] == 0)


@pytest.mark.parametrize("shape", ["sphere", "inverted", "curve", "cliff", "segments"])
@pytest.mark.parametrize(("n", "m", "k"), [(400, 2, 40), (400, 3, 40)])
def test_a_loop_over_moocore_keeps_the_same_rows(kernel, shape, n, m, k):
    rng = np.random.default_rng(m)
    F, arc = sphere(rng, n, m), sphere(rng, n, 2)
    if shape == "inverted":
        F = -F
    if shape == "curve":
        F = arc[:, [0, 1, 0][:m]]
    if shape == "cliff":
        F[:, :2] = arc
    if shape == "segments":
        x, is_second = rng.random(n), np.arange(n) % 2
        F = np.c_[x + is_second, 1 - x + is_second, np.where(is_second, 0.9 * x, 1 + x)][:, :m]
        F[:, 1] -= 2 * is_second * (m == 2)
    left = kept_by_moocore(F, k)
    assert kept(F, k) == left
    assert kept(-F * 2.0 ** np.arange(m), k, maximize=True) == left


def test_a_row_that_every_other_bounds_is_measured_exactly(kernel):
    rng = np.random.default_rng(0)
    F = np.c_[sphere(rng, 3000, 2), rng.random(3000)]
    F[:3] = [[0, 0, 1], [-1e-9, 1e-12, 1], [1e-12, -1e-9, 1]]
    F[1:3, 2] += 1e-11  # so row 0 alone has a thin sheet, with all the others along its edge
    assert 0 in kept(F, 2990)
    left = kept_by_moocore(F, 2850)
    assert 0 not in left
    assert kept(F, 2850) == left


@pytest.mark.parametrize("m", [2, 3])
@pytest.mark.parametrize("power", [2, 3, 8])
def test_a_convex_front_keeps_its_ends(kernel, m, power):
    F = (1 - sphere(np.random.default_rng(0), 101, m)) ** power
    for k in (3 * m, 50):
        assert set(F.argmin(axis=0)) <= set(kept(F, k))


@pytest.mark.parametrize("m", [2, 3])
def test_a_front_of_many_leaves_keeps_its_ends_and_nearly_the_exact_volume(kernel, m):
    moocore = pytest.importorskip("moocore")
    F = (1 - sphere(np.random.default_rng(0), 9000, m)) ** 2
    rows = kept(F, 2000)
    assert rows == kept(F, 2000, workers=2)
    assert set(F.argmin(axis=0)) <= set(rows)
    whole, ours, exact_of_fewer = (
        moocore.hypervolume(F[each], ref=[1.1] * m) for each in (..., rows, kept(F[:4000], 2000))
    )
    assert whole - ours < 0.9 * (whole - exact_of_fewer)


def test_a_single_survivor_is_the_knee():
    assert kept([[0, 10], [1, 4], [2, 2], [4, 1], [10, 0]], 1) == [2]
    assert kept([[0, 10], [9.9, 9.9], [10, 0]], 2) == [0, 2]


@pytest.mark.parametrize(("m", "k"), [(2, 1), (2, 2), (3, 1), (3, 3)])
def test_a_short_list_has_most_of_the_best_subsets_volume(m, k):
    moocore = pytest.importorskip("moocore")
    F = with_capped_gaps(1 - sphere(np.random.default_rng(0), 20, m))
    best = max(moocore.hypervolume(rows, ref=[1.1] * m) for rows in combinations(F, k))
    assert moocore.hypervolume(F[kept(F, k)], ref=[1.1] * m) > 0.9 * best


def test_a_line_is_thinned_evenly():
    along = np.linspace(0, 1, 1001)
    rows = kept(np.c_[along, 1 - along], 10)
    assert (rows[0], rows[-1]) == (0, 1000)
    assert np.diff(rows).max() < 170


def test_of_equal_areas_the_later_row_goes():
    assert kept([[x, 8 - x] for x in (0, 2, 4, 6, 8, 3, 5)], 6) == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("m", [2, 3])
def test_copies_go_first(m):
    F = sphere(np.random.default_rng(0), 30, m)
    tripled = np.tile(F, (3, 1))
    assert kept(tripled, 10) == kept(F, 10)
    assert set(range(30)) <= set(kept(tripled, 45))
