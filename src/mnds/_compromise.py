"""One row of the first front."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mnds._dispatch import kernel
from mnds._errors import MissingValueError
from mnds._input import maximize_flags, measures, positive_each, recognise, violations, with_names
from mnds._types import Epsilon, Floats, Indices, Maximize, NanPolicy, TableLike

_NOTHING_TO_PICK = {
    "infeasible": "no row is both feasible and complete; loosen the constraints, or check "
    "violation, in which True, or a value above 0, means broken",
    "missing": "every row has a missing value; fill some in",
}


def pick(
    F: TableLike,
    *,
    maximize: Maximize = False,
    violation: TableLike | None = None,
    weights: Epsilon | None = None,
    nan_policy: NanPolicy = "raise",
) -> int:
    """Return the position of the compromise: the best row whose worst objective is least bad.

    On the feasible first front, each objective is scaled from 0, its best, to 1, its worst, and
    multiplied by its weight. Ties go to the smaller sum, and then to the first row.

    Parameters
    ----------
    F, maximize, violation, nan_policy
        As for `rank`, but `F` must be a single population. In `violation`, True means broken.
    weights : float, or one for each objective, optional
        One positive number for each objective: a list in the columns' order, or a dict by name,
        in which an objective that is left out counts 1. More weight keeps it nearer to its best.

    Returns
    -------
    int
        The row's position, counted from 0, whatever the index of a data frame is.

    Raises
    ------
    ValueError
        If no row is both feasible and complete.

    See Also
    --------
    is_nondominated : The whole first front.
    select : Several well-spread rows.

    Notes
    -----
    A row that is infinitely bad in some objective, such as a run whose loss diverged, is passed
    over and does not set the scale, unless every row of the front is so. Any other infinity counts
    as the nearest finite value. An objective that is flat on the front counts 0.

    One far value, such as a penalty of 1e6 for a failed run, stretches its objective's scale. The
    other rows then all look best in it, and that objective is in effect ignored. Leave such rows
    out, as with ``violation=F[:, 1] >= 1e6``.

    Examples
    --------
    >>> pick([[0, 10], [1, 6], [4, 4], [10, 0]])
    2
    >>> pick([[0, 10], [1, 6], [4, 4], [10, 0]], weights=[3, 1])
    1
    """
    table = recognise(F, "F")
    values, ordered = measures(table)
    rows, objectives = ordered.shape
    if not rows:
        raise ValueError("F has no rows; there is nothing to pick")
    flags = maximize_flags(maximize, table, objectives) or bytes(objectives)
    weights = 1 if weights is None else weights
    factors = positive_each(weights, "weights", table, objectives, default=1)
    amounts = None if violation is None else violations(violation, table, rows)
    try:
        is_best, flaw = kernel.is_nondominated(
            ordered, flags, amounts, None, None, nan_policy, True, 1
        )
    except MissingValueError as error:
        raise with_names(error, table, violation) from None
    if flaw is not None:
        raise ValueError(_NOTHING_TO_PICK[flaw])

    front = np.flatnonzero(is_best)
    return int(front[least_regrets(values[front], list(flags), factors)[0]])


def least_regrets(front: Floats, maximized: Sequence[int], weights: Floats) -> Indices:
    """Return the compromise among the rows of a front, and then any that tie with it."""
    losses = front * np.where(maximized, -1, 1)
    is_usable = (losses < np.inf).all(axis=1)
    rows = np.flatnonzero(is_usable | ~is_usable.any())
    regrets = np.column_stack([_regret(column) for column in losses[rows].T]) * weights
    regrets.sort(axis=1)  # so that equal regrets in another order have the same sum
    has_least_worst = regrets[:, -1] == regrets[:, -1].min()
    with np.errstate(over="ignore"):
        sums = regrets[has_least_worst].sum(axis=1)
    return np.asarray(rows[has_least_worst][sums == sums.min()])


def _regret(losses: Floats) -> Floats:
    """Return the losses scaled to run from 0 to 1."""
    finite = losses[np.isfinite(losses)]
    if not len(finite) or finite.min() == finite.max():
        return np.zeros(len(losses))
    losses = np.clip(losses, finite.min(), finite.max())
    if np.abs(finite).max() > 1:
        losses /= 2  # or their range might overflow
    rises = losses - losses.min()
    return np.asarray(rises / rises.max())
