# The base case of divide and conquer: the tile kernel on a subset of the numbers.

cdef struct Raising:
    # "Raise `rows` above their dominators among the finished `dominators`", where every
    # dominator is known to precede every row in the columns before `column`.
    Index* dominators
    Index* rows
    Size dominator_count, row_count
    Size column


cdef void restrict_column(
    Worker* worker, Column* part, const Index* position, Size length, const Raising* raising
) noexcept nogil:
    """Make a column over the dominators alone, with positions for the rows among them.

    Positions are distinct, so a bitmap and a count for each of its words replace a sort.
    """
    cdef Size i, words = length // 64 + 1
    cdef Size dominator_count = raising.dominator_count, row_count = raising.row_count
    cdef Index* order = take_indices(worker, dominator_count)
    cdef Index* places = take_indices(worker, row_count)
    cdef Scratch note = worker.scratch
    cdef Index* own = take_indices(worker, dominator_count)
    cdef uint64_t* bitmap = <uint64_t*>take_zeros(worker, words, sizeof(uint64_t))
    cdef Index* before = take_indices(worker, words)
    cdef Index total = 0
    if stopped_after(worker, 4 * (dominator_count + row_count) + words):
        return
    gather(own, position, raising.dominators, dominator_count)
    gather(places, position, raising.rows, row_count)
    for i in range(dominator_count):
        bitmap[own[i] >> 6] |= <uint64_t>1 << (own[i] & 63)
    for i in range(words):
        before[i] = total
        total += count_bits(bitmap[i])
    for i in range(dominator_count):
        order[bits_before(bitmap, before, own[i])] = i
    for i in range(row_count):
        places[i] = bits_before(bitmap, before, places[i])
    part[0] = Column(NULL, order, places)
    release(worker, note)


cdef inline Index bits_before(const uint64_t* bitmap, const Index* before, Size bit) noexcept nogil:
    return before[bit >> 6] + count_bits(bitmap[bit >> 6] & ((<uint64_t>1 << (bit & 63)) - 1))


cdef Columns restrict_columns(
    Worker* worker, const Columns* columns, const Raising* raising
) noexcept nogil:
    cdef Size i, count = columns.count - raising.column
    cdef Column* parts = <Column*>take(worker, count, sizeof(Column))
    for i in range(count):
        if stopped(worker):
            break
        restrict_column(
            worker, parts + i, columns.column[raising.column + i].position, columns.length, raising
        )
    return Columns(parts, count, count, raising.dominator_count)


cdef void raise_in_one_column(
    Worker* worker, const Columns* columns, const Raising* raising
) noexcept nogil:
    """With one column left, a row's dominators are a prefix of the order."""
    cdef Index* ranks = worker.ranks
    cdef Columns part = restrict_columns(worker, columns, raising)
    cdef Index* rank_after = take_indices(worker, part.length)
    cdef Index rank = 0
    cdef Size i, row
    if stopped(worker):
        return
    rank_after[0] = 0
    for i in range(part.length):
        rank = max(rank, ranks[raising.dominators[part.column.order[i]]] + 1)
        rank_after[i + 1] = rank
    for i in range(raising.row_count):
        row = raising.rows[i]
        ranks[row] = max(ranks[row], rank_after[part.column.position[i]])


cdef void raise_by_tiles(Worker* worker, const Columns* columns, Raising raising) noexcept nogil:
    """Tile the dominators from the worst rank down, so a row is done at its first hit."""
    cdef Index* ranks = worker.ranks
    cdef Size dominator_count = raising.dominator_count, row_count = raising.row_count
    cdef Index* dominators = take_indices(worker, dominator_count)
    cdef Index* dominator_ranks = take_indices(worker, dominator_count)
    cdef Index* row_ranks = take_indices(worker, row_count)
    cdef Index* rows = take_indices(worker, row_count)
    cdef Index[TILE] bit_of
    cdef Size i, first, count
    cdef Tile tile
    if stopped(worker):
        return
    gather(dominator_ranks, ranks, raising.dominators, dominator_count)
    sort_worst_first(worker, dominators, dominator_ranks, dominator_count)
    if stopped(worker):
        return
    gather(dominators, raising.dominators, dominators, dominator_count)
    gather(dominator_ranks, ranks, dominators, dominator_count)
    gather(row_ranks, ranks, raising.rows, row_count)
    raising.dominators = dominators
    cdef Columns part = restrict_columns(worker, columns, &raising)

    count_up(bit_of, 0, TILE)
    first = 0
    while first < dominator_count:
        count_up(rows, 0, row_count)
        count = keep_between(rows, rows, row_ranks, row_count, 0, dominator_ranks[first])
        if stopped(worker) or not count:
            break
        tile = Tile(first, min(dominator_count - first, TILE), NULL, &bit_of[0])
        raise_from_tile(worker, row_ranks, rows, count, &tile, dominator_ranks + first, &part)
        first += TILE
    for i in range(row_count):
        ranks[raising.rows[i]] = row_ranks[i]
