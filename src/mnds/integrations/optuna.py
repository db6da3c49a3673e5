"""mnds for Optuna's `NSGAIISampler`, and for the best trials of a study."""

import copy
import math
import pickle
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

import mnds
from mnds._extras import needing
from mnds._types import Diversity, TableLike
from mnds.integrations._checks import objectives
from mnds.integrations._rules import checked_directions

with needing("optuna"):
    from optuna.study import Study, StudyDirection
    from optuna.trial import FrozenTrial, TrialState

__all__ = ["ElitePopulationSelectionStrategy", "best_trials"]


def _constraints(trial: Any) -> Collection[float] | None:
    """Return them. Optuna 5 keeps them on the trial; Optuna 4 in a system attribute, if at all."""
    if hasattr(type(trial), "constraints"):
        return list(trial.constraints.values())
    return trial.system_attrs.get("constraints")  # type: ignore[no-any-return]


def _violation(trial: FrozenTrial) -> float | None:
    constraints = _constraints(trial)
    if constraints is None:
        return None
    if any(map(math.isnan, constraints)):
        return math.nan
    return float(sum(value for value in constraints if value > 0))


def _violations(trials: list[FrozenTrial]) -> list[float] | None:
    """Return each trial's violation, or None if none has constraints."""
    violations = list(map(_violation, trials))
    if all(violation is None for violation in violations):
        return None
    return [math.inf if violation is None else violation for violation in violations]


def _maximized(study: Study) -> list[bool]:
    return [direction == StudyDirection.MAXIMIZE for direction in study.directions]


@dataclass(frozen=True)
class ElitePopulationSelectionStrategy:
    """An `elite_population_selection_strategy`; give it the sampler's population size.

    It follows the study's directions, and the constraints that the sampler stores on trials.
    A trial with a NaN ranks last.

    Parameters
    ----------
    population_size : int
    diversity, directions, keep_duplicates
        As for `mnds.select`.
    """

    population_size: int
    diversity: Diversity = "hypervolume"
    directions: TableLike | None = None
    keep_duplicates: bool | None = None

    def __post_init__(self) -> None:
        if self.population_size < 2:
            raise ValueError(f"population_size must be at least 2, not {self.population_size}")
        directions = checked_directions(self.diversity, self.directions, self.keep_duplicates)
        object.__setattr__(self, "directions", directions)  # since the class is frozen

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Open a pickle. One that has no rule was stored by 0.1, and went by crowding."""
        vars(self).update(state, diversity=state.get("diversity") or "crowding")

    def __call__(self, study: Study, population: list[FrozenTrial]) -> list[FrozenTrial]:
        self._check_size(study.sampler)
        if not population:
            return []
        best = mnds.select(
            [trial.values for trial in population],
            min(self.population_size, len(population)),
            maximize=_maximized(study),
            violation=_violations(population),
            diversity=self.diversity,
            directions=self.directions,
            keep_duplicates=self.keep_duplicates,
            nan_policy="worst",
        )
        return [population[row] for row in best.indices.tolist()]

    def _check_size(self, sampler: Any) -> None:
        """Raise if this is the sampler's strategy, and their sizes differ."""
        if getattr(sampler, "_elite_population_selection_strategy", None) is not self:
            return
        size = getattr(sampler, "_population_size", self.population_size)
        if size != self.population_size:
            raise ValueError(
                f"the sampler's population_size is {size}, but its strategy's is "
                f"{self.population_size}; pass ElitePopulationSelectionStrategy({size})"
            )


def best_trials(study: Study) -> list[FrozenTrial]:
    """Return the feasible trials that no other dominates, as `study.best_trials` does.

    Parameters
    ----------
    study : optuna.Study

    Returns
    -------
    list of FrozenTrial
        Copies, in the study's order.

    See Also
    --------
    mnds.pick : One compromise among them.
    """
    trials = study.get_trials(deepcopy=False)
    violations = _violations(trials) or [0.0] * len(trials)
    feasible = [trial for trial, amount in zip(trials, violations, strict=True) if amount == 0]
    complete = [trial for trial in feasible if trial.state == TrialState.COMPLETE]
    values = objectives([each.values for each in complete], "trial", [t.number for t in complete])
    mask = mnds.is_nondominated(values, maximize=_maximized(study))
    best = [complete[row] for row in np.flatnonzero(mask).tolist()]
    try:  # several times as fast as deepcopy
        return list(pickle.loads(pickle.dumps(best)))
    except Exception:  # a user's attribute may be anything
        return copy.deepcopy(best)
