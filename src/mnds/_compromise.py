"""One row of the first front."""

from __future__ import annotations

import numpy as np

from mnds._dispatch import kernel
from mnds._errors import MissingValueError
from mnds._input.held import table_or_archive
from mnds._input.matrices import measures
from mnds._input.options import maximize_flags, positive_each
from mnds._input.problems import with_names
from mnds._input.violations import violations
from mnds._ranking import is_nondominated
from mnds._types import Epsilon, Floats, Indices, Mask, Maximize, NanPolicy, TableLike

#: A value is far if it lies beyond a gap of over this many times the range of the better values,
_FAR_TIMES = 20
#: when those are at least this many distinct values, and at least half of all.
_LEAST_BETTER_VALUES = 3
#: As a share of a value: what rounding may have changed.
_FEW_ULPS = 4 * np.finfo(float).eps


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
        `F` may also be an `Archive`, which brings its own `maximize`.
    weights : float, or one for each objective, optional
        One positive number for each objective: a list in the columns' order, or a dict by name,
        in which an objective that is left out counts 1. More weight keeps it nearer to its best.

    Returns
    -------
    int
        The row's position, counted from 0, whatever the index of a data frame is. For an archive,
        it is the position in `points` and in `items`.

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
    A row that is far worse than the others in some objective, such as a failed run with a penalty
    or a loss that diverged, is passed over and does not set the scale, unless every row of the
    front is so. A value is far if it is infinite, or lies beyond a gap of over 20 times the range
    of the front's better values, when those are at least 3 distinct values and at least half of
    all. An infinitely good value counts as the nearest finite one. An objective that is flat on
    the front, but for rounding, counts 0.

    Examples
    --------
    >>> pick([[0, 10], [1, 6], [4, 4], [10, 0]])
    2
    >>> pick([[0, 10], [1, 6], [4, 4], [10, 0]], weights=[3, 1])
    1
    """
    table, maximize = table_or_archive(F, maximize)
    values, ordered = measures(table)
    rows, objectives = ordered.shape
    if not rows:
        raise ValueError("F has no rows; there is nothing to pick")
    flags = maximize_flags(maximize, table, objectives) or bytes(objectives)
    weights = 1 if weights is None else weights
    factors = positive_each(weights, "weights", table, objectives, default=1)
    amounts = None if violation is None else violations(violation, table, rows)
    try:
        is_best = kernel.is_nondominated(ordered, flags, amounts, None, None, nan_policy, True, 1)
    except MissingValueError as error:
        raise with_names(error, table, violation) from None
    if not is_best.any() and violation is None:
        raise ValueError("every row has a missing value; fill some in")
    if not is_best.any():
        raise ValueError(
            "no row is both feasible and complete; loosen the constraints, or check "
            "violation, in which True, or a value above 0, means broken"
        )

    front = np.flatnonzero(is_best)
    losses = values[front] * np.where(list(flags), -1, 1)
    is_near = ~far_rows(losses)
    return int(front[is_near][least_regrets(losses[is_near], factors)[0]])


def far_rows(front: Floats) -> Mask:
    """Return which rows of a front to pass over, as far worse than the others in some objective.

    Every objective is minimised.
    """
    is_infinite = (front == np.inf).any(axis=1)
    is_far = is_infinite & ~is_infinite.all()
    limits = [_worst_ordinary(column) for column in front[~is_far].T]
    is_either = is_far | ((front > limits) & (front < np.inf)).any(axis=1)
    return np.asarray(is_far if is_either.all() else is_either)


def _worst_ordinary(losses: Floats) -> float:
    """Return the last value before the first far gap, or infinity if there is none."""
    halves = np.unique(losses[np.isfinite(losses)]) / 2  # whose differences cannot overflow
    gaps = np.diff(halves)
    is_step = gaps > _FEW_ULPS * np.abs(halves[1:])
    better = np.cumsum(is_step)  # at each step: how many distinct values are below it
    are_enough = (better >= _LEAST_BETTER_VALUES) & (2 * better > is_step.sum())
    is_far = is_step & are_enough & (gaps / _FAR_TIMES > halves[:-1] - halves[:1])
    return float(2 * halves[is_far.argmax()]) if is_far.any() else np.inf


def _without_rounding(losses: Floats) -> Floats:
    """Return the losses, all made 0 in an objective where they differ only by rounding."""
    lows, highs = losses.min(axis=0) / 2, losses.max(axis=0) / 2
    with np.errstate(invalid="ignore"):
        is_flat = (highs - lows <= _FEW_ULPS * np.abs(lows)) & np.isfinite(lows) & (highs > lows)
    return np.where(is_flat, 0, losses) if is_flat.any() else losses


def least_regrets(front: Floats, weights: Floats) -> Indices:
    """Return the compromise among the rows of a front, and then any that tie with it.

    Every objective is minimised.
    """
    rows = np.arange(len(front))
    losses = _without_rounding(front)
    if losses is not front:  # some rows may have been on the front only by rounding
        is_best = is_nondominated(losses)
        rows, losses = rows[is_best], losses[is_best]
    regrets = np.column_stack([_regret(column) for column in losses.T]) * weights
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
