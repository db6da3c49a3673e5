"""mnds for Optuna's `NSGAIISampler`."""

import math
from dataclasses import dataclass
from typing import Any

import mnds
from mnds._extras import needing

with needing("optuna"):
    from optuna.study import Study, StudyDirection
    from optuna.trial import FrozenTrial

__all__ = ["ElitePopulationSelectionStrategy"]


def _violation(trial: Any) -> float | None:
    """Optuna 5 keeps constraints on the trial; Optuna 4 in a system attribute, if at all."""
    if hasattr(trial, "constraints"):
        constraints = trial.constraints.values()
    elif (constraints := trial.system_attrs.get("constraints")) is None:
        return None
    if any(map(math.isnan, constraints)):
        raise ValueError(f"trial {trial.number} has a NaN constraint; use inf for a failed one")
    return float(sum(value for value in constraints if value > 0))


@dataclass(frozen=True)
class ElitePopulationSelectionStrategy:
    """An `elite_population_selection_strategy`; give it the sampler's population size.

    It follows the study's directions, and the constraints that the sampler stores on trials.
    """

    population_size: int

    def __post_init__(self) -> None:
        if self.population_size < 2:
            raise ValueError(f"population_size must be at least 2, not {self.population_size}")

    def __call__(self, study: Study, population: list[FrozenTrial]) -> list[FrozenTrial]:
        violations = [_violation(trial) for trial in population]
        constrained = any(violation is not None for violation in violations)
        survivors = mnds.select(
            [trial.values for trial in population],
            min(self.population_size, len(population)),
            maximize=[direction == StudyDirection.MAXIMIZE for direction in study.directions],
            violation=[math.inf if v is None else v for v in violations] if constrained else None,
        )
        return [population[row] for row in survivors.indices.tolist()]
