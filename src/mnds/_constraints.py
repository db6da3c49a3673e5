"""Deb's constrained dominance: feasible rows, then infeasible ones, then rows with NaN."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mnds import _exact, _input
from mnds._dispatch import kernel
from mnds._options import Options
from mnds._types import Floats, Indices, Table


def total_violation(violation: Table, rows: int, nan_policy: str) -> Floats:
    """0 for a feasible row, NaN for an unknown one, else floats in the order of the totals."""
    is_series = hasattr(violation, "to_frame")
    table = _input.as_table(violation.to_frame() if is_series else violation, "violation")
    if len(table.shape) not in (1, 2) or table.shape[0] != rows:
        raise ValueError(
            f"violation has shape {table.shape} but F has {rows} rows; "
            f"pass shape ({rows},), or ({rows}, C) for C constraints"
        )
    if len(table.shape) == 1:
        table = table[:, None]
    if type(table) is np.ndarray and _exact.fits_float64(table):
        return _summed(table, nan_policy)
    columns = list(_input.columns(table, "violation"))
    parts = np.full(table.shape, np.nan, order="F")
    for j, (numbers, present) in enumerate(columns):
        parts[present, j] = _exact.nearest_floats(numbers)
    totals = _summed(parts, nan_policy)
    if not all(_exact.fits_float64(column.numbers) for column in columns):
        return np.where(np.isnan(totals), np.nan, _exact_totals(columns, rows))
    return totals


def _summed(parts: NDArray[Any], nan_policy: str) -> Floats:
    """Column by column whatever the layout, so that it cannot change the rounding."""
    with np.errstate(all="ignore"):
        totals: Floats = np.add.reduce(np.maximum(parts.T, 0.0, dtype=np.float64, order="C"))
    if nan_policy == "raise" and np.count_nonzero(np.isnan(totals)):
        _input.refuse_nan(parts, "violation", has_policy=True)
    return totals


def _exact_totals(columns: list[_input.Column], rows: int) -> Floats:
    """Dense ranks of the totals, 0 being feasible, for values that float64 would round."""
    totals = np.zeros(rows, object)
    for numbers, present in columns:
        totals[present] = list(map(_add_positive_part, totals[present], numbers))
    return np.unique(np.append(totals, 0), return_inverse=True)[1][:-1].astype(np.float64)


def _add_positive_part(total: Fraction | float, value: Any) -> Fraction | float:
    number = _exact.python_number(value)
    if math.inf in (total, number):
        return math.inf
    return total + Fraction(number) if number > 0 else total


def rank_in_tiers(
    ordered: Floats, violation: Table, nan_policy: str, options: Options
) -> tuple[Indices, int]:
    """Return the ranks, and the rank that the rows with NaN have before any cut, or -1."""
    rows = len(ordered)
    totals = np.zeros(rows) if violation is None else total_violation(violation, rows, nan_policy)
    if np.count_nonzero(missing := np.isnan(ordered)):
        if nan_policy == "raise":
            _input.refuse_nan(ordered, "F", has_policy=True)
        totals[missing.any(axis=1)] = np.nan
    (feasible,) = (totals == 0.0).nonzero()
    if len(feasible) == rows:
        return kernel.rank(ordered, *options), -1

    (infeasible,) = (totals > 0.0).nonzero()
    ranks, fronts = np.empty(rows, np.intp), 0
    if len(feasible):
        ranks[feasible] = tier = kernel.rank(ordered.take(feasible, axis=0), *options)
        fronts = tier.item(tier.argmax()) + 1
    if len(infeasible):
        tier = kernel.rank(totals[infeasible][:, None], None, *options[1:]) + fronts
        ranks[infeasible] = tier
        fronts = tier.item(tier.argmax()) + 1
    if any_unknown := len(feasible) + len(infeasible) < rows:
        ranks[np.isnan(totals)] = fronts

    _, limit, min_ranked, _, _ = options
    if min_ranked < rows:
        limit = min(limit, int(np.bincount(ranks).cumsum().searchsorted(min_ranked)) + 1)
    return np.minimum(ranks, limit), fronts if any_unknown else -1
