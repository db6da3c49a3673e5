# The base case of divide and conquer: the tile kernel on a subset of the numbers.

cdef enum:
    BINS = 1024  # of the histogram that places the levels

cdef struct Raising:
    # "Raise `rows` above their dominators among the finished `dominators`", where every
    # dominator is known to precede every row in the columns before `column`.
    Index* dominators
    Index* rows
    Size dominator_count, row_count
    Size column


cdef Index* both_sides(Worker* worker, const Raising* raising) noexcept nogil:
    """The dominators, then the rows."""
    cdef Index* numbers = take_indices(worker, raising.dominator_count + raising.row_count)
    if numbers != NULL:
        memcpy(numbers, raising.dominators, raising.dominator_count * sizeof(Index))
        memcpy(numbers + raising.dominator_count, raising.rows, raising.row_count * sizeof(Index))
    return numbers


cdef void find_levels(
    uint8_t* level, const Index* position, Size dominators, Size count, int bits, Index* bins
) noexcept nogil:
    """Levels that hold about equally many of the first `dominators` positions, however spread."""
    cdef Index* bin_of = bins + BINS + 2
    cdef Range span = range_of(position, dominators)
    cdef int shift = bit_length((span.high - span.low) // BINS)
    cdef Size i, size, first, step = dominators // BINS + 1
    cdef Size sampled = (dominators + step - 1) // step
    cdef Index before = 0, scale = ((1 << bits) - 2) * 65536 // sampled
    memset(bins, 0, (BINS + 2) * sizeof(Index))
    for i in range(sampled):
        bins[((position[i * step] - span.low) >> shift) + 1] += 1
    for i in range(1, BINS + 2):  # level 0 is for rows before every dominator
        before += bins[i]
        bins[i] = 1 + (before * scale >> 16)
    first = 0
    while first < count:
        size = min(count - first, TILE)
        for i in range(size):
            bin_of[i] = max(min(((position[first + i] - span.low) >> shift) + 1, BINS + 1), 0)
        gather(bin_of, bins, bin_of, size)
        for i in range(size):
            level[first + i] = bin_of[i]
        first += TILE


cdef void raise_by_tiles(
    Worker* worker, const Columns* columns, const Raising* raising
) noexcept nogil:
    """Copy both sides into columns of their own, dominators first, for the tile kernel."""
    cdef Size i, dominators = raising.dominator_count, row_count = raising.row_count
    cdef Size length = dominators + row_count, width = columns.count - raising.column
    cdef Index* numbers = both_sides(worker, raising)
    cdef Index* worst_first = take_indices(worker, dominators)
    cdef Index* bins = take_indices(worker, BINS + 2 + TILE)
    cdef Column* copies = <Column*>take(worker, width, sizeof(Column))
    cdef Columns part = Columns(copies, width, width, length, False, True)
    cdef Index* position
    if stopped(worker):
        return
    cdef Index* ranks = gathered(worker, worker.ranks, numbers, length)
    for i in range(width):
        position = gathered(worker, columns.column[raising.column + i].position, numbers, length)
        copies[i] = Column(NULL, NULL, position, <uint8_t*>take(worker, length, 1))
        if stopped_after(worker, 4 * length):
            return
        find_levels(copies[i].level, position, dominators, length, level_bits(&part), bins)
    sort_worst_first(worker, worst_first, ranks, 0, dominators, &part)
    raise_rows(worker, ranks, dominators, row_count, worst_first, dominators, &part)
    for i in range(dominators, length):
        worker.ranks[numbers[i]] = ranks[i]


cdef void rank_range(
    Worker* caller, const Columns* columns, Size start, Size count, Index* slot_of
) noexcept nogil:
    """Finish consecutive numbers by MNDS, with their positions as keys."""
    cdef Column* copies = take_columns(caller, columns.count, count)
    cdef Columns part = Columns(copies, columns.count, 0, count, False, False)
    cdef const Index* position
    cdef Key* keys
    cdef Size i, column
    for column in range(columns.count):
        if stopped_after(caller, count):
            return
        keys, position = copies[column].keys, columns.column[column].position + start
        for i in range(count):
            keys[i] = position[i]
    rank_by_tiles(caller, caller.ranks + start, &part, slot_of)
