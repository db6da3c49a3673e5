# Three objectives that nearly agree, so that the rows almost form a chain. They have more fronts
# than a grid can hold, but each number is dominated by all that come well before it. It need only
# be compared with a band of the latest ones: O(N W / LANES) time, for a band of W.

cdef enum:
    WIDEST_BAND = 2  # times the root of the rows. For a wider one, the grid is faster.


cdef Size band_width(const Columns* columns, Size widest) noexcept nogil:
    """Return W such that number j dominates number i if j < i - W, or else more than `widest`."""
    cdef const Index* y = columns.column[0].position
    cdef const Index* z = columns.column[1].position
    cdef Index i, ahead = 0, behind = 0  # how far any position is from its number
    cdef Size first = 0
    while first < columns.length and <Size>ahead + behind <= widest:
        for i in range(<Index>first, <Index>min(first + TILE, columns.length)):
            ahead = max(ahead, max(y[i], z[i]) - i)
            behind = max(behind, i - min(y[i], z[i]))
        first += TILE
    return <Size>ahead + behind


cdef inline Index rank_in_band(
    const Index* y, const Index* z, const Index* ranks, Size first, Size number
) noexcept nogil:
    """Return the rank that a number gets from the numbers between `first` and itself."""
    cdef Index rank = 0, own_y = y[number], own_z = z[number]
    cdef Size i
    for i in range(first, number):
        rank = max(rank, value_if((y[i] < own_y) & (z[i] < own_z), ranks[i] + 1))
    return rank


cdef bint rank_by_band(Worker* worker, const Columns* columns) noexcept nogil:
    """Write worker.ranks from two sorted columns, or return False if their band is too wide."""
    cdef Size number, numbers = columns.length, widest = WIDEST_BAND * <Size>sqrt(numbers)
    cdef Size width = band_width(columns, widest)
    if width > widest:
        return False
    cdef const Index* y = columns.column[0].position
    cdef const Index* z = columns.column[1].position
    cdef Index* ranks = worker.ranks
    cdef Index least = 0  # the rank that the numbers before the band give
    for number in range(numbers):
        if number % TILE == 0 and stopped_after(worker, TILE * (8 + width // LANES)):
            break
        if least >= worker.cut.limit:
            ranks[number] = least
            continue
        ranks[number] = max(least, rank_in_band(y, z, ranks, max(number - width, 0), number))
        count_finished(worker.cut, ranks + number, 1)
        if number >= width:
            least = max(least, ranks[number - width] + 1)
    return True
