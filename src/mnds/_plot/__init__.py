"""Pictures of a population's fronts."""

from collections.abc import Sequence
from importlib import import_module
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
from mnds._plot.drawing import Picture, colour_bar, colour_scale, parallel_coordinates, scatter
from mnds._plot.text import Label, is_formula
from mnds._ranking import is_nondominated, rank
from mnds._types import Floats, Indices, Maximize, Table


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
        import_module("matplotlib")

    table = recognise(F, "F")
    values, ordered = values_and_order(table)
    rows, objectives = values.shape
    if not rows:
        raise ValueError("F has no rows; there is nothing to draw")
    flag_bytes = maximize_flags(maximize, table, objectives) or bytes(objectives)
    flags = [bool(flag) for flag in flag_bytes]
    if ranks is None:
        ranks = rank(ordered, maximize=flags, nan_policy="worst")
    front_of = front_numbers(ranks, table, rows)
    names = _labels(table, labels, flags)
    ax = _checked_axes(ax, objectives)

    drawn = _drawing_order(values, front_of)
    values = values[drawn]
    front_of = front_of[drawn].astype(np.intp)

    unjoined = _ranks_that_are_no_front(ordered[drawn], front_of, flags)
    if len(unjoined) and unjoined[0] == front_of.min():
        unjoined = unjoined[:0]  # the ranks were made for other directions, so nothing is known
    elif not any(flags):
        ax.set_title("lower is better", loc="right", fontsize="small", color="0.3")
    is_last = front_of == front_of.max(initial=0)
    grey = is_last & np.isin(front_of, unjoined)
    coloured_fronts = int(front_of[~grey].max(initial=0)) + 1

    if objectives == 1:
        values = np.column_stack([values, front_of])
        flags.append(False)
        names.append(Label("rank", False))
    picture = Picture(values, front_of, grey, unjoined, flags, names, colour_scale(coloured_fronts))
    if len(drawn):
        draw = parallel_coordinates if objectives > 3 else scatter
        draw(ax, picture)
    colour_bar(ax, picture)
    return ax


def _drawing_order(values: Floats, front_of: Any) -> Indices:
    """Return the finite rows, worst first, so that the best end on top."""
    finite = np.flatnonzero(np.isfinite(values).all(axis=1))
    best_first = np.argsort(front_of[finite], kind="stable")
    return finite[best_first[::-1]]


def _ranks_that_are_no_front(ordered: Floats, front_of: Indices, flags: list[bool]) -> Indices:
    """Return the ranks in which one row dominates another: those past a cut, or infeasible."""
    is_best_of_its_rank = is_nondominated(ordered, maximize=flags, groups=front_of)
    return np.unique(front_of[~is_best_of_its_rank])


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


def _checked_axes(ax: Any, objectives: int) -> Any:
    if ax is None:
        import matplotlib.pyplot as plt

        projection = "3d" if objectives == 3 else None
        return plt.figure(layout="constrained").add_subplot(projection=projection)
    if (ax.name == "3d") != (objectives == 3):
        raise ValueError('pass axes with projection="3d" for three objectives, and only then')
    return ax
