"""Pictures of a population's fronts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mnds._extras import needing
from mnds._input import (
    Source,
    front_numbers,
    maximize_flags,
    per_objective,
    recognise,
    values_and_order,
)
from mnds._plot.drawing import Picture, colour_scale, parallel_coordinates, scatter
from mnds._plot.text import Label, is_formula
from mnds._ranking import is_nondominated, rank
from mnds._types import Maximize, Table


def plot_fronts(
    F: Table,
    ranks: Table | None = None,
    *,
    maximize: Maximize = False,
    labels: Sequence[str] | None = None,
    ax: Any = None,
) -> Any:
    """Draw the rows coloured by rank, the first front in red, and return the matplotlib axes.

    Two objectives give a scatter with each front's staircase, three a 3-D scatter, and more
    give parallel coordinates; one is drawn against its rank. Rows past a cut are grey. Rows
    with NaN or infinite values are left out. Needs the ``plot`` extra.

    Parameters
    ----------
    F : array_like or data frame, shape (N, M)
    ranks : array_like of int, shape (N,), optional
        By default ``rank(F, maximize=maximize)``. Pass your own for constraints or a cut.
    maximize : bool, M bools, or names
        As for `rank`. It turns the staircases and is marked on the axes.
    labels : sequence of M str, optional
        By default a frame's column names, or f1, f2, ...
    ax : Axes, optional
        For three objectives it must have ``projection="3d"``.
    """
    with needing("plot"):
        from matplotlib.ticker import MaxNLocator

    table = recognise(F, "F")
    values, ordered = values_and_order(table)
    rows, objectives = values.shape
    if not rows:
        raise ValueError("F has no rows; there is nothing to draw")
    flags = [
        bool(flag) for flag in maximize_flags(maximize, table, objectives) or bytes(objectives)
    ]
    if ranks is None:
        ranks = rank(ordered, maximize=flags, nan_policy="worst")
    front_of = front_numbers(ranks, table, rows)
    names = _labels(table, labels, flags)
    ax = _checked_axes(ax, objectives)

    drawn = np.flatnonzero(np.isfinite(values).all(axis=1))
    drawn = drawn[np.argsort(front_of[drawn], kind="stable")[::-1]]  # the best end on top
    values, front_of = values[drawn], front_of[drawn].astype(np.intp)
    # The ranks may have been made for other directions. If not, rows that share a rank and
    # yet dominate one another are past a cut, or infeasible.
    beaten = front_of[~is_nondominated(ordered[drawn], maximize=flags, groups=front_of)]
    agrees = not len(beaten) or beaten.min() > front_of.min()
    unjoined = np.unique(beaten if agrees else beaten[:0])
    grey = np.isin(front_of, unjoined) & (front_of == front_of.max(initial=0))
    scale = colour_scale(int(front_of[~grey].max(initial=0)) + 1)
    if agrees and not any(flags):
        ax.set_title("lower is better", loc="right", fontsize="small", color="0.3")
    if objectives == 1:
        values, flags = np.column_stack([values, front_of]), [*flags, False]
        names.append(Label("rank", False))
    if len(drawn):
        draw = parallel_coordinates if objectives > 3 else scatter
        draw(ax, Picture(values, front_of, grey, unjoined, flags, names, scale))
    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    title = "rank (grey: past the cut)" if grey.any() else "rank"
    ax.figure.colorbar(
        scale, ax=ax, label=title, ticks=ticks, pad=0.12 if objectives == 3 else 0.04
    )
    return ax


def _labels(table: Source, labels: Any, flags: list[bool]) -> list[Label]:
    if labels is None:
        texts = table.names() or [f"f{j + 1}" for j in range(len(flags))]
    else:
        texts = (
            per_objective(labels, table, "labels", "") if hasattr(labels, "keys") else list(labels)
        )
    if len(texts) != len(flags):
        raise ValueError(f"labels has {len(texts)} entries; pass one for each of {len(flags)}")
    marks = [""] * len(flags)  # if all are minimised, the title says so
    if any(flags):
        gap = " " if len(flags) <= 3 else "\n"
        marks = [f"{gap}({'higher' if flag else 'lower'} is better)" for flag in flags]
    return [
        Label(f"{text}{mark}", labels is not None and is_formula(str(text)))
        for text, mark in zip(texts, marks, strict=True)
    ]


def _checked_axes(ax: Any, objectives: int) -> Any:
    if ax is None:
        import matplotlib.pyplot as plt

        projection = "3d" if objectives == 3 else None
        return plt.figure(layout="constrained").add_subplot(projection=projection)
    if (ax.name == "3d") != (objectives == 3):
        raise ValueError('pass axes with projection="3d" for three objectives, and only then')
    return ax
