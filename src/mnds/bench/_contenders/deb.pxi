# Fast non-dominated sort (Deb, Pratap, Agarwal and Meyarivan 2002): compare every pair,
# then peel fronts. Each row's list of the rows it dominates is a bitset.

cdef inline int dominance(Tally tally, const double* a, const double* b, Py_ssize_t width) noexcept:
    """1 if a dominates b, -1 if b dominates a, else 0."""
    cdef bint better = False, worse = False
    cdef Py_ssize_t i
    for i in range(width):
        count_one(tally)
        better |= a[i] < b[i]
        worse |= a[i] > b[i]
        if better & worse:
            return 0
    return <int>better - <int>worse


cdef int deb_sort(Tally tally, Matrix matrix, Index* ranks, list arrays) except -1:
    cdef Py_ssize_t a, b, word, head = 0, queued = 0, rows = matrix.rows, words = rows // 64 + 1
    cdef uint64_t* dominated = <uint64_t*>zeros(arrays, <object>rows * words * 8)
    cdef Index* dominators = indices(arrays, rows)
    cdef Index* queue = indices(arrays, rows)
    cdef uint64_t bits
    cdef int sign
    for a in range(rows):
        for b in range(a + 1, rows):
            sign = dominance(tally, row_of(matrix, a), row_of(matrix, b), matrix.objectives)
            if sign > 0:
                dominated[a * words + (b >> 6)] |= <uint64_t>1 << (b & 63)
                dominators[b] += 1
            elif sign < 0:
                dominated[b * words + (a >> 6)] |= <uint64_t>1 << (a & 63)
                dominators[a] += 1
        if not dominators[a]:
            queue[queued] = a
            queued += 1
    while head < queued:
        a = queue[head]
        head += 1
        for word in range(words):
            bits = dominated[a * words + word]
            while bits:
                b = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                dominators[b] -= 1
                if not dominators[b]:
                    ranks[b] = ranks[a] + 1
                    queue[queued] = b
                    queued += 1
    return 0
