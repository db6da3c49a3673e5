"""The non-dominated solutions of a list, and of a stream by epsilon boxes."""

from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np
import platypus

import mnds
from mnds._types import Floats
from mnds.integrations._guard import steps
from mnds.integrations.platypus._solutions import is_stock, scores_of

#: For fewer solutions than this, Platypus's own loops are quicker than making arrays.
FEW = 8
#: Likewise, for fewer pairs of a newcomer and a member of an archive.
_FEW_PAIRS = 20


def nondominated(solutions: Any) -> list[Any]:
    """Return the solutions that no other dominates, as Platypus's `nondominated` does.

    Parameters
    ----------
    solutions : iterable of Solution

    Returns
    -------
    list of Solution
        In the order in which they were given.

    See Also
    --------
    mnds.is_nondominated : The same, for an array.
    """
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
        is_subclass = type(self) is not EpsilonBoxArchive  # which must see each solution pass
        if is_subclass or self._offer(solutions) is None:
            super().extend(solutions)

    def __iadd__(self, other: Any) -> Any:
        if not hasattr(other, "__iter__") or type(self) is not EpsilonBoxArchive:
            return super().__iadd__(other)
        solutions = list(other)
        return super().__iadd__(solutions) if self._offer(solutions) is None else self

    def _offer(self, solutions: list[Any]) -> bool | None:
        """Offer each in turn. Returns whether the last went in, or None if nothing was done."""
        pairs = len(solutions) * (len(self) + len(solutions) // 4)
        if pairs < _FEW_PAIRS or not steps.PLATYPUS_ARCHIVE.holds(self):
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
        if not is_stock(self._dominance, platypus.EpsilonDominance):
            return None
        scores = scores_of(solutions)
        if scores is None:
            return None
        given = self._dominance.epsilons
        last = len(given) - 1  # which serves for all further objectives
        sizes = [float(given[min(j, last)]) for j in range(scores.losses.shape[1])]
        if not all(1e-150 < size < np.inf for size in sizes):
            return None
        boxes = scores._replace(losses=np.floor(scores.losses / sizes)).comparable()
        return np.ascontiguousarray(boxes.T)
