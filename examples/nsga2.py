"""A whole NSGA-II on `mnds.select`, for 2 and 10 objectives. Run: python examples/nsga2.py"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import mnds

Matrix = NDArray[np.float64]


def zdt1(X: Matrix) -> Matrix:
    """Two objectives; the Pareto front is f2 = 1 - sqrt(f1)."""
    g = 1 + 9 * X[:, 1:].mean(axis=1)
    return np.column_stack([X[:, 0], g * (1 - np.sqrt(X[:, 0] / g))])


def dtlz2(X: Matrix) -> Matrix:
    """Ten objectives; the Pareto front is a part of the sphere of radius 1."""
    angles = X[:, :9] * np.pi / 2
    radius = 1 + ((X[:, 9:] - 0.5) ** 2).sum(axis=1, keepdims=True)
    F = np.repeat(radius, 10, axis=1)
    F[:, 1:] *= np.cumprod(np.cos(angles), axis=1)
    F[:, :-1] *= np.sin(angles)
    return F


def breed(X: Matrix, rng: np.random.Generator) -> Matrix:
    """Binary tournaments, simulated binary crossover and polynomial mutation in [0, 1]."""
    # Survivors are listed best first, so the lower position wins a tournament.
    mother, father = X[rng.integers(len(X), size=(2, 2, len(X))).min(axis=0)]
    u = rng.random(X.shape)
    spread = np.where(u < 0.5, 2 * u, 0.5 / (1 - u)) ** (1 / 16) * rng.choice([-1, 1], X.shape)
    crossed = (mother + father + spread * (mother - father)) / 2
    children = np.where(rng.random(X.shape) < 0.5, crossed, mother)
    mutated = rng.random(X.shape) < 1 / X.shape[1]
    v = rng.uniform(-1, 1, mutated.sum())
    children[mutated] += np.sign(v) * (1 - np.abs(v) ** (1 / 21))
    return np.asarray(np.clip(children, 0, 1))


def nsga2(
    evaluate: Callable[[Matrix], Matrix],
    variables: int,
    size: int,
    generations: int,
    seed: int,
    **options: Any,
) -> Matrix:
    """Return the objective values of the last population. Any options go to `mnds.select`."""
    rng = np.random.default_rng(seed)
    X = rng.random((size, variables))
    F = evaluate(X)
    for generation in range(generations):
        if generation:
            children = breed(X, rng)
            X, F = np.vstack([X, children]), np.vstack([F, evaluate(children)])
        best = mnds.select(F, size, rng=rng, **options)
        X, F = X[best.indices], F[best.indices]
    return F


if __name__ == "__main__":
    f1, f2 = nsga2(zdt1, variables=30, size=100, generations=300, seed=1).T
    print(f"2 objectives: f1 from {f1.min():.3f} to {f1.max():.3f}")
    print(f"  mean distance from the true front: {np.mean(f2 - (1 - np.sqrt(f1))):.4f}")

    F = nsga2(dtlz2, variables=19, size=100, generations=300, seed=1)
    print(f"10 objectives: each reaches at least {F.max(axis=0).min():.3f}")
    print(f"  mean distance from the true front: {np.mean(np.linalg.norm(F, axis=1) - 1):.4f}")
