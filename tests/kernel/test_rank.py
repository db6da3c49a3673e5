"""Ranks against the oracle and against known answers, on every route and instruction set."""

import functools

import kernels
import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal
from populations import MAKERS, PAPER, PAPER_RANKS, SPECIAL

import mnds

#: Insertion sort, vectors, merge blocks, words and tiles.
BOUNDARIES = [2, 4, 6, 8, 16, 32, 64, 128, 256, 512, 1024, 1536]

matrices = arrays(
    float,
    st.tuples(st.integers(1, 70), st.integers(1, 6)),
    elements=st.sampled_from(SPECIAL) | st.integers(0, 3).map(float) | st.floats(allow_nan=False),
)


@functools.cache
def solved(maker, n, m):
    F = maker(np.random.default_rng([n, m]), n, m)
    return F, oracle.rank(F)


@pytest.mark.parametrize("method", ["auto", "mnds"])
def test_the_papers_example(path, method):
    ranks = mnds.rank(PAPER, method=method)
    assert ranks.dtype == np.intp
    assert ranks.tolist() == PAPER_RANKS


@given(F=matrices, flags=st.lists(st.booleans(), min_size=6, max_size=6))
@pytest.mark.slow
def test_any_small_matrix(kernel, F, flags):
    maximize = flags[: F.shape[1]]
    expected = oracle.rank(F, maximize)
    assert_array_equal(mnds.rank(F, maximize=maximize, method="mnds"), expected)
    for path in kernels.PATHS:
        with kernels.forcing(kernel, path):
            assert_array_equal(mnds.rank(F, maximize=maximize), expected, path)


@pytest.mark.parametrize("m", [1, 2, 3, 5, 14])
def test_both_sides_of_every_boundary(path, m):
    for n in (boundary + step for boundary in BOUNDARIES for step in (-1, 0, 1)):
        F, expected = solved(MAKERS[0], n, m)
        assert_array_equal(mnds.rank(F), expected, f"{n} rows")
        assert_array_equal(mnds.rank(F, method="mnds"), expected, f"{n} rows")


@pytest.mark.parametrize("maker", MAKERS)
def test_hard_populations(path, maker):
    for n, m in [(1300, 2), (1300, 3), (2300, 4), (1100, 8), (700, 25)]:
        F, expected = solved(maker, n, m)
        for workers in (1, 3):
            assert_array_equal(mnds.rank(F, workers=workers), expected, f"{n} x {m}")


def thick_shell(rng, n, m):
    """A few fronts, each many tiles wide, with ties."""
    points = rng.dirichlet(np.ones(m), n)
    return np.round(200 * points * rng.uniform(1, 1.2, (n, 1)))


@pytest.mark.parametrize("m", [3, 6])
@pytest.mark.slow
def test_fronts_that_are_tiled_cell_by_cell(kernel, m):
    F, expected = solved(thick_shell, 9000, m)
    for path in ("tiles", "cells"):
        with kernels.forcing(kernel, path):
            assert_array_equal(mnds.rank(F), expected, path)


@pytest.mark.parametrize("maker", MAKERS)
def test_cuts(path, maker):
    for n, m in [(1300, 2), (1300, 3), (2300, 4)]:
        F, full = solved(maker, n, m)
        for k in (1, 2, 7, n):
            assert_array_equal(mnds.rank(F, max_fronts=k, workers=2), np.minimum(full, k))
        held = np.bincount(full).cumsum()
        for k in (1, held[0], held[0] + 1, n // 2, n, n + 1):
            limit = held.searchsorted(k) + 1
            assert_array_equal(mnds.rank(F, min_ranked=k), np.minimum(full, limit))
        assert_array_equal(mnds.is_nondominated(F), full == 0)


@pytest.mark.parametrize("sides", [(40_000,), (200, 200), (35, 35, 35), (14,) * 4, (3,) * 9])
@pytest.mark.parametrize("method", ["auto", "mnds"])
def test_a_grid_has_rank_equal_to_its_coordinate_sum(kernel, sides, method):
    grid = np.random.default_rng(0).permutation(np.indices(sides).reshape(len(sides), -1).T)
    assert_array_equal(mnds.rank(grid, method=method, workers=2), grid.sum(axis=1))


@pytest.mark.parametrize("m", [2, 3, 7, 300])
def test_a_simplex_is_one_front_and_a_chain_is_many(path, m):
    rng = np.random.default_rng(m)
    assert not mnds.rank(rng.multinomial(10**6, np.full(m, 1 / m), 1200)).any()
    order = rng.permutation(1200)
    assert_array_equal(mnds.rank(order[:, None] * np.arange(1, m + 1)), order)


def test_cells_of_a_thousand_agreeing_objectives(kernel):
    rng = np.random.default_rng(0)
    level = rng.permutation(150) // 2
    F = level[:, None] + 0.5 * rng.random((150, 1000))
    with kernels.forcing(kernel, "cells-tiny"):
        assert_array_equal(mnds.rank(F), level)


@pytest.mark.parametrize(
    ("n", "m", "method", "route"),
    [
        (500, 1, "auto", "one"),
        (500, 2, "auto", "two"),
        (500, 2, "mnds", "mnds"),
        (50_000, 3, "auto", "grid"),
        (8, 3, "auto", "few"),
        (800, 20, "auto", "mnds"),
        (10_000, 10, "auto", "mnds"),
        (50_000, 5, "auto", "cells"),
        (50_000, 20, "auto", "sorted cells"),
        (50_000, 5, "mnds", "mnds"),
    ],
)
def test_the_route_for_each_shape(kernel, n, m, method, route):
    mnds.rank(np.random.default_rng(0).random((n, m)), method=method)
    assert kernel.route_taken() == route


@pytest.mark.parametrize(
    ("path", "route"), [("tiles", "mnds"), ("grid", "grid"), ("cells-sorted", "sorted cells")]
)
def test_forcing_a_route_takes_it(kernel, path, route):
    with kernels.forcing(kernel, path):
        mnds.rank(PAPER)
    assert kernel.route_taken() == route


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize(
    ("rows", "chained", "route"),
    [
        (6000, slice(0, None, 5), "grid"),  # its bins are widened several times
        (6000, slice(None), "band"),
        (6000, slice(None, -9), "mnds"),  # the forecast gives up
        (6000, slice(None, 1500), "grid"),  # it starts as a chain, but the rest lies beside that
        (10_000, slice(2000, None), "mnds"),  # the forecast sees nothing of it
        (20_000, slice(9000, None), "sorted cells"),
    ],
)
def test_the_grid_makes_room_for_fronts_or_hands_them_on(kernel, workers, rows, chained, route):
    rng = np.random.default_rng(0)
    F = np.sort(rng.random(rows))[:, None] + [0, 1, 1] * rng.random((rows, 3))
    F[chained, 1:] = F[chained, :1] + 1 + rng.random(F[chained, 1:].shape) / rows
    expected = mnds.rank(F, method="mnds")
    before = kernel.swap_thresholds({"values_per_worker": 1})
    try:
        assert_array_equal(mnds.rank(F, workers=workers), expected)
    finally:
        kernel.swap_thresholds(before)
    assert kernel.route_taken() == route


@pytest.mark.parametrize("noise", [1e-4, 2e-3, 0.01])
@pytest.mark.parametrize("cut", [{}, {"max_fronts": 40}, {"min_ranked": 300}])
def test_objectives_that_nearly_agree_are_ranked_in_a_band(kernel, noise, cut):
    rng = np.random.default_rng(0)
    F = rng.random((2400, 1)) + noise * rng.random((2400, 3))
    F = np.round(F, 5)[np.r_[:2400, :50]]  # with ties and copies
    assert_array_equal(mnds.rank(F, **cut), oracle.rank(F, **cut))
    assert kernel.route_taken() == "band"


def test_a_reversed_order_ends_the_sort_early(kernel):
    F = np.random.default_rng(0).random((2000, 6))
    F[:, 3] = -F[:, 0]
    assert not mnds.rank(F, method="mnds").any()
    assert kernel.route_taken() == "none"
