# Efficient Non-dominated Sort (Zhang, Tian, Cheng and Jin 2015): each row joins the first
# front that does not dominate it, found by sequential or by binary search.

cdef inline bint front_dominates(
    Tally tally, Matrix matrix, Index member, const Index* before, Index row
) noexcept:
    """Walk a front from its latest member, the likeliest dominator."""
    while member >= 0:
        if dominates_later(tally, matrix, member, row):
            return True
        member = before[member]
    return False


cdef int efficient_sort(
    Tally tally, Matrix matrix, Index* ranks, list arrays, bint binary
) except -1:
    cdef Index* latest = indices(arrays, matrix.rows)
    cdef Index* before = indices(arrays, matrix.rows)
    cdef Index row, low, high, tried, fronts = 0
    for row in range(matrix.rows):
        low, high = 0, fronts
        while low < high:
            tried = low + (high - low) // 2 if binary else low
            if front_dominates(tally, matrix, latest[tried], before, row):
                low = tried + 1
            else:
                high = tried
        before[row] = latest[low] if low < fronts else -1
        latest[low] = row
        ranks[row] = low
        fronts = max(fronts, low + 1)
    return 0
