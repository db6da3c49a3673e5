"""How good a set of rows is, once its objectives are scaled so that the front is within 0 and 1."""

from importlib import import_module

import numpy as np

import mnds
from mnds._types import Floats

_END_OF_BOX = 1.1
_EXACT_OBJECTIVES = 5  # beyond this, the hypervolume is estimated
_SAMPLES = 2**16
#: The same, for thousands of rows.
_EXACT_OBJECTIVES_OF_MANY = 3
_SAMPLES_OF_MANY = 2**13


def in_box(F: Floats) -> Floats:
    return F[(F < _END_OF_BOX).all(axis=1)]


def hypervolume(F: Floats) -> float:
    """Return the share of the box from 0 to 1.1 that the rows dominate."""
    return _share_of_box(F, _EXACT_OBJECTIVES, _SAMPLES)


def hypervolume_of_many(F: Floats) -> float:
    """Return that share more roughly, and quickly enough for all that a search has evaluated."""
    front = F[mnds.is_nondominated(F, keep_duplicates=False)]
    return _share_of_box(front, _EXACT_OBJECTIVES_OF_MANY, _SAMPLES_OF_MANY)


def _share_of_box(F: Floats, most_exact_objectives: int, samples: int) -> float:
    moocore = import_module("moocore")
    inside, corner = in_box(F) / _END_OF_BOX, np.ones(F.shape[1])
    if not len(inside):
        return 0
    if F.shape[1] <= most_exact_objectives:
        return float(moocore.hypervolume(inside, ref=corner))
    return float(moocore.hv_approx(inside, ref=corner, nsamples=samples))
