"""Problems with constraints: those of Jain and Deb's second paper on NSGA-III (2014), and more."""

from importlib import import_module

import numpy as np

from mnds._types import Floats
from mnds.bench._workloads.problems import SearchProblem, search_problem

#: The least and the greatest value of each objective on the front of the car's side impact.
_CAR_BEST = np.array([23.5, 3.58, 10.6])
_CAR_WORST = np.array([42.8, 4.0, 12.53])
#: The same where the violation is a fourth objective, and the greatest violation on that front.
_LOOSE_CAR_BEST = np.array([15.5, 3.58, 10.6])
_LOOSE_CAR_WORST = np.array([42.8, 4.43, 13.1])
_LOOSE_CAR_VIOLATION = 1.0
#: The greatest value on the fronts of Ma and Wang's problems (2019), which have 2 objectives.
_MW_WORST = {"mw1": 1, "mw3": 1, "mw5": 1, "mw11": 2.1}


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


def _from_pymoo(name: str, best: Floats | float, worst: Floats | float) -> SearchProblem:
    """`best` and `worst` are the ends of its front."""
    problem = import_module("pymoo.problems").get_problem(name)

    def values(X: Floats, key: str) -> Floats:
        inside = np.minimum(X, 1 - 1e-12)  # on its upper bound, MW11 rounds to NaN
        in_bounds = problem.xl + inside * (problem.xu - problem.xl)
        return np.asarray(problem.evaluate(in_bounds, return_values_of=[key]))

    return SearchProblem(
        lambda X: values(X, "F") - best, problem.n_var, worst - best, lambda X: values(X, "G")
    )


def _car_with_four_objectives() -> SearchProblem:
    """Return the side impact with its total violation as the fourth objective."""
    car = _from_pymoo("carside", _LOOSE_CAR_BEST, _LOOSE_CAR_WORST)

    def evaluate(X: Floats) -> Floats:
        assert car.constraints is not None
        violation = np.maximum(car.constraints(X), 0).sum(axis=1)
        return np.column_stack([car.evaluate(X), violation])

    return SearchProblem(evaluate, car.variables, np.append(car.reach, _LOOSE_CAR_VIOLATION))


def any_problem(name: str, objectives: int) -> SearchProblem:
    """Return one of these, or one that has no constraints."""
    if name == "car" and objectives == 4:
        return _car_with_four_objectives()
    if name == "car":
        return _from_pymoo("carside", _CAR_BEST, _CAR_WORST)
    if name in _MW_WORST:
        return _from_pymoo(name, 0, _MW_WORST[name])
    makers = {"c2dtlz2": _in_patches, "c3dtlz4": _pushed_out}
    return makers[name](objectives) if name in makers else search_problem(name, objectives)
