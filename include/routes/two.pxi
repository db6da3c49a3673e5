# Two objectives, in O(N log N). In lexicographic order, a front dominates a row exactly
# when its latest row does, and those rows' keys ascend from front to front.

cdef enum:
    # One binary search waits on its own loads, so several rows search at once. The
    # earlier of them can only push a later one further, by a step each.
    ROWS_A_SEARCH = 8


cdef void rank_two(Worker* worker, const Key* keys, Size numbers) noexcept nogil:
    """Write worker.ranks, given each number's key in the second of two objectives."""
    cdef Cut* cut = worker.cut
    cdef Index* ranks = worker.ranks
    cdef Key* latest = take_keys(worker, 2 * numbers + 2 * ROWS_A_SEARCH)  # then INT64_MAX
    cdef Size[ROWS_A_SEARCH] found
    cdef Size first, size, i, rank, step, fronts = 0, filled = 0
    first = 0
    while first < numbers:
        if first % TILE == 0 and stopped_after(worker, 16 * TILE):
            return
        while filled <= 2 * fronts + ROWS_A_SEARCH:
            latest[filled] = INT64_MAX
            filled += 1
        size = min(numbers - first, ROWS_A_SEARCH)
        for i in range(ROWS_A_SEARCH):
            found[i] = 0
        step = (<Size>1 << bit_length(fronts)) >> 1 if size == ROWS_A_SEARCH else 0
        while step:
            for i in range(ROWS_A_SEARCH):
                rank = found[i] + step
                found[i] = rank if latest[rank - 1] <= keys[first + i] else found[i]
            step >>= 1
        for i in range(size):
            rank = found[i]
            while latest[rank] <= keys[first + i]:
                rank += 1
            ranks[first + i] = rank
            if rank < cut.limit:
                latest[rank] = keys[first + i]
                fronts = max(fronts, rank + 1)
        count_finished(cut, ranks + first, size)
        first += ROWS_A_SEARCH
