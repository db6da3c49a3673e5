# Random numbers from a state of one word.

cdef inline uint64_t next_random(uint64_t* state) noexcept nogil:
    """Advance the state by SplitMix64, and return 64 random bits."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t mixed = (state[0] ^ state[0] >> 30) * 0xBF58476D1CE4E5B9ULL
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBULL
    return mixed ^ mixed >> 31


cdef inline Size random_below(uint64_t* state, Size limit) noexcept nogil:
    """Advance the state, and return a random integer from 0 to limit - 1."""
    return <Size>((next_random(state) >> 32) * <uint64_t>limit >> 32)


cdef void shuffle(Index* items, Size count, uint64_t* state) noexcept nogil:
    """Put the items in a random order."""
    cdef Size i, other
    for i in range(1, count):
        other = random_below(state, i + 1)
        items[i], items[other] = items[other], items[i]
