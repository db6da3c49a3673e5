"""The non-dominated solutions of a list, and of a stream by epsilon boxes."""

from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np
import platypus

import mnds
from mnds._types import Floats
from mnds.integrations._versions import is_tested
from mnds.integrations.platypus._solutions import scores_of

#: For fewer solutions than this, Platypus's own loops are quicker than making arrays.
FEW = 8


def nondominated(solutions: Any) -> list[Any]:
    """Return the solutions that no other dominates, in their order, as Platypus's does."""
    solutions = list(solutions) if hasattr(solutions, "__iter__") else [solutions]
    scores = scores_of(solutions) if len(solutions) >= FEW else None
    if scores is None:
        return list(platypus.nondominated(solutions))
    is_best = mnds.is_nondominated(scores.losses, groups=scores.violations)
    if scores.violations is not None:
        is_best &= scores.violations == scores.violations.min()
    return list(compress(solutions, is_best.tolist()))


class EpsilonBoxArchive(platypus.EpsilonBoxArchive):
    """It holds what Platypus's would, in the same order, and counts the same `improvements`.

    The boxes of all members are compared at once. Within one box, Platypus's own rule decides.
    """

    _contents: list[Any]

    def add(self, solution: Any) -> bool:
        is_added = self._offer([solution])
        return bool(super().add(solution)) if is_added is None else is_added

    def extend(self, solutions: Iterable[Any]) -> None:
        solutions = list(solutions)
        if not self._has_own_methods() and self._offer(solutions) is not None:
            return
        super().extend(solutions)

    def __iadd__(self, other: Any) -> Any:
        if self._has_own_methods() or not hasattr(other, "__iter__"):
            return super().__iadd__(other)
        self.extend(other)
        return self

    def _has_own_methods(self) -> bool:
        """Whether a subclass, or the user, must see each solution pass."""
        is_patched = not vars(self).keys().isdisjoint({"add", "append", "extend"})
        return is_patched or type(self) is not EpsilonBoxArchive

    def _offer(self, solutions: list[Any]) -> bool | None:
        """Offer each in turn. Returns whether the last went in, or None if nothing was done."""
        if not solutions or not is_tested("platypus") or len(self) + len(solutions) < FEW:
            return None
        everyone = self._contents + solutions
        boxes = self._boxes(everyone)
        if boxes is None:
            return None
        held = np.arange(len(self._contents))
        is_added = False
        for row in range(len(self._contents), len(everyone)):
            gaps = boxes.take(held, axis=1) - boxes[:, row, None]
            covering = held[gaps.max(axis=0, initial=-np.inf) <= 0].tolist()
            newcomer = everyone[row]
            rivals = (everyone[each] for each in covering)
            is_added = all(self._dominance.compare(newcomer, rival) < 0 for rival in rivals)
            if is_added:
                self.improvements += 0 if covering else 1  # it has won a box, or opened one
                held = np.append(held[gaps.min(axis=0, initial=np.inf) < 0], row)
        self._contents = [everyone[row] for row in held.tolist()]
        return is_added

    def _boxes(self, solutions: list[Any]) -> Floats | None:
        """Return boxes, an objective in each row, that dominate as Platypus's rule has it."""
        scores = (
            scores_of(solutions) if type(self._dominance) is platypus.EpsilonDominance else None
        )
        if scores is None:
            return None
        given = self._dominance.epsilons
        last = len(given) - 1  # which serves for all further objectives
        sizes = [float(given[min(j, last)]) for j in range(scores.losses.shape[1])]
        if not all(1e-150 < size < np.inf for size in sizes):
            return None
        boxes = scores._replace(losses=np.floor(scores.losses / sizes)).comparable()
        return np.ascontiguousarray(boxes.T)
