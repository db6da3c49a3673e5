"""The benchmark's own problems, against pymoo's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from mnds.bench._workloads.problems import search_problem

NAMES_IN_PYMOO = {"disconnected": "dtlz7"}


@pytest.mark.parametrize(
    "name", ["dtlz1", "dtlz2", "dtlz3", "dtlz4", "dtlz5", "disconnected", "wfg4", "wfg9"]
)
@pytest.mark.parametrize("m", [3, 10])
def test_a_scalable_problem_is_the_papers(name, m):
    problems = pytest.importorskip("pymoo.problems")
    ours = search_problem(name, m)
    options = {"k": 2 * (m - 1)} if name.startswith("wfg") else {}
    name = NAMES_IN_PYMOO.get(name, name)
    theirs = problems.get_problem(name, n_var=ours.variables, n_obj=m, **options)
    X = np.random.default_rng(0).random((50, ours.variables))
    assert_allclose(ours.evaluate(X), theirs.evaluate(X * theirs.xu), rtol=1e-9, atol=1e-12)


def test_the_simulator_fails_now_and_then_in_one_objective():
    failing, plain = search_problem("failing", 5), search_problem("dtlz2", 5)
    X = np.random.default_rng(0).random((1000, plain.variables))
    rows, columns = np.nonzero(failing.evaluate(X) != plain.evaluate(X))
    assert 70 < len(rows) < 130
    assert not columns.any()


def test_the_centre_of_the_polygon_is_as_far_from_each_corner():
    polygon = search_problem("polygon", 7)
    assert_allclose(polygon.evaluate(np.full((1, polygon.variables), 0.5)) / polygon.reach, 0.5)
