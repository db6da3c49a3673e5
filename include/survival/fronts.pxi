# The rows of the first fronts, grouped by front.

cdef struct Fronts:
    Index* rows  # ascending. A contender is one of these, known by its place in this list.
    Index* front_of  # by contender
    Index* starts  # of each front, once contenders are listed front by front
    Size contenders, count


cdef Size keep_fronts(Index* rows, Index* front_of, Size contenders, Size count) noexcept nogil:
    """Keep in both lists the contenders of the first `count` fronts, and count those."""
    keep_between(rows, rows, front_of, contenders, 0, count - 1)
    return keep_between(front_of, front_of, front_of, contenders, 0, count - 1)


cdef Fronts first_fronts(Worker* worker, const Size* ranks, Size rows, Size wanted) noexcept nogil:
    """Return the fewest fronts that hold `wanted` rows. Ranks are from 0 to rows - 1."""
    cdef Index* listed = take_indices(worker, rows)
    cdef Index* front_of = take_indices(worker, rows)
    cdef Index* starts = take_indices(worker, rows)
    cdef Size row, ahead, count = 0, contenders = rows
    if stopped(worker):
        return Fronts(NULL, NULL, NULL, 0, 0)
    for row in range(rows):
        front_of[row] = ranks[row]
    cdef Size last = range_of(front_of, rows).high
    count_up(listed, 0, rows)
    if wanted < rows // 8:  # most rows are then past a cut, and counting those one by one is slow
        ahead = count_below(front_of, rows, last)
        if ahead >= wanted:
            contenders = keep_fronts(listed, front_of, rows, last)
    find_starts(starts, last + 1, front_of, contenders)
    while starts[count] < min(wanted, contenders):
        count += 1
    if starts[count] < contenders:
        keep_fronts(listed, front_of, contenders, count)
    return Fronts(listed, front_of, starts, starts[count], count)


cdef void deal_by_front(
    Worker* worker, Index* order, const Fronts* fronts, const Index* contenders
) noexcept nogil:
    """List the contenders by front, and within a front as they are given."""
    if fronts.count == 1:
        memcpy(order, contenders, fronts.contenders * sizeof(Index))
        return
    cdef Scratch note = worker.scratch
    cdef const Index* front_of = gathered(worker, fronts.front_of, contenders, fronts.contenders)
    if not stopped(worker):
        deal(worker, order, fronts.starts, fronts.count, contenders, front_of, fronts.contenders)
    release(worker, note)


cdef void sort_by_front(
    Worker* worker, Index* order, const Fronts* fronts, const Key* keys
) noexcept nogil:
    """List the contenders by front, then by key if `keys` is not NULL, then by row."""
    cdef Scratch note = worker.scratch
    cdef Index* by_key = take_indices(worker, fronts.contenders) if fronts.count > 1 else order
    if keys != NULL:
        sort_indices(worker, by_key, keys, fronts.contenders, NULL, NULL)
    elif not stopped(worker):
        count_up(by_key, 0, fronts.contenders)
    if fronts.count > 1 and not stopped(worker):
        deal_by_front(worker, order, fronts, by_key)
    release(worker, note)


cdef Size list_fronts(
    Worker* worker, Size* listed, Size* starts, Size rows, Size wanted
) noexcept nogil:
    """Replace the ranks in `listed` by the rows of the first fronts, and count the fronts."""
    cdef Fronts fronts = first_fronts(worker, listed, rows, wanted)
    cdef Index* order = take_indices(worker, rows)
    cdef Size i
    sort_by_front(worker, order, &fronts, NULL)
    if stopped(worker):
        return 0
    for i in range(fronts.contenders):
        listed[i] = fronts.rows[order[i]]
    for i in range(fronts.count + 1):
        starts[i] = fronts.starts[i]
    return fronts.count
