# A few strong rows often dominate nearly all others. The sieve finds such rows in a sample,
# and discards what they dominate by exact comparisons.

cdef enum:
    SAMPLE = 64  # the bits of a word
    MAX_PIVOTS = 6

cdef struct Cover:
    Size[MAX_PIVOTS] pivots  # places in the sample
    Size count
    Size covered  # how many of the sampled rows they dominate


cdef inline uint64_t dominated_by(
    const Key* pivot, Size pivot_stride, const Key* block, Size objectives
) noexcept nogil:
    """Which of a block's rows the pivot dominates. A block is SAMPLE keys an objective."""
    cdef uint64_t better = 0, worse = 0
    cdef const Key* keys
    cdef Size offset, objective
    cdef Key key
    for objective in range(objectives):
        key, keys = pivot[objective * pivot_stride], block + objective * SAMPLE
        for offset in range(0, SAMPLE, 8):
            better |= <uint64_t>keys_below(keys + offset, key) << offset
            worse |= <uint64_t>keys_above(keys + offset, key) << offset
    return worse & ~better


cdef inline void load_block(
    Worker* worker, Key* block, const Population* population, const Index* rows, Size count
) noexcept nogil:
    cdef Size objective
    for objective in range(population.objectives):
        load_keys(worker, block + objective * SAMPLE, population, objective, rows, count)


cdef Cover cover_of(const Key* sample, Size objectives) noexcept nogil:
    """Return pivots that between them dominate much of the sample, chosen greedily."""
    cdef Cover cover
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
        cover.pivots[count] = best
        count += 1
    cover.count = count
    cover.covered = count_bits(covered)
    return cover


cdef bint sieve_suffices(Worker* worker, const Population* population) noexcept nogil:
    """Return whether one pass of the sieve would discard seven eighths of such rows."""
    cdef Key* sample = take_keys(worker, SAMPLE * population.objectives)
    cdef Index[SAMPLE] sampled
    cdef Size i
    if stopped(worker):
        return False
    for i in range(SAMPLE):
        sampled[i] = <int64_t>i * population.rows // SAMPLE
    load_block(worker, sample, population, sampled, SAMPLE)
    return 8 * cover_of(sample, population.objectives).covered >= 7 * SAMPLE


cdef Size sieve(
    Worker* worker, const Population* population, Index* rows, Size count
) noexcept nogil:
    """Drop some of the dominated `rows`, and count those that are left."""
    if count < worker.job.thresholds.least_rows_for_sieve:
        return count
    cdef Scratch note = worker.scratch
    cdef Size objectives = population.objectives
    cdef Key* sample = take_keys(worker, SAMPLE * objectives)
    cdef Key* block = <Key*>take_zeros(worker, SAMPLE * objectives, sizeof(Key))
    cdef Index[SAMPLE] sampled
    cdef Cover cover
    cdef Size i, first, size, kept
    cdef uint64_t dominated
    if stopped(worker):
        return 0
    while count >= max(worker.job.thresholds.least_rows_for_sieve, 1):
        for i in range(SAMPLE):
            sampled[i] = rows[<int64_t>i * count // SAMPLE]
        load_block(worker, sample, population, sampled, SAMPLE)
        cover = cover_of(sample, objectives)
        if 3 * cover.covered <= SAMPLE:
            break
        kept = 0
        first = 0
        while first < count:
            size = min(count - first, SAMPLE)
            load_block(worker, block, population, rows + first, size)
            if stopped_after(worker, 4 * SAMPLE * objectives):
                return 0
            dominated = 0
            for i in range(cover.count):
                dominated |= dominated_by(sample + cover.pivots[i], SAMPLE, block, objectives)
            for i in range(size):
                rows[kept] = rows[first + i]
                kept += ~dominated >> i & 1
            first += SAMPLE
        count, kept = kept, count
        if 4 * count > 3 * kept:  # the sample misled
            break
    release(worker, note)
    return count
