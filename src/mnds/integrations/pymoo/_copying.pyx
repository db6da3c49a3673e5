# cython: language_level=3, freethreading_compatible=True
"""Deep copies of the dicts that make up pymoo's individuals.

Its `save_history` copies hundreds in every generation, and `copy.deepcopy` spends most of its time
finding their types.
"""

from cpython.object cimport PyObject

from copy import deepcopy

import numpy as np

cdef object ndarray = np.ndarray

cdef enum:
    DEEPEST_DICT = 3  # `deepcopy` takes over from here, since it guards against deep recursion

cdef frozenset IMMUTABLE = frozenset(
    [type(None), bool, int, float, str, np.float64, np.int64, type(deepcopy), type(np.sum)]
)


cdef bint are_immutable(values) except -1:
    for value in values:
        if type(value) is not str and type(value) not in IMMUTABLE:
            return False
    return True


cdef object deep_copy_of(original, dict memo, list originals, int nesting):
    """Return a deep copy of a mutable object, and enter it in the memo."""
    cdef object identity = <size_t><PyObject*>original
    if identity in memo:
        return memo[identity]
    if type(original) is ndarray and not original.dtype.hasobject:
        clone = memo[identity] = original.__copy__()
    elif type(original) is set and are_immutable(original):
        clone = memo[identity] = set(original)
    elif type(original) is dict and nesting < DEEPEST_DICT and are_immutable(original):
        clone = memo[identity] = (<dict>original).copy()
        for key, value in (<dict>original).items():
            if type(value) not in IMMUTABLE:
                clone[key] = deep_copy_of(value, memo, originals, nesting + 1)
    else:
        return deepcopy(original, memo)
    originals.append(original)
    return clone


def copied_state(dict state, dict memo, list originals):
    """Return `copy.deepcopy(state, memo)`. What it enters in the memo also goes in `originals`."""
    return deep_copy_of(state, memo, originals, 0)
