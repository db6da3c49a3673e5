"""The scatter of two objectives, and the three panels of three."""

from typing import Any

import numpy as np

from mnds._plot.naming import name_points
from mnds._plot.picture import GREY, Picture
from mnds._types import Floats

#: More staircases than this would bury the first; the points still show every front.
_JOINED_FRONTS = 3
_MOST_STAIRCASES = 300  # of groups
_MOST_MARKED_INFINITIES = 50
#: Each pair of three objectives, with the corner of its panel, in shares of the axes.
_PANELS = [([0, 1], (0.13, 0.62)), ([0, 2], (0.13, 0.12)), ([1, 2], (0.64, 0.12))]
_PANEL_SIZE = (0.35, 0.37)
#: What is drawn over what.
_CROSSES, _LATER_STAIRS, _POINTS, _FIRST_STAIRS, _RINGS = range(1, 6)


def scatter(ax: Any, picture: Picture) -> int:
    """Draw two objectives, and return how many infeasible rows lie outside the axes."""
    values = picture.finite_values()
    is_outside = _points(ax, picture, values, 1)
    _staircases(ax, picture, values)
    name_points(ax, picture, values)
    return int(is_outside.sum())


def panels(ax: Any, picture: Picture) -> int:
    """Draw each pair of three objectives within the axes, and return as `scatter` does."""
    ax.set_axis_off()
    is_outside = np.zeros(len(picture.infeasible), bool)
    drawn = []
    for pair, corner in _PANELS:
        panel = ax.inset_axes([*corner, *_PANEL_SIZE])
        panel.tick_params(labelsize="small")
        part = picture.of_pair(pair)
        values = part.finite_values()
        is_outside |= _points(panel, part, values, 0.6)
        panel.xaxis.label.set_size("small")
        panel.yaxis.label.set_size("small")
        drawn.append((panel, part, values))
    for each in drawn:  # once the layout has settled
        name_points(*each)
    return int(is_outside.sum())


def _marker_area(markers: int) -> float:
    """Return an area that shrinks as there are more markers."""
    return float(np.clip(12000 / max(markers, 1), 1.5, 30))


def _points(ax: Any, picture: Picture, values: Floats, size: float) -> Any:
    """Draw the rows, and return which infeasible ones are left out as lying outside the axes."""
    for axis, label, is_log in zip("xy", picture.labels, picture.is_logarithmic, strict=True):
        getattr(ax, f"set_{axis}label")(label.text, parse_math=label.parse_math)
        if is_log:
            getattr(ax, f"set_{axis}scale")("log")
    is_first = picture.fronts.ranks == 0
    sizes = np.where(is_first, _marker_area(int(is_first.sum())), _marker_area(len(is_first)))
    ax.scatter(*values.T, c=picture.colours(), s=size * sizes, linewidths=0, zorder=_POINTS)
    _mark_edges(ax, picture, values)
    if picture.point_names:
        ax.margins(0.1)  # room for the names

    others = picture.infeasible
    is_outside = np.zeros(len(others), bool)
    if len(others) and not picture.shows_all:
        lows, highs = np.sort([ax.get_xlim(), ax.get_ylim()]).T
        is_outside = ~((lows <= others) & (others <= highs)).all(axis=1)
        ax.set_autoscale_on(False)
    if len(others):
        area = size * _marker_area(len(values) + len(others))
        style = {"color": GREY, "marker": "x", "linewidths": 1, "zorder": _CROSSES}
        ax.scatter(*others[~is_outside].T, s=area, **style)
    if picture.is_chosen.any():
        rings = np.vstack([values, others])[picture.is_chosen]
        area = 4 * _marker_area(len(rings))
        ax.scatter(*rings.T, s=area, facecolors="none", edgecolors="black", zorder=_RINGS)
    return is_outside


def _mark_edges(ax: Any, picture: Picture, values: Floats) -> None:
    """Write its sign and the symbol of infinity beside each row that stands for one."""
    for row, axis in np.argwhere(np.isinf(picture.values))[:_MOST_MARKED_INFINITIES]:
        text = "\u221e" if picture.values[row, axis] > 0 else "\u2212\u221e"
        offset = (0, 4) if axis == 0 else (8, -3)
        ax.annotate(text, values[row], offset, textcoords="offset points", ha="center", fontsize=9)


def _staircases(ax: Any, picture: Picture, values: Floats) -> None:
    """Join each front by steps whose corners are as bad as their two rows in either objective."""
    corner = "pre" if picture.maximize[0] else "post"
    fronts = picture.fronts
    # Later fronts would hide the groups' first ones.
    is_early = fronts.ranks < (_JOINED_FRONTS if picture.group_names is None else 1)
    colours = picture.colours()
    pairs = np.column_stack([fronts.ranks, fronts.groups])[fronts.is_joined & is_early]
    for front, group in np.unique(pairs, axis=0)[:_MOST_STAIRCASES]:
        is_member = (fronts.ranks == front) & (fronts.groups == group)
        x, y = values[is_member].T
        order = np.argsort(x)
        style = {"lw": 1.4, "zorder": _FIRST_STAIRS}
        if front:
            style = {"lw": 0.7, "zorder": _LATER_STAIRS}
        ax.step(x[order], y[order], where=corner, color=colours[is_member.argmax()], **style)
