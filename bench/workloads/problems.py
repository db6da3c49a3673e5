"""Problems on which the quality of a search is judged. Every variable is from 0 to 1."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from mnds._extras import needing
from mnds._types import Floats, Mask

_KNAPSACK_ITEMS = 100
_TREE_NODES = 63  # a full binary tree
_DTLZ7_REACH = 0.86  # in each objective but the last
_FAILURE = 1e6
_FAILING_SHARE = 0.1


class SearchProblem(NamedTuple):
    evaluate: Callable[[Floats], Floats]
    variables: int
    #: Divided by this, the objectives of the front are within 0 and 1. A search never sees it.
    reach: Floats | float = 1
    #: From rows of variables to a column for each constraint, which is broken above 0.
    constraints: Callable[[Floats], Floats] | None = None


@cache
def _in_pymoo(name: str, variables: int, objectives: int) -> Any:
    with needing("bench"):
        from pymoo.problems import get_problem
        from pymoo.problems.many.dtlz import InvertedDTLZ1

    if name == "inverted":
        return InvertedDTLZ1(n_var=variables, n_obj=objectives)
    positions = {"k": max(4, 2 * (objectives - 1))} if name.startswith("wfg") else {}
    return get_problem(name, n_var=variables, n_obj=objectives, **positions)


def of_pymoo(name: str, X: Floats, objectives: int, key: str = "F") -> Floats:
    """Return the objectives of one of pymoo's scalable problems, or with "G" its constraints."""
    problem = _in_pymoo(name, X.shape[1], objectives)
    return np.asarray(problem.evaluate(X * problem.xu, return_values_of=[key]))


def sphere(X: Floats) -> Floats:
    """Return DTLZ2 with three objectives."""
    return of_pymoo("dtlz2", X, 3)


def stepped(X: Floats) -> Floats:
    """Return the sphere with its variables and objectives rounded, so that ties abound."""
    return np.asarray(np.round(sphere(np.round(X * 10) / 10) * 20) / 20)


def broken_bounds(X: Floats) -> Floats:
    """Return a count, so that violations tie."""
    return np.asarray((np.abs(X[:, 2:] - 0.5) > 0.15).sum(axis=1), float)


def _zdt(power: float, X: Floats) -> Floats:
    """Return ZDT1, with a power of 0.5, or ZDT2, with 2 (Zitzler, Deb and Thiele 2000)."""
    distance = 1 + 9 * X[:, 1:].mean(axis=1)
    return np.column_stack([X[:, 0], distance * (1 - (X[:, 0] / distance) ** power)])


def _convex(X: Floats, objectives: int) -> Floats:
    """Return DTLZ2 to the sixth power: with two objectives, the front is (t**3, (1 - t)**3)."""
    return of_pymoo("dtlz2", X, objectives) ** 6


def _polygon(X: Floats, objectives: int) -> Floats:
    """Return the distances to the corners of a regular polygon (Köppen and Yoshida 2007).

    It lies in the plane of the first two variables, so the front has two dimensions.
    """
    angles = 2 * np.pi * np.arange(objectives) / objectives
    corners = np.full((objectives, X.shape[1]), 0.5)
    corners[:, :2] += 0.25 * np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(np.linalg.norm(X[:, None] - corners, axis=2))


def _fails(X: Floats) -> Mask:
    """Return which designs a simulator fails on. They are scattered."""
    return np.asarray((1000 * X.sum(axis=1)) % 1 < _FAILING_SHARE)


def _failing(X: Floats, objectives: int) -> Floats:
    """Return DTLZ2 from a simulator whose first objective fails."""
    F = of_pymoo("dtlz2", X, objectives)
    F[_fails(X), 0] = _FAILURE
    return F


def with_crashes(problem: SearchProblem, penalty: float) -> SearchProblem:
    """Return the problem with runs that crash: quickly, and with a penalty in the other objectives.

    The first objective, as if it were the time, is then better than that of any good run.
    """

    def evaluate(X: Floats) -> Floats:
        F, crashed = problem.evaluate(X), _fails(X)
        F[crashed, 0] = (F[crashed, 0] - 10 * np.ravel(problem.reach)[0]) / 100
        F[crashed, 1:] += penalty
        return F

    return problem._replace(evaluate=evaluate)


def _steep(X: Floats, objectives: int) -> Floats:
    """Return a model's size, over three decades, and its error. The other objectives are flat."""
    size = 1000 ** X[:, 0]
    distance = 1 + ((X[:, 1:] - 0.5) ** 2).sum(axis=1)
    F = np.zeros((len(X), objectives))
    F[:, 0], F[:, 1] = size / 1000, distance / size
    return F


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


def search_problem(name: str, objectives: int) -> SearchProblem:
    def scalable(
        function: Callable[..., Floats], variables: int, reach: Floats | float = 1
    ) -> SearchProblem:
        return SearchProblem(partial(function, objectives=objectives), variables, reach)

    def standard(name: str, variables: int, reach: Floats | float = 1) -> SearchProblem:
        return scalable(partial(of_pymoo, name), variables, reach)

    stretched = np.arange(2, 2 * objectives + 1, 2, dtype=np.float64)
    pieces = np.array([_DTLZ7_REACH] * (objectives - 1) + [2 * objectives])
    problems = {
        "zdt1": SearchProblem(partial(_zdt, 0.5), 30),
        "zdt2": SearchProblem(partial(_zdt, 2), 30),
        "dtlz1": standard("dtlz1", objectives + 4, 0.5),
        "dtlz2": standard("dtlz2", objectives + 9),
        "dtlz3": standard("dtlz3", objectives + 4),
        "dtlz4": standard("dtlz4", objectives + 9),
        "dtlz5": standard("dtlz5", objectives + 9),
        "disconnected": standard("dtlz7", objectives + 19, pieces),
        "inverted": standard("inverted", objectives + 4, 0.5),
        "wfg4": standard("wfg4", 2 * objectives + 18, stretched),
        "wfg9": standard("wfg9", 2 * objectives + 18, stretched),
        "convex": scalable(_convex, objectives + 9),
        "polygon": scalable(_polygon, 10, 0.5),
        "failing": scalable(_failing, objectives + 9),
        "steep": scalable(_steep, 10),
        "knapsack": _knapsack(objectives),
        "discrete": SearchProblem(stepped, 12),
        "regression": SearchProblem(_regression, _TREE_NODES),
    }
    return problems[name]
