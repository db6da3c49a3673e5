# The items of an archive. A view would change with the caller's array, and keep all of it
# alive, so it is stored as a copy.

import copy

cdef tuple NUMPY_HOLDERS = (np.ndarray, np.void)


cdef bint is_smaller_than_its_base(array) except -1:
    cdef long long own_bytes = array.nbytes
    cdef long long base_bytes = getattr(array.base, "nbytes", 0)
    return own_bytes < base_bytes


cdef bint is_view(item) except -1:
    if not isinstance(item, NUMPY_HOLDERS) or item.base is None:
        return False
    if type(item).__module__.startswith("numpy"):
        return True
    # Every instance of a subclass, such as a DEAP individual, is a view of its own values.
    return is_smaller_than_its_base(item)


cdef owned(item):
    """Return the item, or a copy of it if it shares its values with a larger array."""
    if item is None or isinstance(item, (int, float, str, list, tuple, dict)):
        return item
    if type(item) is ndarray:
        return item if item.base is None else item.copy()
    if is_view(item):
        return item.copy() if isinstance(item, np.ma.MaskedArray) else copy.copy(item)
    if not hasattr(item, "__array__"):
        return item
    if hasattr(item, "detach"):  # a tensor
        return item if getattr(item, "_base", None) is None else item.clone()
    if hasattr(item, "dims"):  # of xarray
        return item.copy() if is_view(getattr(item, "data", None)) else item
    if hasattr(item, "iloc") and item.ndim == 1:  # of pandas
        values = item.values
        is_row = is_view(values) and is_smaller_than_its_base(values)
        return item.copy() if is_row else item
    return item
