"""Pictures of a population's fronts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mnds._extras import needing
from mnds._input import matrices
from mnds._ranking import rank
from mnds._types import Floats, Indices, Table

#: More staircases than this would only fill the plane; the points still show every front.
_MAX_STAIRCASES = 300
_FIRST_FRONT = "#d7191c"


def plot_fronts(
    F: Table, ranks: Table | None = None, *, labels: Sequence[str] | None = None, ax: Any = None
) -> Any:
    """Draw the rows coloured by rank, the first front in red, and return the matplotlib axes.

    Two objectives give a scatter with each front's staircase, three a 3-D scatter, and more
    give parallel coordinates; one is drawn against its rank. Rows with NaN or infinite
    values are left out. Needs the ``plot`` extra.

    Parameters
    ----------
    F : array_like or data frame, shape (N, M)
    ranks : array_like of int, shape (N,), optional
        By default ``rank(F)``. Pass your own if you maximise or have constraints.
    labels : sequence of M str, optional
        By default a frame's column names, or f1, f2, ...
    ax : Axes, optional
        For three objectives it must have ``projection="3d"``.
    """
    with needing("plot"):
        from matplotlib.ticker import MaxNLocator

    values = matrices(F)[1]
    rows, objectives = values.shape
    if not rows:
        raise ValueError("F has no rows; there is nothing to draw")
    front_of = rank(F) if ranks is None else np.asarray(ranks)
    if front_of.shape != (rows,) or front_of.dtype.kind not in "iu" or front_of.min() < 0:
        raise ValueError(f"ranks must be {rows} integers from 0 up, as mnds.rank returns")
    if labels is None:
        labels = getattr(F, "columns", [f"f{j + 1}" for j in range(objectives)])
    names = [str(label) for label in labels]
    if len(names) != objectives:
        raise ValueError(f"labels has {len(names)} entries; pass one for each of {objectives}")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(layout="constrained").add_subplot(
            projection="3d" if objectives == 3 else None
        )
    if (ax.name == "3d") != (objectives == 3):
        raise ValueError('pass axes with projection="3d" for three objectives, and only then')

    scale = _colour_scale(int(front_of.max()) + 1)
    drawn = np.flatnonzero(np.isfinite(values).all(axis=1))
    drawn = drawn[np.argsort(front_of[drawn], kind="stable")[::-1]]  # the best end on top
    values, front_of = values[drawn], front_of[drawn]
    if objectives == 1:
        values, names = np.column_stack([values, front_of]), [*names, "rank"]
    if len(drawn):
        draw = _parallel_coordinates if objectives > 3 else _scatter
        draw(ax, values, front_of, scale, names)
    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    ax.figure.colorbar(
        scale, ax=ax, label="rank", ticks=ticks, pad=0.12 if objectives == 3 else 0.04
    )
    return ax


def _colour_scale(fronts: int) -> Any:
    from matplotlib import cm, colormaps, colors

    later = colormaps["viridis"](np.linspace(0.1, 0.95, min(fronts, 4096) - 1))
    palette = colors.ListedColormap([colors.to_rgba(_FIRST_FRONT), *later])
    return cm.ScalarMappable(colors.Normalize(-0.5, fronts - 0.5), palette)


def _scatter(ax: Any, values: Floats, ranks: Indices, scale: Any, names: list[str]) -> None:
    def area(count: int) -> float:
        return float(np.clip(12000 / max(count, 1), 1.5, 30))

    sizes = np.where(ranks == 0, area(int((ranks == 0).sum())), area(len(ranks)))
    flat = len(names) == 2
    style = {"zorder": 3} if flat else {"depthshade": False}
    ax.scatter(*values.T, c=scale.to_rgba(ranks), s=sizes, linewidths=0, **style)
    ax.set(**dict(zip(("xlabel", "ylabel", "zlabel"), names, strict=False)))
    if not flat:
        ax.view_init(elev=20, azim=-150)  # from the corner where all objectives are low
        return
    for front in np.unique(ranks)[:_MAX_STAIRCASES]:
        x, y = values[ranks == front].T
        order = np.argsort(x)
        width = 1.2 if front == 0 or len(ranks) < 500 else 0.4
        ax.step(x[order], y[order], where="post", color=scale.to_rgba(front), linewidth=width)


def _parallel_coordinates(
    ax: Any, values: Floats, ranks: Indices, scale: Any, names: list[str]
) -> None:
    from matplotlib.collections import LineCollection

    low, high = values.min(axis=0), values.max(axis=0)
    heights = (values / 2 - low / 2) / np.where(high / 2 > low / 2, high / 2 - low / 2, 1)
    places = np.arange(len(names))
    colours = scale.to_rgba(ranks)
    colours[:, 3] = np.clip(60 / np.bincount(ranks)[ranks], 0.02, 0.9) ** 0.9
    lines = np.stack(np.broadcast_arrays(places, heights), axis=-1)
    width = 1.2 if len(ranks) < 200 else 0.5
    ax.add_collection(LineCollection(list(lines), colors=colours, linewidths=width))
    ax.vlines(places, 0, 1, color="black", linewidth=0.8, zorder=3)
    turn = 90 if len(names) > 10 else 0
    for place in places:
        style = {"ha": "center", "fontsize": "x-small", "rotation": turn}
        ax.text(place, -0.015, f"{low[place]:.3g}", va="top", **style)
        ax.text(place, 1.015, f"{high[place]:.3g}", va="bottom", **style)
    margin = 0.2 if turn else 0.07
    ax.set(xlim=(-0.3, places[-1] + 0.3), ylim=(-margin, 1 + margin), yticks=[])
    ax.set_xticks(places, names, rotation=turn)
    ax.set_frame_on(False)
