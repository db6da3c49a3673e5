# For a small population, the screen and the sieve take too long to set up. The skim rounds the
# values to floats. Again and again, the row with the least sum discards the rows that are worse
# in every objective, which rounding cannot have made them.

cdef enum:
    SKIM_ROWS = 8192  # a power of two: a score has the row's place in its low bits
    SKIMMED_OBJECTIVES = 6  # with more, one row dominates too few
    ROWS_A_TURN = 100  # a turn costs about as much as ranking one row in this many
    MOST_POOR_TURNS = 3  # that discard fewer than that
    SKIM_PROBE = 16  # rows that show whether it will pay
    DISCARDED = 0x7FFFFFFF  # scores
    SPENT = DISCARDED - 1

cdef struct Skim:
    Size count, objectives
    float* values  # objective by objective, minimised
    Index* scores
    Index* is_worse


cdef inline Index score_of(float total, Index place) noexcept nogil:
    """Return a key of the total with the place in its last bits, so that one minimum finds both."""
    return min(single_key(total), FLOAT_INFINITY) & -SKIM_ROWS | place


cdef void load_skim(
    Skim* skim, const Population* population, const Index* rows, Size count, Size stride
) noexcept nogil:
    """Take every `stride`th of the rows."""
    cdef Population source = population[0]
    cdef float* sums = <float*>skim.scores
    cdef float* values
    cdef float sign, spread, weight
    cdef Size i, j
    skim.count = count
    memset(sums, 0, count * sizeof(float))
    for j in range(skim.objectives):
        values = skim.values + j * count
        sign = -1 if flip_of(&source, j) else 1
        for i in range(count):
            values[i] = sign * <float>value_at(&source, rows[i * stride], j)
        spread = 0
        for i in range(1, min(count, 8)):
            spread += fabs(values[i * (count // 8)] - values[0])
        weight = 1 / spread if spread > 0 else 0
        for i in range(count):
            sums[i] += values[i] * weight
    for i in range(count):
        skim.scores[i] = score_of(sums[i], <Index>i)


cdef Size skim_once(Skim* skim) noexcept nogil:
    """Let the best row that has not had its turn discard others, and count those."""
    cdef Size i, j, count = skim.count
    cdef Index* scores = skim.scores
    cdef Index* is_worse = skim.is_worse
    cdef Index best = SPENT, discarded = 0
    cdef const float* values
    cdef float pivot
    for i in range(count):
        best = min(best, scores[i])
        is_worse[i] = value_if(scores[i] != DISCARDED, -1)
    if best == SPENT:
        return 0
    best &= SKIM_ROWS - 1
    for j in range(skim.objectives):
        values = skim.values + j * count
        pivot = values[best]
        for i in range(count):
            is_worse[i] = value_if(values[i] > pivot, is_worse[i])  # never with a NaN
    for i in range(count):
        discarded -= is_worse[i]
        scores[i] = DISCARDED if is_worse[i] else scores[i]
    scores[best] = SPENT
    return discarded


cdef inline bint suits_skim(const Worker* worker, Size rows, Size objectives) noexcept nogil:
    """Return whether the skim serves a population of this shape."""
    cdef Size least = max(worker.job.thresholds.least_rows_for_skim, 1)
    return least <= rows <= SKIM_ROWS and objectives <= SKIMMED_OBJECTIVES


cdef Size skim_rows(
    Worker* worker, const Population* population, Index* rows, Size count
) noexcept nogil:
    """Drop some of the dominated `rows`, and count those that are left."""
    cdef Scratch note = worker.scratch
    cdef Size i, poor_turns = 0, probed = min(count, SKIM_PROBE)
    cdef Skim skim = Skim(
        count, population.objectives,
        <float*>take(worker, count * population.objectives, sizeof(float)),
        take_indices(worker, count), take_indices(worker, count),
    )
    if stopped_after(worker, 16 * count):
        return 0
    load_skim(&skim, population, rows, probed, count // probed)
    if skim_once(&skim) > 0:
        load_skim(&skim, population, rows, count, 1)
        while poor_turns < MOST_POOR_TURNS:
            poor_turns += ROWS_A_TURN * skim_once(&skim) <= count
        for i in range(count):
            skim.is_worse[i] = skim.scores[i] == DISCARDED
        count = keep_between(rows, rows, skim.is_worse, count, 0, 0)
    release(worker, note)
    return count
