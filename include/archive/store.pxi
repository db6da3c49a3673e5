# The memory of an archive. Points take slots in order of arrival, and an evicted point leaves
# its slot empty until the slots are packed.
#
# A few k-d trees index consecutive runs of slots, each far longer than the next (Bentley and
# Saxe 1980), so no order of arrival can unbalance them. The slots after the last run are
# scanned. The trees are only a help: a store that has lost them still answers rightly.

from cpython.mem cimport PyMem_Free, PyMem_Malloc

cdef enum:
    MAX_RUNS = 16
    RUN_RATIO = 6
    SCANNED = 128  # this many slots after the last run make a new one
    SCAN = 64  # slots at a time; capacities are that much larger than they need be
    NO_SLOT = -1

cdef struct Run:
    Tree tree  # its rows are slots
    Size start

cdef struct Store:
    Size objectives  # 0 until the first point
    const uint8_t* maximize
    const double* epsilon  # or NULL
    bint keep_duplicates
    Size capacity, slots, held
    Key* keys  # objective by objective: of each slot's point, or of its epsilon box
    double* values  # slot by slot, as given
    uint8_t* filled  # by slot
    Run[MAX_RUNS] runs
    Size run_count, indexed
    Size last_cover  # the slot that last turned a point away; it may be stale
    # A change that is under way.
    Key* offered  # the keys of the point on offer
    Size settled  # the slots from before it
    Index* victims
    Size victim_count


cdef inline void* allocate(uint64_t size) noexcept:
    return PyMem_Malloc(<size_t>size) if may_request(size) else NULL


cdef void drop_runs(Store* store, Size kept) noexcept:
    """Free the trees of all runs but the first `kept`, whose slots are then scanned."""
    while store.run_count > kept:
        store.run_count -= 1
        store.indexed = store.runs[store.run_count].start
        PyMem_Free(store.runs[store.run_count].tree.storeys[0].lows)


cdef void clear_store(Store* store) noexcept:
    """Free all of the store's memory, and zero it."""
    drop_runs(store, 0)
    PyMem_Free(store.keys)
    memset(store, 0, sizeof(Store))


cdef bint resize(Store* store, int64_t capacity) noexcept:
    """False, with nothing changed, if there is no memory."""
    cdef Size j, objectives = store.objectives
    cdef Key* keys = <Key*>allocate((capacity + 1) * (16 * objectives + 5))
    if keys == NULL or capacity > INT32_MAX:
        PyMem_Free(keys)
        return False
    cdef double* values = <double*>keys + (capacity + 1) * objectives
    cdef Index* victims = <Index*>(values + capacity * objectives)
    memset(victims + capacity, False, <Size>capacity)
    if store.slots:
        for j in range(objectives):
            memcpy(keys + j * capacity, store.keys + j * store.capacity, store.slots * sizeof(Key))
        memcpy(values, store.values, store.slots * objectives * sizeof(double))
        memcpy(victims + capacity, store.filled, store.slots)
    PyMem_Free(store.keys)
    store.keys, store.offered, store.values = keys, keys + capacity * objectives, values
    store.victims, store.filled = victims, <uint8_t*>(victims + capacity)
    store.capacity = <Size>capacity
    return True


cdef inline bint reserve_slots(Store* store, Size count) noexcept:
    """Make room for that many more slots, or return False if there is no memory."""
    if store.slots + count + SCAN <= store.capacity:
        return True
    return resize(store, <int64_t>store.slots + max(count, store.slots // 2, SCAN) + SCAN)


cdef void copy_held_values(double* target, const Store* store) noexcept:
    """Write the values of the filled slots to `target`, in order."""
    cdef const uint8_t* gap
    cdef Size end, count, slot = 0
    while slot < store.slots:
        if not store.filled[slot]:
            slot += 1
            continue
        gap = <const uint8_t*>memchr(store.filled + slot, False, store.slots - slot)
        end = store.slots if gap == NULL else gap - store.filled
        count = (end - slot) * store.objectives
        memcpy(target, store.values + slot * store.objectives, count * sizeof(double))
        target += count
        slot = end


cdef inline bint needs_packing(const Store* store) noexcept:
    """Return whether so many slots are empty that they should be closed up."""
    return store.slots - store.held > store.held // 2 + SCAN // 2


cdef void pack_slots(Store* store) noexcept:
    """Move the filled slots to the start, in order, and drop the trees."""
    cdef Size j, slot, kept = 0, objectives = store.objectives
    drop_runs(store, 0)
    for slot in range(store.slots):
        for j in range(objectives):
            store.keys[j * store.capacity + kept] = store.keys[j * store.capacity + slot]
            store.values[kept * objectives + j] = store.values[slot * objectives + j]
        kept += store.filled[slot]
    memset(store.filled, True, kept)
    store.slots = store.settled = kept


cdef void index_new_slots(Store* store) noexcept:
    """Make a run of them, which swallows the runs that are not far longer."""
    cdef Size slot, count = 0, start = store.indexed, kept = store.run_count
    while kept and (start - store.runs[kept - 1].start) // RUN_RATIO < store.slots - start:
        kept -= 1
        start = store.runs[kept].start
    for slot in range(start, store.slots):
        count += store.filled[slot]
    cdef Key* memory = <Key*>allocate(tree_words(count, store.objectives) * sizeof(Key))
    if memory == NULL or count == 0:
        PyMem_Free(memory)
        return
    drop_runs(store, kept)
    cdef Population keys = Population(
        <char*>store.keys, store.slots, store.objectives, 8, 8 * store.capacity, NULL
    )
    cdef Index* rows = tree_rows(memory, count, store.objectives)
    count = 0
    for slot in range(start, store.slots):
        if store.filled[slot]:
            rows[count] = slot
            count += 1
    build_tree(&store.runs[kept].tree, memory, &keys, count)
    store.runs[kept].start = start
    store.run_count, store.indexed = kept + 1, store.slots


cdef inline void tidy(Store* store) noexcept:
    """Index the new slots if they are many. Whatever lacks memory is left for the next change."""
    if store.capacity // 4 > store.slots + SCAN:
        resize(store, 2 * (store.slots + SCAN))
    if store.slots - store.indexed >= SCANNED:
        index_new_slots(store)
