"""The names of the first front's rows, placed so that they do not cover one another."""

from typing import Any

from mnds._plot.picture import Picture
from mnds._types import Floats

_STYLE = {"fontsize": 8, "parse_math": False, "color": "0.15", "zorder": 6}
#: In points, at that size.
_LETTER_WIDTH = 5
_LINE_HEIGHT = 9.5
_GAP = 6  # clear of the ring around a chosen point


def name_points(ax: Any, picture: Picture, values: Floats) -> None:
    """Write each name beside its point, on the front's empty side if there is room."""
    from matplotlib.transforms import Bbox

    if not picture.point_names:
        return
    points = values[list(picture.point_names)]
    ax.figure.draw_without_rendering()  # which settles the limits and the size of the axes
    to_points = 72 / ax.figure.dpi
    spots = (ax.transData.transform(points) - ax.bbox.min) * to_points
    size = ax.bbox.size * to_points
    taken = [Bbox.from_bounds(x - 2, y - 2, 4, 4) for x, y in spots]  # in points, from the corner
    for name, point, spot in zip(picture.point_names.values(), points, spots, strict=True):
        box = _free_box(spot, _LETTER_WIDTH * len(name), picture.maximize, size, taken)
        if box is None:
            continue
        taken.append(box)
        is_left = box.x0 < spot[0]
        offset = (-_GAP if is_left else _GAP, box.y0 - spot[1])
        side = "right" if is_left else "left"
        ax.annotate(name, point, offset, textcoords="offset points", ha=side, va="bottom", **_STYLE)


def _free_box(spot: Floats, width: float, maximize: list[bool], size: Floats, taken: Any) -> Any:
    """Return room for a name beside the spot, within axes of that size, or else None."""
    from matplotlib.transforms import Bbox

    lefts = [spot[0] - _GAP - width, spot[0] + _GAP]
    bottoms = [spot[1] - _LINE_HEIGHT - 1, spot[1] + 1]
    if maximize[0]:
        lefts.reverse()
    if maximize[1]:
        bottoms.reverse()
    for left in lefts:
        for bottom in [*bottoms, spot[1] - _LINE_HEIGHT / 2]:
            box = Bbox.from_bounds(left, bottom, width, _LINE_HEIGHT)
            is_inside = left >= 0 and left + width <= size[0]
            if is_inside and not box.count_overlaps(taken):
                return box
    return None


def name_lines(ax: Any, picture: Picture, heights: Floats) -> None:
    """Write each name past the last axis, as near to its line's end as the others allow."""
    if not picture.point_names:
        return
    last = len(picture.labels) - 1
    places = sorted(picture.point_names, key=heights.__getitem__)
    spacing = 0.045  # of an axis, which holds as many names as are ever written
    ax.set_xlim(-0.3, last * 1.2 + 0.3)
    lowest = 0.0
    for order, place in enumerate(places):
        highest = 1 - spacing * (len(places) - 1 - order)
        level = min(max(heights[place], lowest), highest)
        lowest = level + spacing
        ax.annotate(
            picture.point_names[place],
            (last, heights[place]),
            (last * 1.03, level),
            va="center",
            arrowprops={"arrowstyle": "-", "color": "0.6", "lw": 0.5, "relpos": (0, 0.5)},
            **_STYLE,
        )
