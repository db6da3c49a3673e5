"""Pictures of a population's fronts."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from mnds._extras import needing
from mnds._input.companions import chosen_rows, front_numbers
from mnds._input.groups import group_codes, group_labels
from mnds._input.held import table_or_archive
from mnds._input.labels import only_counts
from mnds._input.matrices import values_and_order
from mnds._input.options import maximize_flags, per_objective
from mnds._input.source import Source
from mnds._input.violations import violations
from mnds._plot.drawing import draw
from mnds._plot.picture import Picture, fronts_to_draw
from mnds._plot.text import Label, is_formula, plain_name
from mnds._ranking import rank
from mnds._types import Floats, Indices, Mask, Maximize, TableLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:
    Axes = Any  # so that the hints can be read without matplotlib

#: More names than this could not be read.
_MOST_NAMED = 20
_SIZE_FOR_PANELS = (8, 6.5)  # in inches


def plot_fronts(
    F: TableLike,
    ranks: TableLike | None = None,
    *,
    maximize: Maximize = False,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
    groups: TableLike | None = None,
    violation: TableLike | None = None,
    chosen: TableLike | None = None,
) -> Axes:
    """Draw the rows coloured by rank, the first front in red, and return the matplotlib axes.

    Two objectives give a scatter with a staircase for each of the first three fronts. Three give a
    panel for each pair, and more give parallel coordinates; one is drawn against its rank. A best
    row with an infinity is drawn at the edge. Other such rows, and those with NaN, are left out.
    If the first front is small, its points are named from the index of F. Needs the ``plot`` extra.

    Parameters
    ----------
    F : array_like or data frame, shape (N, M), or Archive
        An archive brings its own `maximize` and names.
    ranks : array_like of int, shape (N,), optional
        By default those of `rank`. If you pass ranks that were limited by `max_fronts` or
        `min_ranked`, the rows beyond that limit are grey.
    maximize : bool, M bools, or names
        As for `rank`. It turns the staircases and is marked on the axes.
    labels : sequence of M str, optional
        By default a frame's column names, or f1, f2, ...
    ax : Axes, optional
        Where to draw. The panels of three objectives are its `child_axes`.
    groups, violation
        As for `rank`. Each group gets a colour and a front of its own. Infeasible rows are grey
        crosses.
    chosen : int, array_like of int or bool, or Selection, optional
        Rows to mark: positions, as `pick` and `select` return, or a mask.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    rank : The ranks that give the colours.
    """
    return plot_named(F, ranks, None, maximize, labels, ax, groups, violation, chosen)


def plot_named(
    F: TableLike,
    ranks: TableLike | None,
    row_names: Sequence[Any] | None,
    maximize: Maximize,
    labels: Sequence[str] | None,
    ax: Axes | None,
    groups: TableLike | None,
    violation: TableLike | None,
    chosen: TableLike | None,
    shows_all: bool = True,
    logarithmic: Sequence[bool] = (),
) -> Axes:
    """Do as `plot_fronts` does, with any names in place of the index.

    Unless it `shows_all`, the feasible rows alone set the axes. An objective whose flag in
    `logarithmic` is True gets such an axis, and must be positive in the feasible rows.
    """
    with needing("plot"):
        import_module("matplotlib")

    table, maximize = table_or_archive(F, maximize)
    values, ordered = values_and_order(table)
    rows, objectives = values.shape
    if not rows:
        raise ValueError("F has no rows; there is nothing to draw")
    flag_bytes = maximize_flags(maximize, table, objectives) or bytes(objectives)
    flags = [bool(flag) for flag in flag_bytes]
    codes = np.zeros(rows, np.intp) if groups is None else group_codes(groups, table, rows)
    amounts = np.zeros(rows) if violation is None else violations(violation, table, rows)
    if ranks is None:
        ranks = rank(ordered, maximize=flags, violation=amounts, groups=codes, nan_policy="worst")
    front_of = front_numbers(ranks, table, rows).astype(np.intp)
    axis_labels = _labels(table, labels, flags)
    is_chosen = chosen_rows([] if chosen is None else chosen, table, rows)
    ax = _checked_axes(ax, objectives)

    is_feasible = np.asarray((np.column_stack([amounts]) <= 0).all(axis=1))
    order = _drawing_order(values, front_of, is_feasible & ((front_of == 0) | is_chosen))
    drawn = order[is_feasible[order]]
    fronts = fronts_to_draw(ordered[drawn], front_of[drawn], codes[drawn], flags)
    if not any(flags) and not fronts.is_doubtful:
        ax.set_title("lower is better", loc="right", fontsize="small", color="0.3")
    if objectives == 1:
        values = np.column_stack([values, front_of])
        flags.append(False)
        axis_labels.append(Label("rank", False))
    is_logarithmic = np.isin(np.arange(len(flags)), np.flatnonzero(logarithmic))
    others = order[~is_feasible[order]]
    picture = Picture(
        values=values[drawn],
        fronts=fronts,
        infeasible=values[others],
        maximize=flags,
        labels=axis_labels,
        group_names=_group_names(groups, table, drawn[fronts.first_of_group]),
        point_names=_point_names(table, row_names, drawn, fronts.ranks == 0, is_chosen[drawn]),
        is_chosen=is_chosen[np.concatenate([drawn, others])],
        is_logarithmic=is_logarithmic,
        shows_all=shows_all or not len(drawn),
    )
    draw(ax, picture)
    return ax


def _group_names(groups: TableLike | None, table: Source, rows: Indices) -> list[str] | None:
    if groups is None:
        return None
    return [plain_name(label) for label in group_labels(groups, table, rows)]


def _point_names(
    table: Source, row_names: Sequence[Any] | None, drawn: Indices, is_best: Mask, is_chosen: Mask
) -> dict[int, str]:
    """Return, by their places, the names of the chosen and the best points, if they are few."""
    if row_names is None:
        row_names = table.labels()
        if row_names is None or only_counts(row_names):
            return {}
    places = np.flatnonzero(is_chosen).tolist()  # which come first, to get the first room
    if (is_best | is_chosen).sum() <= _MOST_NAMED:
        places += np.flatnonzero(is_best & ~is_chosen).tolist()
    if len(places) > _MOST_NAMED:
        return {}
    return {place: plain_name(row_names[drawn[place]]) for place in places}


def _drawing_order(values: Floats, front_of: Any, may_be_infinite: Mask) -> Indices:
    """Return the rows to draw, worst first, so that the best end on top."""
    is_drawn = np.isfinite(values).all(axis=1) | (may_be_infinite & ~np.isnan(values).any(axis=1))
    rows = np.flatnonzero(is_drawn)
    best_first = np.argsort(front_of[rows], kind="stable")
    return rows[best_first[::-1]]


def _labels(table: Source, labels: Any, flags: list[bool]) -> list[Label]:
    if labels is None:
        texts = table.names() or [f"f{j + 1}" for j in range(len(flags))]
    elif hasattr(labels, "keys"):
        texts = per_objective(labels, table, "labels", "")
    else:
        texts = list(labels)
    if len(texts) != len(flags):
        raise ValueError(f"labels has {len(texts)} entries; pass one for each of {len(flags)}")
    gap = " " if len(flags) <= 3 else "\n"
    found = []
    for text, is_maximised in zip(texts, flags, strict=True):
        parse_math = labels is not None and is_formula(str(text))
        better = "higher" if is_maximised else "lower"
        # If all are minimised, the title says so.
        mark = f"{gap}({better} is better)" if any(flags) else ""
        found.append(Label(f"{text}{mark}", parse_math))
    return found


def _checked_axes(ax: Axes | None, objectives: int) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        size = _SIZE_FOR_PANELS if objectives == 3 else None
        return plt.figure(figsize=size, layout="constrained").add_subplot()
    if ax.name == "3d" and objectives != 3:
        raise ValueError('ax has projection="3d"; pass plain axes')
    return ax
