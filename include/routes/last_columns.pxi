# The other base case of divide and conquer: only one or two columns are left. Unlike
# the tile kernel, this takes no longer when those two are in sharp conflict.
#
# earliest[r] is the lowest position, in the last column, of a dominator with rank r or
# worse. It ascends with r, so a binary search tells how far a row is raised.

cdef enum:
    MAX_SWEPT_FRONTS = 256  # a dominator may have to update an entry for each


cdef inline Index fronts_before(const Index* earliest, Size fronts, Index position) noexcept nogil:
    cdef Size half, found = 0
    while fronts > 1:
        half = fronts >> 1
        found = found + half if earliest[found + half] < position else found
        fronts -= half
    return found + (earliest[found] < position)


cdef void raise_in_one_column(
    Worker* worker, const Index* position, const Raising* raising, Range span
) noexcept nogil:
    """`span` holds the dominators' ranks."""
    cdef Index* ranks = worker.ranks
    cdef Size i, number, front, fronts = span.high - span.low + 1
    cdef Index* earliest = take_indices(worker, fronts)
    if stopped_after(worker, 16 * (raising.dominator_count + raising.row_count) + fronts):
        return
    for i in range(fronts):
        earliest[i] = INT32_MAX
    for i in range(raising.dominator_count):
        number = raising.dominators[i]
        front = ranks[number] - span.low
        earliest[front] = min(earliest[front], position[number])
    for i in range(fronts - 1, 0, -1):
        earliest[i - 1] = min(earliest[i - 1], earliest[i])
    for i in range(raising.row_count):
        number = raising.rows[i]
        front = fronts_before(earliest, fronts, position[number])
        ranks[number] = max(ranks[number], span.low + front if front else 0)


cdef void raise_in_two_columns(
    Worker* worker, const Column* columns, const Raising* raising, Range span
) noexcept nogil:
    """Sweep along the first column, over dominators and rows alike."""
    cdef Size i, item, front, fronts = span.high - span.low + 1
    cdef Size dominators = raising.dominator_count, length = dominators + raising.row_count
    cdef Index* ranks = worker.ranks
    cdef Index* numbers = both_sides(worker, raising)
    cdef Index* order = take_indices(worker, length)
    cdef Key* keys = take_keys(worker, length)
    cdef Index[MAX_SWEPT_FRONTS + 1] earliest
    if stopped_after(worker, 32 * length):
        return
    for i in range(length):
        keys[i] = columns[0].position[numbers[i]]
    sort_indices(worker, order, keys, length, NULL, NULL)
    if stopped(worker):
        return
    cdef Index* last = <Index*>keys
    cdef Index* front_of = last + length  # from 1; 0 for a row, until it is swept
    gather(last, columns[1].position, numbers, length)
    for i in range(dominators):
        front_of[i] = ranks[numbers[i]] - span.low + 1
    memset(front_of + dominators, 0, raising.row_count * sizeof(Index))
    for i in range(fronts + 1):
        earliest[i] = INT32_MAX if i else -1

    for i in range(length):
        item = order[i]
        front = front_of[item]
        while earliest[front] > last[item]:
            earliest[front] = last[item]
            front -= 1
        front_of[item] = fronts_before(earliest + 1, fronts, last[item])
    for i in range(dominators, length):
        ranks[numbers[i]] = max(ranks[numbers[i]], span.low + front_of[i] if front_of[i] else 0)
