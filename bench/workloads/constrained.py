"""Problems with constraints: those of Jain and Deb's second paper on NSGA-III (2014)."""

from functools import partial
from importlib import import_module

import numpy as np

from bench.workloads.problems import SearchProblem, of_pymoo, search_problem
from mnds._types import Floats

#: The least and the greatest value of each objective on the front of the car's side impact.
_CAR_BEST = np.array([23.5, 3.58, 10.6])
_CAR_WORST = np.array([42.8, 4.0, 12.53])
#: The same where the violation is a fourth objective, and the greatest violation on that front.
_LOOSE_CAR_BEST = np.array([15.5, 3.58, 10.6])
_LOOSE_CAR_WORST = np.array([42.8, 4.43, 13.1])
_LOOSE_CAR_VIOLATION = 1.0


def _constrained_dtlz(name: str, objectives: int) -> SearchProblem:
    """Return C2-DTLZ2, which is feasible in patches, or C3-DTLZ4, whose sphere is infeasible."""
    plain = search_problem(name[2:], objectives)
    constraints = partial(of_pymoo, name, objectives=objectives, key="G")
    return plain._replace(reach=2 if name == "c3dtlz4" else 1, constraints=constraints)


def _from_pymoo(name: str, best: Floats | float, worst: Floats | float) -> SearchProblem:
    """`best` and `worst` are the ends of its front."""
    problem = import_module("pymoo.problems").get_problem(name)

    def values(X: Floats, key: str) -> Floats:
        in_bounds = problem.xl + X * (problem.xu - problem.xl)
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
    if name in ("c2dtlz2", "c3dtlz4"):
        return _constrained_dtlz(name, objectives)
    return search_problem(name, objectives)
