"""Evaluation, without asking each individual for each value."""

from typing import Any

import numpy as np
from pymoo.core import evaluator

from mnds.integrations.pymoo._populations import are_plain

#: Where an individual keeps what a problem returns.
_ATTRIBUTES = {"F": "_F", "G": "_G", "H": "_H"}


class Evaluator(evaluator.Evaluator):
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
                for individual, row in zip(members, values, strict=True):
                    setattr(individual, attribute, row.copy())
            elif values is not None:
                pop.set(key, values)
        for individual in members:
            individual.evaluated.update(results)
