"""The populations that the benchmarks rank."""

import os
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from mnds._extras import needing
from mnds._files import replacing
from mnds._types import Floats

Rng = np.random.Generator
#: Makes a population of so many rows and objectives.
Maker = Callable[[Rng, int, int], Floats]


def sphere(rng: Rng, n: int, m: int) -> Floats:
    directions = np.sqrt(rng.chisquare(1, (n, m)))
    return np.asarray(directions / np.sqrt((directions**2).sum(axis=1))[:, None])


def _penalised(rng: Rng, n: int, m: int) -> Floats:
    return np.where(rng.random((n, 1)) < 0.05, 1e30, rng.uniform(1, 1 + 1e-9, (n, m)))


def _first_two_opposed(rng: Rng, n: int, m: int) -> Floats:
    F = rng.random((n, m))[:, ::-1].copy()
    F[:, 0] = -F[:, 1]
    return F


KINDS: dict[str, Maker] = {
    "uniform": lambda rng, n, m: rng.random((n, m)),
    "one front": sphere,
    "correlated": lambda rng, n, m: rng.random((n, m)) / 10 + rng.random((n, 1)),
    "20 values": lambda rng, n, m: np.floor(rng.uniform(0, 20, (n, m))),
    "duplicates": lambda rng, n, m: rng.permutation(np.tile(rng.random((n // 4, m)), (4, 1))),
    "wide range": lambda rng, n, m: rng.lognormal(sigma=20, size=(n, m)),
    "penalties": _penalised,
    "first two opposed": _first_two_opposed,
}


def copies_needed(rows: int) -> int:
    """How many different inputs it takes to keep the branch predictor from learning one."""
    return min(max(20_000 // rows, 1), 50)


def samples(kind: str, rows: int, objectives: int, seed: int) -> list[Floats]:
    rng = np.random.default_rng([seed, rows, objectives])
    return [KINDS[kind](rng, rows, objectives) for _ in range(copies_needed(rows))]


def shuffles(F: Floats, seed: int) -> list[Floats]:
    rng = np.random.default_rng(seed)
    return [np.ascontiguousarray(rng.permutation(F)) for _ in range(copies_needed(len(F)))]


def cache_folder() -> Path:
    if chosen := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        return Path(chosen) / "mnds"
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "mnds"


def pymoo_problem(name: str, objectives: int) -> Any:
    with needing("bench"):
        from pymoo.problems import get_problem

    variables = 2 * objectives + 18
    if name.endswith("dtlz1"):
        variables = objectives + 4
    elif name.endswith("dtlz2"):
        variables = objectives + 9
    return get_problem(name, n_var=variables, n_obj=objectives)


def evolved(name: str, objectives: int, size: int, generations: int, seed: int) -> Floats:
    """The last population of pymoo's NSGA-II, duplicates kept, from the cache if it is there."""
    problem = pymoo_problem(name, objectives)
    label = f"{name}-m{objectives}-n{size}-g{generations}-seed{seed}-pymoo{version('pymoo')}"
    path = cache_folder() / f"{label}.npy"
    try:
        if (cached := np.load(path)).shape == (size, objectives):
            return np.asarray(cached, np.float64)
    except (OSError, ValueError, EOFError):
        pass  # absent or damaged

    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize

    algorithm = NSGA2(size, eliminate_duplicates=False)
    F: Floats = minimize(problem, algorithm, ("n_gen", generations), seed=seed).pop.get("F")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as stream:
            np.save(stream, F)
    except OSError as error:
        print(f"not cached: {error}", file=sys.stderr)
    return F
