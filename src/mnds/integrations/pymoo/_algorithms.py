"""Subclasses of pymoo's algorithms, for the steps that belong to no operator.

They find each generation's best individuals, which is a fifth of an otherwise accelerated run. They
also take quicker snapshots, and speed up the termination that they are given.
"""

from typing import Any

import numpy as np
from pymoo.algorithms.moo import nsga2, nsga3, spea2

from mnds.integrations._guard import steps
from mnds.integrations.pymoo._snapshots import QuickSnapshots
from mnds.integrations.pymoo._termination import swap_criteria


def _has_feasible(pop: Any) -> bool:
    """It stops at the first feasible individual, where pymoo asks each of them."""
    return any(individual.FEAS.any() for individual in pop.tolist())


class _Accelerated(QuickSnapshots):
    termination: Any

    def setup(self, *args: Any, **kwargs: Any) -> Any:
        """The termination arrives here, after `accelerate` has returned."""
        result = super().setup(*args, **kwargs)  # type: ignore[misc]
        swap_criteria(self.termination)
        return result


class NSGA2(_Accelerated, nsga2.NSGA2):
    @steps.NSGA2_OPTIMUM.guards
    def _set_optimum(self, **kwargs: Any) -> None:
        if _has_feasible(self.pop):
            is_best = [individual.data.get("rank") == 0 for individual in self.pop.tolist()]
            self.opt = self.pop[np.array(is_best)]
        else:
            super()._set_optimum(**kwargs)


class NSGA3(_Accelerated, nsga3.NSGA3):
    @steps.NSGA3_OPTIMUM.guards
    def _set_optimum(self, **kwargs: Any) -> None:
        if _has_feasible(self.pop) and len(self.survival.opt):
            self.opt = self.survival.opt
        else:
            super()._set_optimum(**kwargs)


class SPEA2(_Accelerated, spea2.SPEA2):
    pass
