"""Evaluation, without asking each individual for each value."""

from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core import evaluator
from pymoo.core.population import Population

from mnds.integrations._guard import steps
from mnds.integrations.pymoo._populations import are_plain

#: Where an individual keeps what a problem returns.
_ATTRIBUTES = {"F": "_F", "G": "_G", "H": "_H"}
_EVALUATED = attrgetter("evaluated")


class Evaluator(evaluator.Evaluator):
    @steps.EVALUATION.guards
    def eval(self, problem: Any, pop: Any, *args: Any, **kwargs: Any) -> Any:
        """Offspring have had nothing evaluated, so pymoo need not look for what to skip."""
        is_usual = not args and kwargs.keys() <= {"algorithm"} and isinstance(pop, Population)
        if is_usual and self.evaluate_values_of and not any(map(_EVALUATED, pop.tolist())):
            kwargs["skip_already_evaluated"] = False
        return super().eval(problem, pop, *args, **kwargs)

    @steps.EVALUATION.guards
    def _eval(self, problem: Any, pop: Any, evaluate_values_of: Any, **kwargs: Any) -> None:
        members = pop.tolist()
        if not are_plain(members):
            super()._eval(problem, pop, evaluate_values_of, **kwargs)
            return
        X = np.array([individual._X for individual in members])
        results = problem.evaluate(
            X, return_values_of=evaluate_values_of, return_as_dictionary=True, **kwargs
        )
        for key, values in results.items():
            is_matrix = type(values) is np.ndarray and values.ndim == 2
            if key in _ATTRIBUTES and is_matrix and len(values) == len(members):
                attribute = _ATTRIBUTES[key]
                for individual, row in zip(members, _own_rows(values), strict=True):
                    setattr(individual, attribute, row)
            elif values is not None:
                pop.set(key, values)
        for individual in members:
            individual.evaluated.update(results)


def _own_rows(matrix: NDArray[Any]) -> list[NDArray[Any]]:
    """Return copies of its rows. Empty ones, as of absent constraints, have nothing to share."""
    if not matrix.shape[1]:
        return [matrix[0].copy()] * len(matrix)
    return list(map(np.ndarray.copy, matrix))
