# The scale on which the hypervolume rule measures: each objective runs from 0 to 1, and a far gap
# between neighbouring values is capped.
#
# A failed run's penalty, a stray row or an infinity so stays beyond the other rows, and leaves
# them most of the range. Other ways gave worse searches. A far value that is clamped to the
# nearest ordinary one shadows the true end of the front. Rows that are dropped for being far may
# be the first that a search has found in a new region.

from libc.float cimport DBL_MIN

# What a far gap counts for, as a share of the ordinary gaps' sum. That is under 0.3 of the range.
cdef double CAP_SHARE = 0.4

cdef enum:
    # A gap is far if it is over this many times the sum of the ordinary ones. With less, the gaps
    # of a front in pieces are capped too, and searches on DTLZ7 lose up to a tenth.
    FAR_TIMES = 3
    MOST_FAR_GAPS = 3  # such as those to a stray best value, to a penalty and to infinity
    SCALE_BINS = 31  # so that a word has a bit for each, and one for the worst value


cdef bint may_have_far_gap(const Cloud* cloud, Size objective) noexcept nogil:
    """Return False if a histogram shows, without a sort, that no gap needs to be capped."""
    cdef Size i, step = cloud.objectives
    cdef const Key* keys = cloud.keys + objective
    cdef const double* values = cloud.values + objective
    cdef uint32_t filled = 0
    cdef bint has_infinity = False
    for i in range(cloud.count):
        filled |= 1u << <int>(values[i * step] * SCALE_BINS)
        has_infinity |= is_infinite(keys[i * step])
    if filled == 1:  # the finite values are all equal
        return has_infinity
    cdef uint32_t empty_runs = ~filled  # the widest far gap is over 0.3 of the range: 8 whole bins
    empty_runs &= empty_runs >> 1
    empty_runs &= empty_runs >> 2
    empty_runs &= empty_runs >> 4
    return has_infinity or empty_runs != 0


cdef double cap_of(const double* gaps, Size count) noexcept nogil:
    """Return what a far gap counts for, or infinity if none of the gaps is far.

    The cap stays well above every ordinary gap, which matters where there are few.
    """
    cdef double[MOST_FAR_GAPS + 1] widest  # in falling order
    cdef double gap, ordinary = 0
    cdef Size i, j, far
    memset(widest, 0, sizeof(widest))
    for i in range(count):
        gap = gaps[i]
        for j in range(MOST_FAR_GAPS + 1):
            widest[j], gap = max(widest[j], gap), min(widest[j], gap)
        ordinary += gap
    for far in range(MOST_FAR_GAPS, 0, -1):
        ordinary += widest[far]
        if 0 < ordinary < INFINITY and widest[far - 1] / FAR_TIMES > ordinary:
            return min(max(CAP_SHARE * ordinary, FAR_TIMES * widest[far]), DBL_MAX)
    return 1 if widest[0] == INFINITY else INFINITY  # with an infinite gap, there is no other


cdef inline double half_gap(Key lower, Key higher) noexcept nogil:
    """Return half the gap between two values, so that the finite gaps have a finite sum."""
    return 0 if lower == higher else value_of(higher) / 2 - value_of(lower) / 2


cdef void cap_gaps(Worker* worker, Cloud* cloud, Size objective) noexcept nogil:
    """Rewrite one objective's values as the sums of the capped gaps below them, if any is far."""
    cdef Scratch note = worker.scratch
    cdef Size i, count = cloud.count, step = cloud.objectives
    cdef Key* keys = take_keys(worker, count)
    cdef Index* order = take_indices(worker, count)
    cdef double* gaps = <double*>take(worker, count, sizeof(double))  # below each place in order
    cdef double* values = cloud.values + objective
    if stopped(worker):
        return
    for i in range(count):
        keys[i] = cloud.keys[i * step + objective]
    sort_indices(worker, order, keys, count, NULL, NULL)
    if stopped(worker):
        return
    gaps[0] = 0
    for i in range(1, count):
        gaps[i] = half_gap(keys[order[i - 1]], keys[order[i]])
    cdef double total = 0, cap = cap_of(gaps, count)
    if cap < INFINITY:
        for i in range(count):
            total += gaps[i] / cap if gaps[i] < cap else 1
            values[order[i] * step] = total
        for i in range(count):
            values[i * step] /= max(total, DBL_MIN)
    release(worker, note)


cdef void scale_with_capped_gaps(Worker* worker, Cloud* cloud) noexcept nogil:
    """Rewrite the cloud's values to run from 0 to 1, with every far gap capped."""
    cdef Size i, j
    if stopped(worker):
        return
    scale_values(cloud)
    for j in range(cloud.objectives):
        if stopped_after(worker, cloud.count):
            return
        if cloud.widths[j] <= FEW_ULPS * fabs(cloud.lows[j]):  # it differs only by rounding
            for i in range(cloud.count):
                cloud.values[i * cloud.objectives + j] = 0
        if may_have_far_gap(cloud, j):
            cap_gaps(worker, cloud, j)
