"""The best individuals of each generation, which take a fifth of an otherwise accelerated run."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo import nsga2


class NSGA2(nsga2.NSGA2):
    """It stops at the first feasible individual, where pymoo's asks each of them twice."""

    def _set_optimum(self, **kwargs: Any) -> None:
        members = self.pop.tolist()
        if any(individual.FEAS.any() for individual in members):
            self.opt = self.pop[np.array([each.data.get("rank") == 0 for each in members])]
        else:
            super()._set_optimum(**kwargs)
