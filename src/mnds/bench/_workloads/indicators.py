"""How good a set of rows is, once its objectives are scaled so that the front is within 0 and 1."""

from importlib import import_module

import numpy as np

from mnds._types import Floats

_END_OF_BOX = 1.1
_EXACT_OBJECTIVES = 5  # beyond this, the hypervolume is estimated
_SAMPLES = 2**16


def in_box(F: Floats) -> Floats:
    return F[(F < _END_OF_BOX).all(axis=1)]


def hypervolume(F: Floats) -> float:
    """Return the share of the box from 0 to 1.1 that the rows dominate."""
    moocore = import_module("moocore")
    inside, corner = in_box(F) / _END_OF_BOX, np.ones(F.shape[1])
    if not len(inside):
        return 0
    if F.shape[1] <= _EXACT_OBJECTIVES:
        return float(moocore.hypervolume(inside, ref=corner))
    return float(moocore.hv_approx(inside, ref=corner, nsamples=_SAMPLES))
