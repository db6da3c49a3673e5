"""Parallel coordinates, for more than three objectives."""

from typing import Any

import numpy as np

from mnds._plot.naming import name_lines
from mnds._plot.picture import GREY, Picture
from mnds._plot.text import Label, ends
from mnds._types import Floats, Indices

_LETTERS_AN_INCH = 9


def parallel_coordinates(ax: Any, picture: Picture) -> int:
    """Draw the lines, and return how many infeasible ones would leave the axes."""
    from matplotlib.collections import LineCollection

    places = np.arange(len(picture.labels))
    count = len(picture.values)
    finite = picture.finite_values()
    is_shown = np.ones(len(picture.infeasible), bool)
    if not picture.shows_all:
        lows, highs = finite.min(axis=0), finite.max(axis=0)
        is_shown = ((lows <= picture.infeasible) & (picture.infeasible <= highs)).all(axis=1)
    infeasible = picture.infeasible[is_shown]
    values = np.vstack([finite, infeasible])
    values[:, picture.is_logarithmic] = np.log(values[:, picture.is_logarithmic])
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
        is_chosen = picture.is_chosen[np.concatenate([np.ones(count, bool), is_shown])]
        chosen = [lines[place] for place in np.flatnonzero(is_chosen)]
        ax.add_collection(LineCollection(chosen, colors="black", linewidths=2))
    ax.vlines(places, 0, 1, color="black", linewidth=0.8, zorder=3)

    inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    letters = _LETTERS_AN_INCH * inches / len(places)  # that fit between two axes
    _write_ranges(ax, np.vstack([picture.values, infeasible]), letters)
    labels = [
        label._replace(text=f"{label.text}\n(log scale)") if is_logarithmic else label
        for label, is_logarithmic in zip(picture.labels, picture.is_logarithmic, strict=True)
    ]
    _write_labels(ax, labels, letters)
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
