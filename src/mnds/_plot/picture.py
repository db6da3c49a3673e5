"""What a picture shows: which rows make up a front, and the colour of each."""

from typing import Any, NamedTuple

import numpy as np

from mnds._plot.text import Label
from mnds._ranking import is_nondominated
from mnds._types import Floats, Indices, Mask

GREY = (0.7, 0.7, 0.7, 1.0)
_FIRST_FRONT = "#d7191c"
_EDGE = 0.12  # how far beyond the finite values an infinity is drawn, as a share of their range
_OPACITY_BEHIND = 0.3  # of a group's rows that are not on its front


class Fronts(NamedTuple):
    """By row, but for the last two."""

    ranks: Indices
    groups: Indices  # from 0 up
    is_joined: Mask  # no row of its rank and group dominates another
    is_past_cut: Mask
    first_of_group: Indices  # a row of each
    is_doubtful: bool  # the best rank is no front, so the ranks were made in some other way


def fronts_to_draw(ordered: Floats, ranks: Indices, labels: Indices, flags: list[bool]) -> Fronts:
    """Return the fronts among rows that have these ranks and labels of groups."""
    _, first_of_group, groups = np.unique(labels, return_index=True, return_inverse=True)
    front_of = np.unique(np.column_stack([groups, ranks]), axis=0, return_inverse=True)[1].ravel()
    is_best_of_its_rank = is_nondominated(ordered, maximize=flags, groups=front_of)
    is_joined = ~np.isin(front_of, front_of[~is_best_of_its_rank])
    is_doubtful = bool(len(ranks)) and not is_joined[ranks == ranks.min()].all()
    is_past_cut = ~is_joined & (ranks == ranks.max(initial=0)) & (not is_doubtful)
    return Fronts(ranks, groups, is_joined, is_past_cut, first_of_group, is_doubtful)


class Picture(NamedTuple):
    values: Floats  # of the feasible rows, worst first. They may be infinite.
    fronts: Fronts
    infeasible: Floats
    maximize: list[bool]
    labels: list[Label]
    group_names: list[str] | None
    point_names: dict[int, str]  # by place in `values`
    is_chosen: Mask  # by place in `values`, and then in `infeasible`
    is_logarithmic: Mask  # by objective
    shows_all: bool  # or else the infeasible rows do not set the axes

    def of_pair(self, pair: list[int]) -> "Picture":
        """Return the picture of just two of the objectives."""
        return self._replace(
            values=self.values[:, pair],
            infeasible=self.infeasible[:, pair],
            maximize=[self.maximize[j] for j in pair],
            labels=[self.labels[j] for j in pair],
            is_logarithmic=self.is_logarithmic[pair],
        )

    def finite_values(self) -> Floats:
        """Return `values`, with each infinity moved to just beyond the rows that set the axes."""
        shown = np.vstack([self.values, self.infeasible]) if self.shows_all else self.values
        values = self.values.copy()
        for j in np.flatnonzero(np.isinf(values).any(axis=0)):
            finite = shown[np.isfinite(shown[:, j]), j]
            low, high = (finite.min(), finite.max()) if len(finite) else (1.0, 1.0)
            if self.is_logarithmic[j]:
                factor = max((high / low) ** _EDGE, 1 + _EDGE)
                values[:, j] = np.clip(values[:, j], low / factor, high * factor)
            else:
                margin = _EDGE * high - _EDGE * low or _EDGE * max(abs(high), 1)
                values[:, j] = np.clip(values[:, j], low - margin, high + margin)
        return values

    def scale(self) -> Any:
        """Return the colour of each rank, as matplotlib's colour bar takes it."""
        from matplotlib import cm, colormaps, colors

        count = int(self.fronts.ranks[~self.fronts.is_past_cut].max(initial=0)) + 1
        later = colormaps["viridis"](np.linspace(0.1, 0.95, min(count, 4096) - 1))
        palette = colors.ListedColormap([colors.to_rgba(_FIRST_FRONT), *later])
        return cm.ScalarMappable(colors.Normalize(-0.5, count - 0.5), palette)

    def colours(self) -> Floats:
        """Return each row's colour: that of its group if there are groups, or else of its rank."""
        fronts = self.fronts
        if self.group_names is None:
            return np.where(fronts.is_past_cut[:, None], GREY, self.scale().to_rgba(fronts.ranks))
        colours = group_colours()[fronts.groups % len(group_colours())]
        colours[fronts.ranks > 0, 3] = _OPACITY_BEHIND
        return colours


def group_colours() -> Floats:
    """Return colours that are easy to tell apart, and from grey."""
    from matplotlib import colormaps

    return np.delete(colormaps["tab10"](np.arange(10)), 7, axis=0)
