"""Problems with constraints, from Jain and Deb's second paper on NSGA-III (2014)."""

from importlib import import_module

import numpy as np

from mnds._types import Floats
from mnds.bench._workloads.problems import SearchProblem, search_problem

#: The least and the greatest value of each objective on the front of the car's side impact.
_CAR_BEST = np.array([23.5, 3.58, 10.6])
_CAR_WORST = np.array([42.8, 4.0, 12.53])


def _in_patches(objectives: int) -> SearchProblem:
    """Return C2-DTLZ2: only patches around the sphere's corners and its centre are feasible."""
    sphere = search_problem("dtlz2", objectives)
    centres = np.vstack([np.eye(objectives), np.full(objectives, objectives**-0.5)])
    radius = 0.4 if objectives == 3 else 0.5

    def constraints(X: Floats) -> Floats:
        squares = ((sphere.evaluate(X)[:, None] - centres) ** 2).sum(axis=2)
        return np.asarray(squares.min(axis=1, keepdims=True) - radius**2)

    return sphere._replace(constraints=constraints)


def _pushed_out(objectives: int) -> SearchProblem:
    """Return C3-DTLZ4: the whole sphere is infeasible, and the front lies on the constraints."""
    biased = search_problem("dtlz4", objectives)

    def constraints(X: Floats) -> Floats:
        squares = biased.evaluate(X) ** 2
        return np.asarray(1 + 0.75 * squares - squares.sum(axis=1, keepdims=True))

    return biased._replace(reach=2, constraints=constraints)


def _car(objectives: int) -> SearchProblem:
    """Return pymoo's model of a car's side impact, which has 3 objectives and 10 constraints."""
    car = import_module("pymoo.problems").get_problem("carside")

    def values(X: Floats, key: str) -> Floats:
        return np.asarray(car.evaluate(car.xl + X * (car.xu - car.xl), return_values_of=[key]))

    return SearchProblem(
        lambda X: values(X, "F") - _CAR_BEST,
        car.n_var,
        _CAR_WORST - _CAR_BEST,
        lambda X: values(X, "G"),
    )


def any_problem(name: str, objectives: int) -> SearchProblem:
    """Return one of these, or one that has no constraints."""
    makers = {"c2dtlz2": _in_patches, "c3dtlz4": _pushed_out, "car": _car}
    return makers[name](objectives) if name in makers else search_problem(name, objectives)
