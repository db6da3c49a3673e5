"""Mating on arrays. The operators do the arithmetic, with the same arguments and the same draws.

Stock pymoo makes individuals after the crossover, and then reads and rewrites them for each step.
Here the offspring stay rows of a matrix, and those that are kept become individuals at the end.
"""

import math
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core import mating
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import NoDuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.repair import Repair
from pymoo.core.selection import Selection
from pymoo.core.variable import get
from pymoo.operators.selection.rnd import RandomSelection
from pymoo.operators.selection.tournament import TournamentSelection

from mnds.integrations._guard import steps
from mnds.integrations.pymoo._duplicates import Duplicates
from mnds.integrations.pymoo._populations import are_plain, new_population
from mnds.integrations.pymoo._stock import is_customised
from mnds.integrations.pymoo._tournaments import Standings, is_ours


def _is_usual(operator: Any, base: Any) -> bool:
    """Whether it differs from its base class only in its arithmetic, `_do`. It may be a user's."""
    kind = type(operator)
    if not isinstance(operator, base) or is_customised(operator):
        return False
    if kind.do is not base.do or kind.__call__ is not base.__call__:
        return False
    return operator.repair is None or _is_usual(operator.repair, Repair)


def _cast(X: NDArray[Any], operator: Any) -> NDArray[Any]:
    return X if operator.vtype is None else X.astype(operator.vtype)


def _repaired(X: NDArray[Any], repair: Any, problem: Any, **context: Any) -> NDArray[Any]:
    """Return the repair's result, as it would be read back from individuals."""
    result = repair._do(problem, _cast(np.array(X, order="C"), repair), **context)
    if type(result) is np.ndarray and result.shape == X.shape:
        return result
    return np.asarray(Population.empty(len(X)).set("X", result).get("X"))


def _finished(X: NDArray[Any], operator: Any, problem: Any) -> NDArray[Any]:
    """Return an operator's result in its type of variable, and after its own repair."""
    X = _cast(X, operator)
    if operator.repair is None:
        return X
    return _repaired(X, operator.repair, problem)


class Mating(mating.Mating):
    @steps.MATING.guards
    def do(self, problem: Any, pop: Any, n_offsprings: int, *args: Any, **kwargs: Any) -> Any:
        is_plain_call = not args and kwargs.keys() == {"algorithm", "random_state"}
        X = None
        if is_plain_call and kwargs["random_state"] is not None and self._has_usual_parts():
            X = _variables_of(pop)
        if X is None or X.shape[1] != problem.n_var:
            return super().do(problem, pop, n_offsprings, *args, **kwargs)

        standings = None  # reading the whole population once pays if much of it will compete
        if is_ours(self.selection) and 4 * n_offsprings >= len(pop):
            standings = Standings(pop.tolist())
        rounds: list[NDArray[Any]] = []
        wanted = n_offsprings
        while wanted > 0 and len(rounds) < max(self.n_max_iterations, 1):
            children = self._children(problem, pop, X, wanted, standings, kwargs)
            if type(self.eliminate_duplicates) is Duplicates:
                children = self.eliminate_duplicates.new_rows(children, X, *rounds)
            rounds.append(children[:wanted])
            wanted -= len(rounds[-1])
        return new_population([row.copy() for children in rounds for row in children])

    def _has_usual_parts(self) -> bool:
        duplicates = self.eliminate_duplicates
        if type(duplicates) is Duplicates:
            can_eliminate = duplicates.compares_variables() and steps.DUPLICATES.holds()
        else:
            can_eliminate = type(duplicates) is NoDuplicateElimination
        return (
            can_eliminate
            and not is_customised(duplicates)
            and _is_usual(self.selection, Selection)
            and _is_usual(self.crossover, Crossover)
            and _is_usual(self.mutation, Mutation)
            and _is_usual(self.repair, Repair)
            and type(self.selection) in (TournamentSelection, RandomSelection)
            and self.selection.vtype is None
            and self.selection.repair is None
            and self.crossover.n_parents == self.crossover.n_offsprings
        )

    def _children(
        self,
        problem: Any,
        pop: Any,
        X: NDArray[Any],
        wanted: int,
        standings: Standings | None,
        context: dict[str, Any],
    ) -> NDArray[Any]:
        """Return the variables of at least that many children, some of which may be duplicates."""
        parents = self.crossover.n_parents
        matings = math.ceil(wanted / parents)
        options = context if standings is None else {**context, "standings": standings}
        chosen = self.selection(problem, pop, matings, n_parents=parents, to_pop=False, **options)
        children = self._crossed(problem, np.swapaxes(X[chosen], 0, 1), context)
        children = self._mutated(problem, children, context)
        children = _repaired(children, self.repair, problem, **context)
        return _finished(children, self.repair, problem)

    def _crossed(self, problem: Any, parents: NDArray[Any], context: dict[str, Any]) -> Any:
        """`parents` has shape (parents, matings, variables). Those not crossed are copied."""
        crossover = self.crossover
        parents = _cast(parents, crossover)
        matings = parents.shape[1]
        is_crossed = context["random_state"].random(matings) < get(crossover.prob, size=matings)
        crossed = crossover._do(problem, parents, **context) if is_crossed.any() else parents
        if crossed.shape != parents.shape:  # pymoo asserts this, and the same handlers should serve
            raise AssertionError(
                f"{type(crossover).__name__}._do returned shape {crossed.shape}; "
                f"return (offspring, matings, variables), which is {parents.shape}"
            )
        children = np.array(parents, order="C")
        children[:, is_crossed] = crossed[:, is_crossed]
        return _finished(children.reshape(-1, parents.shape[2]), crossover, problem)

    def _mutated(self, problem: Any, X: NDArray[Any], context: dict[str, Any]) -> Any:
        mutation = self.mutation
        mutants = mutation._do(problem, X.copy(), **context)
        is_mutated = context["random_state"].random(len(X)) <= get(mutation.prob, size=len(X))
        if is_mutated.all():
            X = np.asarray(mutants[is_mutated])
        elif is_mutated.any():
            X = np.where(is_mutated[:, None], _cast(mutants, mutation), _cast(X, mutation))
        return _finished(X, mutation, problem)


def _variables_of(pop: Any) -> NDArray[Any] | None:
    """Return the variables as a matrix, or None unless all are vectors of one numeric type."""
    members = pop.tolist() if isinstance(pop, Population) else []
    if not are_plain(members):
        return None
    rows = [individual._X for individual in members]
    if set(map(type, rows)) != {np.ndarray}:
        return None
    forms = list(map(attrgetter("dtype", "shape"), rows))
    if forms.count(forms[0]) < len(forms):
        return None
    X = np.array(rows)
    return X if X.ndim == 2 and X.dtype.kind in "biuf" else None
