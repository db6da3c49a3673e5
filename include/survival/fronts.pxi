# The rows of the first fronts, grouped by front.

cdef struct Fronts:
    Index* rows  # ascending. A member is an index into this list.
    Index* front_of  # by member
    Index* starts  # of each front, once members are listed front by front
    Size members, count


cdef Fronts first_fronts(Worker* worker, const Size* ranks, Size rows, Size wanted) noexcept nogil:
    """The fewest fronts that hold `wanted` rows. Ranks are from 0 to rows - 1."""
    cdef Index* listed = take_indices(worker, rows)
    cdef Index* front_of = take_indices(worker, rows)
    cdef Index* starts = take_indices(worker, rows)
    cdef Size row, count = 0
    if stopped(worker):
        return Fronts(NULL, NULL, NULL, 0, 0)
    for row in range(rows):
        front_of[row] = ranks[row]
    find_starts(starts, range_of(front_of, rows).high + 1, front_of, rows)
    while starts[count] < min(wanted, rows):
        count += 1
    count_up(listed, 0, rows)
    if starts[count] < rows:
        keep_between(listed, listed, front_of, rows, 0, count - 1)
        keep_between(front_of, front_of, front_of, rows, 0, count - 1)
    return Fronts(listed, front_of, starts, starts[count], count)


cdef void deal_by_front(
    Worker* worker, Index* order, const Fronts* fronts, const Index* members
) noexcept nogil:
    """List the members by front, and within a front as they are given."""
    if fronts.count == 1:
        memcpy(order, members, fronts.members * sizeof(Index))
        return
    cdef Scratch note = worker.scratch
    cdef const Index* front_of = gathered(worker, fronts.front_of, members, fronts.members)
    if not stopped(worker):
        deal(worker, order, fronts.starts, fronts.count, members, front_of, fronts.members)
    release(worker, note)


cdef void sort_by_front(
    Worker* worker, Index* order, const Fronts* fronts, const Key* keys
) noexcept nogil:
    """List the members by front, then by key if `keys` is not NULL, then by row."""
    cdef Scratch note = worker.scratch
    cdef Index* by_key = take_indices(worker, fronts.members) if fronts.count > 1 else order
    if keys != NULL:
        sort_indices(worker, by_key, keys, fronts.members, NULL, NULL)
    elif not stopped(worker):
        count_up(by_key, 0, fronts.members)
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
    for i in range(fronts.members):
        listed[i] = fronts.rows[order[i]]
    for i in range(fronts.count + 1):
        starts[i] = fronts.starts[i]
    return fronts.count
