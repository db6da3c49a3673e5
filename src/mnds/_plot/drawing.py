"""The scatter and the parallel coordinates."""

from typing import Any

import numpy as np

from mnds._plot.naming import name_lines, name_points
from mnds._plot.picture import GREY, Picture, group_colours
from mnds._plot.text import Label, ends
from mnds._types import Floats, Indices

#: More staircases than this would only fill the plane; the points still show every front.
_MAX_STAIRCASES = 300
_LETTERS_AN_INCH = 9
#: By whether each of the first two objectives is maximised: the side from which both look best.
_AZIMUTHS = {(False, False): -150, (False, True): 120, (True, False): -60, (True, True): 30}


def draw(ax: Any, picture: Picture) -> None:
    outside = 0
    has_rows = len(picture.values) + len(picture.infeasible) > 0
    if has_rows and len(picture.maximize) > 3:
        outside = _parallel_coordinates(ax, picture)
    elif has_rows:
        outside = _scatter(ax, picture)
    if picture.group_names is None and picture.fronts.ranks.any():
        _colour_bar(ax, picture)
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
    legend = ax.legend(marks, ["-"] * len(marks), fontsize="small", frameon=False, **place)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)


def _colour_bar(ax: Any, picture: Picture) -> None:
    from matplotlib.ticker import MaxNLocator

    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    title = "rank (grey: past the cut)" if picture.fronts.is_past_cut.any() else "rank"
    pad = 0.12 if ax.name == "3d" else 0.04
    ax.figure.colorbar(picture.scale(), ax=ax, label=title, ticks=ticks, pad=pad)


def _marker_area(markers: int) -> float:
    """Return an area that shrinks as there are more markers."""
    return float(np.clip(12000 / max(markers, 1), 1.5, 30))


def _scatter(ax: Any, picture: Picture) -> int:
    """Draw the points, and return how many infeasible ones lie outside the axes."""
    is_first = picture.fronts.ranks == 0
    sizes = np.where(is_first, _marker_area(int(is_first.sum())), _marker_area(len(is_first)))
    is_flat = len(picture.maximize) == 2
    style = {"zorder": 3} if is_flat else {"depthshade": False}
    ax.scatter(*picture.values.T, c=picture.colours(), s=sizes, linewidths=0, **style)
    if picture.is_chosen.any():
        rings = picture.values[picture.is_chosen]
        area = 4 * _marker_area(len(rings))
        ax.scatter(*rings.T, s=area, facecolors="none", edgecolors="black", **style)
    for axis, label in zip("xyz", picture.labels, strict=False):
        set_label = getattr(ax, f"set_{axis}label")
        set_label(label.text, parse_math=label.parse_math)
    if is_flat:
        _staircases(ax, picture)
    else:
        ax.view_init(elev=20, azim=_AZIMUTHS[picture.maximize[0], picture.maximize[1]])
    if picture.point_names:
        ax.margins(0.1)  # room for the names
    outside = _crosses(ax, picture) if len(picture.infeasible) else 0
    name_points(ax, picture)
    return outside


def _crosses(ax: Any, picture: Picture) -> int:
    """Draw the infeasible rows, and return how many are left out as lying outside the axes."""
    points = picture.infeasible
    axes = "xyz"[: points.shape[1]]
    limits = {}
    if not picture.shows_all:
        limits = {axis: getattr(ax, f"get_{axis}lim")() for axis in axes}
        lows, highs = np.sort(list(limits.values())).T
        points = points[((lows <= points) & (points <= highs)).all(axis=1)]
    area = _marker_area(len(picture.values) + len(points))
    style = {"zorder": 1} if len(axes) == 2 else {"depthshade": False}
    ax.scatter(*points.T, color=GREY, marker="x", s=area, linewidths=1, **style)
    for axis, ends_of_axis in limits.items():
        getattr(ax, f"set_{axis}lim")(ends_of_axis)
    return len(picture.infeasible) - len(points)


def _staircases(ax: Any, picture: Picture) -> None:
    """Join each front by steps whose corners are as bad as their two rows in either objective."""
    corner = "pre" if picture.maximize[0] else "post"
    fronts = picture.fronts
    is_joined = fronts.is_joined
    if picture.group_names is not None:  # later fronts would hide the groups' first ones
        is_joined = is_joined & (fronts.ranks == 0)
    colours = picture.colours()
    joined = np.unique(np.column_stack([fronts.ranks, fronts.groups])[is_joined], axis=0)
    for front, group in joined[:_MAX_STAIRCASES]:
        is_member = (fronts.ranks == front) & (fronts.groups == group)
        x, y = picture.values[is_member].T
        order = np.argsort(x)
        width = 1.2 if front == 0 or len(fronts.ranks) < 500 else 0.4
        ax.step(x[order], y[order], where=corner, color=colours[is_member.argmax()], lw=width)


def _parallel_coordinates(ax: Any, picture: Picture) -> int:
    """Draw the lines, and return how many infeasible ones would leave the axes."""
    from matplotlib.collections import LineCollection

    places = np.arange(len(picture.labels))
    count = len(picture.values)
    infeasible = picture.infeasible
    if not picture.shows_all:
        lows, highs = picture.values.min(axis=0), picture.values.max(axis=0)
        infeasible = infeasible[((lows <= infeasible) & (infeasible <= highs)).all(axis=1)]
    values = np.vstack([picture.values, infeasible])
    heights = _heights(values)
    lines = [np.column_stack([places, each]) for each in heights]
    colours = picture.colours()
    colours[:, 3] = np.minimum(colours[:, 3], _opacities(picture.fronts.ranks))
    width = 1.2 if len(lines) < 200 else 0.5
    ax.add_collection(LineCollection(lines[:count], colors=colours, linewidths=width))
    if len(picture.infeasible):
        ax.add_collection(
            LineCollection(lines[count:], colors=[GREY], linewidths=width, linestyles=":", zorder=1)
        )
    if picture.is_chosen.any():
        chosen = [lines[place] for place in np.flatnonzero(picture.is_chosen)]
        ax.add_collection(LineCollection(chosen, colors="black", linewidths=2))
    ax.vlines(places, 0, 1, color="black", linewidth=0.8, zorder=3)

    inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    letters = _LETTERS_AN_INCH * inches / len(places)  # that fit between two axes
    _write_ranges(ax, values, letters)
    _write_labels(ax, picture.labels, letters)
    ax.set(xlim=(-0.3, places[-1] + 0.3), yticks=[])
    ax.set_frame_on(False)
    name_lines(ax, picture, heights[:, -1])
    return len(picture.infeasible) - len(infeasible)


def _heights(values: Floats) -> Floats:
    """Return each objective scaled to run from 0 to 1."""
    halves = values / 2  # whose differences cannot overflow
    rises = halves - halves.min(axis=0)
    spans = rises.max(axis=0)
    return np.asarray(rises / np.where(spans > 0, spans, 1))


def _opacities(ranks: Indices) -> Floats:
    """Return for each row a value that is fainter in a larger front."""
    _, front_of, sizes = np.unique(ranks, return_inverse=True, return_counts=True)
    return np.asarray(np.clip(60 / sizes[front_of], 0.02, 0.9) ** 0.9)


def _write_ranges(ax: Any, values: Floats, letters: float) -> None:
    """Put each objective's least value below its axis, and its greatest above."""
    ranges = [ends(column.min(), column.max()) for column in values.T]
    longest = max(len(text) for pair in ranges for text in pair)
    is_upright = longest > 1.4 * letters
    style = {"ha": "center", "fontsize": "x-small", "rotation": 90 if is_upright else 0}
    for place, (least, greatest) in enumerate(ranges):
        ax.text(place, -0.015, least, va="top", **style)
        ax.text(place, 1.015, greatest, va="bottom", **style)
    margin = 0.2 if is_upright else 0.07
    ax.set_ylim(-margin, 1 + margin)


def _write_labels(ax: Any, labels: list[Label], letters: float) -> None:
    texts = [label.text for label in labels]
    style: dict[str, Any] = {}
    if max(map(len, texts)) > letters:
        angle = 35 if letters > 3.5 else 90
        style = {"rotation": angle, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(range(len(texts)), texts, **style)
    for tick, label in zip(ax.get_xticklabels(), labels, strict=True):
        tick.set_parse_math(label.parse_math)
