"""A whole picture: its rows, its colour bar and its legend."""

from typing import Any

from mnds._plot.parallel import parallel_coordinates
from mnds._plot.picture import GREY, Picture, group_colours
from mnds._plot.scatter import panels, scatter


def draw(ax: Any, picture: Picture) -> None:
    if picture.group_names is None and picture.fronts.ranks.any():
        _colour_bar(ax, picture)  # first, since it narrows the axes in which names find room
    outside = 0
    if len(picture.values) + len(picture.infeasible):
        draw_rows = {2: scatter, 3: panels}.get(len(picture.maximize), parallel_coordinates)
        outside = draw_rows(ax, picture)
    _legend(ax, picture, outside)


def _legend(ax: Any, picture: Picture, outside: int) -> None:
    """Name the groups, if each has a colour of its own, and the marks of other kinds of row."""
    from matplotlib.lines import Line2D

    names = picture.group_names or []
    if len(names) > len(group_colours()):
        names = []
    marks = [Line2D([], [], color=colour, marker="o") for colour in group_colours()[: len(names)]]
    has_lines = len(picture.maximize) > 3
    if picture.is_chosen.any():
        style: dict[str, Any] = (
            {"lw": 2} if has_lines else {"marker": "o", "mfc": "none", "ms": 10, "lw": 0}
        )
        marks.append(Line2D([], [], color="black", **style))
        names = [*names, "chosen"]
    if len(picture.infeasible):
        style = {"linestyle": ":"} if has_lines else {"marker": "x", "lw": 0}
        marks.append(Line2D([], [], color=GREY, **style))
        names = [*names, "infeasible"]
    if outside:
        marks.append(Line2D([], [], lw=0))
        names = [*names, f"({outside:,} of them outside the axes)"]
    if not marks:
        return
    # A label that starts with an underscore would be left out, so the texts are set afterwards.
    place = {"loc": "lower left", "bbox_to_anchor": (0, 1.04), "borderaxespad": 0, "ncols": 5}
    if len(picture.maximize) == 3:  # in the corner that has no panel
        place = {"loc": "upper left", "bbox_to_anchor": (0.6, 1)}
    legend = ax.legend(marks, ["-"] * len(marks), fontsize="small", frameon=False, **place)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)


def _colour_bar(ax: Any, picture: Picture) -> None:
    from matplotlib.ticker import MaxNLocator

    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    title = "rank (grey: past the cut)" if picture.fronts.is_past_cut.any() else "rank"
    ax.figure.colorbar(picture.scale(), ax=ax, label=title, ticks=ticks, pad=0.04)
