"""The benchmark's own problems."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from bench.workloads.problems import search_problem

pytest.importorskip("pymoo")


def test_the_simulator_fails_now_and_then_in_one_objective():
    failing, plain = search_problem("failing", 5), search_problem("dtlz2", 5)
    X = np.random.default_rng(0).random((1000, plain.variables))
    rows, columns = np.nonzero(failing.evaluate(X) != plain.evaluate(X))
    assert 70 < len(rows) < 130
    assert not columns.any()


def test_the_centre_of_the_polygon_is_as_far_from_each_corner():
    polygon = search_problem("polygon", 7)
    assert_allclose(polygon.evaluate(np.full((1, polygon.variables), 0.5)) / polygon.reach, 0.5)
