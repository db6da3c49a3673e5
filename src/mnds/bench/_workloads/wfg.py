"""Two WFG problems: Huband, Hingston, Barone and While, "A review of multiobjective test
problems and a scalable test problem toolkit", 2006.

Each takes rows of variables from 0 to 1. The first 2 (M - 1) give a place on the front, and the
others give the distance from it. The front is a sphere, with objective m stretched to 2 m.
"""

import numpy as np

from mnds._types import Floats
from mnds.bench._workloads.dtlz import products

_BEST = 0.35  # the value at which a shifted variable is 0


def _many_minima(y: Floats, hills: int, height: float) -> Floats:
    """Return the paper's multi-modal shift."""
    away = np.abs(y - _BEST) / (2 * np.where(y > _BEST, 1 - _BEST, _BEST))
    waves = np.cos((4 * hills + 2) * np.pi * (0.5 - away))
    return np.asarray((1 + waves + 4 * height * away**2) / (height + 2))


def _deceptive(y: Floats) -> Floats:
    """Return the paper's deceptive shift: a narrow well, and wide ones at both ends."""
    return np.interp(y, [0, _BEST - 0.001, _BEST, _BEST + 0.001, 1], [0.05, 1, 0, 1, 0.05])


def _biased_by_later_variables(X: Floats) -> Floats:
    """Return each variable but the last to a power from 0.02 to 50, by the mean of those after."""
    sums = np.cumsum(X[:, :0:-1], axis=1)[:, ::-1]
    means = sums / np.arange(X.shape[1] - 1, 0, -1)
    powers = np.interp(means, [0, 0.5, 1], [0.02, 1, 50])
    return np.hstack([X[:, :-1] ** powers, X[:, -1:]])


def _entangled(y: Floats) -> Floats:
    """Return the paper's non-separable reduction of the last axis, to its full degree."""
    size = y.shape[-1]
    half = (size + 1) // 2
    differences = np.abs(y[..., None] - y[..., None, :]).sum(axis=(-1, -2))
    return np.asarray((y.sum(axis=-1) + differences) / (half * (1 + 2 * size - 2 * half)))


def _on_front(places: Floats, distance: Floats) -> Floats:
    shape = products(np.sin(places * np.pi / 2), np.cos(places * np.pi / 2))
    return distance[:, None] + reach(shape.shape[1]) * shape


def reach(objectives: int) -> Floats:
    """Return the largest value of each objective on the front."""
    return np.arange(2, 2 * objectives + 1, 2, dtype=np.float64)


def wfg4(X: Floats, objectives: int) -> Floats:
    """Every variable has many local minima."""
    places, distances = np.hsplit(_many_minima(X, 30, 10), [2 * (objectives - 1)])
    return _on_front(places.reshape(len(X), -1, 2).mean(axis=2), distances.mean(axis=1))


def wfg9(X: Floats, objectives: int) -> Floats:
    """The variables depend on each other, and deceive."""
    places, distances = np.hsplit(_biased_by_later_variables(X), [2 * (objectives - 1)])
    pairs = _deceptive(places).reshape(len(X), -1, 2)
    return _on_front(_entangled(pairs), _entangled(_many_minima(distances, 30, 95)))
