"""The part of every survival that sets infeasible individuals aside."""

from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.survival import Survival

from mnds.integrations._guard import steps
from mnds.integrations.pymoo._populations import are_plain, violations_of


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
        members = pop.tolist() if is_usual else []
        if not are_plain(members):
            return super().do(problem, pop, *args, **kwargs)
        violations = np.array(violations_of(members))
        if violations.shape != (len(members), 1):
            return super().do(problem, pop, *args, **kwargs)

        violations = violations[:, 0]
        is_feasible = violations <= [each.config.get("cv_eps", 0.0) for each in members]
        feasible = np.flatnonzero(is_feasible)
        infeasible = np.flatnonzero(~is_feasible)
        places = min(kwargs.pop("n_survive"), len(members))
        survivors = Population()
        if len(feasible):
            wanted = min(len(feasible), places)
            survivors = self._do(problem, pop[feasible], *args, n_survive=wanted, **kwargs)
        if len(survivors) >= places:
            return survivors
        fillers = infeasible[violations[infeasible].argsort()][: places - len(survivors)]
        return Population.merge(survivors, pop[fillers])
