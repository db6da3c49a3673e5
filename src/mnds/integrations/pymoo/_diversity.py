"""A survival by any rule of `mnds.select`. It changes the search on purpose."""

from typing import Any

import numpy as np
from pymoo.core.survival import Survival

import mnds
from mnds._types import Diversity, Floats, TableLike
from mnds.integrations._checks import floats
from mnds.integrations._rules import checked_directions, tournament_scores
from mnds.integrations.pymoo._populations import feasibility_of, store


class RankAndDiversity(Survival):
    """A survival that keeps whole fronts while they fit, and thins the next by a rule of `select`.

    Pass it to an algorithm as `survival=`. As in pymoo's own survivals, infeasible individuals
    fill any places that are left, least violation first. Failed ones, with NaN, come last. Each
    survivor gets a `rank` and a `crowding`. Under "hypervolume" that is no distance, but a score
    that falls with its place.

    Parameters
    ----------
    diversity, directions, keep_duplicates
        As for `mnds.select`. Without `directions`, "reference" takes the algorithm's `ref_dirs`.

    See Also
    --------
    mnds.select : The same, for an array.
    accelerate : Which speeds up the rest of the run.
    """

    def __init__(
        self,
        diversity: Diversity = "hypervolume",
        directions: TableLike | None = None,
        keep_duplicates: bool | None = None,
    ) -> None:
        super().__init__(filter_infeasible=False)
        self.diversity = diversity
        self.directions = checked_directions(diversity, directions, keep_duplicates)
        self.keep_duplicates = keep_duplicates
        self.opt: Any = None  # the first front, which NSGA3 reads from its survival

    def adapt(self) -> None:
        """RVEA asks for this now and then. Every rule scales the objectives afresh anyway."""

    def _do(
        self, problem: Any, pop: Any, *archives: Any, n_survive: int | None = None, **kwargs: Any
    ) -> Any:
        if archives:
            raise TypeError(
                "RankAndDiversity keeps one population, but this algorithm passes it more, as "
                "CTAEA does; use NSGA2(survival=RankAndDiversity())"
            )
        directions = self.directions
        if directions is None and self.diversity == "reference":
            directions = getattr(kwargs.get("algorithm"), "ref_dirs", None)
        F = floats([individual.F for individual in pop.tolist()])
        best = mnds.select(
            F,
            len(pop) if n_survive is None else n_survive,
            violation=_violations(problem, pop, F),
            diversity=self.diversity,
            directions=directions,
            keep_duplicates=self.keep_duplicates,
            rng=_generator(kwargs.get("random_state")),
        )
        survivors = pop[best.indices]
        store(survivors, rank=best.rank.tolist(), crowding=tournament_scores(best, self.diversity))
        # The tournaments of SPEA2 and U-NSGA-III read these instead. The lower one wins.
        places = range(len(survivors))
        store(survivors, SPEA_F=places, dist_to_niche=places)
        self.opt = survivors[best.rank == 0]
        return survivors


def _violations(problem: Any, pop: Any, F: Floats) -> Floats | None:
    """Return each individual's violation, which is infinite if it failed, or None if all are 0.

    One that is infeasible goes by its violation, whether or not its objectives were evaluated.
    """
    violations = np.zeros(len(pop))
    if problem is not None and problem.has_constraints():
        members = pop.tolist()
        amounts, is_feasible = feasibility_of(members) or pop.get("cv", "feas")
        violations = np.where(is_feasible, 0, amounts)
    has_failed = np.isnan(violations) | (np.isnan(F).any(axis=1) & (violations == 0))
    violations[has_failed] = np.inf
    return violations if violations.any() else None


def _generator(random_state: Any) -> Any:
    """Return the run's generator, or a seed from NumPy's global one, which older pymoo seeds."""
    if random_state is None:
        return np.random.randint(2**31 - 1)  # noqa: NPY002
    return random_state
