"""The best individuals of each generation, which take a fifth of an otherwise accelerated run."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo import nsga2, nsga3

from mnds.integrations._guard import steps


def _has_feasible(pop: Any) -> bool:
    """It stops at the first feasible individual, where pymoo asks each of them."""
    return any(individual.FEAS.any() for individual in pop.tolist())


class NSGA2(nsga2.NSGA2):
    @steps.NSGA2_OPTIMUM.guards
    def _set_optimum(self, **kwargs: Any) -> None:
        if _has_feasible(self.pop):
            is_best = [individual.data.get("rank") == 0 for individual in self.pop.tolist()]
            self.opt = self.pop[np.array(is_best)]
        else:
            super()._set_optimum(**kwargs)


class NSGA3(nsga3.NSGA3):
    @steps.NSGA3_OPTIMUM.guards
    def _set_optimum(self, **kwargs: Any) -> None:
        if _has_feasible(self.pop) and len(self.survival.opt):
            self.opt = self.survival.opt
        else:
            super()._set_optimum(**kwargs)
