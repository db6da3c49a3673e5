"""One call of each entry, for the tests that must cover them all. Each returns an array."""

import numpy as np

import mnds

CALLS = [
    mnds.rank,
    lambda F: mnds.rank(F, workers=2, min_ranked=len(F) // 4),
    lambda F: np.concatenate(mnds.fronts(F, violation=F[:, 0] - 0.5)),
    mnds.is_nondominated,
    mnds.duplicates,
    mnds.dominance_sets,
    mnds.crowding_distance,
    lambda F: mnds.select(F, len(F) // 2, rng=0).indices,
]
