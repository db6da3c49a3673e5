"""Lists of calls, for the tests that must cover every entry."""

from functools import partial
from typing import get_args

import numpy as np

import mnds
from mnds._types import Diversity

#: Those that need nothing but a population.
FUNCTIONS = [
    mnds.rank,
    mnds.fronts,
    mnds.is_nondominated,
    mnds.duplicates,
    mnds.dominance_sets,
    mnds.crowding_distance,
]


def archived(F):
    archive = mnds.Archive(epsilon=1e-3)
    archive.add(F[0])
    archive.update(F[::2])
    return archive.update(F)


def nearly_one_front(F):
    with np.errstate(all="ignore"):  # some tests pass infinities
        return F / F.sum(axis=1, keepdims=True) + F[::-1, :1] / 20


def halved(F, diversity):
    return mnds.select(F, len(F) // 2, diversity=diversity, rng=0).indices


def copies_last(F):
    options = {"violation": F[:, 0] > 0.9, "keep_duplicates": False, "rng": 0}
    return mnds.select(F, len(F), **options).indices


BY_HYPERVOLUME = [
    partial(halved, diversity="hypervolume"),
    lambda F: halved(F[:, :3], "hypervolume"),
    lambda F: halved(np.c_[F, F[:, :3]], "hypervolume"),
    copies_last,
]
#: One call of each entry of the kernel. Each returns an array.
CALLS = [
    mnds.rank,
    lambda F: mnds.rank(F, workers=2, min_ranked=len(F) // 4),
    lambda F: mnds.rank(F, workers=2, max_fronts=2),
    lambda F: mnds.rank(F, min_ranked=3),
    lambda F: mnds.is_nondominated(nearly_one_front(F)),
    lambda F: mnds.rank(F, workers=2, groups=np.arange(len(F)) % 9 * 10**9),
    lambda F: np.concatenate(mnds.fronts(F, violation=F[:, 0] - 0.5)),
    mnds.is_nondominated,
    mnds.duplicates,
    mnds.dominance_sets,
    mnds.crowding_distance,
    *[partial(halved, diversity=rule) for rule in get_args(Diversity) if rule != "hypervolume"],
    *BY_HYPERVOLUME,
    lambda F: mnds.rank(F, groups=np.arange(len(F)) % 2, violation=F[:, 0] - 0.9),
    lambda F: mnds.is_nondominated(F, epsilon=0.01, groups=np.arange(len(F)) % 2),
    lambda F: mnds.rank(F[: len(F) // 2 * 2].reshape(2, len(F) // 2, -1)).ravel(),
    lambda F: mnds.rank(F, groups=np.arange(2 * len(F)).reshape(-1, 2) % 6),
    archived,
]
