"""The best rows of a Dask frame that is too large for one machine.

A row's rank within a part is at most its rank in the whole, and the first fronts are decided by
their own rows. So keeping the first fronts of each partition, and again of each union, is exact.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import mnds
from mnds._extras import needing
from mnds._input.groups import group_codes
from mnds._input.recognise import UNLABELLED
from mnds._types import Indices, Mask, Maximize, NanPolicy

with needing("dask"):
    import dask
    import dask.dataframe
    import dask.dataframe.dispatch

__all__ = ["best_rows"]

_RANK = "rank"
_PARTS_IN_A_UNION = 8
#: Without it, Dask turns every object into text on the way to delayed parts, or back from them.
_OBJECTS_STAY = {"dataframe.convert-string": False}


@dataclass(frozen=True)
class _Question:
    """What makes a row one of the best."""

    objectives: list[Hashable]
    violation: list[Hashable]
    groups: list[Hashable]
    maximize: Maximize
    max_fronts: int
    epsilon: Any
    nan_policy: NanPolicy

    def ranks(self, part: Any) -> Indices:
        """Return each row's rank, which is at least `max_fronts` unless the row is kept."""
        F = part[self.objectives]
        if self.max_fronts > 1:
            return mnds.rank(F, max_fronts=self.max_fronts, **self._options(part))
        is_best = mnds.is_nondominated(F, epsilon=self.epsilon, **self._options(part))
        if not is_best.any():  # a row stays until the end, or the part's categories would be lost
            is_best[:1] = True
        return np.where(is_best, 0, 1)

    def in_sound_groups(self, part: Any) -> Mask:
        """Return which rows are in a group that has a feasible, complete row."""
        is_best = mnds.is_nondominated(part[self.objectives], **self._options(part))
        codes = np.zeros(len(part), np.intp)
        if self.groups:
            codes = group_codes(part[self.groups], UNLABELLED, len(part))
        return np.isin(codes, codes[is_best])

    def _options(self, part: Any) -> dict[str, Any]:
        options: dict[str, Any] = {"maximize": self.maximize, "nan_policy": self.nan_policy}
        if self.violation:
            options["violation"] = part[self.violation]
        if self.groups:
            options["groups"] = part[self.groups]
        return options


def _best_of(question: _Question, *parts: Any) -> Any:
    """Return the best rows of neighbouring parts, in order and with their ranks."""
    filled = [part for part in parts if len(part)]
    if not filled:
        return parts[0].assign(**{_RANK: np.zeros(0, np.intp)})
    union = filled[0]
    if len(filled) > 1:
        union = dask.dataframe.dispatch.concat(filled, uniform=True)  # as `compute` joins them
    ranks = question.ranks(union)
    kept = np.flatnonzero(ranks < question.max_fronts)
    return union.take(kept).assign(**{_RANK: ranks[kept]})


def _final(question: _Question, best: Any) -> Any:
    """Return the answer, less the groups whose best rows are only the least broken."""
    return best.take(np.flatnonzero(question.in_sound_groups(best)))


def _column_names(names: Sequence[Hashable] | None, argument: str, table: Any) -> list[Hashable]:
    """Return the names as a list, once each is known to be that of one column."""
    if names is None:
        return []
    listed: list[Hashable] = [names] if isinstance(names, str) else list(names)
    columns = list(table.columns)
    for name in listed:
        if name not in columns:
            raise ValueError(
                f"{argument} names {name!r}, which is no column; choose from {columns}"
            )
        if columns.count(name) > 1:
            raise ValueError(f"the table has several columns named {name!r}; rename them")
        if listed.count(name) > 1:
            raise ValueError(f"{argument} names {name!r} twice; name it once")
    return listed


def _check(question: _Question, no_rows: Any) -> None:
    """Raise now what the workers would raise about the options or the columns' types."""
    if not question.objectives:
        raise ValueError("objectives is empty; name at least one column")
    if _RANK in no_rows.columns:
        raise ValueError(
            f"the table already has a column {_RANK!r}; "
            f"rename it: table.rename(columns={{{_RANK!r}: 'old_rank'}})"
        )
    if question.max_fronts is None:
        raise TypeError("max_fronts is None, which would keep the whole table; pass a number")
    mnds.rank([[0]], max_fronts=question.max_fronts)
    if question.epsilon is not None and question.max_fronts > 1:
        raise ValueError("epsilon thins the first front alone; leave out epsilon or max_fronts")
    question.ranks(no_rows)


def best_rows(
    table: Any,
    objectives: Sequence[Hashable],
    *,
    maximize: Maximize = False,
    violation: Sequence[Hashable] | None = None,
    groups: Sequence[Hashable] | None = None,
    max_fronts: int = 1,
    epsilon: Any = None,
    nan_policy: NanPolicy = "raise",
) -> Any:
    """Return a lazy frame of the rows in the first `max_fronts` fronts of the whole table.

    Parameters
    ----------
    table : dask.dataframe.DataFrame
    objectives, violation, groups : list of column names
        In a column of `violation`, True, or a value above 0, means broken.
    maximize, max_fronts, nan_policy
        As for `mnds.rank`.
    epsilon : float, sequence or mapping, optional
        Keep the rows that `mnds.is_nondominated` would keep under this box size.

    Returns
    -------
    dask.dataframe.DataFrame
        One partition, which must fit one worker. It equals the rows of ``table.compute()`` that
        one machine would keep, dtypes and index included, with a new column ``rank``.
        It has no row of a table or group in which all are infeasible or have a missing value.

    See Also
    --------
    mnds.rank : The ranks of a table that fits in memory.
    """
    if not isinstance(table, dask.dataframe.DataFrame):
        raise TypeError(
            f"table must be a Dask frame, not {type(table).__name__}; "
            "for a table in memory, call mnds.rank"
        )
    question = _Question(
        objectives=_column_names(objectives, "objectives", table),
        violation=_column_names(violation, "violation", table),
        groups=_column_names(groups, "groups", table),
        maximize=maximize,
        max_fronts=max_fronts,
        epsilon=epsilon,
        nan_policy=nan_policy,
    )
    no_rows = dask.dataframe.utils.make_meta(table)
    _check(question, no_rows)

    best_of = dask.delayed(_best_of)
    asked = dask.delayed(question, traverse=False)
    with dask.config.set(_OBJECTS_STAY):
        parts = [best_of(asked, part) for part in table.to_delayed()]
    while len(parts) > 1:
        starts = range(0, len(parts), _PARTS_IN_A_UNION)
        unions = [parts[start : start + _PARTS_IN_A_UNION] for start in starts]
        parts = [best_of(asked, *union) for union in unions]
    answer = dask.delayed(_final)(asked, parts[0])
    meta = _best_of(question, no_rows)
    with dask.config.set(_OBJECTS_STAY):
        return dask.dataframe.from_delayed([answer], meta=meta, verify_meta=False)
