# Range limiting: making tiles that few rows need meet, and finding those rows.
#
# A tile cannot raise a row that is already past its worst rank, or one that comes before
# all its members in some column. So finished rows are tiled from the worst rank down and,
# within a rank, orthant by orthant, where those come of halving one column after another.

cdef struct Tile:
    Size size
    const Index* number_of  # by bit
    const Index* rank_of  # by bit, descending, then -1 up to TILE


cdef inline Size halvings(Size dominators, const Columns* columns) noexcept nogil:
    """Return how many columns to halve, so that each orthant holds about one tile."""
    return min(bit_length(dominators // (2 * TILE)), columns.sorted)


cdef void sort_worst_first(
    Worker* worker, Index* order, const Index* ranks, Size start, Size count, const Columns* columns
) noexcept nogil:
    """List `count` numbers from `start` in the order in which they are to be tiled."""
    cdef Scratch note = worker.scratch
    cdef Key* keys = take_keys(worker, count)
    cdef const uint8_t* level
    cdef Size i, column
    cdef int shift = level_bits(columns) - 1
    if stopped(worker):
        return
    for i in range(count):
        keys[i] = -2 * <Key>ranks[start + i]  # even, so every rank's orthants run the same way
    for column in range(halvings(count, columns)):
        level = columns.column[column].level + start
        for i in range(count):  # in Gray code order, so that a tile spills into the next orthant
            keys[i] = 2 * keys[i] + ((level[i] >> shift) ^ (keys[i] & 1))
    sort_indices(worker, order, keys, count, NULL, NULL)
    if stopped(worker):
        return
    for i in range(count):
        order[i] += <Index>start
    release(worker, note)


cdef inline uint8_t lowest_level(const Tile* tile, const uint8_t* level, int least) noexcept nogil:
    """Of any member, or 0 if that is under `least`."""
    cdef uint8_t lowest = 255
    cdef Size i
    for i in range(tile.size):
        lowest = min(lowest, level[tile.number_of[i]])
        if lowest < least:
            return 0
    return lowest


cdef Size list_in_range(
    Worker* worker, Index* rows, const Index* ranks, Size start, Size count,
    const Tile* tile, const Columns* columns, Size halved,
) noexcept nogil:
    """List those of `count` numbers from `start` that the tile might raise, and count them."""
    cdef Scratch note = worker.scratch
    cdef Index* masked = take_indices(worker, count)  # the ranks, with -1 for rows out of range
    cdef const uint8_t* level
    cdef uint8_t lowest
    cdef Size i, column
    if stopped(worker):
        return 0
    ranks += start
    for column in range(halved):
        level = columns.column[column].level
        lowest = lowest_level(tile, level, (1 << level_bits(columns)) // 8)
        if lowest:
            for i in range(count):
                masked[i] = ranks[i] | value_if(level[start + i] < lowest, -1)
            ranks = masked
    count_up(rows, start, count)
    count = keep_between(rows, rows, ranks, count, 0, tile.rank_of[0])
    release(worker, note)
    return count
