# A tile is up to 512 consecutive numbers, as candidate dominators. Within a tile, a row's
# dominance set is one Set: eight uint64 words, one cache line.

cdef struct Pair:
    # A candidate dominator and a row, and where in which set the candidate's bit is.
    Index dominator, row, slot, bit


cdef inline Size tiles_for(Size numbers) noexcept nogil:
    return (numbers + TILE - 1) // TILE


cdef Size keep_dominating(
    Worker* worker, Pair* pairs, Size count, const Columns* columns, Size first, Size end
) noexcept nogil:
    """Keep the pairs whose dominator is no worse in columns first to end - 1."""
    cdef const Key* keys
    cdef const Index* position
    cdef Size i, column, kept
    cdef Pair pair
    for column in range(first, end):
        keys, position = columns.column[column].keys, columns.column[column].position
        kept = 0
        for i in range(count):
            pairs[kept] = pair = pairs[i]
            if column < columns.sorted:
                kept += position[pair.dominator] <= position[pair.row]
            else:
                kept += keys[pair.dominator] <= keys[pair.row]
        worker.work += count
        count = kept
    return count
