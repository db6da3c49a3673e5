"""The scatter and the parallel coordinates."""

from typing import Any, NamedTuple

import numpy as np

from mnds._plot.text import Label, ends
from mnds._types import Floats, Indices, Mask

#: More staircases than this would only fill the plane; the points still show every front.
_MAX_STAIRCASES = 300
_FIRST_FRONT = "#d7191c"
_GREY = (0.7, 0.7, 0.7, 1.0)
_LETTERS_AN_INCH = 9
#: By whether each of the first two objectives is maximised: the side from which both look best.
_AZIMUTHS = {(False, False): -150, (False, True): 120, (True, False): -60, (True, True): 30}


class Picture(NamedTuple):
    values: Floats
    ranks: Indices
    grey: Mask
    unjoined: Indices  # ranks whose rows are no front
    maximize: list[bool]
    labels: list[Label]
    scale: Any

    def colours(self) -> Floats:
        return np.where(self.grey[:, None], _GREY, self.scale.to_rgba(self.ranks))


def colour_scale(fronts: int) -> Any:
    from matplotlib import cm, colormaps, colors

    later = colormaps["viridis"](np.linspace(0.1, 0.95, min(fronts, 4096) - 1))
    palette = colors.ListedColormap([colors.to_rgba(_FIRST_FRONT), *later])
    return cm.ScalarMappable(colors.Normalize(-0.5, fronts - 0.5), palette)


def colour_bar(ax: Any, picture: Picture) -> None:
    from matplotlib.ticker import MaxNLocator

    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    title = "rank (grey: past the cut)" if picture.grey.any() else "rank"
    pad = 0.12 if ax.name == "3d" else 0.04
    ax.figure.colorbar(picture.scale, ax=ax, label=title, ticks=ticks, pad=pad)


def _marker_area(markers: int) -> float:
    """Return an area that shrinks as there are more markers."""
    return float(np.clip(12000 / max(markers, 1), 1.5, 30))


def scatter(ax: Any, picture: Picture) -> None:
    is_first = picture.ranks == 0
    sizes = np.where(is_first, _marker_area(int(is_first.sum())), _marker_area(len(is_first)))
    is_flat = len(picture.maximize) == 2
    style = {"zorder": 3} if is_flat else {"depthshade": False}
    ax.scatter(*picture.values.T, c=picture.colours(), s=sizes, linewidths=0, **style)
    for axis, label in zip("xyz", picture.labels, strict=False):
        set_label = getattr(ax, f"set_{axis}label")
        set_label(label.text, parse_math=label.parse_math)
    if is_flat:
        _staircases(ax, picture)
    else:
        ax.view_init(elev=20, azim=_AZIMUTHS[picture.maximize[0], picture.maximize[1]])


def _staircases(ax: Any, picture: Picture) -> None:
    """Join each front by steps whose corners are as bad as their two rows in either objective."""
    corner = "pre" if picture.maximize[0] else "post"
    fronts = np.setdiff1d(picture.ranks, picture.unjoined)
    for front in fronts[:_MAX_STAIRCASES]:
        x, y = picture.values[picture.ranks == front].T
        order = np.argsort(x)
        width = 1.2 if front == 0 or len(picture.ranks) < 500 else 0.4
        ax.step(x[order], y[order], where=corner, color=picture.scale.to_rgba(front), lw=width)


def parallel_coordinates(ax: Any, picture: Picture) -> None:
    from matplotlib.collections import LineCollection

    places = np.arange(len(picture.labels))
    lines = [np.column_stack([places, heights]) for heights in _heights(picture.values)]
    colours = picture.colours()
    colours[:, 3] = _opacities(picture.ranks)
    width = 1.2 if len(lines) < 200 else 0.5
    ax.add_collection(LineCollection(lines, colors=colours, linewidths=width))
    ax.vlines(places, 0, 1, color="black", linewidth=0.8, zorder=3)

    inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    letters = _LETTERS_AN_INCH * inches / len(places)  # that fit between two axes
    _write_ranges(ax, picture.values, letters)
    _write_labels(ax, picture.labels, letters)
    ax.set(xlim=(-0.3, places[-1] + 0.3), yticks=[])
    ax.set_frame_on(False)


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
