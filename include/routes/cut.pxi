# max_fronts and min_ranked. The routes stop working on a row once its rank reaches the
# cut's limit. For min_ranked the limit falls as finished rows fill the first fronts.

cdef void start_cut(Worker* worker, Size max_fronts, Size min_ranked, Size numbers) noexcept nogil:
    """Set the worker's cut for a ranking of that many numbers."""
    cdef Cut* cut = worker.cut
    cut[0] = Cut(min(max_fronts, min_ranked, numbers), min_ranked, 0, NULL)
    if min_ranked < numbers // 3:  # otherwise the limit would fall too late to save work
        cut.front_sizes = <Index*>take_zeros(worker, cut.limit, sizeof(Index))


cdef inline void count_finished(Cut* cut, const Index* ranks, Size count) noexcept nogil:
    """Count these final ranks towards the cut, and lower its limit as far as they allow.

    Duplicates are not counted, so the limit may stay above the true one, never below.
    """
    cdef Size i
    if cut.front_sizes == NULL:
        return
    for i in range(count):
        if ranks[i] < cut.limit:
            cut.front_sizes[ranks[i]] += 1
            cut.held += 1
    while cut.held - cut.front_sizes[cut.limit - 1] >= cut.wanted:
        cut.limit -= 1
        cut.held -= cut.front_sizes[cut.limit]


cdef inline Size count_first_front(const Size* ranks, Size rows) noexcept nogil:
    cdef Size i, count = 0
    for i in range(rows):
        count += ranks[i] == 0
    return count


cdef Size fronts_holding(
    Worker* worker, const Size* ranks, Size rows, Size limit, Size wanted
) noexcept nogil:
    """Return the fewest of the first `limit` fronts that hold that many rows, or else limit + 1."""
    if count_first_front(ranks, rows) >= wanted:
        return 1
    cdef Size i, held = 0, counted = min(limit, rows)
    cdef Index* front_sizes = <Index*>take_zeros(worker, counted + 1, sizeof(Index))
    if stopped(worker):
        return limit + 1
    for i in range(rows):
        front_sizes[min(ranks[i], counted)] += 1
    for i in range(counted):
        held += front_sizes[i]
        if held >= wanted:
            return i + 1
    return limit + 1


cdef void apply_cut(
    Worker* worker, Size* ranks, Size rows, Size limit, Size min_ranked
) noexcept nogil:
    """Give every row past the cut the next rank."""
    cdef Size i
    limit = min(limit, rows)
    if min_ranked < rows:
        limit = min(limit, fronts_holding(worker, ranks, rows, limit, min_ranked))
    if limit < rows:
        for i in range(rows):
            ranks[i] = min(ranks[i], limit)
