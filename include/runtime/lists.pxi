# Vectorised operations on lists of indices. Lists come from take_indices, because the
# last vector of a list is loaded and stored whole.

cdef struct Rows:
    Index* rows
    Size count

cdef struct Range:
    Index low, high  # both included


cdef inline Index value_if(bint condition, Index value) noexcept nogil:
    """Return the value, or 0 unless the condition is 1. A mask does it, with no branch to miss."""
    return value & -<Index>condition


cdef inline Size size_if(bint condition, Size value) noexcept nogil:
    """Do as `value_if` does, for a Size."""
    return value & -<Size>condition


cdef inline unsigned lanes_left(Size count) noexcept nogil:
    """Return a mask of the first `count` lanes, or of all."""
    return (1u << min(count, LANES)) - 1


cdef inline void count_up(Index* out, Size first, Size count) noexcept nogil:
    """Write first, first + 1, and so on."""
    cdef Index i
    for i in range(<Index>count):
        out[i] = <Index>first + i


cdef Range range_of(const Index* values, Size count) noexcept nogil:
    """Return the least and the greatest of the values."""
    cdef Index low = INT32_MAX, high = -1
    cdef Size i
    for i in range(count):
        low = min(low, values[i])
        high = max(high, values[i])
    return Range(low, high)


cdef inline Size count_below(const Index* values, Size count, Index bound) noexcept nogil:
    """Return how many of the values are below the bound."""
    cdef Index below = 0
    cdef Size i
    for i in range(count):
        below += values[i] < bound
    return below


cdef void gather(Index* out, const Index* table, const Index* indices, Size count) noexcept nogil:
    """Write table[indices[i]] to out[i]. `out` may be `indices`."""
    cdef Size i
    for i in range(count):
        out[i] = table[indices[i]]


cdef Index* gathered(
    Worker* worker, const Index* table, const Index* items, Size count
) noexcept nogil:
    """Return a new list of table[items[i]]."""
    cdef Index* values = take_indices(worker, count)
    if values != NULL:
        gather(values, table, items, count)
    return values


cdef Size keep_between(
    Index* out, const Index* items, const Index* values, Size count, Size low, Size high
) noexcept nogil:
    """Copy the items with low <= value <= high, and count them; `out` may be `items`."""
    cdef Size i, kept = 0
    cdef Index width = max(high - low + 1, 0)
    cdef unsigned mask
    i = 0
    while i < count:
        mask = vec_within(vec_load(values + i), low, width) & lanes_left(count - i)
        vec_store(out + kept, vec_compress(vec_load(items + i), mask))
        kept += mask_count(mask)
        i += LANES
    return kept


cdef void move_lower_first(
    Index* values, Index* upper, const Index* keys, Size count, Index bound
) noexcept nogil:
    """Put first, stably, the values whose keys are below the bound. No key is negative.

    `values` may be `keys`, and `upper` is room for as many.
    """
    cdef Size i = 0, lower_count = 0, upper_count = 0
    cdef unsigned is_lower
    cdef Vec vector
    cdef Index value
    while i + LANES <= count:  # nothing is written past the end, where another worker may be
        is_lower = vec_within(vec_load(keys + i), 0, bound)
        vector = vec_load(values + i)
        vec_store(values + lower_count, vec_compress(vector, is_lower))
        vec_store(upper + upper_count, vec_compress(vector, is_lower ^ lanes_left(LANES)))
        lower_count += mask_count(is_lower)
        i += LANES
        upper_count = i - lower_count
    while i < count:
        is_lower = keys[i] < bound
        value = values[i]
        values[lower_count] = upper[upper_count] = value
        lower_count += is_lower
        upper_count += not is_lower
        i += 1
    memcpy(values + lower_count, upper, upper_count * sizeof(Index))


cdef void find_starts(
    Index* starts, Size buckets, const Index* bucket_of, Size count
) noexcept nogil:
    """Write where each bucket begins once items are listed by bucket, and then `count`."""
    cdef Size i
    memset(starts, 0, (buckets + 1) * sizeof(Index))
    if buckets == 1:  # each count would wait for the one before
        starts[1] = count
        return
    for i in range(count):
        starts[bucket_of[i] + 1] += 1
    for i in range(buckets):
        starts[i + 1] += starts[i]


cdef void deal(
    Worker* worker, Index* out, const Index* starts, Size buckets, const Index* items,
    const Index* bucket_of, Size count,
) noexcept nogil:
    """List the items by bucket, stably. `bucket_of` runs beside `items`.

    With few buckets, a vector pass for each beats one scalar pass. It may write past the end.
    """
    cdef Scratch note = worker.scratch
    cdef Size i, bucket
    if buckets <= LANES:
        for bucket in range(buckets):
            keep_between(out + starts[bucket], items, bucket_of, count, bucket, bucket)
        return
    cdef Index* ends = take_indices(worker, buckets)
    if stopped(worker):
        return
    memcpy(ends, starts, buckets * sizeof(Index))
    for i in range(count):
        bucket = bucket_of[i]
        out[ends[bucket]] = items[i]
        ends[bucket] += 1
    release(worker, note)
