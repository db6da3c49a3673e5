"""The kinds of population that only these suites use."""

import numpy as np

from mnds._types import Floats
from mnds.bench._workloads.populations import KINDS, Maker, Rng, sphere

#: Rows and objectives, from a quick call to a long one on each route.
SPREAD = [(1000, 2), (100_000, 2), (1000, 3), (100_000, 3), (1000, 20), (10_000, 5), (100_000, 5)]


def _sorted(F: Floats) -> Floats:
    return F[np.argsort(F[:, 0])]


def _converging(rng: Rng, n: int, m: int) -> Floats:
    """Ever nearer to the front, as the points of a run come."""
    return sphere(rng, n, m) * (1 + rng.random((n, 1)) * np.linspace(1, 0, n)[:, None])


def _curve_with_zeros(rng: Rng, n: int, m: int) -> Floats:
    """A thin trade-off, with a few values set to 0."""
    along = rng.random((n, 1))
    F = np.where(np.arange(m) % 2, along, 1 - along) + rng.random((n, m)) / 1000
    return np.where(rng.random((n, m)) < 0.002, 0, F)


def _with_cluster(rng: Rng, n: int, m: int) -> Floats:
    """Uniform rows, with a tenth of them in a tiny region."""
    F = rng.random((n, m))
    return np.where(rng.random((n, 1)) < 0.1, 0.5 + F / 10**5, F)


def _two_segments(rng: Rng, n: int, m: int) -> Floats:
    """One front of two straight pieces, the second better only in the last objective."""
    along, is_second = rng.random(n), np.arange(n) % 2
    F = np.where(np.arange(m) % 2, 1 - along[:, None], along[:, None]) + is_second[:, None]
    F[:, -1] = np.where(is_second, 0.9 * along, 1 + along)
    return np.asarray(F, float)


MORE_KINDS: dict[str, Maker] = {
    "simplex": lambda rng, n, m: rng.dirichlet(np.ones(m), n),
    "two segments": _two_segments,
    "lattice": lambda rng, n, m: rng.multinomial(100, np.full(m, 1 / m), n).astype(float),
    "2 values": lambda rng, n, m: np.floor(rng.uniform(0, 2, (n, m))),
    "chain": lambda rng, n, m: np.repeat(rng.random((n, 1)), m, axis=1),
    "near chain": lambda rng, n, m: rng.random((n, 1)) + rng.random((n, m)) * 3 / n,
    "all equal": lambda rng, n, m: np.ones((n, m)),
    "converging": _converging,
    "stray zeros": _curve_with_zeros,
    "cluster": _with_cluster,
    "sorted": lambda rng, n, m: _sorted(rng.random((n, m))),
    "sorted front": lambda rng, n, m: _sorted(sphere(rng, n, m)),
    "reversed": lambda rng, n, m: _sorted(rng.random((n, m)))[::-1].copy(),
    "constant columns": lambda rng, n, m: rng.random((n, m)) * (np.arange(m) % 2),
    "last two opposed": lambda rng, n, m: KINDS["first two opposed"](rng, n, m)[:, ::-1].copy(),
}
