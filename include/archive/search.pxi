# Dominance between the point on offer and a store's settled slots. One point covers another
# if it is no worse in any objective.

cdef inline bint slot_covers(const Store* store, Size slot) noexcept nogil:
    cdef Size j
    cdef bint worse = False
    for j in range(store.objectives):
        worse |= store.keys[j * store.capacity + slot] > store.offered[j]
    return not worse


cdef inline bint slot_differs(const Store* store, Size slot) noexcept nogil:
    """Return whether the slot's keys differ from those of the point on offer."""
    cdef Size j
    cdef bint differs = False
    for j in range(store.objectives):
        differs |= store.keys[j * store.capacity + slot] != store.offered[j]
    return differs


cdef inline uint64_t scan(const Store* store, Size first, bint for_covers) noexcept nogil:
    """Which of SCAN slots cover the point, or else are covered by it."""
    cdef Size j, offset = 0, count = min(store.settled - first, SCAN)
    cdef uint64_t failed = bytes_without(store.filled + first, 0) | <uint64_t>-2 << (count - 1)
    cdef const Key* keys
    cdef uint64_t found
    while offset < count:
        found = 0
        for j in range(store.objectives):
            keys = store.keys + j * store.capacity + first + offset
            if for_covers:
                found |= entries_above(keys, store.offered[j])
            else:
                found |= entries_below(keys, store.offered[j])
        failed |= found << offset
        offset += FAN
    return ~failed


cdef Size cover_in_tree(const Tree* tree, Size height, Size node, const Key* point) noexcept nogil:
    cdef const Key* lows = tree.storeys[height].lows + node * tree.objectives * FAN
    cdef uint32_t found = tree.storeys[height].live[node]
    cdef Size j, entry, slot = NO_SLOT
    for j in range(tree.objectives):
        found &= ~entries_above(lows + j * FAN, point[j])
    while found and slot == NO_SLOT:
        entry = node * FAN + lowest_bit(found)
        slot = cover_in_tree(tree, height - 1, entry, point) if height else tree.rows[entry]
        found &= found - 1
    return slot


cdef Size find_cover(Store* store) noexcept nogil:
    """Return a slot that covers the point on offer, or NO_SLOT. It is remembered for the next.

    If it equals the point, so does any other that covers it.
    """
    cdef Size run, slot = store.last_cover, first = store.indexed
    cdef uint64_t found
    if slot < store.settled and store.filled[slot] and slot_covers(store, slot):
        return slot
    while first < store.settled:
        found = scan(store, first, True)
        if found:
            store.last_cover = first + bit_length(found) - 1
            return store.last_cover
        first += SCAN
    for run in range(store.run_count):
        slot = cover_in_tree(&store.runs[run].tree, store.runs[run].tree.top, 0, store.offered)
        if slot != NO_SLOT:
            store.last_cover = slot
            return slot
    return NO_SLOT


cdef inline void evict(Store* store, Size slot) noexcept nogil:
    """Empty the slot, and list it among the victims."""
    store.filled[slot] = False
    store.victims[store.victim_count] = slot
    store.victim_count += 1


cdef bint evict_in_tree(
    Store* store, Tree* tree, Size height, Size node, const Key* point
) noexcept nogil:
    """Whether the node is left empty."""
    cdef const Key* highs = tree.storeys[height].highs + node * tree.objectives * FAN
    cdef uint32_t* live = tree.storeys[height].live + node
    cdef uint32_t found = live[0]
    cdef Size j
    for j in range(tree.objectives):
        found &= ~entries_below(highs + j * FAN, point[j])
    while found:
        j = lowest_bit(found)
        if height == 0:
            evict(store, tree.rows[node * FAN + j])
        if height == 0 or evict_in_tree(store, tree, height - 1, node * FAN + j, point):
            live[0] ^= 1u << j
        found &= found - 1
    return not live[0]


cdef void evict_covered(Store* store) noexcept nogil:
    """Evict every settled point that the point on offer covers."""
    cdef Size run, first = store.indexed
    cdef uint64_t found
    for run in range(store.run_count):
        evict_in_tree(store, &store.runs[run].tree, store.runs[run].tree.top, 0, store.offered)
    while first < store.settled:
        found = scan(store, first, False)
        while found:
            evict(store, first + lowest_bit(found))
            found &= found - 1
        first += SCAN
