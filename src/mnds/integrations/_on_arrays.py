"""The parts of NSGA-II, NSGA-III and SPEA2 that the frameworks share, on arrays.

Each gives what a framework's own code gives, ties and random draws included.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

import mnds
from mnds._dispatch import kernel
from mnds._types import Floats, Indices

#: Squared distances between smaller values are finite.
LARGEST_MEASURABLE = 1e150


def _packed(values: Any) -> Floats:
    return np.array(values, np.float64, order="C")


def measurable(points: Any) -> bool:
    """Whether squared distances between them are sure to be finite."""
    return bool((np.abs(points) < LARGEST_MEASURABLE).all())


def as_peeled(losses: Floats, fronts: list[Indices]) -> list[Indices]:
    """Return each front reordered, stably, by its rows' last dominators in the front before."""
    ordered = fronts[:1]
    for front in fronts[1:]:
        if len(front) > 1 and len(ordered[-1]) > 1:
            places = kernel.last_dominators(losses[ordered[-1]], losses[front])
            front = front[places.argsort(kind="stable")]
        ordered.append(front)
    return ordered


def ranks_of(fronts: list[Indices]) -> Indices:
    """Return the ranks of their rows, one front after another."""
    return np.arange(len(fronts), dtype=np.intp).repeat([len(front) for front in fronts])


def gap_shares(values: Floats, fronts: list[Indices]) -> Floats:
    """Return each objective's part of pymoo's crowding distance, for the fronts' rows in turn."""
    return kernel.gap_shares(values[np.concatenate(fronts)], ranks_of(fronts))


def pruned_distances(values: Floats, drops: int) -> Floats:
    """Return each row's distance, by pymoo's rule, when it was dropped, or after the last drop."""
    spared = np.zeros(len(values), bool)
    spared[values.argmin(axis=0)] = spared[values.argmax(axis=0)] = True
    widths = np.ptp(values, axis=0)
    scaled = (values - values.min(axis=0)) / np.where(widths > 0, widths, 1)
    return kernel.pruned_distances(scaled, values.shape[1], spared, max(drops, 0))


def associate(
    points: Floats, directions: Floats, lengths: Floats, scale_first: bool
) -> tuple[Indices, Floats, Indices] | None:
    """Return each point's nearest direction and distance, and each direction's nearest point.

    Returns None where the distances could be NaN, for which each framework has its own answer.
    """
    if np.ndim(directions) != 2 or directions.shape[1] != points.shape[1]:
        return None
    if not (len(lengths) and lengths.all() and measurable(lengths) and measurable(points)):
        return None
    return kernel.associate(_packed(points), _packed(directions.T), _packed(lengths), scale_first)


def niching(
    niches: Indices, distances: Floats, settled: int, k: int, shuffle: Callable[[Any], None]
) -> list[int]:
    """Return the places of k survivors: the first `settled`, and then others as they are drawn."""
    held = np.bincount(niches[:settled], minlength=niches.max() + 1).tolist()
    waiting: dict[int, list[int]] = {}
    for place, niche in enumerate(niches[settled:].tolist(), settled):
        waiting.setdefault(niche, []).append(place)
    chosen = list(range(settled))
    open_niches = sorted(waiting)
    nearness = np.where(np.isnan(distances), -1, distances).tolist()  # as argmin takes NaN
    while len(chosen) < k:
        fewest = min(map(held.__getitem__, open_niches))
        emptiest = [niche for niche in open_niches if held[niche] == fewest]
        shuffle(emptiest)
        for niche in emptiest[: k - len(chosen)]:
            place = waiting[niche][0]
            if len(waiting[niche]) > 1:
                drawn = waiting[niche].copy()
                shuffle(drawn)
                place = drawn[0] if fewest else min(drawn, key=nearness.__getitem__)
            waiting[niche].remove(place)
            held[niche] += 1
            chosen.append(place)
        open_niches = [niche for niche in open_niches if waiting[niche]]
    return chosen


def raw_fitness(losses: Floats) -> Indices:
    """Return SPEA2's raw fitness: for each row, how many rows its dominators dominate in all."""
    rows = len(losses)
    sets = mnds.dominance_sets(losses).astype("<u8", copy=False).view(np.uint8)
    parts = np.array_split(sets, rows * rows // 2**22 + 1)  # a byte a pair, for a part at a time

    def dominators(part: Any) -> Any:
        return np.unpackbits(part, axis=1, count=rows, bitorder="little")

    strengths = sum(dominators(part).sum(axis=0, dtype=np.intp) for part in parts)
    return np.concatenate([np.einsum("ij,j->i", dominators(part), strengths) for part in parts])


def kth_distances(points: Floats, k: int) -> Floats:
    """Return each point's distance to the kth nearest other, or inf if there are too few."""
    if k >= len(points):
        return np.full(len(points), np.inf)
    offsets = points - points[kernel.kth_neighbours(_packed(points), k)]
    return np.asarray(np.sqrt((offsets**2).sum(axis=1)))


def truncation(points: Floats, k: int, roots: bool) -> Indices:
    """Return the k that SPEA2 keeps, ascending. Of equally crowded points the first goes."""
    if not 0 < k < len(points):
        return np.arange(len(points) if k > 0 else 0, dtype=np.intp)
    return np.flatnonzero(~kernel.truncated(_packed(points[::-1]), len(points) - k, roots)[::-1])
