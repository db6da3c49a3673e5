"""pymoo's default termination, which reads the best individuals in every generation."""

from typing import Any

import numpy as np
from pymoo.termination import default, ftol, robust, xtol
from pymoo.util.normalization import normalize

from mnds.integrations._guard import steps
from mnds.integrations.pymoo._populations import are_plain, feasibility_of
from mnds.integrations.pymoo._stock import is_stock


class DesignSpaceTermination(xtol.DesignSpaceTermination):
    @steps.TERMINATION.guards
    def _data(self, algorithm: Any) -> Any:
        members = algorithm.opt.tolist()
        if not are_plain(members):
            return super()._data(algorithm)
        X = np.array([individual._X for individual in members])
        problem = algorithm.problem
        if X.dtype == object or not problem.has_bounds():
            return X
        return normalize(X, xl=problem.xl, xu=problem.xu)


class MultiObjectiveSpaceTermination(ftol.MultiObjectiveSpaceTermination):
    @steps.TERMINATION.guards
    def _data(self, algorithm: Any) -> Any:
        members = algorithm.opt.tolist()
        feasibility = feasibility_of(members)
        if feasibility is None or not feasibility.is_feasible.any():
            return super()._data(algorithm)
        F = np.array([individual._F for individual in members])
        if self.only_feas:
            F = F[feasibility.is_feasible]
        return {"ideal": F.min(axis=0), "nadir": F.max(axis=0), "F": F, "feas": True}


_SUBCLASSES = {
    xtol.DesignSpaceTermination: DesignSpaceTermination,
    ftol.MultiObjectiveSpaceTermination: MultiObjectiveSpaceTermination,
}


def swap_criteria(termination: Any) -> None:
    """Give our subclasses to the stock criteria within a termination, in place."""
    if not is_stock(termination):
        return
    if isinstance(termination, default.DefaultTermination):
        for criterion in termination.criteria:
            swap_criteria(criterion)
    elif isinstance(termination, robust.RobustTermination):
        swap_criteria(termination.termination)
    elif type(termination) in _SUBCLASSES and steps.TERMINATION.holds():
        termination.__class__ = _SUBCLASSES[type(termination)]
