"""A large objective, or a large offset, never absorbs a small difference."""

import itertools
from fractions import Fraction
from typing import get_args

import numpy as np
import oracle
import pytest
import survival_oracle
from numpy.testing import assert_array_equal
from populations import sphere

import mnds
from mnds._types import Diversity


def kept_in_three_ways(F, epsilon, maximize=False):
    """By the function, and by archives that meet the rows one by one and in two batches."""
    kept = np.flatnonzero(mnds.is_nondominated(F, epsilon=epsilon, maximize=maximize)).tolist()
    one_by_one, in_batches = mnds.Archive(maximize, epsilon), mnds.Archive(maximize, epsilon)
    for row, point in enumerate(F):
        one_by_one.add(point, row)
    for rows in np.array_split(np.arange(len(F)), 2):
        in_batches.update(F[rows], rows)
    assert one_by_one.items == in_batches.items == kept
    return kept


@pytest.mark.parametrize(
    ("F", "epsilon"),
    [
        ([[7.5e9, 0.319], [7.5e9, 0.311]], [1e9, 0.01]),
        ([[1.7000000000000002, 0], [1.7, 0]], 0.1),
        ([[1.5e300, 2e-300], [1.5e300, 1e-300]], [1e300, 1e-299]),
        ([[0.5, 1e-323], [0.5, 5e-324]], 1),
        ([[7.5e9, 7.25e9, 0.319], [7.25e9, 7.5e9, 0.311]], [1e9, 1e9, 0.01]),
    ],
)
def test_the_second_row_is_nearer(kernel, F, epsilon):
    assert kept_in_three_ways(np.array(F), epsilon) == [1]
    assert kept_in_three_ways(-np.array(F), epsilon, maximize=True) == [1]


def test_a_true_tie_goes_to_the_first_row_however_its_sum_is_rounded(kernel):
    for first, second in itertools.permutations(itertools.permutations([0.1, 0.2, 0.7]), 2):
        assert kept_in_three_ways(np.array([first, second]), 1) == [0]


@pytest.mark.parametrize("seed", range(60))
def test_what_epsilon_keeps_is_nearest_and_never_dominated(kernel, seed):
    rng = np.random.default_rng(seed)
    m = rng.integers(1, 5)
    epsilon = 10.0 ** rng.integers(-300, 300, m) if seed % 2 else 10.0 ** rng.integers(-9, 12, m)
    F = epsilon * (rng.integers(-20, 20, m) + rng.integers(0, 8, (80, m)) / 4)
    F = np.nextafter(F, F + epsilon * rng.integers(-1, 2, F.shape))  # astride the boxes' edges
    maximize = rng.random(m) < 0.5
    kept = kept_in_three_ways(F, epsilon, maximize)
    assert not oracle.dominance(F, maximize)[kept].any()
    assert kept == np.flatnonzero(oracle.best(F, maximize, epsilon=epsilon)).tolist()


@pytest.mark.parametrize("diversity", ["pruned", "nearest"])
@pytest.mark.parametrize("seed", range(4))
def test_survival_on_different_scales_agrees_with_exact_arithmetic(kernel, diversity, seed):
    F = sphere(np.random.default_rng(seed), 24, 3) * [1e12, 1e-9, 1] + [7e15, 0, -1e6]
    expected = survival_oracle.survivors(F, 9, diversity, number=Fraction)
    assert sorted(mnds.select(F, 9, diversity=diversity).indices) == expected


@pytest.mark.parametrize("diversity", get_args(Diversity))
@pytest.mark.parametrize("kind", [np.int64, object, "M8[ns]"])
def test_an_offset_beyond_float64_changes_no_gap(diversity, kind):
    small = np.random.default_rng(0).multinomial(300, [1 / 3] * 3, 40)
    large = (small + 2**62).astype(kind)
    assert_array_equal(mnds.crowding_distance(large), mnds.crowding_distance(small))
    found, expected = (mnds.select(F, 9, diversity=diversity) for F in (large, small))
    assert_array_equal(found.indices, expected.indices)
