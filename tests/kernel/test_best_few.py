"""The first fronts of a large population, against all of its ranks, which other tests check."""

import kernels
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from populations import MAKERS, sphere, uniform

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
    # Rays through a front of all the rows take minutes under the sanitizers.
    options = {"maximize": maximize, "diversity": "hypervolume" if m < 4 else "crowding"}
    survivors = mnds.select(F, 25, **options)
    within = np.flatnonzero(ranks <= survivors.rank.max())
    among_few = mnds.select(F[within], 25, **options)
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


def three_values(rng, n, m):
    return rng.integers(3, size=(n, m)).astype(float)


def share_discarded(kernel, F, only, **cut):
    """By that filter at its usual threshold, with the others switched off."""
    others = {name: never for name, never in kernels.NO_FILTERS.items() if only not in name}
    with kernels.forcing(kernel, others):
        mnds.rank(F, **cut) if cut else mnds.is_nondominated(F)
    return kernel.rows_discarded() / len(F)


@pytest.mark.parametrize(
    ("only", "make", "shape", "cut"),
    [
        ("skim", uniform, (500, 2), {}),
        ("sieve", three_values, (ROWS, 3), {}),
        ("screen", uniform, (ROWS, 4), {}),
        ("screen", uniform, (ROWS, 3), {"max_fronts": 2}),
        ("screen", uniform, (ROWS, 2), {"min_ranked": 50}),
    ],
)
def test_each_filter_discards_most_of_the_input_that_it_is_for(kernel, only, make, shape, cut):
    F = make(np.random.default_rng(0), *shape)
    assert share_discarded(kernel, F, only, **cut) > 0.85
    assert share_discarded(kernel, F, "no filter", **cut) == 0


def test_the_bins_discard_rows_that_are_too_near_the_front_for_pivots(kernel):
    rng = np.random.default_rng(0)
    F = sphere(rng, 100_000, 2) * (1 + 0.01 * rng.random((100_000, 1)))
    assert share_discarded(kernel, F, "screen") > 0.9


def test_the_screen_leaves_few_values_to_the_sieve(kernel):
    assert share_discarded(kernel, three_values(np.random.default_rng(0), ROWS, 3), "screen") == 0
