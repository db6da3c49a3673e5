"""The default rule, beside a penalty, a stray row or an infinity."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy import inf
from populations import sphere

import mnds

FAR = [1e3, 1e16, np.finfo(float).max, inf]


def kept(F, k):
    return sorted(mnds.select(F, k).indices.tolist())


def widest_hole(F, rows):
    """Return how far the row that is furthest from these is from them."""
    return np.linalg.norm(F[:, None] - F[rows], axis=2).min(axis=1).max()


@pytest.mark.parametrize("m", [2, 3, 5, 12])
def test_the_size_of_a_penalty_changes_nothing(kernel, m):
    F = sphere(np.random.default_rng(m), 400, m)
    survivors = []
    for penalty in FAR:
        F[0, 0], F[0, 1:] = -0.01, penalty
        survivors.append(kept(F, 40))
    assert survivors == [survivors[0]] * len(FAR)


@pytest.mark.parametrize("m", [2, 3, 5])
@pytest.mark.parametrize("strays", [[1e16], [-1e16], [-inf, 1e6, inf], [1e6, 2e6]])
def test_stray_rows_leave_the_others_spread_in_any_order(m, strays):
    good = sphere(np.random.default_rng(m), 400, m)
    good = good[good[:, 0].argsort()]
    far = np.full((len(strays), m), 2.0)
    far[:, 0], far[:, 1] = strays, [2 if value < 0 else -0.01 for value in strays]
    far[:, 1] -= np.arange(len(strays)) / 100
    for F in (good, good[::-1]):
        rows = [row for row in kept(np.vstack([F, far]), 40) if row < 400]
        assert len(rows) >= 40 - len(strays)
        assert widest_hole(F, rows) < 1.5 * widest_hole(F, kept(F, 40))


def test_one_far_row_does_not_collapse_a_line():
    t = np.linspace(0, 1, 100)
    rows = kept(np.vstack([np.c_[t, 1 - t, t, t], [-0.01, 10, 0, 0]]), 8)
    assert np.diff([0, *rows, 100]).max() < 25


def test_a_penalty_leaves_an_objective_of_three_values_its_say():
    along = np.linspace(0, 1, 30)
    F = np.vstack([np.c_[along, 1 - along - level / 10, np.full(30, level)] for level in range(3)])
    with_penalty = np.vstack([F, [-0.01, 0, 1e6]])
    assert set(with_penalty[kept(with_penalty, 20), 2]) >= {0, 1, 2}


@pytest.mark.slow
def test_crashes_hardly_hurt_a_search():
    pytest.importorskip("moocore")
    pytest.importorskip("pymoo", minversion="0.6.2")
    from bench.workloads.indicators import hypervolume
    from bench.workloads.problems import search_problem, with_crashes

    nsga2 = runpy.run_path(str(Path(__file__).parents[2] / "examples/nsga2.py"))["nsga2"]
    plain = search_problem("dtlz2", 5)
    without, crashing = (
        hypervolume(nsga2(problem.evaluate, problem.variables, 100, 100, 0))
        for problem in (plain, with_crashes(plain, 1e6))
    )
    assert crashing > 0.97 * without
