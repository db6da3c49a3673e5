"""The exact hypervolume rule, against a twin in exact fractions and against moocore."""

from fractions import Fraction
from itertools import pairwise, product
from math import prod

import numpy as np
import pytest
from numpy import inf
from populations import lattice, sphere
from survival_oracle import spared

import mnds


def kept(F, k, **options):
    return sorted(mnds.select(F, k, diversity="hypervolume", **options).indices.tolist())


def drops_in_turn(F):
    """Yield the rows that are left, and the one that goes next. All rows share a front."""
    left = list(range(len(F)))
    while len(left) > len(spared(F, len(F))):
        fewer = kept(F, len(left) - 1, violation=np.ones(len(F)))
        (dropped,) = set(left) - set(fewer)
        yield left, dropped
        left = fewer


def scaled(F):
    widths = np.ptp(F, axis=0)
    return (F - F.min(axis=0)) / np.where(widths > 0, widths, 1)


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
    points, left = scaled(F), list(range(len(F)))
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
@pytest.mark.parametrize(("n", "m"), [(6, 1), (25, 2), (12, 3)])
def test_each_drop_adds_least(kernel, maker, n, m):
    rng = np.random.default_rng(m)
    F = rng.permutation(np.unique(maker(rng, n, m), axis=0))
    points = scaled(F)
    for left, dropped in drops_in_turn(F):
        volumes = dict(zip(left, exact_contributions(points[left]), strict=True))
        for row in spared(F, len(F)):
            del volumes[row]
        assert volumes[dropped] <= min(volumes.values()) * (1 + 1e-12)
        if volumes[dropped] == 0:
            assert dropped == max(row for row in volumes if volumes[row] == 0)


@pytest.mark.parametrize("shape", ["sphere", "inverted", "curve", "cliff", "segments"])
@pytest.mark.parametrize("m", [2, 3])
def test_a_loop_over_moocore_keeps_the_same_rows(kernel, shape, m):
    rng = np.random.default_rng(m)
    F, arc = sphere(rng, 400, m), sphere(rng, 400, 2)
    if shape == "inverted":
        F = -F
    if shape == "curve":
        F = arc[:, [0, 1, 0][:m]]
    if shape == "cliff":
        F[:, :2] = arc
    if shape == "segments":
        x, is_second = rng.random(400), np.arange(400) % 2
        F = np.c_[x + is_second, 1 - x + is_second, np.where(is_second, 0.9 * x, 1 + x)][:, :m]
        F[:, 1] -= 2 * is_second * (m == 2)
    left = kept_by_moocore(F, 40)
    assert kept(F, 40) == left
    assert kept(-F * 2.0 ** np.arange(m), 40, maximize=True) == left


def test_a_row_that_every_other_bounds_is_measured_by_a_sweep(kernel):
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
    for k in (m, 5, 50):
        assert set(F.argmin(axis=0)) <= set(kept(F, k))
    assert kept(F, 1)[0] in F.argmin(axis=0)


def test_of_equal_areas_the_later_row_goes():
    assert kept([[x, 8 - x] for x in (0, 2, 4, 6, 8, 3, 5)], 6) == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("m", [2, 3])
def test_copies_go_first(m):
    F = sphere(np.random.default_rng(0), 30, m)
    tripled = np.tile(F, (3, 1))
    assert kept(tripled, 10) == kept(F, 10)
    assert set(range(30)) <= set(kept(tripled, 45))


@pytest.mark.parametrize("m", [2, 3])
def test_an_infinity_counts_as_the_nearest_finite_value(kernel, m):
    F = sphere(np.random.default_rng(0), 30, m)
    F[3, 0], F[7, 1] = inf, -inf
    finite = np.ma.masked_invalid(F)
    clamped = np.clip(F, finite.min(axis=0).data, finite.max(axis=0).data)
    clamped[7, 1] = np.nextafter(clamped[7, 1], -inf)  # it is still the best
    for k in (1, 10, 29):
        assert kept(F, k, violation=np.ones(30)) == kept(clamped, k, violation=np.ones(30))
