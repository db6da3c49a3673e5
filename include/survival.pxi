# NSGA-II survival: rows by rank, then by descending crowding distance.

cdef struct Survivors:
    Size* rows
    Size* ranks
    double* distances
    Size count


cdef inline uint64_t next_random(uint64_t* state) noexcept nogil:
    """SplitMix64."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t mixed = (state[0] ^ state[0] >> 30) * 0xBF58476D1CE4E5B9ULL
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBULL
    return mixed ^ mixed >> 31


cdef void shuffle_ties(Index* order, const Key* keys, Size count, uint64_t* state) noexcept nogil:
    cdef Size i, other, start = 0
    for i in range(1, count):
        if keys[order[i]] != keys[order[start]]:
            start = i
        else:
            other = start + <Size>(next_random(state) % <uint64_t>(i + 1 - start))
            order[i], order[other] = order[other], order[i]


cdef void choose_survivors(
    Worker* worker, Survivors survivors, const Population* population, const Size* ranks,
    Size nan_front, uint64_t* random_state,
) noexcept nogil:
    """Rows of `nan_front` get distance 0. Without a random state, ties go by row."""
    cdef Fronts fronts = group_fronts(worker, ranks, population.rows)
    cdef double* distances = <double*>take(worker, population.rows, sizeof(double))
    cdef Key* keys = take_keys(worker, population.rows)
    cdef Index* order = take_indices(worker, population.rows)
    cdef Size i, front, start, count
    for front in range(fronts.count):
        start = fronts.starts[front]
        count = fronts.starts[front + 1] - start
        if start >= survivors.count or stopped(worker):
            return
        if front == nan_front:
            memset(distances, 0, count * sizeof(double))
        else:
            crowd_front(worker, distances, population, fronts.rows + start, count)
        for i in range(count):
            keys[i] = key_of(load_bits(distances + i), -1)
        sort_indices(worker, order, keys, count, NULL, NULL)
        if stopped(worker):
            return
        if random_state != NULL:
            shuffle_ties(order, keys, count, random_state)
        for i in range(min(count, survivors.count - start)):
            survivors.rows[start + i] = fronts.rows[start + order[i]]
            survivors.ranks[start + i] = front
            survivors.distances[start + i] = distances[order[i]]
