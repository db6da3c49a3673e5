# A change to a store: offer it points of which none dominates another, and then commit or
# roll back. A point on offer waits in the first free slot.

cdef inline double* offered_values(const Store* store) noexcept nogil:
    """Return where the values of the point on offer are to be written."""
    return store.values + store.slots * store.objectives


cdef inline Population slots_of(const Store* store) noexcept nogil:
    return packed(store.values, store.slots + 1, store.objectives, store.maximize)


cdef inline Status make_offered_keys(Store* store) noexcept nogil:
    """Write the keys of the point on offer, or of its box. Return RUNNING, or what is wrong with
    it.
    """
    cdef Population points = slots_of(store)
    cdef Key* keys = store.offered
    cdef Size j
    cdef double box
    for j in range(store.objectives):
        keys[j] = key_at(&points, store.slots, j)
        if is_nan(keys[j]):
            return FOUND_NAN
        if store.epsilon != NULL:
            box = box_of(value_of(keys[j]), store.epsilon[j])
            if box != box:
                return BOX_OVERFLOW
            keys[j] = key_of(load_bits(&box), 0)
    return RUNNING


cdef inline void admit(Store* store) noexcept nogil:
    """Put the point on offer in the store, whatever else is there."""
    cdef Size j
    for j in range(store.objectives):
        store.keys[j * store.capacity + store.slots] = store.offered[j]
    store.filled[store.slots] = True
    store.slots += 1


cdef bint offer(Store* store) noexcept nogil:
    """Put the point on offer in the store, unless it is covered, and return whether it went in.

    What it covers is evicted.
    """
    cdef Size cover = find_cover(store)
    cdef Population points
    if cover == NO_SLOT:
        evict_covered(store)
    elif slot_differs(store, cover):
        return False
    elif store.epsilon != NULL:
        points = slots_of(store)
        if not is_nearer_to_corner(&points, store.slots, cover, store.epsilon):
            return False
        evict_covered(store)
    elif not store.keep_duplicates:
        return False
    admit(store)
    return True


cdef void offer_rows(
    Worker* worker, Store* store, const Population* rows, uint8_t* admitted, bint admits_all
) noexcept nogil:
    """Offer each row, and write to `admitted` whether it went in. There is room for them all."""
    cdef Size row, j
    cdef Status status
    for row in range(rows.rows):
        if stopped_after(worker, (64 + store.settled // 64) * store.objectives):
            return
        for j in range(store.objectives):
            offered_values(store)[j] = value_at(rows, row, j)
        status = make_offered_keys(store)
        if status != RUNNING:
            stop(worker, status)
            return
        if admits_all:
            admit(store)
        admitted[row] = admits_all or offer(store)


cdef bint offered_is_dominated(Store* store) noexcept nogil:
    """Return whether the point on offer is dominated: by its box, and within a box by its values.
    """
    cdef Size j, cover = find_cover(store)
    cdef Population points = slots_of(store)
    cdef bint better = False, worse = False
    if cover == NO_SLOT or slot_differs(store, cover):
        return cover != NO_SLOT
    for j in range(store.objectives):
        better |= key_at(&points, cover, j) < key_at(&points, store.slots, j)
        worse |= key_at(&points, cover, j) > key_at(&points, store.slots, j)
    return better and not worse


cdef inline void commit(Store* store) noexcept:
    """Make the points that went in, and the evictions, final."""
    store.held += store.slots - store.settled - store.victim_count
    store.settled, store.victim_count = store.slots, 0


cdef void roll_back(Store* store) noexcept:
    """Undo all that was offered since the last commit."""
    cdef Size i
    for i in range(store.victim_count):
        store.filled[store.victims[i]] = True
    if store.victim_count:
        drop_runs(store, 0)
    store.slots, store.victim_count = store.settled, 0
    tidy(store)
