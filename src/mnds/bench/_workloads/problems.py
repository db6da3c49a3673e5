"""Problems on which the quality of a search is judged. Every variable is from 0 to 1."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

import numpy as np

from mnds._types import Floats
from mnds.bench._workloads.populations import pymoo_problem

_KNAPSACK_ITEMS = 100
_TREE_NODES = 63  # a full binary tree
_DTLZ1_REACH = 0.5
_DTLZ7_REACH = 0.86  # in each objective but the last


class SearchProblem(NamedTuple):
    evaluate: Callable[[Floats], Floats]
    variables: int


def sphere(X: Floats) -> Floats:
    """Return DTLZ2 with three objectives."""
    angles = X.T[:2] * np.pi / 2
    cos_a, cos_b = np.cos(angles)
    sin_a, sin_b = np.sin(angles)
    radius = 1 + ((X[:, 2:] - 0.5) ** 2).sum(axis=1, keepdims=True)
    return np.asarray(radius * np.column_stack([cos_a * cos_b, cos_a * sin_b, sin_a]))


def stepped(X: Floats) -> Floats:
    """Return the sphere with its variables and objectives rounded, so that ties abound."""
    return np.asarray(np.round(sphere(np.round(X * 10) / 10) * 20) / 20)


def broken_bounds(X: Floats) -> Floats:
    """Return a count, so that violations tie."""
    return np.asarray((np.abs(X[:, 2:] - 0.5) > 0.15).sum(axis=1), float)


def _inverted(objectives: int) -> SearchProblem:
    """Return DTLZ1 with its triangle turned over (Jain and Deb 2014)."""
    upright = pymoo_problem("dtlz1", objectives)

    def evaluate(X: Floats) -> Floats:
        F = upright.evaluate(X) / _DTLZ1_REACH
        return np.asarray(F.sum(axis=1, keepdims=True) - F)

    return SearchProblem(evaluate, upright.n_var)


def _disconnected(objectives: int) -> SearchProblem:
    """Return DTLZ7, whose front is in 2 ** (objectives - 1) pieces."""
    problem = pymoo_problem("dtlz7", objectives)
    reach = [_DTLZ7_REACH] * (objectives - 1) + [2 * objectives]
    return SearchProblem(lambda X: problem.evaluate(X) / reach, problem.n_var)


def _convex(objectives: int) -> SearchProblem:
    """Return DTLZ2 to the sixth power: with two objectives, the front is (t**3, (1 - t)**3)."""
    problem = pymoo_problem("dtlz2", objectives)
    return SearchProblem(lambda X: problem.evaluate(X) ** 6, problem.n_var)


def _knapsack(objectives: int) -> SearchProblem:
    """Return the profits forgone by packing items, highest variable first, to half their weight."""
    rng = np.random.default_rng(0)
    weights = rng.integers(10, 101, _KNAPSACK_ITEMS)
    profits = rng.integers(10, 101, (_KNAPSACK_ITEMS, objectives))
    shares = profits / profits.sum(axis=0)

    def evaluate(X: Floats) -> Floats:
        order = np.argsort(-X, axis=1, kind="stable")
        fits = weights[order].cumsum(axis=1) <= weights.sum() / 2
        packed = np.zeros(X.shape)
        np.put_along_axis(packed, order, fits, axis=1)
        return np.asarray((0.8 - packed @ shares) / 0.3)  # a front has 50 to 80% of each profit

    return SearchProblem(evaluate, _KNAPSACK_ITEMS)


def _regression(X: Floats) -> Floats:
    """Return the error and the size of a formula for x**4 + x**3 + x**2 + x: genetic programming.

    Variable i chooses node i of a binary tree: x, 1, or the sum, difference or product of nodes
    2i + 1 and 2i + 2. Most nodes are never reached, so most children copy a parent's objectives.
    """
    x = np.linspace(-1, 1, 21)
    target = x**4 + x**3 + x**2 + x

    def formula(node: int) -> tuple[Floats, Floats]:
        """Return, for each row of X, the values and the size of the formula under that node."""
        if 2 * node + 1 >= _TREE_NODES:
            return np.where(X[:, [node]] < 0.5, x, 1.0), np.ones(len(X))
        left, left_size = formula(2 * node + 1)
        right, right_size = formula(2 * node + 2)
        kind = np.minimum(5 * X[:, node], 4).astype(int)
        values = np.choose(kind[:, None], [left + right, x, left * right, 1.0, left - right])
        return values, np.where(kind % 2, 1, 1 + left_size + right_size)

    values, sizes = formula(0)
    errors = np.linalg.norm(values - target, axis=1) / np.linalg.norm(x - target)
    return np.column_stack([errors, sizes / _TREE_NODES])


def scaled_problem(name: str, objectives: int) -> SearchProblem:
    """Return the problem, with objectives that are within 0 and 1 on its front."""
    makers = {
        "convex": _convex,
        "inverted": _inverted,
        "disconnected": _disconnected,
        "knapsack": _knapsack,
    }
    if name in makers:
        return makers[name](objectives)
    if name == "discrete":
        return SearchProblem(stepped, 12)
    if name == "regression":
        return SearchProblem(_regression, _TREE_NODES)
    if name.startswith("zdt"):
        problem = import_module("pymoo.problems").get_problem(name)
    else:
        problem = pymoo_problem(name, objectives)
    reach = _DTLZ1_REACH if name == "dtlz1" else 1
    return SearchProblem(lambda X: problem.evaluate(X) / reach, problem.n_var)
