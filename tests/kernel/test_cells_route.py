"""Large populations in cells, against plain MNDS, which the oracle checks."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from populations import MAKERS, sphere

import mnds


def opposed(rng, n, m):
    F = rng.random((n, m))
    F[:, -1] = 0.01 * rng.random(n) - F[:, -2]
    return F


def rounded(rng, n, m):
    return rng.random((n, m)).round(4)


def with_infinities(rng, n, m):
    return np.where(
        rng.random((n, m)) < 0.002, rng.choice([-np.inf, np.inf], (n, m)), rng.random((n, m))
    )


def strays(rng, n, m):
    """A thin curve, whose cells are stretched by a few zeros."""
    along = rng.random((n, 1))
    F = np.where(np.arange(m) < 3, along, 1 - along) + 1e-3 * rng.random((n, m))
    return np.where(rng.random((n, m)) < 0.002, 0, F)


@pytest.mark.parametrize("make", [*MAKERS, sphere, opposed, rounded, with_infinities, strays])
@pytest.mark.parametrize(("n", "m"), [(17_000, 4), (31_000, 13)])
def test_cells_agree_with_mnds(kernel, make, n, m):
    rng = np.random.default_rng(m)
    F, maximize = make(rng, n, m), np.arange(m) == 1
    F[:20] = rng.random((20, m))  # or an order that repeats another would be skipped
    expected = mnds.rank(F, maximize=maximize, method="mnds")
    assert kernel.route_taken() == "mnds"
    before = kernel.swap_thresholds({"least_rows_for_cells": 0})  # copies leave fewer rows
    try:
        assert_array_equal(mnds.rank(F, maximize=maximize, workers=3), expected)
    finally:
        kernel.swap_thresholds(before)
    assert kernel.route_taken() in ("cells", "sorted cells")
    assert_array_equal(mnds.is_nondominated(F, maximize=maximize), expected == 0)
    limit = np.bincount(expected).cumsum().searchsorted(n // 4) + 1
    cut = mnds.rank(np.asfortranarray(F), maximize=maximize, min_ranked=n // 4)
    assert_array_equal(cut, np.minimum(expected, limit))


def test_a_cluster_that_the_sample_cannot_resolve_is_sorted_instead(kernel):
    rng = np.random.default_rng(0)
    F = rng.random((30_000, 4))
    F[:900] = 0.5 + 1e-14 * rng.random((900, 4))
    assert_array_equal(mnds.rank(F), mnds.rank(F, method="mnds"))
    mnds.rank(F)
    assert kernel.route_taken() == "sorted cells"


@pytest.mark.parametrize("workers", [1, 2])
def test_a_nan_is_found_among_cells(kernel, workers):
    F = np.random.default_rng(0).random((20_000, 5))
    F[19_999, 4] = np.nan
    with pytest.raises(ValueError, match="row 19999, column 4"):
        mnds.rank(F, workers=workers)
