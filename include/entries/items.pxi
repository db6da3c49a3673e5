# The items of an archive. A loop often fills the same array again, and a view would keep all of a
# larger one alive. So an array is stored as a copy.

import copy


cdef copy_if_array(value):
    """Return a copy of an array of NumPy, torch, pandas or xarray, and anything else as it is."""
    if type(value) is ndarray:
        return value.copy()
    if value is None or isinstance(value, (int, float, str)) or not hasattr(value, "__array__"):
        return value
    if isinstance(value, ndarray):  # such as a DEAP individual, which has attributes too
        duplicate = value.copy()
        for name, attribute in getattr(value, "__dict__", {}).items():
            vars(duplicate).setdefault(name, attribute)
        return duplicate
    if isinstance(value, np.void) or hasattr(value, "iloc") or hasattr(value, "dims"):
        return value.copy()
    if hasattr(value, "requires_grad"):
        return value.clone()
    return value


cdef owned(item):
    """Return the item, with a copy in place of it or of any array that stands directly in it."""
    if not isinstance(item, (list, tuple, dict)):
        return copy_if_array(item)
    cdef dict copies = {}
    for place, value in item.items() if isinstance(item, dict) else enumerate(item):
        duplicate = copy_if_array(value)
        if duplicate is not value:
            copies[place] = duplicate
    if not copies:
        return item
    holder = list(item) if isinstance(item, tuple) else copy.copy(item)
    for place, duplicate in copies.items():
        holder[place] = duplicate
    return tuple.__new__(type(item), holder) if isinstance(item, tuple) else holder
