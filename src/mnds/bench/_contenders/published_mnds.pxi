# MNDS as the paper has it, errata mended: a scalar merge sort for each objective, one
# range-limited bitset for each solution, and a walk over each set to rank it.

cdef struct Bitset:
    uint64_t* words
    Py_ssize_t start, end  # words outside this range count as zero


cdef inline bint intersect(Bitset* own, const Bitset* other, bint first_pass) noexcept:
    """Before its first pass, a set is every earlier number, and is not yet stored."""
    cdef Py_ssize_t i, start = max(own.start, other.start), end = min(own.end, other.end)
    cdef uint64_t* words = own.words
    cdef const uint64_t* others = other.words
    if first_pass:
        for i in range(start, end):
            words[i] = others[i] & words[i] if i == own.end - 1 else others[i]
    else:
        for i in range(start, end):
            words[i] &= others[i]
    while start < end and not words[start]:
        start += 1
    while start < end and not words[end - 1]:
        end -= 1
    own.start, own.end = start, end
    return start < end


cdef void rank_from_sets(const Bitset* sets, Py_ssize_t rows, Index* ranks) noexcept:
    cdef Py_ssize_t row, word
    cdef Index rank, worst = 0
    cdef uint64_t bits
    for row in range(rows):
        rank = 0
        for word in range(sets[row].start, sets[row].end):
            bits = sets[row].words[word]
            while bits:
                rank = max(rank, ranks[64 * word + lowest_bit(bits)] + 1)
                bits &= bits - 1
            if rank > worst:
                worst = rank
                break
        ranks[row] = rank


cdef int published_mnds(Tally tally, Matrix matrix, Index* ranks, list arrays) except -1:
    cdef Py_ssize_t i, row, objective, rows = matrix.rows, width = rows // 64 + 1
    cdef Index* order = count_up(arrays, rows)
    cdef Index* spare = indices(arrays, rows)
    cdef Bitset* sets = <Bitset*>zeros(arrays, rows * sizeof(Bitset))
    cdef uint64_t* words = <uint64_t*>zeros(arrays, <object>rows * (width // 2 + 2) * 8)
    cdef Bitset preceding = Bitset(<uint64_t*>zeros(arrays, width * 8), 0, 0)
    cdef bint has_dominance, first_pass = True
    for row in range(rows):
        sets[row] = Bitset(words, 0, row // 64 + 1)
        words[row // 64] = (<uint64_t>1 << (row & 63)) - 1
        words += sets[row].end

    for objective in range(1, matrix.objectives):
        if not merge_sort(tally, order, spare, rows, matrix, objective, 1):
            continue
        for i in range(width):
            preceding.words[i] = 0
        preceding.start, preceding.end, has_dominance = width, 0, False
        for i in range(rows):
            row = order[i]
            has_dominance |= intersect(sets + row, &preceding, first_pass)
            preceding.words[row >> 6] |= <uint64_t>1 << (row & 63)
            preceding.start = min(preceding.start, row >> 6)
            preceding.end = max(preceding.end, (row >> 6) + 1)
        first_pass = False
        if not has_dominance:
            return 0
    if first_pass:  # no order ever changed: a chain
        memcpy(ranks, order, rows * sizeof(Index))
    else:
        rank_from_sets(sets, rows, ranks)
    return 0
