"""The DTLZ problems: Deb, Thiele, Laumanns and Zitzler, "Scalable test problems", 2005.

Each takes rows of variables from 0 to 1. The first M - 1 give a place on the front, and the others
give the distance from it.
"""

import numpy as np

from mnds._types import Floats


def products(along: Floats, across: Floats) -> Floats:
    """Return M objectives from two factors for each of M - 1 variables.

    The first is the product of all of `along`. Each later one takes a variable fewer, times that
    variable's `across`.
    """
    ones = np.ones((len(along), 1))
    leading = np.cumprod(np.hstack([ones, along]), axis=1)
    return np.asarray((leading * np.hstack([across, ones]))[:, ::-1])


def _on_sphere(places: Floats) -> Floats:
    return products(np.cos(places * np.pi / 2), np.sin(places * np.pi / 2))


def _bowl(distances: Floats) -> Floats:
    return np.asarray(((distances - 0.5) ** 2).sum(axis=1, keepdims=True))


def _ripples(distances: Floats) -> Floats:
    """Return a distance that has 11 local minima in each variable."""
    waves = 1 - np.cos(20 * np.pi * (distances - 0.5))
    return np.asarray(100 * (_bowl(distances) + waves.sum(axis=1, keepdims=True)))


def dtlz1(X: Floats, objectives: int) -> Floats:
    """A simplex whose objectives add up to 0.5, behind many local fronts."""
    places, distances = np.hsplit(X, [objectives - 1])
    return 0.5 * (1 + _ripples(distances)) * products(places, 1 - places)


def dtlz2(X: Floats, objectives: int) -> Floats:
    """A sphere."""
    places, distances = np.hsplit(X, [objectives - 1])
    return (1 + _bowl(distances)) * _on_sphere(places)


def dtlz3(X: Floats, objectives: int) -> Floats:
    """A sphere behind many local fronts."""
    places, distances = np.hsplit(X, [objectives - 1])
    return (1 + _ripples(distances)) * _on_sphere(places)


def dtlz4(X: Floats, objectives: int) -> Floats:
    """A sphere on which nearly all variables lead to one corner."""
    places, distances = np.hsplit(X, [objectives - 1])
    return (1 + _bowl(distances)) * _on_sphere(places**100)


def dtlz5(X: Floats, objectives: int) -> Floats:
    """A curve, if there are three objectives."""
    places, distances = np.hsplit(X, [objectives - 1])
    distance = _bowl(distances)
    narrowed = (0.5 + distance * places[:, 1:]) / (1 + distance)
    return (1 + distance) * _on_sphere(np.hstack([places[:, :1], narrowed]))


def dtlz7(X: Floats, objectives: int) -> Floats:
    """A front in 2 ** (M - 1) pieces."""
    places, distances = np.hsplit(X, [objectives - 1])
    distance = 2 + 9 * distances.mean(axis=1)
    dips = (places * (1 + np.sin(3 * np.pi * places))).sum(axis=1)
    return np.column_stack([places, objectives * distance - dips])


def inverted_dtlz1(X: Floats, objectives: int) -> Floats:
    """DTLZ1 with its simplex turned over (Jain and Deb 2014)."""
    F = dtlz1(X, objectives)
    return np.asarray(F.sum(axis=1, keepdims=True) - F)
