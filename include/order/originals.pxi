# Equal rows, found by a table of hashes. Unlike fold.pxi this gives no order, and so it takes a
# fraction of the time of a sort.

cdef enum:
    NO_ROW = -1
    SLOTS_A_ROW = 4  # at least, so that a row seldom finds another in its slot
    HASHED_ROWS = 128  # at a time, so that they stay in L1


cdef inline uint64_t hash_with(uint64_t hashed, uint64_t word) noexcept nogil:
    """Return the hash with one more word mixed in. Its leading bits are the well-mixed ones."""
    hashed ^= word
    return (hashed ^ hashed >> 32) * 0x9E3779B97F4A7C15ULL


cdef void hash_rows(
    uint64_t* hashes, const Population* population, const Key* tags
) noexcept nogil:
    """Write a hash of each row's values, and of its tag unless `tags` is NULL."""
    cdef Population source = population[0]
    cdef int64_t[HASHED_ROWS] bits
    cdef Size i, objective, count, first = 0
    while first < source.rows:
        count = min(source.rows - first, HASHED_ROWS)
        for i in range(count):
            hashes[first + i] = 0 if tags == NULL else hash_with(0, tags[first + i])
        for objective in range(source.objectives):
            for i in range(count):
                bits[i] = load_bits(value_address(&source, first + i, objective))
            for i in range(count):  # apart from the loading, so that it vectorises
                hashes[first + i] = hash_with(hashes[first + i], key_of(bits[i], 0))
        first += count


cdef inline bint are_equal(
    const Population* population, const Key* tags, Size row, Size other
) noexcept nogil:
    cdef Size objective
    cdef int64_t bits, other_bits
    for objective in range(population.objectives):
        bits = load_bits(value_address(population, row, objective))
        other_bits = load_bits(value_address(population, other, objective))
        if bits != other_bits and (bits | other_bits) & INT64_MAX:  # -0.0 equals 0.0
            return False
    return tags == NULL or tags[row] == tags[other]


cdef Size find_originals(
    Worker* worker, Index* originals, const Population* population, const Key* tags
) noexcept nogil:
    """Write, for each row, the first row that equals it. Return how many rows are not the first.

    Unless `tags` is NULL, it has one more key for each row, which must be equal too.
    """
    cdef Population source = population[0]
    cdef Scratch note = worker.scratch
    cdef int bits = bit_length(SLOTS_A_ROW * <uint64_t>source.rows)
    cdef Size row, slot, slots = <Size>1 << bits, copies = 0
    cdef uint64_t* hashes = <uint64_t*>take_keys(worker, source.rows)
    cdef Index* table = take_indices(worker, slots)
    cdef Index other
    if stopped_after(worker, source.rows * source.objectives):
        return 0
    hash_rows(hashes, &source, tags)
    memset(table, NO_ROW, slots * sizeof(Index))
    for row in range(source.rows):
        if row % TILE == 0 and stopped_after(worker, 8 * TILE):
            return 0
        slot = hashes[row] >> (64 - bits)
        while table[slot] != NO_ROW:
            other = table[slot]
            if hashes[other] == hashes[row] and are_equal(&source, tags, row, other):
                originals[row] = other
                copies += 1
                break
            slot = (slot + 1) & (slots - 1)
        else:
            table[slot] = originals[row] = row
    release(worker, note)
    return copies
