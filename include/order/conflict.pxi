# The columns may be intersected in any order, and the sooner the sets empty, the fewer
# need sorting. In evolved populations most objectives agree and a few conflict, so a
# sample of pairs of rows is used to put the conflicting ones first.

cdef enum:
    CONFLICT_GAPS = 4  # each of 64 sampled rows is paired with this many later ones
    CONFLICT_PICKS = 12

cdef struct Agreement:
    uint64_t[CONFLICT_GAPS] pairs  # those whose lower number is no worse


cdef Agreement sample_agreement(const Key* keys, Size length) noexcept nogil:
    cdef Key[64 + 2 * CONFLICT_GAPS] sample
    cdef uint8_t[64] worse
    cdef Agreement agreement
    cdef Size i, gap, step = length // (64 + 2 * CONFLICT_GAPS)
    for i in range(64 + 2 * CONFLICT_GAPS):
        sample[i] = keys[i * step]
    for gap in range(CONFLICT_GAPS):
        for i in range(64):
            worse[i] = sample[i] > sample[i + 2 * gap + 1]
        agreement.pairs[gap] = bytes_without(worse, 0)
    return agreement


cdef void put_conflicts_first(Worker* worker, Columns* columns) noexcept nogil:
    """Reorder the columns, each time taking the one that leaves the fewest sampled pairs standing.
    """
    cdef Agreement* agreements = <Agreement*>take(worker, columns.count, sizeof(Agreement))
    cdef Column* column = columns.column
    cdef Agreement standing
    cdef Size i, gap, pick, best = 0, left, fewest = 0
    if stopped(worker):
        return
    for i in range(columns.count):
        agreements[i] = sample_agreement(column[i].keys, columns.length)
    for pick in range(min(columns.count, CONFLICT_PICKS)):
        if fewest == 0:
            memset(&standing, 255, sizeof(standing))
        fewest = 64 * CONFLICT_GAPS + 1
        for i in range(pick, columns.count):
            left = 0
            for gap in range(CONFLICT_GAPS):
                left += count_bits(standing.pairs[gap] & agreements[i].pairs[gap])
            if left < fewest:
                best, fewest = i, left
        for gap in range(CONFLICT_GAPS):
            standing.pairs[gap] &= agreements[best].pairs[gap]
        column[pick], column[best] = column[best], column[pick]
        agreements[best] = agreements[pick]
