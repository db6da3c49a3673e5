"""The arithmetic of Platypus's survival steps, on arrays, with its ties and its rounding."""

import sys

import numpy as np

import mnds
from mnds._types import Floats, Indices


def crowding_distances(values: Floats, ranks: Indices) -> Floats:
    """Return each row's distance within its front.

    A copy of an earlier row gets 0, and counts as no neighbour. An objective that is flat in a
    front makes all of its distances infinite.
    """
    firsts = mnds.duplicates(np.column_stack([values, ranks]))
    distinct = np.flatnonzero(firsts == np.arange(len(values)))
    sizes = np.bincount(ranks[distinct])
    lasts = np.cumsum(sizes) - 1
    starts = lasts - sizes + 1
    distances = np.zeros(len(values))
    for column in values.T:
        order = distinct[np.lexsort((column[distinct], ranks[distinct]))]
        line = column[order]
        widths = np.repeat(line[lasts] - line[starts], sizes)
        gaps = np.zeros(len(line))
        gaps[1:-1] = line[2:] - line[:-2]
        shares = np.full(len(line), np.inf)
        np.divide(gaps, widths, out=shares, where=widths >= sys.float_info.epsilon)
        shares[starts] = np.inf
        shares[lasts] = np.inf
        distances[order] += shares
    return distances


def nearest_lines(points: Floats, lines: Floats) -> Indices:
    """Return, for each point, the first of the lines through the origin that are nearest to it."""
    along = sum(point[:, None] * line for point, line in zip(points.T, lines.T, strict=True))
    along = along / sum(line * line for line in lines.T)
    squares = np.zeros((len(points), len(lines)))
    for point, line in zip(points.T, lines.T, strict=True):
        offsets = along * line - point[:, None]
        squares += offsets * offsets
    return np.asarray(np.sqrt(squares).argmin(axis=1))
