# Deep copies of the dicts that make up a framework's individuals. A history of a search copies
# hundreds in every generation, and `copy.deepcopy` spends most of its time finding their types.

from copy import deepcopy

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


cdef object copied_part(part, dict memo, Size depth):
    """Return a deep copy of a mutable object, and enter it in the memo."""
    cdef object identity = <size_t><PyObject*>part
    twin = memo.get(identity)
    if twin is not None:
        return twin
    if type(part) is ndarray and not part.dtype.hasobject:
        twin = memo[identity] = part.__copy__()
    elif type(part) is set and are_immutable(part):
        twin = memo[identity] = set(part)
    elif type(part) is dict and depth < DEEPEST_DICT and are_immutable(part):
        twin = memo[identity] = (<dict>part).copy()
        for key, value in (<dict>part).items():
            if type(value) not in IMMUTABLE:
                twin[key] = copied_part(value, memo, depth + 1)
    else:
        twin = deepcopy(part, memo)
    return twin


def copied_state(dict state, dict memo):
    """Return `copy.deepcopy(state, memo)`. The caller keeps `state` alive as long as the memo."""
    return copied_part(state, memo, 0)
