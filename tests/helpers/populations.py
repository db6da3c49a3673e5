"""Populations that are hard in different ways. Each maker takes (rng, rows, objectives)."""

import numpy as np

TINY, HUGE = 5e-324, np.finfo(float).max
SPECIAL = [-np.inf, -HUGE, -1.0, -TINY, -0.0, 0.0, TINY, 2 * TINY, 1.0, 1 + 2**-52, HUGE, np.inf]

#: The paper's worked example, and its ranks by the definition of dominance.
PAPER = [
    [34, 30, 40], [33, 34, 30], [32, 32, 31], [31, 34, 34], [34, 30, 41], [36, 35, 36],
    [36, 33, 32], [35, 31, 43], [37, 36, 39], [35, 34, 38], [38, 38, 37], [39, 37, 31],
    [37, 36, 39], [33, 34, 30],
]  # fmt: skip
PAPER_RANKS = [0, 0, 0, 0, 1, 2, 1, 2, 3, 1, 3, 1, 3, 0]


def uniform(rng, n, m):
    return rng.random((n, m))


def ties(rng, n, m):
    return rng.integers(0, rng.integers(2, 12), (n, m)).astype(float)


def repeated(rng, n, m):
    return rng.random((n // 3 + 1, m))[rng.integers(0, n // 3 + 1, n)]


def special(rng, n, m):
    return rng.choice(SPECIAL, (n, m))


def wide(rng, n, m):
    return rng.choice([-1, 1], (n, m)) * np.exp(rng.uniform(-740, 709, (n, m)))


def skewed(rng, n, m):
    """Some objectives span many decades, either way, and a few values are zeros of either sign."""
    F = np.exp(rng.choice([1, 30, 200], m) * rng.random((n, m))) * rng.choice([1, 1, -1], m)
    return np.where(rng.random((n, m)) < 0.01, rng.choice([0.0, -0.0], (n, m)), F)


def near_copies(rng, n, m):
    """Pairs of rows that differ only in digits which a float or a short key drops."""
    F = rng.normal(size=(n // 2 + 1, m)).repeat(2, axis=0)[:n]
    return rng.permutation(F * (1 + 2.0**-51 * rng.integers(-1, 2, (n, m))))


def clustered(rng, n, m):
    F = 1 + 2.0**-52 * rng.integers(0, 2 ** rng.integers(1, 30), (n, m))
    F[rng.random(n) < 0.1] = rng.choice([1e30, np.inf])
    return F


def correlated(rng, n, m):
    return rng.random((n, 1)) + 10 ** rng.uniform(-3.5, 0) * rng.random((n, m))


def near_front(rng, n, m):
    F = rng.dirichlet(np.ones(m), n)
    copies = rng.integers(0, n, (2, n // 20))
    F[copies[0]] = F[copies[1]] + 1e-3 * rng.integers(0, 2, (n // 20, m))
    return F


def sphere(rng, n, m):
    """One front."""
    F = np.abs(rng.normal(size=(n, m)))
    return F / np.linalg.norm(F, axis=1, keepdims=True)


def lattice(rng, n, m):
    """One front, full of ties and copies."""
    return rng.multinomial(16, np.ones(m) / m, n).astype(float)


def redundant(rng, n, m):
    """Columns that are constant, or repeat or oppose another."""
    return rng.random((n, m))[:, rng.integers(0, m, m)] * rng.choice([1, 1, 1, 0, -1], m)


MAKERS = [
    uniform,
    ties,
    repeated,
    special,
    wide,
    skewed,
    near_copies,
    clustered,
    correlated,
    near_front,
    redundant,
]
