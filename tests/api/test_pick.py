"""The compromise, against its definition in exact fractions."""

from fractions import Fraction

import numpy as np
import oracle
import pytest
from libraries import pd
from numpy import inf, nan

import mnds


def by_definition(F, maximize, weights):
    front = np.flatnonzero(oracle.rank(F, maximize) == 0)
    losses = np.where(maximize, -F, F)[front].astype(int)
    spans = np.maximum(np.ptp(losses, axis=0), 1).tolist()
    rises = ((losses - losses.min(axis=0)) * weights).tolist()
    regrets = [list(map(Fraction, row, spans)) for row in rises]
    return front[min(range(len(front)), key=lambda i: (max(regrets[i]), sum(regrets[i])))]


@pytest.mark.parametrize("seed", range(300))
def test_it_is_the_row_whose_worst_is_least(seed):
    rng = np.random.default_rng(seed)
    m = rng.integers(1, 5)
    F = rng.multinomial(12, np.ones(m + 1) / (m + 1), rng.integers(1, 30))[:, :m].astype(float)
    maximize, weights = rng.random(m) < 0.5, rng.integers(1, 4, m)
    assert mnds.pick(F, maximize=maximize, weights=weights) == by_definition(F, maximize, weights)


@pytest.mark.parametrize(
    ("F", "expected"),
    [
        ([[5, 5]], 0),
        ([[0, 1], [1, 0]], 0),
        ([[0, 4, 7], [1, 1, 7], [4, 0, 7]], 1),
        ([[-inf, 9], [0, 8], [1, 3], [4, 2], [inf, 0]], 2),
        ([[inf, 0], [inf, 0]], 0),
        ([[1, inf], [2, 0.5], [10, 0.1]], 1),
        ([[inf, 0, 9], [inf, 3, 3], [inf, 9, 0]], 1),
        ([[-1.7e308, 1], [0, 0.4], [1.7e308, 0]], 1),
        ([[0, 1], [5e-324, 0.4], [1e-323, 0]], 1),
        ([[2**62, 9], [2**62 + 1, 4], [2**62 + 9, 0]], 1),
    ],
)
def test_edges(F, expected):
    assert mnds.pick(F) == expected


@pytest.mark.parametrize("seed", range(40))
def test_a_run_that_diverged_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    F, maximize = rng.random((9, 3)), rng.random(3) < 0.5
    diverged = rng.permutation([inf, -50, rng.uniform(-50, 50)])  # it is on the front
    order = rng.permutation(10)
    with_it = np.vstack([F, np.where(maximize, -diverged, diverged)])[order]
    assert order[mnds.pick(with_it, maximize=maximize)] == mnds.pick(F, maximize=maximize)


@pytest.mark.parametrize("penalty", [500, 1e6, 1.7e308])
@pytest.mark.parametrize("copies", [1, 9])
def test_a_far_row_is_passed_over_in_any_order(penalty, copies):
    F = np.array([[1, 9], [4, 4], [9, 1]] + [[0, penalty]] * copies)
    for seed in range(6):
        order = np.random.default_rng(seed).permutation(len(F))
        assert order[mnds.pick(F[order])] == order[mnds.pick(-F[order], maximize=True)] == 1


def test_a_value_is_far_only_beyond_three_better_ones_that_are_half_of_all():
    assert mnds.pick([[1, 9], [9, 1], [0, 1e6]]) == 0
    ladder = [[9, 1], [8, 2], [7, 3], [3, 1000], [2, 1400], [1, 1700], [0, 2000]]
    assert mnds.pick(ladder) == 3
    assert mnds.pick(ladder[:-1]) == 1


def test_if_every_row_is_far_in_something_none_is_passed_over():
    F = np.where(np.eye(4), [1e6, 2e6, 3e6, 4e6], np.random.default_rng(0).random((4, 4)))
    assert mnds.pick(F) in range(4)
    assert mnds.pick(F, weights=[9, 9, 1, 9]) == 2


@pytest.mark.parametrize("noise", [[0.3, 0.1 + 0.2, 0.3], [0.1 + 0.2, 0.1 + 0.2, 0.3]])
def test_an_objective_that_differs_only_by_rounding_is_flat(noise):
    F = np.c_[[1, 4, 9], [9, 4, 1], noise]
    assert mnds.pick(F) == mnds.select(F, 1).indices[0] == 1
    assert mnds.pick(np.vstack([F, [9.5, 30, np.nextafter(0.3, 0)]])) == 1


def test_only_the_feasible_complete_front_sets_the_scale():
    F = [[0, 10], [1, 6], [4, 4], [10, 0], [nan, -99], [-99, 99]]
    assert mnds.pick(F, violation=[0, 0, 0, 0, 0, 1], nan_policy="worst") == 2


def test_weights_go_by_name_and_the_answer_is_a_position():
    F = pd.DataFrame({"a": [0, 1, 4, 10], "b": [10, 6, 4, 0]}, index=[9, 8, 7, 6])
    assert mnds.pick(F, weights={"b": 1, "a": 3}) == 1


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_an_objective_that_named_weights_leave_out_counts_1(kind):
    F = pd.DataFrame({"a": [0, 1, 4, 10], "b": [10, 6, 4, 0]})
    assert mnds.pick(F, weights=kind({"a": 3})) == 1
    assert mnds.pick(F, weights=kind({"b": 1})) == mnds.pick(F) == 2
    with pytest.raises(ValueError, match="weights names 'c', but F has no column so named"):
        mnds.pick(F, weights=kind({"c": 3}))


@pytest.mark.parametrize(
    ("F", "options", "message"),
    [
        ([], {}, "no rows"),
        ([[1]], {"violation": [1]}, "no row is both feasible and complete"),
        ([[nan]], {"nan_policy": "worst"}, "missing value"),
        ([[nan]], {}, "row 0, column 0"),
        ([[1, 2]], {"weights": [1, -1]}, "weights must be positive"),
        ([[1, 2]], {"weights": [1, 1, 1]}, "weights has 3 entries"),
    ],
)
def test_nothing_to_pick(F, options, message):
    with pytest.raises(ValueError, match=message):
        mnds.pick(F, **options)
