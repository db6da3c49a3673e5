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


def scatter(ax: Any, picture: Picture) -> None:
    def area(count: int) -> float:
        return float(np.clip(12000 / max(count, 1), 1.5, 30))

    values, ranks, maximize = picture.values, picture.ranks, picture.maximize
    sizes = np.where(ranks == 0, area(int((ranks == 0).sum())), area(len(ranks)))
    flat = len(maximize) == 2
    style = {"zorder": 3} if flat else {"depthshade": False}
    ax.scatter(*values.T, c=picture.colours(), s=sizes, linewidths=0, **style)
    for axis, label in zip("xyz", picture.labels, strict=False):
        getattr(ax, f"set_{axis}label")(label.text, parse_math=label.parse_math)
    if not flat:  # from the side where the first two objectives are best
        ax.view_init(elev=20, azim=[[-150, 120], [-60, 30]][maximize[0]][maximize[1]])
        return
    # Each step's corner is as bad as its two rows are in either objective.
    corner = "pre" if maximize[0] else "post"
    for front in np.setdiff1d(ranks, picture.unjoined)[:_MAX_STAIRCASES]:
        x, y = values[ranks == front].T
        order = np.argsort(x)
        width = 1.2 if front == 0 or len(ranks) < 500 else 0.4
        ax.step(x[order], y[order], where=corner, color=picture.scale.to_rgba(front), lw=width)


def parallel_coordinates(ax: Any, picture: Picture) -> None:
    from matplotlib.collections import LineCollection

    values, labels = picture.values, picture.labels
    low, high = values.min(axis=0), values.max(axis=0)
    heights = (values / 2 - low / 2) / np.where(high / 2 > low / 2, high / 2 - low / 2, 1)
    places = np.arange(len(labels))
    colours = picture.colours()
    _, front_of, sizes = np.unique(picture.ranks, return_inverse=True, return_counts=True)
    colours[:, 3] = np.clip(60 / sizes[front_of], 0.02, 0.9) ** 0.9
    lines = np.stack(np.broadcast_arrays(places, heights), axis=-1)
    width = 1.2 if len(values) < 200 else 0.5
    ax.add_collection(LineCollection(list(lines), colors=colours, linewidths=width))
    ax.vlines(places, 0, 1, color="black", linewidth=0.8, zorder=3)

    room = _LETTERS_AN_INCH * ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    room /= len(labels)
    numbers = list(map(ends, low, high))
    upright = max(len(text) for pair in numbers for text in pair) > 1.4 * room
    for place, (lowest, highest) in enumerate(numbers):
        style = {"ha": "center", "fontsize": "x-small", "rotation": 90 if upright else 0}
        ax.text(place, -0.015, lowest, va="top", **style)
        ax.text(place, 1.015, highest, va="bottom", **style)
    margin = 0.2 if upright else 0.07
    ax.set(xlim=(-0.3, places[-1] + 0.3), ylim=(-margin, 1 + margin), yticks=[])
    turned: dict[str, Any] = {}
    if max(len(label.text) for label in labels) > room:
        turned = {"rotation": 35 if room > 3.5 else 90, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(places, [label.text for label in labels], **turned)
    for tick, label in zip(ax.get_xticklabels(), labels, strict=True):
        tick.set_parse_math(label.parse_math)
    ax.set_frame_on(False)
