# The stable sort of an index array.
#
# Each word that the merge sort sees holds a short key above the item's place in the span
# being sorted, which makes the sort stable. A run of equal short keys becomes a span of
# its own, with its keys shortened afresh; a span whose keys are all equal goes on to the
# next objective, if the sort is lexicographic.

cdef enum:
    INSERTION_ITEMS = 6  # shorter spans are sorted by insertion
    BUCKET_ITEMS_LOG2 = 8
    MAX_BUCKETS_LOG2 = 11
    MERGED_BUCKET = 2048  # a larger one is a cluster, whose keys are better shortened afresh

cdef struct Span:
    Index start, count, objective

cdef struct Sorter:
    Index* order
    const Key* keys  # the first objective
    const Population* population  # the others, or NULL
    Size objectives
    uint8_t* repeats  # by item: it equals the item sorted before it. May be NULL.
    Span* pending
    Size pending_count
    Key* span_keys
    Index* words
    Index* spare
    Index* starts  # of the buckets


cdef inline int compare(const Sorter* sorter, Index a, Index b, Size objective) noexcept nogil:
    cdef Key first = 0, second = 0
    if objective == 0:
        first, second, objective = sorter.keys[a], sorter.keys[b], 1
    while objective < sorter.objectives and first == second:
        first = key_at(sorter.population, a, objective)
        second = key_at(sorter.population, b, objective)
        objective += 1
    return (first > second) - (first < second)


cdef inline void insertion_sort(Sorter* sorter, Span span) noexcept nogil:
    cdef Index* order = sorter.order + span.start
    cdef Index item
    cdef Size i, place
    cdef int sign = 1
    for i in range(1, span.count):
        item = order[i]
        place = i
        while place > 0:
            sign = compare(sorter, order[place - 1], item, span.objective)
            if sign <= 0:
                break
            order[place] = order[place - 1]
            place -= 1
        order[place] = item
        if sign == 0 and sorter.repeats != NULL:
            sorter.repeats[item] = True


cdef inline void schedule(Sorter* sorter, Size start, Size count, Size objective) noexcept nogil:
    if count <= INSERTION_ITEMS:
        insertion_sort(sorter, Span(start, count, objective))
    else:
        sorter.pending[sorter.pending_count] = Span(start, count, objective)
        sorter.pending_count += 1


cdef void settle_tie(Sorter* sorter, Span span) noexcept nogil:
    cdef Size i
    if span.objective + 1 < sorter.objectives:
        schedule(sorter, span.start, span.count, span.objective + 1)
    elif sorter.repeats != NULL:
        for i in range(span.start + 1, span.start + span.count):
            sorter.repeats[sorter.order[i]] = True


cdef void schedule_runs(Sorter* sorter, Span span, const Index* short_keys) noexcept nogil:
    """Schedule each run of equal short keys. The word after the last is padding."""
    cdef Size i, edge, start = 0
    cdef unsigned tied, edges = 0, inside = 0
    i = 0
    while i < span.count:
        tied = vec_equal(vec_load(short_keys + i), vec_load(short_keys + i + 1))
        if tied | inside:
            tied &= lanes_left(span.count - i)
            edges = (tied ^ (tied << 1 | inside)) & lanes_left(LANES)
        while edges:
            edge = i + lowest_bit(edges)
            edges &= edges - 1
            if inside:
                schedule(sorter, span.start + start, edge + 1 - start, span.objective)
            start = edge
            inside ^= 1
        i += LANES


cdef inline Index word_of(uint32_t short_key, uint32_t place, int place_bits) noexcept nogil:
    """The bits of the short key that do not fit are lost."""
    return <Index>((short_key << place_bits | place) ^ 0x80000000u)


cdef inline void split_words(
    Index* places, Index* words, Size count, int place_bits
) noexcept nogil:
    cdef Size i
    for i in range(count):
        places[i] = words[i] & ((1 << place_bits) - 1)
        words[i] >>= place_bits


cdef bint merge_span(Sorter* sorter, Span span, const Key* keys, bint untouched) noexcept nogil:
    """`untouched` says that the order is still 0, 1, 2, ..."""
    cdef Index* order = sorter.order + span.start
    cdef Index* words = sorter.words
    cdef Index* places = order if untouched else sorter.spare
    cdef Size i, count = span.count
    cdef int place_bits = bit_length(count - 1)
    if not shorten(words, keys, count, 32 - place_bits):
        return False
    for i in range(count):
        words[i] = word_of(words[i], i, place_bits)
    merge_sort(words, count)
    split_words(places, words, count, place_bits)
    if not untouched:
        gather(places, order, places, count)
        memcpy(order, places, count * sizeof(Index))
    schedule_runs(sorter, span, words)
    return True


cdef bint deal_span(Sorter* sorter, Span span, const Key* keys, bint untouched) noexcept nogil:
    """Deal a long span's words into buckets by the leading bits of their short keys.

    A bucket that is small enough is merged at once, within the L1 cache.
    """
    cdef Index* starts = sorter.starts
    cdef Index* order = sorter.order + span.start
    cdef Index* words = sorter.words
    cdef Index* dealt = sorter.spare
    cdef int bits = min(max(bit_length(span.count) - BUCKET_ITEMS_LOG2, 4), MAX_BUCKETS_LOG2)
    cdef int place_bits = bit_length(span.count - 1), spare_bits = min(32 - place_bits, 30 - bits)
    cdef Size i, bucket, count, start = 0
    cdef bint merged
    if not shorten(words, keys, span.count, bits + spare_bits):
        return False
    memset(starts, 0, ((1 << bits) + 1) * sizeof(Index))
    for i in range(span.count):
        starts[(words[i] >> spare_bits) + 1] += 1
    for bucket in range(1 << bits):
        starts[bucket + 1] += starts[bucket]
    for i in range(span.count):
        bucket = words[i] >> spare_bits
        dealt[starts[bucket]] = word_of(words[i] & ((1 << spare_bits) - 1), i, place_bits)
        starts[bucket] += 1

    cdef Index* items = <Index*>sorter.span_keys  # those keys are finished with
    if not untouched:
        memcpy(items, order, span.count * sizeof(Index))
    for bucket in range(1 << bits):
        count = starts[bucket] - start
        memcpy(words, dealt + start, count * sizeof(Index))
        merged = 1 < count <= min(MERGED_BUCKET, 1 << spare_bits)
        if merged:
            merge_sort(words, count)
        split_words(order + start, words, count, place_bits)
        if not untouched:
            gather(order + start, items, order + start, count)
        if merged:
            schedule_runs(sorter, Span(span.start + start, count, span.objective), words)
        else:
            schedule(sorter, span.start + start, count, span.objective)
        start += count
    return True


cdef void sort_span(
    Worker* worker, Sorter* sorter, Span span, const Key* keys, bint untouched
) noexcept nogil:
    cdef bint keys_differ
    if span.count > worker.job.thresholds.most_rows_to_merge:
        keys_differ = deal_span(sorter, span, keys, untouched)
    else:
        keys_differ = merge_span(sorter, span, keys, untouched)
    if not keys_differ:
        settle_tie(sorter, span)


cdef void sort_indices(
    Worker* worker, Index* order, const Key* keys, Size count,
    const Population* population, uint8_t* repeats,
) noexcept nogil:
    """Fill `order` with 0 to count - 1, sorted by `keys`, keeping equals in order.

    Given a population, its objectives after the first break ties. Given `repeats`, each
    item that equals an earlier one is flagged there.
    """
    cdef Scratch note = worker.scratch
    cdef Span span
    cdef Size i
    cdef const Index* items
    cdef Sorter sorter = Sorter(
        order=order,
        keys=keys,
        population=population,
        objectives=population.objectives if population != NULL else 1,
        repeats=repeats,
        pending=<Span*>take(worker, count // INSERTION_ITEMS, sizeof(Span)),
        pending_count=0,
        span_keys=take_keys(worker, count),
        words=take_indices(worker, count + BLOCK),
        spare=take_indices(worker, count),
        starts=NULL,
    )
    if count > worker.job.thresholds.most_rows_to_merge:
        sorter.starts = take_indices(worker, 1 << MAX_BUCKETS_LOG2)
    if stopped_after(worker, 8 * count):
        return
    count_up(order, 0, count)
    if count <= INSERTION_ITEMS:
        insertion_sort(&sorter, Span(0, count, 0))
    else:
        sort_span(worker, &sorter, Span(0, count, 0), keys, True)

    while sorter.pending_count:
        sorter.pending_count -= 1
        span = sorter.pending[sorter.pending_count]
        items = order + span.start
        if span.objective == 0:
            for i in range(span.count):
                sorter.span_keys[i] = keys[items[i]]
        else:
            load_keys(worker, sorter.span_keys, population, span.objective, items, span.count)
        if stopped_after(worker, 8 * <Size>span.count):
            return
        sort_span(worker, &sorter, span, sorter.span_keys, False)
    release(worker, note)
