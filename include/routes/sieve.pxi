# When only the first front is wanted, a few strong rows often dominate nearly all others.
# The sieve finds such rows in a sample and discards what they dominate before any sort.

cdef enum:
    SAMPLE = 64  # the bits of a word
    MAX_PIVOTS = 6


cdef inline uint64_t dominated_by(
    const Key* pivot, Size pivot_stride, const Key* block, Size objectives
) noexcept nogil:
    """Which of a block's rows the pivot dominates. A block is SAMPLE keys an objective."""
    cdef int64_t[SAMPLE] better, worse
    cdef Size i, objective
    cdef uint64_t dominated = 0
    cdef Key key
    for i in range(SAMPLE):
        better[i] = worse[i] = 0
    for objective in range(objectives):
        key = pivot[objective * pivot_stride]
        for i in range(SAMPLE):
            better[i] |= block[objective * SAMPLE + i] < key
            worse[i] |= block[objective * SAMPLE + i] > key
    for i in range(SAMPLE):
        dominated |= <uint64_t>(worse[i] & ~better[i]) << i
    return dominated


cdef inline void load_block(
    Worker* worker, Key* block, const Population* population, const Index* rows, Size count
) noexcept nogil:
    cdef Size objective
    for objective in range(population.objectives):
        load_keys(worker, block + objective * SAMPLE, population, objective, rows, count)


cdef Size choose_pivots(Size* pivots, const Key* sample, Size objectives) noexcept nogil:
    """Greedily cover the sample. Chooses none unless they dominate over a third of it."""
    cdef uint64_t[SAMPLE] victims
    cdef uint64_t covered = 0
    cdef Size i, best, count = 0
    for i in range(SAMPLE):
        victims[i] = dominated_by(sample + i, SAMPLE, sample, objectives)
    while count < MAX_PIVOTS:
        best = 0
        for i in range(SAMPLE):
            if count_bits(victims[i] & ~covered) > count_bits(victims[best] & ~covered):
                best = i
        if count_bits(victims[best] & ~covered) < 3:
            break
        covered |= victims[best]
        pivots[count] = best
        count += 1
    return count if 3 * count_bits(covered) > SAMPLE else 0


cdef Size sieve(Worker* worker, const Population* population, Index* rows) noexcept nogil:
    """List, in order, rows that include the whole first front, and count them."""
    cdef Scratch note = worker.scratch
    cdef Size objectives = population.objectives, count = population.rows
    cdef Key* sample = take_keys(worker, SAMPLE * objectives)
    cdef Key* block = <Key*>take_zeros(worker, SAMPLE * objectives, sizeof(Key))
    cdef Index[SAMPLE] sampled
    cdef Size[MAX_PIVOTS] pivots
    cdef Size i, first, size, kept, pivot_count
    cdef uint64_t dominated
    if stopped(worker):
        return 0
    count_up(rows, 0, count)
    while count >= max(worker.job.thresholds.sieve_rows, 1):
        for i in range(SAMPLE):
            sampled[i] = rows[<int64_t>i * count // SAMPLE]
        load_block(worker, sample, population, sampled, SAMPLE)
        pivot_count = choose_pivots(pivots, sample, objectives)
        if not pivot_count:
            break
        kept = 0
        first = 0
        while first < count:
            size = min(count - first, SAMPLE)
            load_block(worker, block, population, rows + first, size)
            if stopped_after(worker, 4 * SAMPLE * objectives):
                return 0
            dominated = 0
            for i in range(pivot_count):
                dominated |= dominated_by(sample + pivots[i], SAMPLE, block, objectives)
            for i in range(size):
                rows[kept] = rows[first + i]
                kept += ~dominated >> i & 1
            first += SAMPLE
        count, kept = kept, count
        if 4 * count > 3 * kept:  # the sample misled
            break
    release(worker, note)
    return count


cdef Population copy_rows(
    Worker* worker, const Population* population, const Index* rows, Size count
) noexcept nogil:
    cdef Size i, objective, objectives = population.objectives
    cdef int64_t* values = take_keys(worker, count * objectives)
    cdef const char* row
    for i in range(count):
        if stopped_after(worker, 4 * objectives):
            break
        row = population.values + rows[i] * population.row_stride
        for objective in range(objectives):
            values[i * objectives + objective] = load_bits(
                row + objective * population.objective_stride
            )
    return Population(<char*>values, count, objectives, 8 * objectives, 8, population.maximize)


cdef Route rank_first_front(
    Worker* worker, const Population* population, const Options* options, Size* ranks
) noexcept nogil:
    """Rank only what the sieve lets through; every other row has rank 1."""
    cdef Index* rows = take_indices(worker, population.rows)
    cdef Size i, count = sieve(worker, population, rows)
    if count == population.rows:
        return rank_population(worker, population, options, ranks)
    cdef Population sieved = copy_rows(worker, population, rows, count)
    cdef Size* sieved_ranks = <Size*>take(worker, count, sizeof(Size))
    cdef Route route = NO_ROUTE
    if count and not stopped(worker):
        route = rank_population(worker, &sieved, options, sieved_ranks)
    if not stopped(worker):
        for i in range(population.rows):
            ranks[i] = 1
        for i in range(count):
            ranks[rows[i]] = sieved_ranks[i]
    return route
