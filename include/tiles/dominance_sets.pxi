# The paper's dominance sets in full, a bitset of every row for every row.

cdef struct Words:
    Size start, end  # the range outside which a bitset is zero


cdef inline void add_rows(
    uint64_t* bitset, Words* words, const Index* rows, Size count
) noexcept nogil:
    cdef Size i, word
    for i in range(count):
        word = rows[i] >> 6
        bitset[word] |= <uint64_t>1 << (rows[i] & 63)
        words[0] = Words(min(words.start, word), max(words.end, word + 1))


cdef inline void intersect(uint64_t* bitset, Words* words, const uint64_t* other) noexcept nogil:
    cdef Size word, start = words.start, end = words.end
    for word in range(start, end):
        bitset[word] &= other[word]
    while start < end and not bitset[start]:
        start += 1
    while start < end and not bitset[end - 1]:
        end -= 1
    words[0] = Words(start, end)


cdef inline Size end_of_equals(
    const Index* order, const uint8_t* repeats, Size start, Size rows
) noexcept nogil:
    start += 1
    while start < rows and repeats[order[start]]:
        start += 1
    return start


cdef void fill_dominance_sets(
    Worker* worker, const Population* population, uint64_t* sets
) noexcept nogil:
    """Set, in each row's words, the bit of every row that dominates it. `sets` starts as zeros."""
    cdef Size i, end, objective, start = 0, rows = population.rows, width = (rows + 63) // 64
    cdef Folding folding = fold_duplicates(worker, population)
    cdef Index* order = folding.order
    cdef uint8_t* repeats = folding.repeats
    cdef Key* keys = take_keys(worker, rows)
    cdef Words* ranges = <Words*>take(worker, rows, sizeof(Words))
    cdef uint64_t* preceding = <uint64_t*>take_zeros(worker, width, sizeof(uint64_t))
    cdef Words words = Words(width, 0)
    if stopped(worker):
        return
    # Lexicographically earlier rows, which leaves out a row's duplicates.
    while start < rows:
        end = end_of_equals(order, repeats, start, rows)
        for i in range(start, end):
            if stopped_after(worker, 64 * width):  # a first write may fault in a huge page
                return
            ranges[order[i]] = words
            if start:
                memcpy(sets + order[i] * width, preceding, words.end * sizeof(uint64_t))
        add_rows(preceding, &words, order + start, end - start)
        start = end

    # Of those, the ones that are no worse in each other objective.
    for objective in range(1, population.objectives):
        count_up(order, 0, rows)
        load_keys(worker, keys, population, objective, order, rows)
        memset(repeats, 0, <uint32_t>rows)
        memset(preceding, 0, width * sizeof(uint64_t))
        sort_indices(worker, order, keys, rows, NULL, repeats)
        start = 0
        while start < rows:
            end = end_of_equals(order, repeats, start, rows)
            add_rows(preceding, &words, order + start, end - start)
            for i in range(start, end):
                if stopped_after(worker, width):
                    return
                intersect(sets + order[i] * width, ranges + order[i], preceding)
            start = end
