"""The part of every survival that sets infeasible individuals aside."""

from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.survival import Survival

from mnds.integrations._guard import steps
from mnds.integrations.pymoo._populations import feasibility_of


class FeasibleFirst(Survival):
    """Feasible individuals compete. The others fill any places left, least violation first."""

    @steps.FEASIBILITY.guards
    def do(self, problem: Any, pop: Any, *args: Any, **kwargs: Any) -> Any:
        is_usual = (
            self.filter_infeasible
            and problem.has_constraints()
            and kwargs.get("n_survive") is not None
            and kwargs.get("random_state") is not None
            and "return_indices" not in kwargs
            and isinstance(pop, Population)
        )
        feasibility = feasibility_of(pop.tolist()) if is_usual else None
        if feasibility is None:
            return super().do(problem, pop, *args, **kwargs)

        violations, is_feasible = feasibility
        feasible = np.flatnonzero(is_feasible)
        infeasible = np.flatnonzero(~is_feasible)
        places = min(kwargs.pop("n_survive"), len(pop))
        survivors = Population()
        if len(feasible):
            wanted = min(len(feasible), places)
            survivors = self._do(problem, pop[feasible], *args, n_survive=wanted, **kwargs)
        if len(survivors) >= places:
            return survivors
        fillers = infeasible[violations[infeasible].argsort()][: places - len(survivors)]
        return Population.merge(survivors, pop[fillers])
