# cython: language_level=3, cdivision=True, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The algorithms that the paper compares, and MNDS as it was published.

Each is written once over a fused `Tally` and compiled twice, so the timed copy holds no
trace of the counting. All are given the distinct rows in lexicographic order, which is
their own first step and what makes them exact with ties; Deb's sort alone needs no order.
"""

include "common.pxi"
include "best_order.pxi"
include "deb.pxi"
include "efficient.pxi"
include "hierarchical.pxi"
include "published_mnds.pxi"

NAMES = ("MNDS as published", "BOS", "ENS-SS", "ENS-BS", "HNDS", "Deb")


cdef int run(Tally tally, str name, Matrix matrix, Index* ranks, list arrays) except -1:
    if name == "Deb":
        return deb_sort(tally, matrix, ranks, arrays)
    cdef Index* number_of = indices(arrays, matrix.rows)
    cdef Index* by_number = indices(arrays, matrix.rows)
    cdef Matrix distinct = sort_distinct(tally, matrix, number_of, arrays)
    cdef Py_ssize_t row
    cdef bint binary = name == "ENS-BS"
    if name == "MNDS as published":
        published_mnds(tally, distinct, by_number, arrays)
    elif name == "BOS":
        best_order_sort(tally, distinct, by_number, arrays)
    elif name == "HNDS":
        hierarchical_sort(tally, distinct, by_number, arrays)
    else:
        efficient_sort(tally, distinct, by_number, arrays, binary)
    for row in range(matrix.rows):
        ranks[row] = by_number[number_of[row]]
    return 0


def rank(name: str, F, counting: bool = False):
    """Return the ranks, and the comparisons of objective values made if `counting`."""
    if name not in NAMES:
        raise ValueError(f"no contender is named {name!r}; use one of {NAMES}")
    values = np.ascontiguousarray(F, np.float64)
    rows, objectives = values.shape
    ranks = np.zeros(rows, np.int32)
    cdef Matrix matrix = Matrix(<double*>address_of(values), rows, objectives)
    cdef Counting counted = Counting(0)
    cdef Silent silent = Silent(0)
    if values.size and counting:
        run(&counted, name, matrix, <Index*>address_of(ranks), [])
    elif values.size:
        run(&silent, name, matrix, <Index*>address_of(ranks), [])
    return ranks, counted.comparisons
