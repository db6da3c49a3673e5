"""The first fronts of a large population, against all of its ranks, which other tests check."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from populations import MAKERS, sphere

import mnds

ROWS = 20_000


def converging(rng, n, m):
    """Like the history of a search: most rows are too near the front for the pivots."""
    F = sphere(rng, n, m) * (1 + rng.random((n, 1)) ** 6)
    return np.where(rng.random((n, m)) < 0.01, 0, F)


def hidden_chain(rng, n, m):
    """The best rows make many small fronts, but a sample holds none of them."""
    F = rng.random((n, m))
    F[8:38] = -np.arange(1, 31)[:, None]
    return F


def cut_at(ranks, max_fronts=ROWS, min_ranked=ROWS):
    holding = np.bincount(ranks).cumsum().searchsorted(min_ranked) + 1
    return np.minimum(ranks, min(max_fronts, holding))


@pytest.mark.parametrize("make", [*MAKERS, sphere, converging, hidden_chain])
@pytest.mark.parametrize("m", [2, 3, 5])
def test_cuts_agree_with_the_whole(kernel, make, m):
    maximize = np.arange(m) == 1
    F = make(np.random.default_rng(m), ROWS, m) * np.where(maximize, -1, 1)
    ranks = mnds.rank(F, maximize=maximize)
    assert_array_equal(mnds.is_nondominated(F, maximize=maximize), ranks == 0)
    for cut in (
        {"max_fronts": 2},
        {"max_fronts": 40},
        {"min_ranked": 2},
        {"min_ranked": 25},
        {"min_ranked": 300},
        {"min_ranked": 25, "max_fronts": 3},
    ):
        assert_array_equal(mnds.rank(F, maximize=maximize, **cut), cut_at(ranks, **cut))
    survivors = mnds.select(F, 25, maximize=maximize)
    within = np.flatnonzero(ranks <= survivors.rank.max())
    among_few = mnds.select(F[within], 25, maximize=maximize)
    assert_array_equal(survivors.indices, within[among_few.indices])


@pytest.mark.parametrize("make", [MAKERS[0], converging])
@pytest.mark.parametrize("cut", [{"max_fronts": 1}, {"max_fronts": 2}, {"min_ranked": 50}])
@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_nan_is_never_discarded(kernel, make, cut, column):
    F = make(np.random.default_rng(0), ROWS, 3)
    F[ROWS - 3] = 9
    F[ROWS - 3, column] = np.nan
    with pytest.raises(ValueError, match=f"row {ROWS - 3}, column {column}"):
        mnds.rank(F, **cut)


@pytest.mark.parametrize("workers", [2, 5])
def test_a_team_screens_alike(kernel, workers):
    F = np.random.default_rng(0).random((400_000, 4))
    assert_array_equal(mnds.rank(F, max_fronts=2, workers=workers), np.minimum(mnds.rank(F), 2))
